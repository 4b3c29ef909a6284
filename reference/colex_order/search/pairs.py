"""A sorted list of pairs of a label and a rank, which tells how many of them are below a given one."""

from typing import NamedTuple

from colex_order.runtime.arrays import Graph, Ints, scratch


class Pairs(NamedTuple):
    """Each label's ranks are cut into `buckets` of 2^`shift`, so that a search starts near its end."""

    directory: Ints  # by label and bucket, and one more: the pairs before it
    ranks: Ints
    buckets: int
    shift: int


def bucket_shift(pairs: int, labels: int, ranks: int) -> int:
    """The least with which the directory has an entry for each label, and at most one more for two pairs."""
    shift = 0
    while 2 * labels * (ranks >> shift) > pairs:
        shift += 1
    return shift


def as_pairs(by_label: Graph, ranks: int) -> Pairs:
    """From each label's list of ranks, which never decrease and are below `ranks`."""
    labels = len(by_label.starts) - 1
    shift = bucket_shift(len(by_label.items), labels, ranks)
    buckets = (ranks >> shift) + 1
    directory, before = scratch(labels * buckets + 1), 0
    for label in range(labels):
        for bucket in range(buckets):
            directory[label * buckets + bucket] = before
            while before < by_label.starts[label + 1] and by_label.items[before] >> shift == bucket:
                before += 1
    directory[labels * buckets] = before
    return Pairs(directory, by_label.items, buckets, shift)


def pairs_below(pairs: Pairs, label: int, rank: int) -> int:
    bucket = label * pairs.buckets + (rank >> pairs.shift)
    low, high = pairs.directory[bucket], pairs.directory[bucket + 1]
    while low < high:
        middle = (low + high) >> 1
        if pairs.ranks[middle] < rank:
            low = middle + 1
        else:
            high = middle
    return low
