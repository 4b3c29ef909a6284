"""The shapes of an answer: a row for each state, the states in order, a row for each group, or a list of lengths."""

import json
import re
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Protocol

import numpy as np

from colex_order.errors import InputError
from colex_order.formats.lists.fields import Fields, Longs
from colex_order.formats.lists.heads import Columns, Table
from colex_order.formats.lists.naming import Finder
from colex_order.formats.lists.numbers import equal_codes, is_number, natural_values, numeral, ordered_codes
from colex_order.formats.lists.spelling import Spelling, written
from colex_verify.conformance.answers.listings import Listing, check_places_name_states, counted
from colex_verify.conformance.answers.titles import NAME, places_of, role_of

_LINES_AT_ONCE = 1 << 16
_NO_STATES: Longs = np.zeros(0, np.int64)
_GLUED = re.compile(r"(?P<name>.*\w)(?P<glue>\W++)\w++\W*+")


class Writer(Protocol):
    """What `Answer` needs. An `answer` is the protocol's, with arrays for its lists of numbers."""

    @property
    def titles(self) -> tuple[str, ...]:
        """The header in CSV."""

    def by_name(self, answer: Any, names: list[str]) -> object: ...

    def write(self, answer: Any, spelling: Spelling) -> Iterator[str]:
        """The lines below the header."""


class Layout(Writer, Protocol):
    @property
    def heading(self) -> Columns: ...

    def most_rows(self, states: int) -> int: ...

    def read(self, table: Table, finder: Finder) -> Listing:
        """For a table with a row at least."""

    def text_of(self, answer: object) -> str:
        """A JSON answer as text, with a line for each of its entries."""

    def answer_of(self, listing: Listing) -> object:
        """The protocol's answer, for a listing that has each state once."""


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


def _names_states(row: list[str], finder: Finder) -> bool:
    return all(finder.knows(cell, True) for cell in row)


def _column(table: Table, expected: str) -> Fields:
    """The only one, but for an index without a title, as pandas and R write it."""
    fields, width = table.fields, 2 if table.header and len(table.header) == 2 and not table.header[0] else 1
    firsts, counts = fields.rows()
    for row in np.flatnonzero(counts != width)[:1]:
        raise fields.error(firsts[row], f"expected {expected}, found {counted(counts[row], 'field')}")
    return fields[width - 1 :: width]


def _check_filled(fields: Fields) -> None:
    for index in np.flatnonzero(fields.starts == fields.ends)[:1]:
        raise fields.error(index, "a cell is empty")


