"""What stands above the rows of a list: titles, comments and a header."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from colex_order.errors import InputError
from colex_order.formats.common.cells import COMMENT_MARKS, TEXT_MARK
from colex_order.formats.common.headers import MOST_TITLES
from colex_order.formats.lists.fields import Fields
from colex_order.formats.lists.naming import Finder, unquoted
from colex_order.formats.lists.numbers import is_number
from colex_order.formats.lists.read_as import ReadAs, two_readings

_WIDEST = 50  # cells of a row that are looked at
_FILLERS = frozenset({"id", "index", "no", "number", "of", "rank", "string", "the", "value"})


@dataclass(frozen=True)
class Columns:
    """What a list has in a row."""

    titles: tuple[str, ...]
    """As they are written."""
    is_header: Callable[[list[str]], bool]
    """Whether a row has titles that are known for such a list."""
    is_row: Callable[[list[str], Finder], bool]
    """Whether a row with known titles could also be one of the list."""
    is_counted: bool = False
    """Whether the number of states will tell if a row was lost, so that an unknown title may be passed over."""


@dataclass(frozen=True, eq=False)
class Table:
    fields: Fields
    """Those below the head."""
    separator: str = " "
    read_as: ReadAs = field(default_factory=ReadAs)
    header: list[str] | None = None
    head: tuple[int, ...] = ()
    """The lines that were passed over, the header's last."""
    mark: str = ""
    """What a name may start with, so that no spreadsheet runs it."""
    is_guessed: bool = False
    """Whether the head is known only by being no row."""
    may_have_header: bool = False
    """Whether the first row, though it was kept, starts with neither a state nor a number."""

    def above(self) -> str:
        """For the end of a description."""
        titles = len(self.head) - (self.header is not None)
        parts = ["a title"] * (titles > 0) + ["a header"] * (self.header is not None)
        return f", under {' and '.join(parts)}" if parts else ""


def title_words(title: str) -> set[str]:
    """Those that tell something, as `inf` does in `# InfRank`."""
    return set(re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", title[:80]).lower().split()) - _FILLERS


def table_of(table: Table, columns: Columns, finder: Finder, is_plain: bool) -> Table:
    """The table less its head. Where `is_plain`, a first row that names states is taken for a row."""
    if not len(table.fields) or table.read_as.header == "no-header":
        return table
    top = _Top(table, columns, finder)
    if (at := top.known_header()) is None:
        return top.without_known_header(is_plain)
    result, is_row = top.below(at + 1, is_header=True), columns.is_row(top.rows[at], finder)
    if is_row and at > 0 and columns.is_counted:
        return replace(result, is_guessed=True)
    if table.read_as.header or (result.mark and not is_plain) or not is_row:
        return result
    if is_plain and at == 0:
        return replace(table, may_have_header=True)
    raise two_readings({"header": "a header", "no-header": "a row like the others"}, result.head[-1], "this row")


class _Top:
    """The first rows of a table."""

    def __init__(self, table: Table, columns: Columns, finder: Finder) -> None:
        self._table, self._columns, self._finder = table, columns, finder
        fields = table.fields
        self._bounds = [0]
        while self._bounds[-1] < len(fields) and len(self._bounds) <= MOST_TITLES + 2:
            self._bounds.append(int(fields.lines.searchsorted(fields.lines[self._bounds[-1]], "right")))
        self.rows = [_cells(fields[first : min(end, first + _WIDEST)]) for first, end in pairwise(self._bounds)]
        self._width = len(self.rows[-1])

    def below(self, count: int, is_header: bool) -> Table:
        fields, header = self._table.fields, _uncommented(self.rows[count - 1]) if is_header else None
        head = tuple(fields.lines[self._bounds[:count]].tolist())
        mark = TEXT_MARK * (header == [TEXT_MARK + title for title in self._columns.titles])
        return replace(self._table, fields=fields[self._bounds[count] :], header=header, head=head, mark=mark)

    def known_header(self) -> int | None:
        """A title may have a header's words, so one that is as wide as the rows comes first."""
        return min(self._known_headers(), key=lambda at: len(self.rows[at]) != self._width, default=None)

    def _known_headers(self) -> Iterator[int]:
        for at, row in enumerate(self.rows[: MOST_TITLES + 1]):
            if _uncommented(row) and self._columns.is_header(_uncommented(row)) and not self._is_listed(at):
                yield at
                if len(self._columns.titles) == 1:
                    return
            wordy = list(map(self._is_wordy, row))
            is_comment = row[0].startswith(COMMENT_MARKS) and len(row) > self._width and any(wordy)
            if not (is_comment or wordy[0]) or (len(row) == self._width and not all(wordy)):
                break

    def _is_listed(self, at: int) -> bool:
        """Below what may be a header of unknown titles, a row that names states is one of the list."""
        is_second = any(len(above) == len(self.rows[at]) for above in self.rows[:at])
        return is_second and not self._table.read_as.header and self._columns.is_row(self.rows[at], self._finder)

    def without_known_header(self, is_plain: bool) -> Table:
        rows, is_counted = self.rows, self._columns.is_counted
        count = next(at for at in range(len(rows)) if not self._is_title(at))
        if self._table.read_as.header:
            count += count == 0 or len(rows[count - 1]) != self._width
            return self.below(count, is_header=len(rows[count - 1]) == self._width)
        if count and (is_counted or all(row[0].startswith(COMMENT_MARKS) for row in rows[:count])):
            is_header = len(rows[count - 1]) == self._width and not rows[count - 1][0].startswith(COMMENT_MARKS)
            return replace(self.below(count, is_header), is_guessed=is_counted)
        has_titles_of_pandas = not is_plain and rows[0] == list(map(str, range(len(rows[0]))))
        return replace(self._table, may_have_header=has_titles_of_pandas or self._is_wordy(rows[0][0]))

    def _is_title(self, at: int) -> bool:
        """Whether the row is unlike those below it: by its width, or by words where they have numbers."""
        row, rest = self.rows[at], self.rows[at + 1 :]
        if not rest or not self._is_wordy(row[0]):
            return False
        if row[0] in COMMENT_MARKS:
            return True
        if len(row) != self._width or not row[0]:
            return len(row) == 1 or any(map(self._is_wordy, row[1:]))
        lower = [each for each in rest if len(each) == len(row)]
        numeric = (all(is_number(each[column]) for each in lower[len(lower) > 1 :]) for column in range(len(row)))
        return all(map(self._is_wordy, row)) and any(numeric)

    def _is_wordy(self, cell: str) -> bool:
        return not (is_number(cell) or self._finder.knows(cell, True))


def _cells(row: Fields) -> list[str]:
    texts = map(row.text, range(len(row)))
    return list(texts) if row.is_literal else [unquoted(text.strip(" ")) for text in texts]


def _uncommented(row: list[str]) -> list[str]:
    return row[1:] if row[0] in COMMENT_MARKS else row


def check_rows(table: Table, what: str) -> None:
    if not len(table.fields):
        cause = "has a header, but no rows" if table.head else "is empty"
        raise InputError(f"{what} {cause}", line=table.head[-1] if table.head else None)
