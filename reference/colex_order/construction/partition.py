"""An ordered partition that is refined by the smaller half, as in Paige and Tarjan's algorithm.

Blocks are ranges of `order`. A *group* is a run of adjacent blocks with respect to which the partition is known to
be stable. Groups of several blocks wait in `pending`; refinement ends when every group is one block.
"""

from typing import NamedTuple

from colex_order.construction.sorting import sorted_by_key
from colex_order.runtime.arrays import AHEAD, Ints, peek, prefetch, scratch, zeros

BLOCKS, PENDING, TOUCHED = range(3)


class Partition(NamedTuple):
    order: Ints
    position: Ints
    block_of: Ints
    first: Ints
    end: Ints
    moved: Ints  # by block: how many nodes are gathered at one end, to be split off
    alone: Ints  # by block: 1 if it is a group of its own
    pending: Ints  # a stack of the first and end position of each waiting group
    touched: Ints  # the blocks with `moved` nodes
    counts: Ints  # of BLOCKS, and of the entries of PENDING and TOUCHED


def partition_by_key(keys: Ints, keys_of_a_group: int) -> Partition:
    """One block a key, in the order of the keys. Keys with one quotient by `keys_of_a_group` form a group."""
    order, keys = sorted_by_key(keys)
    size = len(order)
    partition = Partition(
        order,
        scratch(size),
        scratch(size),
        scratch(size),
        scratch(size),
        zeros(size),
        zeros(size),
        scratch(size + size % 2),
        scratch(size),
        zeros(3),
    )
    _add_runs(partition, keys, keys_of_a_group)
    return partition


def _add_runs(partition: Partition, keys: Ints, keys_of_a_group: int) -> None:
    size = len(keys)
    block = group = 0
    for end in range(1, size + 1):
        later = peek(partition.order, end + 2 * AHEAD)
        prefetch(partition.position, later)
        prefetch(partition.block_of, later)
        partition.position[partition.order[end - 1]] = end - 1
        if end == size or keys[end] != keys[block]:
            _add_block(partition, block, end)
            if end == size or keys[end] // keys_of_a_group != keys[group] // keys_of_a_group:
                _add_group(partition, group, end)
                group = end
            block = end


def take_splitter(partition: Partition) -> tuple[int, int, bool]:
    """Detach the smaller outer block of a waiting group. Gives its range, and whether it was the front one."""
    partition.counts[PENDING] -= 2
    first, end = partition.pending[partition.counts[PENDING]], partition.pending[partition.counts[PENDING] + 1]
    front = partition.block_of[partition.order[first]]
    back = partition.block_of[partition.order[end - 1]]
    if partition.end[front] - first <= end - partition.first[back]:
        partition.alone[front] = 1
        _add_group(partition, partition.end[front], end)
        return first, partition.end[front], True
    partition.alone[back] = 1
    _add_group(partition, first, partition.first[back])
    return partition.first[back], end, False


def is_singleton(partition: Partition, node: int) -> bool:
    block = partition.block_of[node]
    return partition.end[block] - partition.first[block] == 1


def prefetch_block(partition: Partition, node: int) -> None:
    """What moving the node will read. It may be past the last."""
    block = peek(partition.block_of, node)
    prefetch(partition.first, block)
    prefetch(partition.end, block)
    prefetch(partition.moved, block)
    prefetch(partition.alone, block)
    prefetch(partition.order, peek(partition.position, node))


def move(partition: Partition, node: int, to_front: bool) -> None:
    """Gather `node` at one end of its block."""
    block = partition.block_of[node]
    moved = partition.moved[block]
    if moved == 0:
        partition.touched[partition.counts[TOUCHED]] = block
        partition.counts[TOUCHED] += 1
    place = partition.first[block] + moved if to_front else partition.end[block] - 1 - moved
    _place(partition, partition.order[place], partition.position[node])
    _place(partition, node, place)
    partition.moved[block] = moved + 1


def split(partition: Partition, to_front: bool) -> None:
    """Make a block of the nodes gathered in each touched block."""
    for index in range(partition.counts[TOUCHED]):
        block = partition.touched[index]
        first, end, moved = partition.first[block], partition.end[block], partition.moved[block]
        partition.moved[block] = 0
        if moved == end - first:
            continue
        if to_front:
            partition.first[block] = first + moved
            _add_block(partition, first, first + moved)
        else:
            partition.end[block] = end - moved
            _add_block(partition, end - moved, end)
        if partition.alone[block]:
            partition.alone[block] = 0
            _add_group(partition, first, end)
    partition.counts[TOUCHED] = 0


def block_ranks(partition: Partition) -> Ints:
    """Each node's block, the blocks being numbered in order. The partition is spent afterwards."""
    rank_at, blocks = partition.order, partition.counts[BLOCKS]
    for place in range(len(rank_at)):
        rank_at[place] = 0
    for block in range(blocks):
        rank_at[partition.first[block]] = 1
    for place in range(1, len(rank_at)):
        rank_at[place] += rank_at[place - 1]
    for block in range(blocks):
        partition.first[block] = rank_at[partition.first[block]] - 1
    for node in range(len(rank_at)):
        partition.position[node] = partition.first[partition.block_of[node]]
    return partition.position


def _place(partition: Partition, node: int, place: int) -> None:
    partition.order[place] = node
    partition.position[node] = place


def _add_block(partition: Partition, first: int, end: int) -> None:
    block = partition.counts[BLOCKS]
    partition.counts[BLOCKS] += 1
    partition.first[block] = first
    partition.end[block] = end
    for place in range(first, end):
        partition.block_of[partition.order[place]] = block


def _add_group(partition: Partition, first: int, end: int) -> None:
    block = partition.block_of[partition.order[first]]
    if partition.end[block] == end:
        partition.alone[block] = 1
    else:
        partition.pending[partition.counts[PENDING]] = first
        partition.pending[partition.counts[PENDING] + 1] = end
        partition.counts[PENDING] += 2
