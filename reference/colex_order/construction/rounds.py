"""The order in which rivals are tried, when values need one another.

A round looks at every rival, each value after its feeder. It then passes conflicts on past meetings, and lets the
values that rose wake others. None of this order can change the result: the last round finds that no rival is due.
"""

from colex_order.construction.creeping import leap
from colex_order.construction.passing import pass_on
from colex_order.construction.waits import Waits, is_due, try_rival
from colex_order.construction.waking import new_waking, wake
from colex_order.construction.walks import NONE, Index, Walks, spend
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, prefix, scratch, zeros


def run_rounds(walks: Walks, index: Index, waits: Waits, predecessors: Graph) -> int:
    """Until no value rises. Returns the number of rounds."""
    nodes, rounds = len(walks.parent), 0
    order, seen_in, waking = _ancestors_first(predecessors), zeros(nodes), new_waking(walks.parent)
    while True:
        rounds += 1
        for position in range(nodes):
            node = 2 * order[position >> 1] + (position & 1)
            if waits.starts[node] < waits.starts[node + 1] and seen_in[node] < rounds:
                _visit(walks, index, waits, node, seen_in, rounds, waking.level)
        if waits.risen.before[nodes] == nodes:
            return rounds
        pass_on(walks, index, waits, waking.level, waking.next_level)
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


def _visit(walks: Walks, index: Index, waits: Waits, node: int, seen_in: Ints, number: int, chain: Ints) -> None:
    """Try the due rivals of a node, after those of its feeder, and so on back to a node that this round has seen."""
    end = 0
    while node != NONE and seen_in[node] < number:
        seen_in[node], chain[end] = number, node
        node, end = waits.feeder[node], end + 1
    spend(walks, end)
    for position in range(end):
        if chain[position] == node:
            leap(walks, index, waits, chain, position, end)
    for position in range(end - 1, -1, -1):
        for entry in range(waits.starts[chain[position]], waits.starts[chain[position] + 1]):
            if is_due(walks, index, waits, entry):
                try_rival(walks, index, waits, entry)
