"""The answers to all queries, as a bit matrix."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import Encoding
from colex_order.runtime.execution import IntArray

BitMatrix = NDArray[np.uint8]
"""Bit `v % 8` of `matrix[u, v // 8]` says whether u is at most v."""

_PAIRS_AT_ONCE = 1 << 21


def order_matrix(contents: Contents) -> BitMatrix:
    """Ask `leq_many`, the call that `certify` checks, about every pair of classes."""
    encoding, members = Encoding(contents), np.zeros(len(contents.tables.phi), np.int32)
    members[contents.class_of] = np.arange(len(contents.class_of))

    def ask(lows: IntArray, highs: IntArray) -> NDArray[np.bool_]:
        return encoding.leq_many(np.column_stack((members[lows], members[highs])), by_index=True)

    return answer_matrix(len(members), ask)


def answer_matrix(
    size: int,
    ask: Callable[[IntArray, IntArray], NDArray[np.bool_]],
    after_rows: Callable[[int], None] = lambda _: None,
) -> BitMatrix:
    """`after_rows` hears how many rows are done."""
    matrix, every = np.empty((size, (size + 7) // 8), np.uint8), np.arange(size, dtype=np.int32)
    for rows in np.array_split(every, min(size, 1 + size * size // _PAIRS_AT_ONCE)):
        after_rows(int(rows[0]))
        matrix[rows] = pack(ask(np.repeat(rows, size), np.tile(every, len(rows))).reshape(-1, size))
    return matrix


def pack(answers: NDArray[np.bool_]) -> BitMatrix:
    return np.packbits(answers, axis=1, bitorder="little")


def unpack(rows: BitMatrix, size: int) -> NDArray[np.bool_]:
    return np.unpackbits(rows, axis=-1, count=size, bitorder="little").view(np.bool_)
