"""The order in which rivals are tried, when values need one another.

A round looks at every rival, each value after those that it rests on, and then lets the values that rose wake others.
Neither the order nor the waking can change the result: the last round finds that no rival is due.
"""

from typing import NamedTuple

from colex_order.construction.creeping import leap
from colex_order.construction.max_tree import set_value
from colex_order.construction.waits import Waits, is_due, try_rival
from colex_order.construction.waking import new_waking, wake
from colex_order.construction.walks import EXACT, NONE, Index, Walks, reach, spend
from colex_order.runtime.arrays import Graph, Ints, prefix, scratch, zeros


class Visits(NamedTuple):
    """One round's depth-first search, from each value to those that it rests on."""

    seen: Ints  # by node
    unseen_depths: Ints  # the index's tree of depths as the round found it, without the nodes seen
    stack: Ints
    next_entry: Ints  # by place on the stack


def run_rounds(walks: Walks, index: Index, waits: Waits, predecessors: Graph) -> int:
    """Until no value rises. Returns the number of rounds."""
    nodes, rounds = len(walks.parent), 0
    order, waking = _ancestors_first(predecessors), new_waking(walks.parent)
    visits = Visits(scratch(nodes), scratch(len(index.depths)), waking.level, waking.next_level)
    while True:
        rounds += 1
        for node in range(nodes):
            visits.seen[node] = 0
        for place in range(len(index.depths)):
            visits.unseen_depths[place] = index.depths[place]
        for position in range(nodes):
            node = 2 * order[position >> 1] + (position & 1)
            if waits.starts[node] < waits.starts[node + 1] and not visits.seen[node]:
                _visit(walks, index, waits, visits, node)
        if waits.risen.before[nodes] == nodes:
            return rounds
        wake(walks, index, waits, waking, rounds)


def _ancestors_first(predecessors: Graph) -> Ints:
    """The states as a depth-first search finishes them: without cycles, each comes after its predecessors."""
    size, count = len(predecessors.starts) - 1, 0
    order, stack, seen, next_edge = scratch(size), scratch(size), zeros(size), prefix(predecessors.starts, size)
    for root in range(size):
        stack[0], height, seen[root] = root, 1 - seen[root], 1
        while height > 0:
            state = stack[height - 1]
            if next_edge[state] == predecessors.starts[state + 1]:
                order[count] = state
                count, height = count + 1, height - 1
            else:
                source = predecessors.items[next_edge[state]]
                next_edge[state] += 1
                if not seen[source]:
                    stack[height], seen[source] = source, 1
                    height += 1
    return order


def _visit(walks: Walks, index: Index, waits: Waits, visits: Visits, node: int) -> None:
    height = 0
    while node != NONE or height > 0:
        if node != NONE:
            height = _push_with_feeders(walks, index, waits, visits, node, height)
        node = _unseen_source(walks, index, waits, visits, height - 1)
        if node == NONE:
            height -= 1
            for entry in range(waits.starts[visits.stack[height]], waits.starts[visits.stack[height] + 1]):
                if is_due(walks, index, waits, entry):
                    try_rival(walks, index, waits, entry)


def _push_with_feeders(walks: Walks, index: Index, waits: Waits, visits: Visits, node: int, height: int) -> int:
    """Push the node, its feeder, and so on while they are unseen; if they close a cycle, it leaps. The new height."""
    end = height
    while node != NONE and not visits.seen[node]:
        visits.seen[node], visits.stack[end], visits.next_entry[end] = 1, node, waits.starts[node]
        if walks.depth[node] > 1:
            set_value(visits.unseen_depths, index.paths.place[node], 0)
        node, end = waits.feeder[node], end + 1
    spend(walks, end - height)
    for position in range(height, end):
        if visits.stack[position] == node:
            leap(walks, index, waits, visits.stack, position, end)
    return end


def _unseen_source(walks: Walks, index: Index, waits: Waits, visits: Visits, top: int) -> int:
    """An unseen node whose conflict passes the meeting of a rival's walk with the top node's, or NONE.

    Any of these may come to give the most, so the feeder alone would not find the longest chain in one round.
    """
    while visits.next_entry[top] < waits.starts[visits.stack[top] + 1]:
        entry = visits.next_entry[top]
        if 0 < waits.length[entry] <= waits.offset[entry]:
            unseen = Index(index.paths, index.by_lag, index.agreements, visits.unseen_depths)
            farthest, source = reach(walks, unseen, waits.rival[entry], waits.length[entry], EXACT)
            if farthest >= waits.length[entry]:
                return source
        visits.next_entry[top] += 1
    return NONE
