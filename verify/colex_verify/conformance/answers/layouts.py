"""The shapes of an answer: a line for each state, the states in order, or a line for each group of states."""

import json
import re
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Protocol

import numpy as np

from colex_order.automata.names import StateNames
from colex_order.errors import InputError
from colex_verify.conformance.answers.fields import Fields, Longs, split
from colex_verify.conformance.answers.naming import check_places_name_states, states_named, written

_LINES_AT_ONCE = 1 << 16


@dataclass(frozen=True, eq=False)
class Listing:
    """An answer as it was given: entry `i` is about `states[i]`, and stands on line `lines[i]`."""

    states: Longs
    lines: Longs
    cells: Fields | None = None
    """What the entries say of their states, one entry after the other."""
    codes: Longs | None = None
    """Integers that compare as the cells do."""
    denied: bool = False
    """The answer is that there is no order."""
    from_text: bool = True


class Layout(Protocol):
    def read(self, text: str, names: StateNames) -> Listing: ...

    def text_of(self, answer: object) -> str:
        """A JSON answer as text, with a line for each of its entries."""

    def answer_of(self, listing: Listing) -> object:
        """The protocol's answer, for a listing that has each state once."""

    def by_name(self, answer: Any, names: list[str]) -> object:
        """Of the protocol's answer, which here and in `write` may be an array."""

    def write(self, answer: Any, names: list[str]) -> Iterator[str]: ...


def _fields(text: str) -> Fields:
    if len(fields := split(text)) == 0:
        raise InputError("the answer is empty")
    return fields


def _listed(value: object, what: str, entry: int | None = None) -> list[object]:
    if not isinstance(value, list) or not value:
        raise InputError(f"expected {what}, found {reprlib.repr(value)}", line=entry)
    return value


def _name(value: object, entry: int) -> str:
    if type(value) not in (int, str):
        raise InputError(f"expected a state, found {reprlib.repr(value)}", line=entry)
    return written(str(value))


def _joined(rows: Iterable[Iterable[str]]) -> str:
    return "".join("\t".join(row) + "\t\n" for row in rows)


def _line(names: list[str]) -> str:
    """A tab must stand on a line whose only field holds a blank."""
    return "\t".join(map(written, names)) + ("\t\n" if len(names) == 1 and " " in names[0] else "\n")


@dataclass(frozen=True)
class PerState:
    """`NAME` and then the columns. The name may be left out where the states are 0 to n − 1."""

    columns: tuple[str, ...]
    numeric: bool

    def read(self, text: str, names: StateNames) -> Listing:
        fields, width = _fields(text), len(self.columns)
        firsts, counts = fields.rows()
        expected = " ".join(("NAME", *self.columns))
        if counts[0] not in (width, width + 1):
            raise fields.error(0, f"expected {expected}, found {_counted(counts[0])}")
        for row in np.flatnonzero(counts != counts[0])[:1]:
            raise fields.error(firsts[row], f"found {_counted(counts[row])}, where the first line has {counts[0]}")
        cells = fields if counts[0] == width else fields[(firsts[:, None] + np.arange(1, width + 1)).ravel()]
        codes = cells.ordered_codes() if self.numeric else cells.equal_codes()
        if counts[0] > width:
            return Listing(states_named(fields[firsts], names), fields.lines[firsts], cells, codes)
        check_places_name_states(names, int(fields.lines[0]))
        if len(firsts) > len(names):
            raise fields.error(firsts[len(names)], f"the answer goes on, but there are only {len(names):,} states")
        return Listing(np.arange(len(firsts)), fields.lines[firsts], cells, codes)

    def text_of(self, answer: object) -> str:
        if isinstance(answer, Mapping):
            pairs = enumerate(answer.items(), 1)
            return _joined([_name(name, entry), *self._cells(value, entry)] for entry, (name, value) in pairs)
        values = _listed(answer, "a list with an entry for each state")
        return _joined(self._cells(value, entry) for entry, value in enumerate(values, 1))

    def _cells(self, value: object, entry: int) -> list[str]:
        cells = value if len(self.columns) > 1 else [value]
        kinds = (int, float) if self.numeric else (int, str)
        if isinstance(cells, list) and len(cells) == len(self.columns) and all(type(cell) in kinds for cell in cells):
            return [json.dumps(cell) if isinstance(cell, str) else repr(cell) for cell in cells]
        raise InputError(f"expected {' and '.join(self.columns)}, found {reprlib.repr(value)}", line=entry)

    def answer_of(self, listing: Listing) -> object:
        assert listing.cells is not None and listing.codes is not None
        texts = listing.cells.texts()
        integral = all(re.fullmatch(r"0|-?[1-9][0-9]{0,30}", text) for text in texts)
        values, width = list(map(int, texts)) if integral else listing.codes.tolist(), len(self.columns)
        rows = (values[width * row : width * (row + 1)] for row in listing.states.argsort().tolist())
        return [row if width > 1 else row[0] for row in rows]

    def by_name(self, answer: Any, names: list[str]) -> object:
        return dict(zip(names, answer.tolist(), strict=True))

    def write(self, answer: Any, names: list[str]) -> Iterator[str]:
        template, rows = "{}" + "\t{}" * len(self.columns) + "\n", answer.reshape(len(names), -1)
        for first in range(0, len(names), _LINES_AT_ONCE):
            part = slice(first, first + _LINES_AT_ONCE)
            yield "".join(map(template.format, map(written, names[part]), *rows[part].T.tolist()))


