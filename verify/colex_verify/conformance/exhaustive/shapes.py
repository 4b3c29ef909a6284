"""A small automaton's answer as a row of small numbers, for judging in bulk.

Each function gives None for whatever is unusual, rightly shaped or not, and the plain judge then decides.
"""

from itertools import chain
from typing import Any

from colex_verify.conformance.exhaustive.batches import Batch

Cells = list[int] | None

ENCODING_KEYS = ("extension", "inf_parent", "sup_parent", "phi", "gamma")
ABSENT = -1


def _is_list(value: object, length: int) -> bool:
    return type(value) is list and len(value) == length


def _are_below(values: Any, bound: int) -> bool:
    return type(values) is list and all(type(value) is int and 0 <= value < bound for value in values)


def _joined(rows: Any, height: int, width: int) -> list[Any] | None:
    if not _is_list(rows, height) or {*map(type, rows)} != {list} or {*map(len, rows)} != {width}:
        return None
    return list(chain.from_iterable(rows))


def _is_exact(value: object) -> bool:
    """Whether it is a fraction that compares as its digits do: it is written as Python would, and is not huge."""
    return isinstance(value, float) and abs(value) < 2**53 and repr(value) == float.__repr__(value)


def matrix(answer: Any, batch: Batch) -> Cells:
    cells = _joined(answer, batch.size, batch.size)
    return cells if cells and {*map(type, cells)} <= {int, bool} and {*cells} <= {0, 1} else None


def blocks(answer: Any, batch: Batch) -> Cells:
    return (
        list(map(answer.index, answer)) if _is_list(answer, batch.size) and {*map(type, answer)} <= {int, str} else None
    )


def states(answer: Any, batch: Batch) -> Cells:
    return answer if _is_list(answer, batch.size) and _are_below(answer, batch.size) else None


def permutation(answer: Any, batch: Batch) -> Cells:
    return answer if states(answer, batch) and len({*answer}) == batch.size else None


def permutation_or_null(answer: Any, batch: Batch) -> Cells:
    return [ABSENT] * batch.size if answer is None else permutation(answer, batch)


def ranks(answer: Any, batch: Batch) -> Cells:
    """How many ranks are below each: first the infima's, then the suprema's."""
    cells = _joined(answer, batch.size, 2)
    if not cells or not all(type(cell) is int or _is_exact(cell) for cell in cells):
        return None
    return list(map(sorted(cells).index, cells[::2] + cells[1::2]))


def lengths(answer: Any, batch: Batch) -> Cells:
    if not (_are_below(answer, 1 << 30) and 0 < len(answer) <= 2 * batch.size):
        return None
    return [*answer, *[ABSENT] * (2 * batch.size - len(answer))]


def chain_numbers(answer: Any, batch: Batch) -> Cells:
    """The chain of each state. Chains from a tool's text, which must be in order, are no plain `list`."""
    if type(answer) is not list or not all(type(each) is list and each for each in answer):
        return None
    if not permutation(list(chain.from_iterable(answer)), batch):
        return None
    numbers = {state: number for number, each in enumerate(answer) for state in each}
    return [numbers[state] for state in range(batch.size)]


def state_masks(answer: Any, batch: Batch) -> Cells:
    if not _is_list(answer, len(batch.patterns)) or {*map(type, answer)} != {list}:
        return None
    if not _are_below(list(chain.from_iterable(answer)), batch.size):
        return None
    return [sum({1 << state for state in each}) if each else 0 for each in answer]


def tables(answer: Any, batch: Batch) -> Cells:
    cells = _joined([answer.get(key) for key in ENCODING_KEYS], 5, batch.size) if type(answer) is dict else None
    if not (cells and _are_below(cells, 1 << 30) and permutation(answer["extension"], batch)):
        return None
    return cells if max(cells[: 3 * batch.size]) < batch.size else None
