"""For the writers that number the states. Each adds to `notices` what it had to change."""

from collections.abc import Iterator, Sequence

import numpy as np

from colex_order.automata.names import NUMERAL, NumberNames
from colex_order.automata.nfa import NFA
from colex_order.formats.common.losses import has_plain_letters
from colex_order.runtime.execution import IntArray

_LINES_AT_ONCE = 1 << 16


def state_numbers(nfa: NFA) -> IntArray:
    """0 for the initial states, which are one class; then the others, in their order."""
    others = nfa.labels > 0
    return np.where(others, np.cumsum(others) - others.all(), 0).astype(np.int32)


def numbered_edges(nfa: NFA, notices: list[str]) -> tuple[IntArray, IntArray, IntArray]:
    numbers, table = state_numbers(nfa), nfa.names.table
    if not (nfa.names.origins is None and isinstance(table, NumberNames) and np.array_equal(numbers, table.values)):
        notices.append("the states were numbered, the initial ones all 0 (--names FILE lists the numbers)")
    sources, targets = nfa.edges()
    order = np.argsort(numbers[sources], kind="stable")
    rows = numbers[sources][order], nfa.labels[targets][order], numbers[targets][order]
    fresh = (np.diff(rows[0], prepend=-1) != 0) | (np.diff(rows[2], prepend=-1) != 0)
    return rows[0][fresh], rows[1][fresh], rows[2][fresh]


def letter_ranks(nfa: NFA, notices: list[str]) -> list[str]:
    notices.append("the letters were replaced by their ranks, from 1")
    return list(map(str, range(len(nfa.letters))))


def edge_lines(template: str, rows: tuple[IntArray, IntArray, IntArray], letters: Sequence[str]) -> Iterator[str]:
    for first in range(0, len(rows[0]), _LINES_AT_ONCE):
        sources, labels, targets = (column[first : first + _LINES_AT_ONCE].tolist() for column in rows)
        yield "".join(map(template.format, sources, (letters[label] for label in labels), targets))


def has_number_letters(nfa: NFA) -> bool:
    """Whether a tool that parses labels as integers gets distinct ones, in the right order."""
    return has_plain_letters(nfa) and all(map(NUMERAL.fullmatch, nfa.letters[1:]))
