"""Writers for formats that number the states. Each yields text, and adds to `notices` what it had to change."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from colex_order.errors import InputError
from colex_order.formats.named_writers import all_reachable, has_plain_letters, note_edge_list_losses
from colex_order.names import IntArray, NumberNames
from colex_order.nfa import NFA

_LINES_AT_ONCE = 1 << 16


def state_numbers(nfa: NFA) -> IntArray:
    """0 for the initial states, which are one class; then the others, in their order."""
    others = nfa.labels > 0
    return np.where(others, np.cumsum(others) - others.all(), 0).astype(np.int32)


def _numbered_edges(nfa: NFA, notices: list[str]) -> tuple[IntArray, IntArray, IntArray]:
    numbers, table = state_numbers(nfa), nfa.names.table
    if not (nfa.names.origins is None and isinstance(table, NumberNames) and np.array_equal(numbers, table.values)):
        notices.append("the states were numbered, the initial ones all 0 (--names FILE lists the numbers)")
    sources, targets = nfa.edges()
    order = np.argsort(numbers[sources], kind="stable")
    rows = numbers[sources][order], nfa.labels[targets][order], numbers[targets][order]
    fresh = (np.diff(rows[0], prepend=-1) != 0) | (np.diff(rows[2], prepend=-1) != 0)
    return rows[0][fresh], rows[1][fresh], rows[2][fresh]


def _ranks(nfa: NFA, notices: list[str]) -> list[str]:
    notices.append("the letters were replaced by their ranks, from 1")
    return list(map(str, range(len(nfa.letters))))


def _lines(template: str, rows: tuple[IntArray, IntArray, IntArray], letters: Sequence[str]) -> Iterator[str]:
    for first in range(0, len(rows[0]), _LINES_AT_ONCE):
        sources, labels, targets = (column[first : first + _LINES_AT_ONCE].tolist() for column in rows)
        yield "".join(map(template.format, sources, (letters[label] for label in labels), targets))


def edges(nfa: NFA, notices: list[str]) -> Iterator[str]:
    note_edge_list_losses(nfa, notices)
    plain = has_plain_letters(nfa) and all(
        re.fullmatch(r"[^\s,;{]+", text) and text.isprintable() for text in nfa.letters
    )
    return _lines("{0} {2} {1}\n", _numbered_edges(nfa, notices), nfa.letters if plain else _ranks(nfa, notices))


def inter(nfa: NFA, notices: list[str]) -> Iterator[str]:
    if nfa.labels.all():
        raise InputError("this format needs an initial state; --initial names one")
    if not all_reachable(nfa):
        notices.append("some states are unreachable; read this file with --unreachable keep")
    rows, numbers = _numbered_edges(nfa, notices), state_numbers(nfa)
    final = np.unique(numbers[nfa.final]).tolist()
    yield f"{numbers.max() + 1} {len(rows[0])} 0 {len(final)}\n"
    yield from _lines("{0} {1} {2}\n", rows, _integer_letters(nfa, notices))
    yield "".join(f"{state}\n" for state in final)


def _integer_letters(nfa: NFA, notices: list[str]) -> Sequence[str]:
    """The REGINDEX tools parse a label as an integer."""
    if has_plain_letters(nfa) and all(re.fullmatch("[0-9]+", letter) for letter in nfa.letters[1:]):
        return nfa.letters
    if has_plain_letters(nfa) and all(len(letter) == 1 for letter in nfa.letters):
        notices.append("the letters were written as their character codes")
        return [str(ord(letter)) for letter in nfa.letters]
    return _ranks(nfa, notices)


def gfa(nfa: NFA, notices: list[str]) -> Iterator[str]:
    """Each run of consecutive states with no branch between them becomes a segment."""
    sources, targets = nfa.edges()
    from_initial = nfa.labels[sources] == 0
    bases = "".join(nfa.letters).upper()
    if not re.fullmatch("#[A-Z]+", bases) or list(bases) != sorted(set(bases)) or len(bases) != len(nfa.letters):
        raise InputError("GFA needs letters that are single bases, in alphabetical order")
    if np.isin(targets[from_initial], targets[~from_initial]).any():
        raise InputError("GFA cannot say that a base follows both the initial state and another base")
    notices.append("GFA names states by segment and offset, in upper case, and has no final states")
    sources, targets = sources[~from_initial], targets[~from_initial]
    degrees = np.bincount(sources, minlength=nfa.state_count), np.bincount(targets, minlength=nfa.state_count)
    inner = (targets == sources + 1) & (degrees[0][sources] == 1) & (degrees[1][targets] == 1)
    opens = nfa.labels > 0
    opens[targets[inner]] = False
    text, segment = np.frombuffer(bases.encode(), np.uint8)[nfa.labels].tobytes().decode(), np.cumsum(opens)
    yield "H\tVN:Z:1.0\n"
    for name, (start, end) in enumerate(pairwise([*np.flatnonzero(opens).tolist(), len(text)]), 1):
        yield f"S\t{name}\t{text[start:end].rstrip('#')}\n"
    links = segment[sources[~inner]].tolist(), segment[targets[~inner]].tolist()
    yield from map("L\t{}\t+\t{}\t+\t0M\n".format, *links)
