"""The least of any range of fixed values, in constant time.

The values are cut into blocks, and row k of a table has the least of each run of 2ᵏ blocks. Two such runs cover the
whole blocks of a range, and its two ends are read one by one. The table has under two words a value.
"""

from typing import NamedTuple

from colex_order.runtime.arrays import Ints, scratch, zeros

_BLOCK = 16


class Minima(NamedTuple):
    values: Ints
    table: Ints
    row_of: Ints  # by number of blocks: the row of the longest runs that fit


def range_minima(values: Ints) -> Minima:
    blocks = len(values) // _BLOCK
    row_of = zeros(blocks + 1)
    for count in range(2, blocks + 1):
        row_of[count] = row_of[count >> 1] + 1
    table = scratch(blocks * (row_of[blocks] + 1))
    for block in range(blocks):
        table[block] = _scanned(values, block * _BLOCK, (block + 1) * _BLOCK, values[block * _BLOCK])
    for row in range(row_of[blocks]):
        for entry in range(row * blocks, (row + 1) * blocks + 1 - (2 << row)):
            table[entry + blocks] = min(table[entry], table[entry + (1 << row)])
    return Minima(values, table, row_of)


def least(minima: Minima, first: int, end: int) -> int:
    """Of the values from `first` to before `end`. There must be at least one."""
    values, low, high = minima.values, (first + _BLOCK - 1) // _BLOCK, end // _BLOCK
    if low >= high:
        return _scanned(values, first, end, values[first])
    row = minima.row_of[high - low]
    start = row * (len(minima.row_of) - 1)
    inner = min(minima.table[start + low], minima.table[start + high - (1 << row)])
    return _scanned(values, first, low * _BLOCK, _scanned(values, high * _BLOCK, end, inner))


def _scanned(values: Ints, first: int, end: int, result: int) -> int:
    for index in range(first, end):
        result = min(result, values[index])
    return result
