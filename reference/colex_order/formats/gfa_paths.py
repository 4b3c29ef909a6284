"""Holds the P and W lines of a GFA against its links. The automaton has the links alone, and may lack a path."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.automata.names import TextNames
from colex_order.formats.common.text import line_at
from colex_order.formats.common.words import Bytes, Places, Words, buffer_of
from colex_order.formats.gfa_records import Records, link_keys, oriented_key

_CHARACTERS_AT_ONCE = 1 << 18
_UNKNOWN = -1


class _Steps(NamedTuple):
    names: Words
    is_reversed: NDArray[np.bool_]
    is_linked: NDArray[np.bool_]  # to the next step: neither the end of its line, nor before a jump


def _steps_of_paths(buffer: Bytes) -> _Steps:
    """As in `1+,2-;3+`, where the semicolon is a jump."""
    is_sign = (buffer == ord("+")) | (buffer == ord("-"))
    is_mark = (buffer == ord(",")) | (buffer == ord(";"))
    ends = np.flatnonzero((buffer[1:] == ord("\n")) | (is_mark[1:] & is_sign[:-1]))
    starts = np.append(0, ends[:-1] + 2)
    starts, ends = starts[is_sign[ends]], ends[is_sign[ends]]
    is_linked = (buffer[ends + 1] == ord(",")) & (ends + 2 == np.roll(starts, -1))
    return _Steps(Words(buffer, starts, ends), buffer[ends] == ord("-"), is_linked)


def _steps_of_walks(buffer: Bytes) -> _Steps:
    """As in `>1<2`."""
    marks = np.flatnonzero((buffer == ord(">")) | (buffer == ord("<")) | (buffer == ord("\n")))
    steps = np.flatnonzero(buffer[marks] != ord("\n"))
    starts, ends = marks[steps], marks[steps + 1]
    return _Steps(Words(buffer, starts + 1, ends), buffer[starts] == ord("<"), buffer[ends] != ord("\n"))


class _Kind(NamedTuple):
    line: str  # a pattern whose last group is the steps
    step: re.Pattern[str]  # whose group is one whole step, at which a long line can be cut
    steps_of: Callable[[Bytes], _Steps]


def _line(kind: str, fields_before: int) -> str:
    tabs, spaces = rf"(?:\t[^\t\n]*+){{{fields_before}}}\t *+", rf"(?: ++[^ \t\n]++){{{fields_before}}} ++"
    return rf"[ \t]*+{kind}(?: *+{tabs}([^\t\n]*+)|{spaces}([^ \t\n]*+))"


_KINDS = (
    _Kind(_line("P", 1), re.compile(r"[+-][,;]([^,;]++)[,;]"), _steps_of_paths),
    _Kind(_line("W", 5), re.compile(r"([<>][^<>]*+)"), _steps_of_walks),
)


class _Graph:
    def __init__(self, records: Records) -> None:
        self._records = records

    @cached_property
    def _links(self) -> NDArray[np.int64]:
        return np.append(np.sort(link_keys(self._records.links)), np.iinfo(np.int64).max)

    @cached_property
    def _by_number(self) -> tuple[Places, Places] | None:
        """The segments' numerals in order and which segment each names, if all names are numerals."""
        buffer = np.frombuffer(self._records.names.block + TextNames.SEPARATOR * 8, np.uint8)
        if (numerals := Words.where(buffer, buffer != TextNames.SEPARATOR[0]).numerals()) is None:
            return None
        order = numerals.argsort(kind="stable")
        return numerals[order].astype(np.intp), order

    @cached_property
    def _by_name(self) -> dict[str, int]:
        return {name: segment for segment, name in enumerate(self._records.names)}

    def segments(self, names: Words) -> Places:
        if self._by_number is None or (numerals := names.numerals()) is None:
            words, numbers = names.distinct() or (names, np.arange(len(names.starts)))
            return np.array([self._by_name.get(name, _UNKNOWN) for name in words.texts()])[numbers]
        known, order = self._by_number
        places = np.minimum(known.searchsorted(numerals), len(known) - 1)
        return np.where(known[places] == numerals, order[places], _UNKNOWN)

    def unlinked(self, steps: _Steps) -> Places:
        """The steps from which no link leads to the next."""
        segments = self.segments(steps.names)
        oriented = 2 * segments + steps.is_reversed
        keys = oriented_key(oriented[:-1], oriented[1:])
        return np.flatnonzero(steps.is_linked[:-1] & (self._links[self._links.searchsorted(keys)] != keys))


def path_notices(text: str, records: Records) -> list[str]:
    """A notice if a path takes a step that no link allows."""
    graph, count, first = _Graph(records), 0, (len(text), "")
    for kind in _KINDS:
        for spans in _batches(_spans(text, kind)):
            buffer = buffer_of("\n".join(text[start:end].rstrip(" ") for start, end in spans))
            steps = kind.steps_of(buffer)
            if len(steps.is_linked) > 1 and len(unlinked := graph.unlinked(steps)):
                count += len(unlinked)
                span = np.count_nonzero(buffer[: steps.names.starts[unlinked[0]]] == ord("\n"))
                first = min(first, (spans[span][0], _shown(steps, int(unlinked[0]))))
    if not count:
        return []
    example = f"first {first[1]} on line {line_at(text, first[0])}"
    return [f"steps of paths that no link allows, and that the automaton so lacks: {count:,}, {example}"]


def _spans(text: str, kind: _Kind) -> Iterator[tuple[int, int]]:
    """Where the steps stand. A long line is cut into parts, of which each shares a step with the next."""
    opening = re.match(kind.line, text)
    for lines in ([opening] if opening else [], re.finditer("\n" + kind.line, text)):
        for line in lines:
            start, end = line.span(line.lastindex or 0)
            while shared := kind.step.search(text, start + _CHARACTERS_AT_ONCE, end):
                yield start, shared.end(1)
                start = shared.start(1)
            yield start, end


def _batches(spans: Iterator[tuple[int, int]]) -> Iterator[list[tuple[int, int]]]:
    batch, size = [], 0
    for start, end in spans:
        batch.append((start, end))
        if (size := size + end - start + 1) >= _CHARACTERS_AT_ONCE:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _shown(steps: _Steps, first: int) -> str:
    pair = slice(first, first + 2)
    names, signs = steps.names.chosen(pair).texts(), steps.is_reversed[pair].tolist()
    return " to ".join(name[:40] + "+-"[is_reversed] for name, is_reversed in zip(names, signs, strict=True))
