"""A stable radix sort, whose counters fit the fastest cache."""

from colex_order.runtime.arrays import AHEAD, Ints, largest, prefetch, prefix, scratch, zeros

_MOST_BITS = 11


def sorted_by_key(keys: Ints) -> tuple[Ints, Ints]:
    """The indexes in the order of their keys, and the keys in that order. No key is negative."""
    size, bits, most = len(keys), 1, largest(keys)
    while bits < _MOST_BITS and 1 << bits < 2 * size:
        bits += 1
    order, next_order, next_keys = scratch(size), scratch(size), scratch(size)
    keys = prefix(keys, size)
    for index in range(size):
        order[index] = index
    shift = 0
    while most >> shift > 0:
        _sort_by_digit(order, keys, shift, zeros((1 << bits) + 1), next_order, next_keys)
        order, keys, next_order, next_keys = next_order, next_keys, order, keys
        shift += bits
    return order, keys


def _sort_by_digit(order: Ints, keys: Ints, shift: int, starts: Ints, next_order: Ints, next_keys: Ints) -> None:
    mask = len(starts) - 2
    for index in range(len(keys)):
        starts[(keys[index] >> shift & mask) + 1] += 1
    for digit in range(mask):
        starts[digit + 1] += starts[digit]
    for index in range(len(keys)):
        key = keys[index]
        place = starts[key >> shift & mask]
        starts[key >> shift & mask] = place + 1
        prefetch(next_order, place + 2 * AHEAD)
        prefetch(next_keys, place + 2 * AHEAD)
        next_order[place], next_keys[place] = order[index], key
