"""An answer to `search`, a row at a time: for each pattern perhaps its name, and then its states."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, pairwise, repeat
from typing import NamedTuple

import numpy as np

from colex_order.automata.raw import name_of
from colex_order.errors import InputError
from colex_order.formats.common.cells import TEXT_MARK
from colex_order.formats.common.text import Block, located
from colex_order.formats.lists.fields import Longs, split
from colex_order.formats.lists.gathering import check_splittable, gaps_in, is_json, parsable_text, stated_separator
from colex_order.formats.lists.naming import Finder, unquoted
from colex_order.formats.lists.read_as import ReadAs, syntax_of, two_readings
from colex_order.formats.lists.spelling import written
from colex_order.formats.native import json_value

NAME, STATES = "NAME", "STATES"
_HEADER = re.compile(r"""(?i)(?:"?'?(name|read|id)"?[ \t,;]++)?"?'?(?:states?|matches|ends)"?[ \t,;]*+""")
_MOST_TITLES = 4
_NO_STATES = np.zeros(0, np.int64)


class Row(NamedTuple):
    line: int
    name: str | None
    states: Longs


class Rows:
    """Tries each separator for as long as it fits. Two that fit and differ are an error."""

    def __init__(self, finder: Finder, read_as: ReadAs, suffix: str) -> None:
        self._finder, self._read_as, self._suffix = finder, read_as, suffix
        self._first_name: str | None = None
        self._separators, self._mark = [",", ";", " "] if suffix == "csv" else [" ", ",", ";"], ""
        self._has_header, self._are_named = False, False
        self._readings: dict[str, Iterator[Row]] = {}
        self._damage: InputError | None = None
        self.from_text = True

    @property
    def reading(self) -> str:
        """For after the number of rows."""
        separator = self._separators[0]
        how = f", by {syntax_of(separator)}" * (separator != " ") + ", under a header" * self._has_header
        return f"{NAME}, " * self._are_named + STATES + (how if self.from_text else ", in JSON")

    def open_text(self, blocks: Iterator[Block], first_name: str | None) -> None:
        """The rows have names if the first starts with `first_name`, that of the first pattern."""
        self._first_name, syntax = first_name, self._read_as.syntax
        if (first := next(blocks, None)) is None:
            raise InputError("the answer is empty")
        looks_like_json = is_json(first.text, self._finder) and not self._starts_named(first.text)
        if syntax == "json" or (syntax is None and looks_like_json):
            self.open_value(json_value(parsable_text(chain([first], blocks)), exact=True), first_name)
            return
        first = self._below_head(first.text)
        if self._separators[0] == " " and "\t" in first.text:
            self._separators = [" "]
        elif self._separators[0] == "," and not re.search("[;\t]", first.text) and "," in first.text:
            self._separators = [","]
        self._open(chain([first], blocks))

    def open_value(self, value: object, first_name: str | None) -> None:
        """A list of lists, a mapping from the patterns' names to lists, or the reply or result that holds one."""
        self.from_text, self._separators = False, [" "]
        names = None
        if isinstance(value, Mapping) and first_name not in value:
            names, value = value.get("names"), value.get("answer", value.get("matches", value))
        if isinstance(value, Mapping):
            names, value = list(value), list(value.values())
        if not isinstance(value, list):
            raise InputError("the answer must be a list, with a list of states for each pattern")
        if names is not None and (not isinstance(names, list) or len(names) != len(value) or None in names):
            raise InputError("`names` must have a name for each list of states")
        self._are_named = names is not None
        entries = zip(names or repeat(None), value, strict=False)
        text = "".join(_as_line(number, *entry) for number, entry in enumerate(entries, 1))
        self._open([Block(1, text)])

    def next_row(self, name: str | None) -> Row | None:
        """None after the last. If the rows have names, it must have this one."""
        rows, errors = dict[str, Row | None](), list[InputError]()
        for separator, reading in list(self._readings.items()):
            try:
                rows[separator] = _named(next(reading, None), name)
            except InputError as error:
                del self._readings[separator], self._waiting[separator]
                errors.append(error)
        if self._damage is not None:
            raise self._damage
        if not rows:
            raise min(errors, key=lambda error: (-(error.line or 0), len(error.cause)))
        if self._suffix == "csv" and " " in rows and not _is_same(rows[" "], next(iter(rows.values()))):
            del rows[" "], self._readings[" "], self._waiting[" "]  # the name settles it
        self._separators = list(rows)
        return _agreed(rows)

    def _open(self, blocks: Iterable[Block]) -> None:
        self._blocks = (block for block in blocks if block.text)
        self._waiting = {separator: deque[Block]() for separator in self._separators}
        self._readings = {separator: self._rows(separator) for separator in self._separators}

    def _starts_named(self, text: str) -> bool:
        line = text.lstrip("\n").partition("\n")[0]
        firsts = (unquoted(line.strip(" ").partition(mark)[0].removeprefix(self._mark)) for mark in "\t ,;")
        quoted = re.match(r'"(?:[^"\\]|""|\\.)*+"', line)
        cells = [*firsts, unquoted(quoted[0]).removeprefix(self._mark) if quoted else ""]
        return self._first_name is not None and self._first_name in cells

    def _below_head(self, text: str) -> Block:
        bare, stated = stated_separator(text, self._read_as)
        line = 1 if bare == text else text[: text.lower().index("sep=")].count("\n") + 2
        text = bare[line - 1 :]
        self._separators = [stated] if stated else self._separators
        if titles := self._titles(text):
            text, line = text.split("\n", titles)[-1], line + titles
        first, _, rest = text.partition("\n")
        header, said = _HEADER.fullmatch(first), self._read_as.header
        self._has_header = said == "header" or (said is None and header is not None and self._is_no_row(first, line))
        if self._has_header:
            self._mark = TEXT_MARK * first.startswith(TEXT_MARK)
            text, line = rest, line + 1
            if not stated and (marks := [mark for mark in ",;" if mark in first]):
                self._separators = marks
        self._are_named = bool(header[1]) if header and self._has_header else self._starts_named(text)
        return Block(line, text)

    def _titles(self, text: str) -> int:
        """How many lines stand above a known header. None of them names a state, or starts with the first name."""
        for count, line in enumerate(text.split("\n", _MOST_TITLES + 1)[:-1] * (self._read_as.header != "no-header")):
            if _HEADER.fullmatch(line):
                return count
            if self._starts_named(line) or any(map(self._finder.knows, [line, *re.split(r"[ \t,;]+", line)[:2]])):
                break
        return 0

    def _is_no_row(self, first: str, line: int) -> bool:
        cells = re.split(r"[ \t,;]+", first.strip(" \t,;"))
        is_ours = first.startswith(TEXT_MARK) and self._suffix in ("csv", "tsv")
        if not is_ours and all(map(self._finder.knows, cells[self._starts_named(first) :])):
            raise two_readings({"header": "a header", "no-header": "a row like the others"}, line, "this row")
        return True

    def _rows(self, separator: str) -> Iterator[Row]:
        while self._waiting[separator] or self._read_a_block():
            yield from self._split(self._waiting[separator].popleft(), separator)

    def _read_a_block(self) -> bool:
        """For every reading. `itertools.tee` would keep dozens, and show a damaged file to one reading alone."""
        try:
            if (block := next(self._blocks, None)) is None:
                return False
            check_splittable(len(block.text), gaps_in(block.text), block.line)
        except InputError as error:
            self._damage = error
            raise
        for waiting in self._waiting.values():
            waiting.append(block)
        return True

    def _split(self, block: Block, separator: str) -> list[Row]:
        """Without names, a blank line is the row of a pattern that ends nowhere."""
        fields = split(block.text, separator, block.line)
        firsts, counts = fields.rows()
        lines, names = fields.lines[firsts].tolist(), list[str | None]([None] * len(firsts))
        if self._are_named:
            texts = (text.removeprefix(self._mark) for text in fields[firsts].texts())
            names = list(texts if fields.is_literal else (unquoted(text.strip(" ")) for text in texts))
            fields, counts = fields[np.delete(np.arange(len(fields)), firsts)], counts - 1
        states, bounds = self._finder.states(fields, self._mark), pairwise([0, *np.cumsum(counts).tolist()])
        rows = [
            Row(line, name, states[start:end]) for line, name, (start, end) in zip(lines, names, bounds, strict=True)
        ]
        if self._are_named:
            return rows
        filled = {row.line: row for row in rows}
        every_line = range(block.line, block.line + block.text.count("\n"))
        return [filled.get(line) or Row(line, None, _NO_STATES) for line in every_line]


def _as_line(number: int, name: object, states: object) -> str:
    with located(line=number):
        if not isinstance(states, list):
            raise InputError("a pattern must get a list of states")
        return (
            "\t".join(
                written(name_of(cell)) for cell in ([] if name is None else [number if name == "" else name]) + states
            )
            + "\t\n"
        )


def _named(row: Row | None, name: str | None) -> Row | None:
    if row is not None and row.name is not None and name is not None and row.name != name:
        raise InputError(f"this row is for {row.name[:40]!r}, but the next pattern is {name[:40]!r}", line=row.line)
    return row


def _agreed(readings: dict[str, Row | None]) -> Row | None:
    (first, row), *others = readings.items()
    for other, twin in others:
        if not _is_same(row, twin):
            told = {syntax_of(separator): _described(each) for separator, each in ((first, row), (other, twin))}
            raise two_readings(told, next(each.line for each in (row, twin) if each), "this row")
    return row


def _is_same(row: Row | None, twin: Row | None) -> bool:
    if row is None or twin is None:
        return row is twin
    return row.line == twin.line and np.array_equal(row.states, twin.states)


def _described(row: Row | None) -> str:
    return "empty" if row is None else f"a list of {len(row.states):,}"
