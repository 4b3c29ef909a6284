"""The ranks of all infimum and supremum strings, and the infimum and supremum graphs, in O(m log n).

Node 2u stands for the infimum string of u, node 2u + 1 for its supremum string, and all are refined together. A
node's *live* edges are those from the best group that holds a predecessor: the first for an infimum, else the last.

Invariant: an earlier block holds strictly smaller strings. So the predecessor that continues a node's string is on a
live edge, and two nodes of one label whose live edges come from different groups are ordered as those groups are.
At the end, the nodes of a block share a label and a best block, and so, letter by letter, their string. Nothing here
needs the automaton to be deterministic or forward-stable.
"""

from typing import NamedTuple

from colex_order.construction.partition import (
    PENDING,
    Partition,
    block_ranks,
    is_singleton,
    move,
    partition_by_label,
    split,
    take_splitter,
)
from colex_order.construction.prefixes import prefix_keys
from colex_order.runtime.arrays import Graph, Ints, filled, in_degrees, prefix, scratch, zeros

_DEAD = -1


class _Pruning(NamedTuple):
    """An edge is live while its generation is its target's, so one increment prunes all edges but the chosen."""

    edge_generation: Ints
    generation: Ints
    live: Ints  # by node: how many live edges enter it
    tally: Ints  # by node: how many of those leave the splitter
    reached: Ints


def string_ranks(labels: Ints, successors: Graph) -> tuple[Ints, Ints]:
    """Each state's infimum rank and supremum rank among all the distinct infimum and supremum strings."""
    ranks = _node_ranks(labels, successors)
    inf_rank, sup_rank = scratch(len(labels)), scratch(len(labels))
    for state in range(len(labels)):
        inf_rank[state] = ranks[2 * state]
        sup_rank[state] = ranks[2 * state + 1]
    return inf_rank, sup_rank


def _node_ranks(labels: Ints, successors: Graph) -> Ints:
    partition = partition_by_label(
        _interleaved(prefix_keys(labels, successors, 1), prefix_keys(labels, successors, -1))
    )
    nodes = 2 * len(labels)
    degrees = in_degrees(successors)
    live = _interleaved(degrees, degrees)
    pruning = _Pruning(zeros(2 * len(successors.items)), zeros(nodes), live, zeros(nodes), scratch(nodes))
    while partition.counts[PENDING] > 0:
        first, end, at_front = take_splitter(partition)
        reached, mixed = _tally_live(partition, successors, pruning, first, end)
        if mixed:
            _prune_edges(partition, successors, pruning, first, end, at_front)
        _move_followers(partition, pruning, reached, at_front)
        split(partition, at_front)
    return block_ranks(partition)


def _interleaved(even: Ints, odd: Ints) -> Ints:
    result = scratch(2 * len(even))
    for state in range(len(even)):
        result[2 * state] = even[state]
        result[2 * state + 1] = odd[state]
    return result


def _prefers(node: int, at_front: bool) -> bool:
    return (node & 1 == 0) == at_front


def _tally_live(partition: Partition, successors: Graph, pruning: _Pruning, first: int, end: int) -> tuple[int, bool]:
    """Gives how many nodes were reached, and whether one also has live edges from outside the splitter."""
    reached = uncounted = 0
    for place in range(first, end):
        source, side = partition.order[place] >> 1, partition.order[place] & 1
        for edge in range(successors.starts[source], successors.starts[source + 1]):
            node = 2 * successors.items[edge] + side
            if is_singleton(partition, node) or pruning.edge_generation[2 * edge + side] != pruning.generation[node]:
                continue
            if pruning.tally[node] == 0:
                pruning.reached[reached] = node
                reached += 1
                uncounted += pruning.live[node]
            pruning.tally[node] += 1
            uncounted -= 1
    return reached, uncounted > 0


def _prune_edges(
    partition: Partition, successors: Graph, pruning: _Pruning, first: int, end: int, at_front: bool
) -> None:
    for place in range(first, end):
        source, side = partition.order[place] >> 1, partition.order[place] & 1
        for edge in range(successors.starts[source], successors.starts[source + 1]):
            node, generation = 2 * successors.items[edge] + side, pruning.edge_generation[2 * edge + side]
            if 0 < pruning.tally[node] < pruning.live[node] and generation == pruning.generation[node]:
                pruning.edge_generation[2 * edge + side] = generation + 1 if _prefers(node, at_front) else _DEAD


def _move_followers(partition: Partition, pruning: _Pruning, reached: int, at_front: bool) -> None:
    for index in range(reached):
        node = pruning.reached[index]
        tally = pruning.tally[node]
        pruning.tally[node] = 0
        if tally < pruning.live[node]:
            if not _prefers(node, at_front):
                pruning.live[node] -= tally
                continue
            pruning.live[node] = tally
            pruning.generation[node] += 1
        move(partition, node, at_front)


def extreme_graph(successors: Graph, ranks: Ints, sign: int) -> Graph:
    """The infimum graph, given the infimum ranks and sign 1; the supremum graph, given the others and sign -1."""
    size = len(ranks)
    best = filled(size, 2 * size)
    for source in range(size):
        for edge in range(successors.starts[source], successors.starts[source + 1]):
            best[successors.items[edge]] = min(best[successors.items[edge]], sign * ranks[source])
    starts, items = zeros(size + 1), scratch(len(successors.items))
    edges = 0
    for source in range(size):
        for edge in range(successors.starts[source], successors.starts[source + 1]):
            if best[successors.items[edge]] == sign * ranks[source]:
                items[edges] = successors.items[edge]
                edges += 1
        starts[source + 1] = edges
    return Graph(starts, prefix(items, edges))