@dataclass(frozen=True)
class InOrder:
    """A line for each state, in order; or else the one line `denial`, where a task may have no answer."""

    denial: str | None = None

    def read(self, text: str, names: StateNames) -> Listing:
        fields = _fields(text)
        if len(fields) <= 2 and text.strip(" \n").lower() == self.denial:
            return Listing(fields.lines[:0], fields.lines[:1], denied=True)
        firsts, counts = fields.rows()
        for row in np.flatnonzero(counts > 1)[:1]:
            other = f", or the one line `{self.denial}`" if self.denial else ""
            raise fields.error(firsts[row], f"expected one state a line{other}, found {_counted(counts[row])}")
        return Listing(states_named(fields, names), fields.lines)

    def text_of(self, answer: object) -> str:
        if answer is None and self.denial:
            return f"{self.denial}\n"
        return _joined([_name(name, entry)] for entry, name in enumerate(_listed(answer, "a list of states"), 1))

    def answer_of(self, listing: Listing) -> object:
        return None if listing.denied else listing.states.tolist()

    def by_name(self, answer: Any, names: list[str]) -> object:
        return None if answer is None else [names[state] for state in answer.tolist()]

    def write(self, answer: Any, names: list[str]) -> Iterator[str]:
        if answer is None:
            yield f"{self.denial}\n"
            return
        for first in range(0, len(answer), _LINES_AT_ONCE):
            yield "".join(_line([names[state]]) for state in answer[first : first + _LINES_AT_ONCE].tolist())


class Ordered(list[list[int]]):
    """Groups that were given as text, where each must be in order. In JSON they need not be."""


@dataclass(frozen=True)
class Groups:
    """A line for each group, with its states in order."""

    def read(self, text: str, names: StateNames) -> Listing:
        fields = _fields(text)
        return Listing(states_named(fields, names), fields.lines)

    def text_of(self, answer: object) -> str:
        groups = enumerate(_listed(answer, "a list of lists of states"), 1)
        return _joined([_name(name, at) for name in _listed(group, "a list of states", at)] for at, group in groups)

    def answer_of(self, listing: Listing) -> object:
        entries = zip(listing.lines.tolist(), listing.states.tolist(), strict=True)
        return Ordered([state for _, state in group] for _, group in groupby(entries, lambda entry: entry[0]))

    def by_name(self, answer: Any, names: list[str]) -> object:
        return [[names[state] for state in group.tolist()] for group in answer]

    def write(self, answer: Any, names: list[str]) -> Iterator[str]:
        return (_line([names[state] for state in group.tolist()]) for group in answer)


def _counted(fields: int) -> str:
    return f"{fields:,} field" + "s" * int(fields != 1)
