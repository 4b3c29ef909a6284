"""Values that feed themselves round a cycle, and would rise by only a few steps a round.

A cycle of feeders is a closed walk of the automaton, and going round it again and again is a rival's walk too.
Asking about that walk directly lets the values rise in leaps. docs/construction.md says why it is a rival's.
"""

from colex_order.construction.recurrence import NONE, Recurrence, endless, in_conflict, raise_by_rival, raise_depth
from colex_order.construction.walks import Index, ancestor, parting
from colex_order.runtime.arrays import Ints


def stop_creeping(at: Recurrence, index: Index | None, nodes: Ints, marks: Ints) -> None:
    """Hasten each cycle of feeders among the nodes whose mark is 1. It leaves their marks positive."""
    for position in range(len(nodes)):
        node, mark = nodes[position], position + 2
        while at.gap[node] > 0 and marks[node] == 1:
            marks[node] = mark
            node = _feeder(at, index, node)
        if at.gap[node] > 0 and marks[node] == mark:
            _hasten(at, index, node)


def _feeder(at: Recurrence, index: Index | None, node: int) -> int:
    return ancestor(at.walks, index, at.rival[node], at.gap[node] - 1)


def _hasten(at: Recurrence, index: Index | None, start: int) -> None:
    walks = at.walks
    node, leaper = start, NONE
    length, loop, alike, always_deeper = 0, 0, len(walks.parent), True
    while loop == 0 or node != start:
        feeder, own, rival = _feeder(at, index, node), walks.parent[node], at.rival[node]
        apart, meet = parting(walks, index, own, rival)
        always_deeper = always_deeper and meet and walks.depth[feeder] + at.gap[node] - 2 >= apart
        if not meet or feeder == node:
            alike = min(alike, apart)
        if walks.rank[own] != walks.rank[rival] or feeder == node:
            leaper = node  # the closed walk from here never touches this node's own
        length, loop = length + 1, loop + at.gap[node]
        node = feeder
    if always_deeper:
        raise_depth(at, index, start, endless(walks))
    elif leaper != NONE:
        _leap(at, index, leaper, length, loop, alike)


def _leap(at: Recurrence, index: Index | None, node: int, length: int, loop: int, alike: int) -> None:
    """The cycle has `length` feeders and `loop` steps. Its letters are those of the node's walk before `alike`."""
    walks, rival = at.walks, at.rival[node]
    laps, last = 1, (alike - 1) // loop * loop
    while laps > 0 and walks.depth[node] - 2 < last and walks.budget[0] > 0:
        offset = min(((walks.depth[node] - 2) // loop + laps) * loop, last)
        if in_conflict(at, index, ancestor(walks, index, walks.parent[node], offset), rival, 0):
            raise_depth(at, index, node, offset + 2)
            laps *= 2
            other = node
            for _ in range(length - 1):
                other = _feeder(at, index, other) if at.gap[other] > 0 else other
                if at.gap[other] > 0:
                    raise_by_rival(at, index, other, at.rival[other])
        else:
            laps //= 2
