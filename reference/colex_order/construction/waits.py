"""What each rival waits for, and what each value rests on.

A rival that has been tried *waits* at the first offset that it could not put in conflict. It is *due* again only when
`reach` passes a threshold on one of two stretches: of the rival's own walk, and of the opposite walk from the node's
walk at that offset. Each stretch has a *watcher*, which is listed at the stretch's first node.
"""

from typing import NamedTuple

from colex_order.construction.recurrence import depth_by_rival, endless, is_rival
from colex_order.construction.rings import Rings, lone_items, move_after
from colex_order.construction.walks import EXACT, NONE, Index, Walks, ancestor, reach, set_depth
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, filled, scratch, zeros

_UNTRIED = -1


class Waits(NamedTuple):
    starts: Ints  # by node: its first *entry*, of which each rival has one
    node: Ints  # by entry, as are the next three
    rival: Ints
    offset: Ints
    length: Ints  # of the stretch of the rival's walk; 0 if it waits for nothing
    watchers: Rings  # a head for each node, and then the two watchers of each entry
    risen: Rings  # a queue of the nodes that rose, whose head is the last item
    raiser: Ints  # by node, as are the next two: the entry that last raised it
    feeder: Ints  # the node whose conflict it then took over, or NONE
    gap: Ints  # the steps through the rival to the feeder, or 0 if that is on the opposite side


def new_waits(walks: Walks, predecessors: Graph, agenda: Ints, most_rivals: int) -> Waits:
    """With an entry for each rival of the nodes on the agenda, which must be increasing."""
    nodes, count = len(walks.parent), 0
    starts, owner, rival = zeros(nodes + 1), scratch(most_rivals), scratch(most_rivals)
    watchers = lone_items(nodes + 2 * most_rivals)
    for position in range(len(agenda)):
        node = agenda[position]
        if node != NONE:
            for edge in range(predecessors.starts[node >> 1], predecessors.starts[(node >> 1) + 1]):
                if is_rival(walks, node, predecessors.items[edge]):
                    owner[count], rival[count] = node, 2 * predecessors.items[edge] + (node & 1)
                    move_after(watchers, nodes + 2 * count, rival[count])
                    count += 1
            starts[node + 1] = count
    for node in range(nodes):
        starts[node + 1] = max(starts[node + 1], starts[node])
    offset, length, risen = zeros(count), filled(count, _UNTRIED), lone_items(nodes + 1)
    return Waits(
        starts, owner, rival, offset, length, watchers, risen, scratch(nodes), filled(nodes, NONE), zeros(nodes)
    )


def stretch(waits: Waits, entry: int, opposite: int) -> tuple[int, int]:
    """The length of one of the entry's two stretches, which may not be positive, and the `reach` that it waits for."""
    offset, length = waits.offset[entry], waits.length[entry]
    return (length - offset, length - offset) if opposite else (length, max(length, offset))


def is_due(walks: Walks, index: Index, waits: Waits, entry: int) -> bool:
    length, threshold = stretch(waits, entry, 0)
    if length <= 0:
        return length == _UNTRIED
    if reach(walks, index, waits.rival[entry], length, threshold)[0] >= threshold:
        return True
    length, threshold = stretch(waits, entry, 1)
    if length <= 0:
        return False
    start = _opposite(walks, index, waits.node[entry], waits.offset[entry])
    return reach(walks, index, start, length, threshold)[0] >= threshold


def try_rival(walks: Walks, index: Index, waits: Waits, entry: int) -> None:
    """Raise the entry's node as far as its rival can, and let it wait there."""
    node, rival = waits.node[entry], waits.rival[entry]
    waits.length[entry] = 0
    if walks.depth[node] == endless(walks):
        return
    depth, rests_on, length = depth_by_rival(walks, index, node, rival)
    if depth > walks.depth[node]:
        # Before the value rises, or it might pass for its own feeder.
        if depth < endless(walks):
            waits.raiser[node] = entry
            waits.feeder[node], waits.gap[node] = _feeder(walks, index, node, rival, depth - 2, rests_on)
        raise_depth(walks, index, waits, node, depth)
    if depth == endless(walks):
        return
    waits.offset[entry], waits.length[entry] = depth - 1, length
    if length >= depth:
        move_after(waits.watchers, len(walks.parent) + 2 * entry + 1, _opposite(walks, index, node, depth - 1))


def raise_depth(walks: Walks, index: Index, waits: Waits, node: int, depth: int) -> None:
    set_depth(walks, index, node, depth)
    move_after(waits.risen, node, len(walks.parent))
    if depth == endless(walks):
        waits.feeder[node] = NONE


def _feeder(walks: Walks, index: Index, node: int, rival: int, offset: int, length: int) -> tuple[int, int]:
    """The feeder and the gap of a conflict at that offset, which rests on that length."""
    if length == 0:
        return NONE, 0
    farthest, feeder = reach(walks, index, rival, length, EXACT)
    if farthest >= length:
        return feeder, farthest - walks.depth[feeder] + 2
    return reach(walks, index, _opposite(walks, index, node, offset), length - offset, EXACT)[1], 0


def _opposite(walks: Walks, index: Index, node: int, offset: int) -> int:
    return ancestor(walks, index, walks.parent[node], offset) ^ 1
