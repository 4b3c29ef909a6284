"""The length and range of every array that a check reads. Each comes back read-only, or raises `ValueError`."""

import numpy as np

from colex_order.runtime.arrays import Ints
from colex_order.runtime.execution import as_array, as_ints
from colex_verify.certification.sparse.records import Claim, Lists, Pairs, Partition, Sides, Splits, Strings


def within(values: Ints, length: int, end: int) -> Ints:
    """So many numbers, each at least 0 and below `end`."""
    array = np.ascontiguousarray(values).view()
    if array.shape != (length,):
        raise ValueError(f"an array has {array.size:,} entries, not {length:,}")
    if length and not (array.dtype.kind in "iu" and array.min() >= 0 and array.max() < end):
        raise ValueError(f"an array holds values from {array.min()} to {array.max()}, not from 0 to {end - 1}")
    array = array.astype(np.int32, copy=False)
    array.setflags(write=False)
    return as_ints(array)


def of_lists(lists: Lists, size: int) -> Lists:
    """A list for each of `size` nodes, of such nodes. They follow one another, and leave no item out."""
    count = len(lists.items)
    starts = as_array(within(lists.starts, size + 1, count + 1))
    if starts[0] != 0 or starts[-1] != count or (starts[1:] < starts[:-1]).any():
        raise ValueError("some lists overlap, or leave a gap")
    return Lists(as_ints(starts), within(lists.items, count, size))


def of_labels(labels: Ints, size: int) -> Ints:
    return within(labels, size, np.iinfo(np.int32).max)


def of_partition(partition: Partition, size: int) -> Partition:
    states = len(partition.labels)
    automaton = of_labels(partition.labels, states), of_lists(partition.predecessors, states)
    return Partition(*automaton, within(partition.class_of, states, size), within(partition.members, size, states))


def of_claim(claim: Claim) -> Claim:
    """No rank is left out, or evidence could make up a string for it."""
    size = len(claim.labels)
    ranks = [within(table, size, 2 * size) for table in (claim.inf_rank, claim.sup_rank)]
    parents = [within(table, size, size) for table in (claim.inf_parent, claim.sup_parent)]
    depths = [within(table, size, 2 * size) for table in (claim.phi, claim.gamma)]
    claim = Claim(of_labels(claim.labels, size), *ranks, *parents, *depths)
    used = np.zeros(rank_count(claim), np.bool_)
    used[as_array(claim.inf_rank)] = used[as_array(claim.sup_rank)] = True
    if not used.all():
        raise ValueError("a rank is left out")
    return claim


def rank_count(claim: Claim) -> int:
    return int(max(as_array(claim.inf_rank).max(), as_array(claim.sup_rank).max())) + 1


def of_strings(strings: Strings, claim: Claim) -> Strings:
    count = rank_count(claim)
    rest, height = (within(values, count, count) for values in (strings.rest, strings.height))
    return Strings(of_labels(strings.letter, count), rest, height, within(strings.least_sup, len(claim.labels), count))


def of_splits(splits: Splits, size: int) -> Splits:
    return Splits(*(within(values, size, size) for values in splits))


def of_sides(sides: Sides, size: int) -> Sides:
    return Sides(of_lists(sides.by_sup, size), of_lists(sides.by_inf, size))


def of_pairs(pairs: Pairs, size: int, edges: int) -> Pairs:
    count = len(pairs.highs.items)
    listed = within(pairs.lows, count, size), of_lists(pairs.highs, size)
    causes = (within(values, count, edges) for values in (pairs.low_cause, pairs.high_cause))
    return Pairs(*listed, within(pairs.steps, count, 2 * size), within(pairs.dropped, count, count + 1), *causes)
