"""The recurrence of docs/construction.md: how deep a conflict one more predecessor gives a node.

A node's *rival* is another predecessor with its parent's label. It counts only if its interval overlaps the parent's.
All that is read here are values that may still be too small. That can only hide a conflict, so no value overshoots.
"""

from colex_order.construction.walks import EXACT, Index, Walks, ancestor, has_steps, parting, reach


def is_rival(walks: Walks, node: int, predecessor: int) -> bool:
    own, other = walks.parent[node], 2 * predecessor + (node & 1)
    return other != own and _overlap(walks, own, other) > 0


def _overlap(walks: Walks, own: int, other: int) -> int:
    """By how many ranks the interval of `own` reaches past the near end of the other's. Both are of one side."""
    return walks.rank[other] - walks.rank[own ^ 1] if own & 1 else walks.rank[own ^ 1] - walks.rank[other]


def endless(walks: Walks) -> int:
    """A conflict that reaches position 2n − 1 never ends, so its depth must exceed any offset that is compared."""
    return 4 * len(walks.labels)


def capped(walks: Walks, depth: int) -> int:
    return endless(walks) if depth >= 2 * len(walks.labels) - 1 else depth


def depth_by_rival(walks: Walks, index: Index | None, node: int, rival: int) -> tuple[int, int, int]:
    """The node's depth, as this rival leaves it; and the *lengths* on which that rests, and on which more waits.

    A length is how many nodes of the rival's walk were read for an offset, or 0 if no value has a say there.
    """
    apart, meet = parting(walks, index, walks.parent[node], rival)
    known = low = walks.depth[node] - 1
    rests_on, waits_on = 0, apart if meet else 0
    if meet:
        farthest = reach(walks, index, rival, apart, EXACT)[0]
        if farthest >= apart:
            return capped(walks, max(farthest + 2, known + 1)), apart, apart
    high, probes = apart, 0
    while low < high and has_steps(walks):
        # A bisection. Mostly no further offset is in conflict, or all are, or a few.
        offset = high - 1 if probes == 1 else min((low + high) >> 1, low + 3 * max(low - known - 1, 0))
        probes += 1
        found, length = conflict(walks, index, ancestor(walks, index, walks.parent[node], offset), rival, offset)
        if found:
            low, rests_on = offset + 1, length
        else:
            high, waits_on = offset, length
    return capped(walks, low + 1), rests_on, waits_on


def conflict(walks: Walks, index: Index | None, own: int, rival: int, offset: int) -> tuple[bool, int]:
    """Whether `own` is in conflict with the end of some walk from `rival` that has `offset` steps, and the length."""
    end = ancestor(walks, index, rival, offset)
    if _overlap(walks, own, end) <= 0 or end == own:
        return False, 0
    steps, meet = parting(walks, index, own ^ 1, end)
    if not meet:
        return True, 0
    length = offset + steps
    found = reach(walks, index, rival, length, length)[0] >= length
    return found or reach(walks, index, own ^ 1, steps, steps)[0] >= steps, length
