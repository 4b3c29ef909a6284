"""Values that feed themselves round a cycle, and would rise by only a few steps a lap.

A cycle of feeders is a closed walk of the automaton, and going round it again and again is a rival's walk too.
Asking about that walk directly lets the values rise in leaps. docs/construction.md says why it is a rival's.
"""

from colex_order.construction.recurrence import capped, conflict, endless
from colex_order.construction.waits import Waits, raise_depth, try_rival
from colex_order.construction.walks import Index, Walks, ancestor, parting
from colex_order.runtime.arrays import Ints


def leap(walks: Walks, index: Index, waits: Waits, chain: Ints, first: int, end: int) -> None:
    """Hasten the cycle `chain[first:end]`, in which each node is fed by the next."""
    leaper, loop, alike = _closed_walk(walks, index, waits, chain, first, end)
    if loop == 0:
        return
    node = chain[leaper]
    rival, laps, last = waits.rival[waits.raiser[node]], 1, (alike - 1) // loop * loop
    while laps > 0 and walks.depth[node] - 2 < last and walks.depth[node] < endless(walks):
        offset = min(((walks.depth[node] - 2) // loop + laps) * loop, last)
        if conflict(walks, index, ancestor(walks, index, walks.parent[node], offset), rival, 0)[0]:
            raise_depth(walks, index, waits, node, capped(walks, offset + 2))
            laps *= 2
            position = leaper
            for _ in range(end - first - 1):
                position = (position if position > first else end) - 1
                try_rival(walks, index, waits, waits.raiser[chain[position]])
        else:
            laps //= 2


def _closed_walk(walks: Walks, index: Index, waits: Waits, chain: Ints, first: int, end: int) -> tuple[int, int, int]:
    """Where to leap; the steps of a lap, or 0 if the cycle is no rival's walk; and for how many letters it is one."""
    leaper, loop, alike = first, 0, endless(walks)
    for position in range(first, end):
        node = chain[position]
        own, rival = walks.parent[node], waits.rival[waits.raiser[node]]
        apart = parting(walks, index, own, rival)[0]
        if not 0 < waits.gap[node] <= apart:
            return first, 0, 0
        if walks.rank[own] != walks.rank[rival] and apart < alike:
            leaper, alike = position, apart
        loop += waits.gap[node]
    return leaper, loop, alike
