"""The answers to all queries, as a bit matrix."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import answers_of
from colex_order.encoding.query import decide_rows
from colex_order.runtime.execution import as_ints, runnable, worth_compiling

BitMatrix = NDArray[np.uint8]
"""Bit `v % 8` of `matrix[u, v // 8]` says whether u is at most v."""

_PAIRS_AT_ONCE = 1 << 19


def order_matrix(contents: Contents, after_rows: Callable[[int], None] = lambda _: None) -> BitMatrix:
    """Ask the query about every pair of classes. `after_rows` hears how many rows are done."""
    size = len(contents.tables.phi)
    run = runnable(decide_rows, worth_compiling(size * size // 30))
    matrix, rows = np.empty((size, (size + 7) // 8), np.uint8), max(1, _PAIRS_AT_ONCE // size)
    for first in range(0, size, rows):
        cases = np.zeros((min(rows, size - first), size), np.int32)
        run(contents.tables, first, as_ints(cases.reshape(-1)))
        matrix[first : first + rows] = pack(answers_of(cases))
        after_rows(first + len(cases))
    return matrix


def pack(answers: NDArray[np.bool_]) -> BitMatrix:
    return np.packbits(answers, axis=1, bitorder="little")


def unpack(rows: BitMatrix, size: int) -> NDArray[np.bool_]:
    return np.unpackbits(rows, axis=-1, count=size, bitorder="little").view(np.bool_)
