"""What stands above the rows of a list: titles, comments and a header."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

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
    read_as: ReadAs = ReadAs()  # noqa: RUF009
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
    """The table less its head. Where `is_plain`, a first row that names states is never in doubt."""
    fields, said = table.fields, table.read_as.header
    firsts, counts = fields[: int(fields.lines.searchsorted(_line_after_head(fields)))].rows()
    rows = [_cells(fields, first, count) for first, count in zip(firsts.tolist(), counts.tolist(), strict=True)]
    if not rows or said == "no-header":
        return table

    def below(count: int, is_header: bool, is_guessed: bool = False) -> Table:
        rest = fields[int(firsts[count - 1] + counts[count - 1]) :]
        header = _uncommented(rows[count - 1]) if is_header else None
        head = tuple(fields.lines[firsts[:count]].tolist())
        mark = TEXT_MARK * (header == [TEXT_MARK + title for title in columns.titles])
        return replace(table, fields=rest, header=header, head=head, mark=mark, is_guessed=is_guessed)

    def is_wordy(cell: str) -> bool:
        return not (is_number(cell) or finder.knows(cell, True))

    if (at := _known_header(rows, columns, finder, is_wordy)) is not None:
        result = below(at + 1, is_header=True)
        if said or (result.mark and not is_plain) or not columns.is_row(rows[at], finder):
            return result
        if is_plain and finder.knows(rows[at][0], True):
            return replace(table, may_have_header=True)
        raise two_readings({"header": "a header", "no-header": "a row like the others"}, result.head[-1], "this row")
    width = len(rows[-1])
    count = next((at for at, row in enumerate(rows) if not _is_title(row, rows[at + 1 :], is_wordy)), 0)
    if said:
        count = min(len(rows), count + (count == 0 or len(rows[count - 1]) != width))
        return below(count, is_header=len(rows[count - 1]) == width)
    if count and (columns.is_counted or all(row[0].startswith(COMMENT_MARKS) for row in rows[:count])):
        is_header = len(_uncommented(rows[count - 1])) == width and not rows[count - 1][0].startswith(COMMENT_MARKS)
        return below(count, is_header, is_guessed=columns.is_counted)
    if not is_plain and rows[0] == list(map(str, range(len(rows[0])))) and columns.is_counted:
        return replace(table, may_have_header=True)  # the titles that pandas gives
    return replace(table, may_have_header=is_wordy(rows[0][0]))


def _line_after_head(fields: Fields) -> int:
    """The first line that is not looked at."""
    line = 0
    for _ in range(MOST_TITLES + 2):
        if (index := int(fields.lines.searchsorted(line))) < len(fields):
            line = int(fields.lines[index]) + 1
    return line


def _cells(fields: Fields, first: int, count: int) -> list[str]:
    texts = map(fields.text, range(first, first + min(count, _WIDEST)))
    return list(texts) if fields.is_literal else [unquoted(text.strip(" ")) for text in texts]


def _uncommented(row: list[str]) -> list[str]:
    return row[1:] if row[0] in COMMENT_MARKS else row


def _known_header(
    rows: list[list[str]], columns: Columns, finder: Finder, is_wordy: Callable[[str], bool]
) -> int | None:
    for at, row in enumerate(rows[: MOST_TITLES + 1]):
        if _uncommented(row) and columns.is_header(_uncommented(row)) and not (at and columns.is_row(row, finder)):
            return at
        is_comment = row[0].startswith(COMMENT_MARKS) and len(row) > len(rows[-1]) and any(map(is_wordy, row))
        if not (is_comment or is_wordy(row[0])) or (len(row) == len(rows[-1]) and not all(map(is_wordy, row))):
            break
    return None


def _is_title(row: list[str], rest: Sequence[list[str]], is_wordy: Callable[[str], bool]) -> bool:
    """Whether the row is unlike those below it: by its width, or by words where they have numbers."""
    if not rest or not is_wordy(row[0]):
        return False
    if len(row) != len(rest[-1]) or row[0] in (*COMMENT_MARKS, ""):
        return True
    lower = [each for each in rest if len(each) == len(row)]
    numeric = (all(is_number(each[column]) for each in lower[len(lower) > 1 :]) for column in range(len(row)))
    return all(map(is_wordy, row)) and any(numeric)


def check_rows(table: Table, what: str) -> None:
    if not len(table.fields):
        raise InputError(f"{what} has a header, but no rows" if table.head else f"{what} is empty")
