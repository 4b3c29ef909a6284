"""Two states a row, as people type them and as spreadsheets save them. Rows may differ in their separators."""

from collections.abc import Iterator

import numpy as np

from colex_order.automata.limits import check_memory
from colex_order.automata.names import StateNames
from colex_order.errors import InputError
from colex_order.formats.common.headers import role_of
from colex_order.formats.common.text import Block, TextFile, after_lines, located, numbered_lines
from colex_order.formats.lists.fields import Fields, Longs, split
from colex_order.formats.lists.gathering import check_splittable, gaps_in, separators_in, stated_separator
from colex_order.formats.lists.heads import Columns, Table, table_of
from colex_order.formats.lists.naming import Finder
from colex_order.formats.lists.read_as import ReadAs, TwoReadings, syntax_of, two_readings
from colex_order.runtime.execution import IntArray

_TITLES = (("left", "right"), ("first", "second"), ("lhs", "rhs"), ("source", "target"))
_EXPECTED = "expected two states, separated by a tab, a comma or blanks"
_BYTES_PER_PAIR = 32
_LINES_OF_A_HEAD = 200


def _sides(row: list[str]) -> tuple[int, int] | None:
    """Where a header has the left and the right state. Pandas and R put an index without a title first."""
    first = int(len(row) == 3 and not row[0])
    for titles in (tuple(title.lower().removeprefix("'") for title in row[first:]), tuple(map(role_of, row[first:]))):
        if titles in _TITLES or titles[::-1] in _TITLES:
            return (first, first + 1) if titles in _TITLES else (first + 1, first)
    return None


_COLUMNS = Columns(
    _TITLES[0], lambda row: _sides(row) is not None, lambda row, finder: all(finder.knows(cell, True) for cell in row)
)


def read_pairs(file: TextFile, names: StateNames, read_as: ReadAs) -> IntArray:
    """The states of each row, as a k × 2 array. What was passed over is added to the file's notices."""
    with located(file.file):
        return pairs_in(file.blocks(), file, names, read_as)


def pairs_in(blocks: Iterator[Block], file: TextFile, names: StateNames, read_as: ReadAs) -> IntArray:
    """`read_pairs`, for a file whose blocks were asked for already."""
    if read_as.syntax == "json":
        raise InputError("these pairs are read from a table, not from JSON")
    line, text = next(blocks, Block(1, "\n"))
    text, stated = stated_separator(text, read_as)
    reader = _Reader(Finder(names, verbatim=True), stated if read_as.syntax else None, stated)
    check_splittable(len(text), gaps_in(text), line)
    if head := reader.read_head(text[: after_lines(text, 0, _LINES_OF_A_HEAD)], read_as):
        file.notices += [f"line {each} was read as a title" for each in head[: len(head) - reader.has_header]]
        file.notices += [f"line {head[-1]} was read as a header"] * reader.has_header
        line, text = head[-1] + 1, text[after_lines(text, 0, head[-1]) :]
    elif reader.starts_with_titles:
        file.notices.append("the first row names states, and was read as a pair (see --read-as header)")
    parts, count = [reader.pairs(line, text or "\n").astype(np.int32)], 0
    for line, text in blocks:
        check_splittable(len(text), gaps_in(text), line)
        check_memory(_BYTES_PER_PAIR * (count := count + len(parts[-1])), f"over {count:,} pairs", line=line)
        parts.append(reader.pairs(line, text).astype(np.int32))
    return np.concatenate(parts)


class _Reader:
    def __init__(self, finder: Finder, only: str | None, likely: str | None) -> None:
        self._finder, self._only, self._likely = finder, only, likely
        self._sides, self._mark, self.has_header, self.starts_with_titles = (0, 1), "", False, False

    def _separators(self, text: str) -> list[str]:
        return [self._only] if self._only else list(dict.fromkeys([*separators_in(text, ""), self._likely or " "]))

    def read_head(self, text: str, read_as: ReadAs) -> tuple[int, ...]:
        """The lines above the pairs."""
        if not read_as.header:
            text = text[: after_lines(text, 0, self._first_pair(text))]
        wholes = (Table(_until_unreadable(text, each), each, read_as) for each in self._separators(text))
        table = min((table_of(each, _COLUMNS, self._finder, each.separator == " ") for each in wholes), key=_oddness)
        self._sides, self._mark = _sides(table.header or []) or (0, 1), table.mark
        self.has_header = table.header is not None
        self.starts_with_titles = table.may_have_header and _sides(table.fields[:2].texts()) is not None
        return table.head

    def _first_pair(self, text: str) -> int:
        """Its line. No header stands below it, though under another separator it may look like a title."""
        for line, row in numbered_lines(text):
            try:
                if len(self.pairs(line, row + "\n")):
                    return line
            except TwoReadings:
                return line
            except InputError:
                continue
        return _LINES_OF_A_HEAD

    def pairs(self, line: int, text: str) -> Longs:
        """Lines that no one separator reads, or that two read differently, are halved until one is left."""
        readings, errors = dict[str, Longs](), dict[str, InputError]()
        for separator in self._separators(text):
            try:
                readings[separator] = self._read(line, text, separator)
            except InputError as error:
                errors[separator] = error
            if " " in readings and text.count("\t") >= len(readings[" "]):
                break  # tabs leave no doubt
        if self._likely in readings:
            return readings[self._likely]
        first = next(iter(readings.values()), None)
        if first is not None and all(np.array_equal(first, other) for other in readings.values()):
            return first
        if (count := text.count("\n")) > 1:
            middle = after_lines(text, 0, count // 2)
            return np.concatenate([self.pairs(line, text[:middle]), self.pairs(line + count // 2, text[middle:])])
        if not text.strip(" \t,;\n"):
            return np.zeros((0, 2), np.int64)
        raise self._doubt(readings, line) if readings else _clearest(errors)

    def _read(self, line: int, text: str, separator: str) -> Longs:
        fields, width = split(text, separator, line), max(self._sides) + 1
        firsts, counts = fields.rows()
        for row in np.flatnonzero(counts != width)[:1]:
            raise fields.error(firsts[row], _EXPECTED)
        return self._finder.states(fields[(firsts[:, None] + self._sides).ravel()], self._mark).reshape(-1, 2)

    def _doubt(self, readings: dict[str, Longs], line: int) -> TwoReadings:
        spelled = {
            " and ".join(repr(self._finder.names[state]) for state in pairs.ravel().tolist()): syntax_of(separator)
            for separator, pairs in readings.items()
        }
        return two_readings({syntax: pair for pair, syntax in list(spelled.items())[:2]}, line)


def _until_unreadable(text: str, separator: str) -> Fields:
    try:
        return split(text, separator)
    except InputError as error:
        return split(text[: after_lines(text, 0, (error.line or 1) - 1)] or "\n", separator)


def _oddness(table: Table) -> tuple[bool, bool, int]:
    header = table.header or []
    return _sides(header) is None, len(header) != 2, len(table.head)


def _clearest(errors: dict[str, InputError]) -> InputError:
    """That of a reading with two fields, if there is one."""
    return min(reversed(errors.values()), key=lambda error: error.cause == _EXPECTED)
