"""The recurrence of docs/construction.md: how deep a conflict one more predecessor gives a node.

A node's *rival* is another predecessor with its parent's label. It counts only if its interval overlaps the parent's.
All that is read here are values that may still be too small. That can only hide a conflict, so no value overshoots.
"""

from typing import NamedTuple

from colex_order.construction.walks import EXACT, Index, Walks, ancestor, parting, reach, set_depth
from colex_order.runtime.arrays import Ints

NONE = -1
ASKED, WANTED, GREW = range(3)


class Recurrence(NamedTuple):
    walks: Walks
    flags: Ints  # ASKED: a value was read. WANTED: an unseen node that was. GREW: a value rose.
    rival: Ints  # by node: the rival that last raised it
    gap: Ints  # by node: the steps, through that rival, to the *feeder* whose conflict it took over; or 0


def is_rival(walks: Walks, node: int, predecessor: int) -> bool:
    own, other = walks.parent[node], 2 * predecessor + (node & 1)
    return other != own and _overlap(walks, own, other) > 0


def _overlap(walks: Walks, own: int, other: int) -> int:
    """By how many ranks the interval of `own` reaches past the near end of the other's. Both are of one side."""
    return walks.rank[other] - walks.rank[own ^ 1] if own & 1 else walks.rank[own ^ 1] - walks.rank[other]


def endless(walks: Walks) -> int:
    """A conflict that reaches position 2n − 1 never ends, so its depth must exceed any offset that is compared."""
    return 4 * len(walks.labels)


def unseen(walks: Walks) -> int:
    """The depth of a node that has not been started. It is the largest, so that `reach` points such nodes out."""
    return endless(walks) + 1


def raise_by_rival(at: Recurrence, index: Index | None, node: int, rival: int) -> None:
    walks = at.walks
    apart, meet = parting(walks, index, walks.parent[node], rival)
    depth = _known_reach(at, index, rival, apart, EXACT) + 2 if meet else 0
    if depth < apart + 2:
        depth = 1 + _offsets_in_conflict(at, index, node, rival, apart)
    if depth > walks.depth[node]:
        raise_depth(at, index, node, depth)
        if walks.depth[node] < endless(walks):
            farthest, feeder = reach(walks, index, rival, min(max(depth - 1, 2), apart), EXACT)
            at.rival[node], at.gap[node] = rival, farthest - walks.depth[feeder] + 2


def _offsets_in_conflict(at: Recurrence, index: Index | None, node: int, rival: int, apart: int) -> int:
    """Count them by bisection. The count starts at what the node's depth already covers."""
    walks = at.walks
    known = low = walks.depth[node] - 1
    high, probes = apart, 0
    while low < high and walks.budget[0] > 0:
        # Mostly no further offset is in conflict, or all are, or a few.
        offset = high - 1 if probes == 1 else min((low + high) >> 1, low + (low - known) // 2)
        probes += 1
        if in_conflict(at, index, ancestor(walks, index, walks.parent[node], offset), rival, offset):
            low = offset + 1
        else:
            high = offset
    return low


def in_conflict(at: Recurrence, index: Index | None, own: int, rival: int, offset: int) -> bool:
    """Whether `own` is in conflict with the end of some walk from `rival` that has `offset` steps."""
    walks, opposite = at.walks, own ^ 1
    end = ancestor(walks, index, rival, offset)
    if _overlap(walks, own, end) <= 0 or end == own:
        return False
    steps, meet = parting(walks, index, opposite, end)
    return (
        not meet
        or _known_reach(at, index, rival, offset + steps, offset + steps) >= offset + steps
        or _known_reach(at, index, opposite, steps, steps) >= steps
    )


def _known_reach(at: Recurrence, index: Index | None, node: int, length: int, enough: int) -> int:
    """`reach`. If that needs an unseen value, the value is wanted, and meanwhile no conflict is known."""
    farthest, source = reach(at.walks, index, node, length, enough)
    at.flags[ASKED] = 1
    if farthest >= endless(at.walks) and at.walks.depth[source] == unseen(at.walks):
        at.flags[WANTED] = source
        return 0
    return farthest


def raise_depth(at: Recurrence, index: Index | None, node: int, depth: int) -> None:
    if depth >= 2 * len(at.walks.labels) - 1:
        depth, at.gap[node] = endless(at.walks), 0
    set_depth(at.walks, index, node, depth)
    at.flags[GREW] = 1