@dataclass(frozen=True)
class PerState:
    """`NAME` and then the columns. The name may be left out where the states are 0 to n − 1."""

    columns: tuple[str, ...]
    numeric: bool

    @property
    def titles(self) -> tuple[str, ...]:
        return tuple(role.lower() for role in (NAME, *self.columns))

    @property
    def heading(self) -> Columns:
        return Columns(self.titles, lambda row: set(self.columns) <= set(map(role_of, row)), self._is_row, True)

    def _is_row(self, row: list[str], finder: Finder) -> bool:
        return not self.numeric and len(row) == 2 and finder.knows(row[0], True)

    def most_rows(self, states: int) -> int:
        return states

    def read(self, table: Table, finder: Finder) -> Listing:
        fields, read_as = table.fields, table.read_as
        firsts, counts = fields.rows()
        name, *places = self._places(table, firsts, counts)
        is_all = name is None and places == sorted(places)
        _check_filled(cells := fields if is_all else fields[(firsts[:, None] + np.array(places)).ravel()])
        is_stated = self.numeric or name is not None or read_as.blocks == "words" or read_as.syntax == "blanks"
        glue = "" if is_stated else _glue(cells)
        if self.numeric:
            codes, blocks = ordered_codes(cells, read_as.decimal, table.separator == ";"), ""
        else:
            codes = equal_codes(cells, "words" if glue else read_as.blocks)
            blocks = f": {counted(int(codes.max()) + 1, 'block')}"
        states = _in_turn(fields, firsts, finder) if name is None else finder.states(fields[firsts + name], table.mark)
        reading = f"{counted(len(firsts), 'row')} of {', '.join([NAME] * (name is not None) + [*self.columns])}{blocks}"
        return Listing(states, fields.lines[firsts], cells, codes, reading=reading, glue=glue)

    def _places(self, table: Table, firsts: Longs, counts: Longs) -> list[Any]:
        fields, width = table.fields, len(self.columns)
        if table.header is not None:
            places = places_of(self.columns, table)
            least, most, above = max(place or 0 for place in places) + 1, len(table.header), "header"
        elif counts[0] in (width, width + 1):
            places = [None, *range(width)] if counts[0] == width else [*range(width + 1)]
            least, most, above = counts[0], counts[0], "first line"
        else:
            raise fields.error(0, f"expected {' '.join((NAME, *self.columns))}, found {counted(counts[0], 'field')}")
        # Plain text drops empty fields, so that a short row there would shift its columns.
        for row in np.flatnonzero((counts < (least if fields.is_literal else most)) | (counts > most))[:1]:
            raise fields.error(firsts[row], f"found {counted(counts[row], 'field')}, where the {above} has {most}")
        return places

    def text_of(self, answer: object) -> str:
        if isinstance(answer, Mapping):
            pairs = enumerate(answer.items(), 1)
            return _joined([_name(name, entry), *self._cells(value, entry)] for entry, (name, value) in pairs)
        values = _listed(answer, "a list with an entry for each state")
        return _joined(self._cells(value, entry) for entry, value in enumerate(values, 1))

    def _cells(self, value: object, entry: int) -> list[str]:
        cells = value if len(self.columns) > 1 else [value]
        other = float if self.numeric else str
        fits = isinstance(cells, list) and all(type(cell) is int or isinstance(cell, other) for cell in cells)
        if fits and isinstance(cells, list) and len(cells) == len(self.columns):
            return [json.dumps(cell) if isinstance(cell, str) else numeral(cell) for cell in cells]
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

    def write(self, answer: Any, spelling: Spelling) -> Iterator[str]:
        template = spelling.separator.join(["{}"] * len(self.titles)) + "\n"
        names, rows = spelling.names, answer.reshape(len(spelling.names), -1)
        for first in range(0, len(names), _LINES_AT_ONCE):
            part = slice(first, first + _LINES_AT_ONCE)
            yield "".join(map(template.format, names[part], *rows[part].T.tolist()))


def _in_turn(fields: Fields, firsts: Longs, finder: Finder) -> Longs:
    check_places_name_states(names := finder.names, int(fields.lines[0]))
    if len(firsts) > len(names):
        raise fields.error(firsts[len(names)], f"the answer goes on, but there are only {len(names):,} states")
    return np.arange(len(firsts))


def _glue(words: Fields) -> str:
    """Any line is a word, so `3,0` or `3: 0` would be a block of its own. That must not pass unasked."""
    texts = [text[:200] for text in words[:_LINES_AT_ONCE].texts()]
    marks = [mark[0] for text in texts if text[0] not in "([{<" and (mark := re.search(r"[,;\s]", text))]
    if 2 * len(marks) >= len(texts):
        return marks[-1]
    found = [match for text in texts if (match := _GLUED.fullmatch(text)) and not is_number(text)]
    is_named = 2 * len(found) >= len(texts) and len({match["name"] for match in found}) == len(found) > 1
    return found[-1]["glue"] if is_named else ""


@dataclass(frozen=True)
class InOrder:
    """A line for each state, in order; or else the one line `denial`, where a task may have no answer."""

    denial: str | None = None
    titles = ("name",)

    @property
    def heading(self) -> Columns:
        def is_header(row: list[str]) -> bool:
            return role_of(row[-1]) in (NAME, "ORDER") and row[:-1] in ([], [""])

        return Columns(self.titles, is_header, _names_states, True)

    def most_rows(self, states: int) -> int:
        return states

    def read(self, table: Table, finder: Finder) -> Listing:
        fields = table.fields
        if len(fields) <= 2 and " ".join(fields.texts()).lower() == self.denial and _is_denial(table, finder):
            return Listing(_NO_STATES, fields.lines[:1], denied=True, reading=f"the line `{self.denial}`")
        other = f", or the one line `{self.denial}`" if self.denial else ""
        _check_filled(column := _column(table, f"one state a line{other}"))
        reading = f"{counted(len(column), 'row')} of {NAME}"
        return Listing(finder.states(column, table.mark), column.lines, reading=reading)

    def text_of(self, answer: object) -> str:
        if answer is None and self.denial:
            return f"{self.denial}\n"
        return _joined([_name(name, entry)] for entry, name in enumerate(_listed(answer, "a list of states"), 1))

    def answer_of(self, listing: Listing) -> object:
        return None if listing.denied else listing.states.tolist()

    def by_name(self, answer: Any, names: list[str]) -> object:
        return None if answer is None else [names[state] for state in answer.tolist()]

    def write(self, answer: Any, spelling: Spelling) -> Iterator[str]:
        if answer is None:
            yield f"{self.denial}\n"
            return
        for first in range(0, len(answer), _LINES_AT_ONCE):
            yield "".join(spelling.line([state]) for state in answer[first : first + _LINES_AT_ONCE].tolist())


