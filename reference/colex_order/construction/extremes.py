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
    partition_by_key,
    prefetch_block,
    split,
    take_splitter,
)
from colex_order.construction.prefixes import prefix_keys
from colex_order.graphs import Graph, transpose
from colex_order.runtime.arrays import AHEAD, Ints, largest, peek, prefetch, prefix, scratch, zeros

_DEAD = -1


class _Pruning(NamedTuple):
    """An edge is live while its generation is its target's, so one increment prunes all edges but the chosen."""

    edge_generation: Ints
    generation: Ints
    live: Ints  # by node: how many live edges enter it
    tally: Ints  # by node: how many of those leave the splitter
    reached: Ints


def string_ranks(labels: Ints, predecessors: Graph) -> tuple[Ints, Ints]:
    """Each state's infimum rank and supremum rank among all the distinct infimum and supremum strings."""
    ranks = _node_ranks(labels, predecessors)
    inf_rank, sup_rank = scratch(len(labels)), scratch(len(labels))
    for state in range(len(labels)):
        inf_rank[state] = ranks[2 * state]
        sup_rank[state] = ranks[2 * state + 1]
    return inf_rank, sup_rank


def _node_ranks(labels: Ints, predecessors: Graph) -> Ints:
    """Blocks start as prefixes of k letters, and groups as those of k − 1, so only the undecided are refined."""
    nodes, letters = 2 * len(labels), max(largest(labels) + 1, 2)
    keys, weight = prefix_keys(labels, predecessors, letters)
    partition, successors = partition_by_key(keys, letters), transpose(predecessors)
    pruning = _Pruning(zeros(2 * len(successors.items)), zeros(nodes), zeros(nodes), zeros(nodes), scratch(nodes))
    _keep_best_edges(successors, pruning, keys, letters, weight)
    _refine(partition, successors, pruning)
    return block_ranks(partition)


def _keep_best_edges(successors: Graph, pruning: _Pruning, keys: Ints, letters: int, weight: int) -> None:
    for source in range(len(keys)):
        side, group = source & 1, keys[source] // letters
        for edge in range(successors.starts[source >> 1], successors.starts[(source >> 1) + 1]):
            later = 2 * peek(successors.items, edge + 2 * AHEAD)
            prefetch(keys, later)
            prefetch(pruning.live, later)
            node = 2 * successors.items[edge] + side
            if keys[node] % weight == group:
                pruning.live[node] += 1
            else:
                pruning.edge_generation[2 * edge + side] = _DEAD


def _refine(partition: Partition, successors: Graph, pruning: _Pruning) -> None:
    while partition.counts[PENDING] > 0:
        if partition.counts[PENDING] >= 6 * AHEAD:
            _prefetch_groups(partition, successors, pruning)
        first, end, at_front = take_splitter(partition)
        reached, mixed = _tally_live(partition, successors, pruning, first, end)
        if mixed:
            _prune_edges(partition, successors, pruning, first, end, at_front)
        _move_followers(partition, pruning, reached, at_front)
        split(partition, at_front)


def _prefetch_groups(partition: Partition, successors: Graph, pruning: _Pruning) -> None:
    """For the first and the last node of the groups that wait next, since the splitter is at either end."""
    pending = partition.pending
    for is_end in range(2):
        soon = partition.counts[PENDING] - 2 * AHEAD + is_end
        later, last = pending[soon - 2 * AHEAD] - is_end, pending[soon - 4 * AHEAD] - is_end
        _prefetch(partition, successors, pruning, pending[soon] - is_end, later, last)


def _prefetch(partition: Partition, successors: Graph, pruning: _Pruning, soon: int, later: int, last: int) -> None:
    """Each of these places of the order is one link further along the reads that its node will need."""
    prefetch(successors.starts, partition.order[last] >> 1)
    prefetch(partition.block_of, partition.order[last])
    edge = successors.starts[partition.order[later] >> 1]
    prefetch(successors.items, edge)
    prefetch(pruning.edge_generation, 2 * edge)
    node = 2 * peek(successors.items, successors.starts[partition.order[soon] >> 1])
    prefetch(partition.block_of, node)
    prefetch(partition.position, node)
    prefetch(pruning.generation, node)
    prefetch(pruning.tally, node)
    prefetch(pruning.live, node)


def _prefers(node: int, at_front: bool) -> bool:
    return (node & 1 == 0) == at_front


def _tally_live(partition: Partition, successors: Graph, pruning: _Pruning, first: int, end: int) -> tuple[int, bool]:
    """Gives how many nodes were reached, and whether one also has live edges from outside the splitter."""
    reached = uncounted = 0
    for place in range(first, end):
        source, side = partition.order[place] >> 1, partition.order[place] & 1
        if place + 3 * AHEAD < end:
            _prefetch(partition, successors, pruning, place + AHEAD, place + 2 * AHEAD, place + 3 * AHEAD)
        else:
            # A small splitter is mostly one of a chain, and files mostly number a chain's states in a row.
            prefetch_block(partition, partition.order[place] + AHEAD)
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


def extreme_graph(predecessors: Graph, ranks: Ints, sign: int) -> Graph:
    """The predecessors in the infimum graph, given the infimum ranks and sign 1; or the supremum's, and sign -1."""
    starts, items = zeros(len(ranks) + 1), scratch(len(predecessors.items))
    for state in range(len(ranks)):
        first = end = starts[state]
        for edge in range(predecessors.starts[state], predecessors.starts[state + 1]):
            source = predecessors.items[edge]
            gain = 0 if end == first else sign * (ranks[items[first]] - ranks[source])
            if gain >= 0:
                end = first if gain > 0 else end
                items[end] = source
                end += 1
        starts[state + 1] = end
    return Graph(starts, prefix(items, starts[len(ranks)]))
