"""The forward-stable quotient and a co-lex extension of it, by ordered partition refinement, in O(m log n).

Invariant: if u's block is before v's, some pair with increasing labels precedes (u, v), so v is not below u. It holds
of the first blocks, one for each infimum string, since infimum walks cannot meet before their strings differ. A split
keeps it, because it puts u before v only when u has a predecessor in an earlier block than one of v's.
"""

from typing import NamedTuple

from colex_order.construction.partition import (
    BLOCKS,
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
from colex_order.graphs import Graph, in_degrees
from colex_order.runtime.arrays import AHEAD, Ints, prefetch, prefix, scratch, zeros

_ALL = -1  # as a tally: the splitter holds all the predecessors that its group held
_ONE_GROUP = 2**31
_MOST_EDGES_AHEAD = 8  # so that looking ahead takes constant time


class _Counters(NamedTuple):
    """The edges from one group into one state share a counter."""

    of_edge: Ints
    value: Ints
    of_state: Ints  # the counter of the splitter's edges into the state
    tally: Ints  # by state: its predecessors in the splitter
    reached: Ints  # the states with a tally


def ordered_classes(inf_rank: Ints, successors: Graph) -> Ints:
    """Each state's class in the coarsest forward-stable partition, numbered along a co-lex extension."""
    partition = partition_by_key(inf_rank, _ONE_GROUP)
    _refine(partition, successors, _whole_counters(successors))
    return block_ranks(partition)


def _refine(partition: Partition, successors: Graph, counters: _Counters) -> None:
    size = in_use = len(partition.order)
    while partition.counts[PENDING] > 0 and partition.counts[BLOCKS] < size:
        first, end, at_front = take_splitter(partition)
        reached = _tally(partition, successors, counters, first, end, AHEAD if at_front else -AHEAD)
        before, in_use = in_use, _divide_counters(counters, reached, in_use)
        if in_use > before:
            _reassign_edges(partition, successors, counters, first, end)
        _split_three_ways(partition, counters, reached, at_front, in_use > before)


def _whole_counters(successors: Graph) -> _Counters:
    size, edges = len(successors.starts) - 1, len(successors.items)
    degrees, value = in_degrees(successors), scratch(edges)
    for state in range(size):
        value[state] = degrees[state]
    return _Counters(prefix(successors.items, edges), value, scratch(size), zeros(size), scratch(size))


def _tally(partition: Partition, successors: Graph, counters: _Counters, first: int, end: int, step: int) -> int:
    reached = 0
    for place in range(first, end):
        if 0 <= place + 4 * step < len(partition.order):
            _prefetch(partition, successors, counters, place, step)
        source = partition.order[place]
        for edge in range(successors.starts[source], successors.starts[source + 1]):
            state = successors.items[edge]
            if is_singleton(partition, state):
                continue
            if counters.tally[state] == 0:
                counters.reached[reached] = state
                counters.of_state[state] = counters.of_edge[edge]
                reached += 1
            counters.tally[state] += 1
    return reached


def _prefetch(partition: Partition, successors: Graph, counters: _Counters, place: int, step: int) -> None:
    """Splitters mostly follow one another from one end. Each `step` nearer is one link further along their reads."""
    order, starts = partition.order, successors.starts
    prefetch(starts, order[place + 4 * step])
    prefetch(partition.block_of, order[place + 4 * step])
    prefetch(successors.items, starts[order[place + 3 * step]])
    prefetch(counters.of_edge, starts[order[place + 3 * step]])
    source = order[place + 2 * step]
    for edge in range(starts[source], min(starts[source + 1], starts[source] + _MOST_EDGES_AHEAD)):
        state = successors.items[edge]
        prefetch(partition.block_of, state)
        prefetch(partition.position, state)
        prefetch(counters.tally, state)
        prefetch(counters.of_state, state)
        prefetch(counters.value, counters.of_edge[edge])
    source = order[place + step]
    for edge in range(starts[source], min(starts[source + 1], starts[source] + _MOST_EDGES_AHEAD)):
        prefetch_block(partition, successors.items[edge])


def _divide_counters(counters: _Counters, reached: int, in_use: int) -> int:
    for index in range(reached):
        state = counters.reached[index]
        tally, counter = counters.tally[state], counters.of_state[state]
        if tally == counters.value[counter]:
            counters.tally[state] = _ALL
        else:
            counters.value[counter] -= tally
            counters.value[in_use] = tally
            counters.of_state[state] = in_use
            in_use += 1
    return in_use


def _reassign_edges(partition: Partition, successors: Graph, counters: _Counters, first: int, end: int) -> None:
    for place in range(first, end):
        source = partition.order[place]
        for edge in range(successors.starts[source], successors.starts[source + 1]):
            state = successors.items[edge]
            if counters.tally[state] > 0:
                counters.of_edge[edge] = counters.of_state[state]


def _split_three_ways(partition: Partition, counters: _Counters, reached: int, at_front: bool, mixed: bool) -> None:
    """From the splitter's side: states entered from it alone, from it and the rest of its group, from the rest."""
    for index in range(reached):
        state = counters.reached[index]
        if counters.tally[state] == _ALL:
            counters.tally[state] = 0
            move(partition, state, at_front)
    split(partition, at_front)
    if mixed:
        for index in range(reached):
            state = counters.reached[index]
            if counters.tally[state] > 0:
                counters.tally[state] = 0
                move(partition, state, at_front)
        split(partition, at_front)
