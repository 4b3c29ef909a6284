"""Judges a batch of answers at once, by the audit's definitions on bit masks. Nothing here comes from the encoding.

Arrays have the automaton as their first index. The tasks' plain judges say what is right, and these must agree.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from colex_order.runtime.execution import IntArray, as_ints, runnable
from colex_verify.audit.kernels.answers import check_parents, check_side, find_orders, find_ranks
from colex_verify.conformance.exhaustive import shapes
from colex_verify.conformance.exhaustive.batches import Batch, Flags, bits, masks_of

WRONG, RIGHT, UNDECIDED = 0, 1, 2
Verdicts = NDArray[Any]


def verdicts(task: str, batch: Batch, answers: Sequence[object]) -> Verdicts:
    """`WRONG`, `RIGHT` or `UNDECIDED` for each answer."""
    shape, judge = _TASKS[task]
    rows, result = [shape(answer, batch) for answer in answers], np.full(len(answers), UNDECIDED)
    if usual := [index for index, row in enumerate(rows) if row is not None]:
        result[usual] = judge(batch[usual], np.array([rows[index] for index in usual], np.int32))
    return result


def _flat(values: IntArray) -> Any:
    return as_ints(np.ascontiguousarray(values, np.int32).reshape(-1))


def _leq(batch: Batch) -> Flags:
    above = np.empty(batch.masks.shape, np.int32)
    runnable(find_orders, batch.compiled, check_bounds=True)(
        batch.size, _flat(batch.labels), _flat(batch.masks), _flat(above)
    )
    return bits(above, batch.size)


def _ranks(batch: Batch) -> IntArray:
    ranks = np.empty((len(batch), 2 * batch.size), np.int32)
    runnable(find_ranks, batch.compiled, check_bounds=True)(
        batch.size, _flat(batch.labels), _flat(batch.masks), _flat(ranks)
    )
    return ranks


def _pairs(compare: np.ufunc, values: NDArray[Any]) -> Flags:
    """At [automaton, u, v], how the values of u and v compare."""
    result: Flags = compare(values[:, :, None], values[:, None, :])
    return result


def _everywhere(holds: Flags) -> Verdicts:
    return np.asarray(holds.reshape(len(holds), -1).all(axis=1))


def _order(batch: Batch, cells: IntArray) -> Verdicts:
    return _everywhere(_leq(batch).reshape(cells.shape) == cells)


def _partition(batch: Batch, blocks: IntArray) -> Verdicts:
    leq = _leq(batch)
    return _everywhere(_pairs(np.equal, blocks) == (leq & leq.mT))


def _extension(batch: Batch, states: IntArray) -> Verdicts:
    leq = _leq(batch)
    return _everywhere(_pairs(np.less, states.argsort()) | ~leq | leq.mT)


def _intervals(batch: Batch, ranks: IntArray) -> Verdicts:
    return _everywhere(_ranks(batch) == ranks)


def _lcp(batch: Batch, lengths: IntArray) -> Verdicts:
    """A string is known by its rank, and is its first letter and then the string of another rank."""
    ranks, size, each = _ranks(batch), batch.size, np.arange(len(batch))[:, None]
    least = np.where(batch.enters, ranks[:, None, :size], 2 * size).min(axis=2)
    greatest = np.where(batch.enters, ranks[:, None, size:], 0).max(axis=2)
    letter, rest, exists = np.zeros_like(ranks), np.zeros_like(ranks), np.zeros(ranks.shape, np.bool_)
    letter[each, ranks], rest[each, ranks] = np.tile(batch.labels, 2), np.hstack((least, greatest))
    exists[each, ranks] = True
    strings, exists = (~exists).argsort(kind="stable").astype(np.int32), np.sort(exists)[:, ::-1]
    true, agree = np.where(exists, 0, shapes.ABSENT), exists[:, 1:].copy()
    while agree.any():
        agree &= np.diff(letter[each, strings]) == 0
        true[:, 1:] += agree
        strings = rest[each, strings]
    return _everywhere(true == lengths)


def _chains(batch: Batch, numbers: IntArray) -> Verdicts:
    leq, widths = _leq(batch), np.zeros(len(batch), np.int64)
    comparable, subsets = leq | leq.mT, np.arange(1 << batch.size, dtype=np.int32)
    neighbours = masks_of(comparable & ~np.eye(batch.size, dtype=np.bool_))
    for subset, members in zip(subsets, bits(subsets, batch.size), strict=True):
        widths = np.maximum(widths, members.sum() * ~(neighbours[:, members] & subset).any(axis=1))
    return np.asarray(_everywhere(comparable | _pairs(np.not_equal, numbers)) & (numbers.max(axis=1) + 1 == widths))


def _wheeler(batch: Batch, states: IntArray) -> Verdicts:
    """The quotient of a Wheeler graph has a total order. The converse holds only if there is nothing to merge."""
    places, leq = states.argsort(), _leq(batch)
    first = np.where(batch.enters, places[:, None], batch.size).min(axis=2)
    last = np.where(batch.enters, places[:, None], 0).max(axis=2)
    follows = _pairs(np.equal, batch.labels) & (last[:, :, None] <= first[:, None, :])
    is_order = _everywhere(_pairs(np.greater_equal, places) | _pairs(np.less, batch.labels) | follows)
    stable = (leq & leq.mT).sum(axis=(1, 2)) == batch.size
    denials = np.where(_everywhere(leq | leq.mT), np.where(stable, WRONG, UNDECIDED), RIGHT)
    return np.where(states[:, 0] == shapes.ABSENT, denials, is_order)


def _search(batch: Batch, masks: IntArray) -> Verdicts:
    ends: dict[tuple[int, ...], IntArray] = {(): np.full(len(batch), -1, np.int32)}
    for *start, letter in batch.patterns:
        entered = batch.masks & ends[tuple(start)][:, None] != 0
        ends[*start, letter] = masks_of(entered & (batch.labels == letter))
    return _everywhere(np.column_stack([ends[tuple(pattern)] for pattern in batch.patterns]) == masks)


def _leftmost(batch: Batch, parents: IntArray) -> Verdicts:
    right = np.empty(len(batch), np.int32)
    runnable(check_parents, batch.compiled, check_bounds=True)(
        batch.size, _flat(batch.masks), _flat(parents), as_ints(right)
    )
    return right


def _encoding(batch: Batch, tables: IntArray) -> Verdicts:
    states, *columns = np.hsplit(tables, len(shapes.ENCODING_KEYS))
    inf_parent, sup_parent, phi, gamma = (np.take_along_axis(column, states, 1) for column in columns)
    along, result, right = batch.renumbered(states), _extension(batch, states), np.empty(len(batch), np.int32)
    for supremum, parent, depths in ((False, inf_parent, phi), (True, sup_parent, gamma)):
        given = _flat(np.take_along_axis(states.argsort().astype(np.int32), parent, 1)), _flat(depths)
        run = runnable(check_side, batch.compiled, check_bounds=True)
        run(batch.size, _flat(along.labels), _flat(along.masks), supremum, *given, as_ints(right))
        result &= right == 1
    return result


_TASKS: dict[str, tuple[Callable[[Any, Batch], shapes.Cells], Callable[[Batch, IntArray], Verdicts]]] = {
    "order": (shapes.matrix, _order),
    "partition": (shapes.blocks, _partition),
    "extension": (shapes.permutation, _extension),
    "intervals": (shapes.ranks, _intervals),
    "leftmost": (shapes.states, _leftmost),
    "encoding": (shapes.tables, _encoding),
    "chains": (shapes.chain_numbers, _chains),
    "wheeler": (shapes.permutation_or_null, _wheeler),
    "search": (shapes.state_masks, _search),
    "lcp": (shapes.lengths, _lcp),
}
