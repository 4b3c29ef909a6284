"""The order in which rivals are tried, when values need one another.

A round looks at every rival, each value after its feeder, and then lets the values that rose wake those that wait for
them. Neither the order nor the waking can change the result: the last round finds that no rival is due.
"""

from typing import NamedTuple

from colex_order.construction.creeping import leap
from colex_order.construction.rings import move_after
from colex_order.construction.waits import Waits, is_due, stretch, try_rival
from colex_order.construction.walks import NONE, Index, Walks, spend
from colex_order.runtime.arrays import Graph, Ints, places_by_key, prefix, scratch, zeros

_HOPS_A_ROUND = 4


class Waking(NamedTuple):
    children: Graph  # by node: those whose parent it is
    wakes: Ints  # by node: how often it may still be woken in this round
    level: Ints  # room for the descendants of a node at one distance, and for those at the next
    next_level: Ints


def run_rounds(walks: Walks, index: Index, waits: Waits, predecessors: Graph) -> int:
    """Until no value rises. Returns the number of rounds."""
    nodes, rounds = len(walks.parent), 0
    order, seen_in = _ancestors_first(predecessors), zeros(nodes)
    waking = Waking(places_by_key(walks.parent), scratch(nodes), scratch(nodes), scratch(nodes))
    while True:
        rounds += 1
        for position in range(nodes):
            node = 2 * order[position >> 1] + (position & 1)
            waking.wakes[node] = rounds + 1
            if waits.starts[node] < waits.starts[node + 1] and seen_in[node] < rounds:
                spend(walks, 1)
                _visit(walks, index, waits, node, seen_in, rounds, waking.level)
        if waits.risen.before[nodes] == nodes:
            return rounds
        while waits.risen.before[nodes] != nodes:
            node = waits.risen.before[nodes]
            move_after(waits.risen, node, node)
            _wake(walks, index, waits, waking, node, _HOPS_A_ROUND * rounds)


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


def _visit(walks: Walks, index: Index, waits: Waits, node: int, seen_in: Ints, number: int, chain: Ints) -> None:
    """Look at the rivals of a node, after those of its feeder, and so on back to a node that this round has seen."""
    end = 0
    while node != NONE and seen_in[node] < number:
        seen_in[node], chain[end] = number, node
        node, end = waits.feeder[node], end + 1
    for position in range(end):
        if chain[position] == node:
            leap(walks, index, waits, chain, position, end)
    for position in range(end - 1, -1, -1):
        for entry in range(waits.starts[chain[position]], waits.starts[chain[position] + 1]):
            if is_due(walks, index, waits, entry):
                try_rival(walks, index, waits, entry)


def _wake(walks: Walks, index: Index, waits: Waits, waking: Waking, risen: int, hops: int) -> None:
    """Try each rival that the risen node has made due, if it is among the first `hops` nodes of the stretch."""
    nodes, after, children = len(walks.parent), waits.watchers.after, waking.children
    level, next_level, count, hop = waking.level, waking.next_level, 1, 0
    level[0] = risen
    while count > 0 and hop < hops:
        next_count = 0
        for position in range(count):
            start, watcher = level[position], after[level[position]]
            spend(walks, 1)
            while watcher != start:
                entry, opposite, watcher = (watcher - nodes) >> 1, (watcher - nodes) & 1, after[watcher]
                length, threshold = stretch(waits, entry, opposite)
                spend(walks, 1)
                if hop < length and walks.depth[risen] - 1 + hop >= threshold and waking.wakes[waits.node[entry]] > 0:
                    waking.wakes[waits.node[entry]] -= 1
                    try_rival(walks, index, waits, entry)
            for child in range(children.starts[start], children.starts[start + 1]):
                next_level[next_count] = children.items[child]
                next_count += 1
        level, next_level, count, hop = next_level, level, next_count, hop + 1