def _is_denial(table: Table, finder: Finder) -> bool:
    """The only state may have those words as its name. In plain text, a tab then follows it."""
    fields = table.fields
    if len(fields) == 2:
        return bool(fields.lines[0] == fields.lines[1])
    return not finder.knows(fields.text(0), True) or (fields.is_literal and len(finder.names) > 1)


class Ordered(list[list[int]]):
    """Groups that were given as text, where each must be in order. In JSON they need not be."""


@dataclass(frozen=True)
class Groups:
    """A line for each group, with its states in order."""

    titles = ("chain",)

    @property
    def heading(self) -> Columns:
        return Columns(
            self.titles, lambda row: len(row) == 1 and role_of(row[0]) in (NAME, "CHAIN"), _names_states, True
        )

    def most_rows(self, states: int) -> int:
        return states

    def read(self, table: Table, finder: Finder) -> Listing:
        _check_filled(fields := table.fields)
        reading = f"{counted(len(fields.rows()[0]), 'chain')} of {counted(len(fields), 'state')} in all"
        return Listing(finder.states(fields, table.mark), fields.lines, reading=reading)

    def text_of(self, answer: object) -> str:
        groups = enumerate(_listed(answer, "a list of lists of states"), 1)
        return _joined([_name(name, at) for name in _listed(group, "a list of states", at)] for at, group in groups)

    def answer_of(self, listing: Listing) -> object:
        entries = zip(listing.lines.tolist(), listing.states.tolist(), strict=True)
        groups = [[state for _, state in group] for _, group in groupby(entries, lambda entry: entry[0])]
        return Ordered(groups) if listing.from_text else groups

    def by_name(self, answer: Any, names: list[str]) -> object:
        return [[names[state] for state in group.tolist()] for group in answer]

    def write(self, answer: Any, spelling: Spelling) -> Iterator[str]:
        return (spelling.line(group.tolist()) for group in answer)


@dataclass(frozen=True)
class Lengths:
    """Whole numbers, up to two a state: one a line, or all on one line."""

    titles = ("lcp",)

    @property
    def heading(self) -> Columns:
        return Columns(self.titles, lambda row: role_of(row[-1]) == "LCP" and row[:-1] in ([], [""]), lambda *_: False)

    def most_rows(self, states: int) -> int:
        return 2 * states

    def read(self, table: Table, finder: Finder) -> Listing:
        is_one_line = table.fields.lines[0] == table.fields.lines[-1] and len(table.header or ()) < 2
        cells = table.fields if is_one_line else _column(table, "one length a line")
        values = natural_values(cells, table.read_as.decimal, table.separator == ";")
        return Listing(_NO_STATES, cells.lines, cells, values, reading=counted(len(cells), "length"))

    def text_of(self, answer: object) -> str:
        for entry, value in enumerate(values := _listed(answer, "a list of lengths"), 1):
            if type(value) is not int and not isinstance(value, float):
                raise InputError(f"expected a length, found {reprlib.repr(value)}", line=entry)
        return _joined([numeral(value)] for value in values)

    def answer_of(self, listing: Listing) -> object:
        assert listing.codes is not None
        return listing.codes.tolist()

    def by_name(self, answer: Any, names: list[str]) -> object:
        return answer.tolist()

    def write(self, answer: Any, spelling: Spelling) -> Iterator[str]:
        for first in range(0, len(answer), _LINES_AT_ONCE):
            yield "".join(map("{}\n".format, answer[first : first + _LINES_AT_ONCE].tolist()))
