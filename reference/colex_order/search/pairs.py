"""A sorted list of pairs of a label and a rank, which tells how many of them are below a given one."""

from typing import NamedTuple

from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, scratch, zeros

_WORD_SHIFT = 5
_MOST_LABELS_FOR_BITS = 24  # with more, the ranks take less room than the bits


class Pairs(NamedTuple):
    """Each label's ranks are cut into `buckets` of 2^`shift`. One of `ranks` and `bits` tells what a bucket holds."""

    directory: Ints  # by label and bucket, and one more: the pairs before it
    ranks: Ints  # by pair
    bits: Ints  # by label and bucket: which of its first 31 ranks are there; the last is below none of the others
    buckets: int
    shift: int


def as_pairs(by_label: Graph, ranks: int) -> Pairs:
    """From each label's list of ranks, which never decrease and are below `ranks`."""
    labels, shift = len(by_label.starts) - 1, 0
    while labels * (ranks >> shift) > max(len(by_label.items) // 2, ranks // 8):
        shift += 1
    buckets = (ranks >> shift) + 1
    return Pairs(_directory(by_label, buckets, shift), by_label.items, scratch(0), buckets, shift)


def as_distinct_pairs(by_label: Graph, ranks: int) -> Pairs:
    """The same if no pair is there twice. With few labels, a search is then a count of bits."""
    labels, buckets = len(by_label.starts) - 1, (ranks >> _WORD_SHIFT) + 1
    if labels > _MOST_LABELS_FOR_BITS:
        return as_pairs(by_label, ranks)
    bits = zeros(labels * buckets)
    for label in range(labels):
        for index in range(by_label.starts[label], by_label.starts[label + 1]):
            rank = by_label.items[index]
            bits[label * buckets + (rank >> _WORD_SHIFT)] |= (1 << (rank & 31)) & 0x7FFFFFFF
    return Pairs(_directory(by_label, buckets, _WORD_SHIFT), scratch(0), bits, buckets, _WORD_SHIFT)


def _directory(by_label: Graph, buckets: int, shift: int) -> Ints:
    labels = len(by_label.starts) - 1
    directory, before = scratch(labels * buckets + 1), 0
    for label in range(labels):
        for bucket in range(buckets):
            directory[label * buckets + bucket] = before
            while before < by_label.starts[label + 1] and by_label.items[before] >> shift == bucket:
                before += 1
    directory[labels * buckets] = before
    return directory


def pairs_below(pairs: Pairs, label: int, rank: int) -> int:
    bucket = label * pairs.buckets + (rank >> pairs.shift)
    low, high = pairs.directory[bucket], pairs.directory[bucket + 1]
    if len(pairs.bits) > 0:
        # Only a forged file has more bits than pairs.
        return min(low + _ones(pairs.bits[bucket] & ((1 << (rank & 31)) - 1)), high)
    while low < high:
        middle = (low + high) >> 1
        if pairs.ranks[middle] < rank:
            low = middle + 1
        else:
            high = middle
    return low


def _ones(word: int) -> int:
    """The bits that are set among the lowest 32, added up in pairs, then fours, then bytes."""
    word -= (word >> 1) & 0x55555555
    word = (word & 0x33333333) + ((word >> 2) & 0x33333333)
    return (((word + (word >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24) & 0xFF
