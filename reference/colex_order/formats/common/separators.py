"""Which character separates a table's cells. Where two fit, the user must say."""

from collections.abc import Callable
from contextlib import suppress

from colex_order.errors import InputError
from colex_order.formats.common.cells import SEPARATOR_LINE, Row
from colex_order.formats.common.headers import MOST_TITLES, head_of, is_padded_title, names_the_columns
from colex_order.formats.common.options import COLUMNS, Options

_NAMES = {"\t": "tabs", ",": "commas", ";": "semicolons", " ": "blanks"}
_OPTIONS = {"\t": "--format tsv", ",": "--separator ,", ";": "--separator ';'", " ": "--format edges"}
_BY_SUFFIX = {"csv": ",;", "tsv": "\t", "edges": " ", "edgelist": " "}


def separator_of(text: str, options: Options, among: str = "\t,; ", suffix: str = "") -> str | None:
    """None if the text is no table."""
    if options.separator:
        return options.separator
    if stated := SEPARATOR_LINE.match(text):
        return stated[1]
    tables = {separator: rows for separator in among if (rows := _first_rows(text, separator))}
    for separator, rows in tables.items():
        if any(names_the_columns(row.cells) and _is_whole(row) for row in rows[: _leading(rows) + 1]):
            return separator
    fitting = [separator for separator, rows in tables.items() if _leading(rows) < len(rows)]

    def prefer(holds: Callable[[str, list[Row]], bool]) -> None:
        fitting[:] = [each for each in fitting if holds(each, tables[each][_leading(tables[each]) :])] or fitting

    prefer(
        lambda separator, _: all(
            is_padded_title(text, row, separator) for row in tables[separator][: _leading(tables[separator])]
        )
    )
    prefer(lambda _, rows: _is_whole(rows[0]))
    prefer(lambda separator, _: separator != " " or "\t" not in fitting)
    prefer(lambda _, rows: all(map(_is_balanced, rows[0].cells)))
    if len(fitting) > 1:
        first = fitting[0]
        fitting = [each for each in fitting if _is_even(tables[each][_leading(tables[each]) :], options)] or [first]
    prefer(lambda separator, _: separator in _BY_SUFFIX.get(suffix, ""))
    if len(fitting) > 1:
        first, second = fitting[:2]
        cause = (
            f"{_NAMES[first]} or {_NAMES[second]} may separate the fields; say {_OPTIONS[first]} or {_OPTIONS[second]}"
        )
        raise InputError(cause, line=tables[first][0].line)
    return fitting[0] if fitting else _by_first_line(text, among, suffix)


def _first_rows(text: str, separator: str) -> list[Row]:
    with suppress(InputError):
        head = head_of(text, separator)
        return head.rows or head.comments
    return []


def _by_first_line(text: str, among: str, suffix: str) -> str | None:
    """For a damaged table, so that its reader can say what is wrong."""
    first = next((row.cells for row in _first_rows(text, " ")), [])
    return next(
        (separator for separator in among if sum(cell.count(separator) for cell in first) > 1),
        _BY_SUFFIX.get(suffix, "")[:1] or None,
    )


def _leading(rows: list[Row]) -> int:
    """How many rows are too short for an edge, and so may be titles."""
    return next((count for count, row in enumerate(rows[:MOST_TITLES]) if len(row.cells) >= 3), len(rows))


def _is_whole(row: Row) -> bool:
    """Whether the cells show no sign of another separator."""
    return not any("\t" in cell for cell in row.cells) and not all(cell.endswith((",", ";")) for cell in row.cells[:-1])


def _is_balanced(cell: str) -> bool:
    return cell.count('"') % 2 == 0 and all(cell.count(left) == cell.count(right) for left, right in ("()", "[]", "{}"))


def _is_even(rows: list[Row], options: Options) -> bool:
    width = len(rows[0].cells) if options.header else len(options.columns or COLUMNS)
    return all(len(row.cells) == width for row in rows)
