"""Lines into cells, and back. A space as the separator stands for any run of blanks, and knows no quotes."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from colex_order.errors import InputError
from colex_order.formats.common.text import BLANKS, check_parsable, numbered_lines, words_of

COMMENT_MARKS = ("#", "%", "//")
TEXT_MARK = "'"
"""Keeps a spreadsheet from running a cell. It is an escape only under a header whose titles all start with it."""

SEPARATOR_LINE = re.compile(r'(?i)[ \t\n]*+"?sep=([^\w"\n])"?[,; \t]*+\n', re.ASCII)
_LONG_LINE = 1 << 16
_QUOTED = r'"((?:[^"]++|"")*+)"'
_QUOTED_CELL = re.compile(_QUOTED)
_FORMULA = re.compile(r"\s*[-=+@]")
_FROM_A_QUOTE = re.compile(r'"[^\t\n]*')


class Row(NamedTuple):
    line: int
    cells: list[str]  # with no empty ones at the end
    marked: bool  # whether it starts as a comment does, which a state's name may too


def is_marked(line: str, separator: str) -> bool:
    return line.lstrip(" " if separator == "\t" else BLANKS).startswith(COMMENT_MARKS)


def rows_of(text: str, separator: str, after: int = 0) -> Iterator[Row]:
    """The rows below line `after` that are not empty."""
    lines = ((number, line) for number, line in numbered_lines(text) if number > after)
    quoting = separator == "\t" and _quotes_whole_cells(text)
    for number, line in lines:
        if len(line) > _LONG_LINE:
            check_parsable(line)
        marked = is_marked(line, separator)
        if separator == " ":
            cells = words_of(line)
        elif separator == "\t":
            cells = [_tab_cell(cell, quoting) for cell in line.split("\t")]
        elif '"' not in line:
            cells = [cell.strip(BLANKS) for cell in line.split(separator)]
        elif marked:
            cells = [line]
            with suppress(InputError):
                cells = quoted_cells(line, separator)
        else:
            try:
                cells = quoted_cells(line, separator, lines, number)
            except InputError as error:
                raise InputError(error.cause, line=number) from None
        while cells and (not cells[-1] or (cells[-1] == " " and len(cells) > 3 and '"' not in line)):
            cells.pop()
        if cells:
            yield Row(number, cells, marked)


def quoted_cells(
    line: str, separator: str, following: Iterator[tuple[int, str]] | None = None, number: int = 0
) -> list[str]:
    """The cells of a line of CSV. A quoted cell may run on into the `following` lines, but never over a row."""
    blanks = BLANKS.replace(separator, "")
    pattern = re.compile(
        rf'[{blanks}]*+(?:{_QUOTED}[{blanks}]*+|(?!")([^{re.escape(separator)}]*+))({re.escape(separator)}|\Z)'
    )
    cells, offset = [], 0
    while True:
        if not (match := pattern.match(line, offset)):
            line = line[offset:].lstrip(blanks)
            if _QUOTED_CELL.match(line):
                raise InputError('text follows a closing quote; a quote inside quotes is written ""')
            line, number = _closed(line, separator, following or iter(()), number)
            offset = 0
            continue
        cells.append(match[2].strip(blanks) if match[1] is None else match[1].replace('""', '"'))
        if not match[3]:
            return cells
        offset = match.end()


def _closed(opened: str, separator: str, following: Iterator[tuple[int, str]], last: int) -> tuple[str, int]:
    """The text from an opening quote to the end of the line that closes it, and that line's number."""
    pieces = [opened]
    for number, line in following:
        pieces.append("\n" * (number - last) + line)
        closing, last = _QUOTED_CELL.match('"' + line), number
        if (closing[1] if closing else line).count(separator) > 1:
            break
        if closing:
            return "".join(pieces), last
    raise InputError('a quote is not closed before the next row; the letter " is written """"')


def _quotes_whole_cells(text: str) -> bool:
    """Plain TSV has no quoting, but spreadsheets add it. A quote that no spreadsheet would write tells them apart."""
    offset = 0
    while match := _FROM_A_QUOTE.search(text, offset):
        start, offset = match.span()
        while start and text[start - 1] == " ":
            start -= 1
        if (start and text[start - 1] not in "\t\n") or not _QUOTED_CELL.fullmatch(match[0].rstrip(" ")):
            line = text[text.rfind("\n", 0, start) + 1 : (offset := text.index("\n", start))]
            if not is_marked(line, "\t"):
                return False
    return offset > 0


def _tab_cell(cell: str, quoting: bool) -> str:
    bare = cell.strip(" ") or cell[:1]
    return bare[1:-1].replace('""', '"') if quoting and _QUOTED_CELL.fullmatch(bare) else bare


def check_one_spelling(text: str, after: int) -> None:
    """In plain TSV, blanks and quotes belong to a cell. Refuse the file if dropping them makes two cells one."""
    if " " not in text and '"' not in text:
        return
    quoting, spellings = _quotes_whole_cells(text), dict[str, str]()
    for number, line in numbered_lines(text):
        for cell in line.rstrip(BLANKS).split("\t") if number > after and not is_marked(line, "\t") else ():
            value = _tab_cell(cell, quoting)
            if (other := spellings.setdefault(value, cell)) != cell and value.strip(" ") and not value.isdecimal():
                cause = f"{other[:40]!r} and {cell[:40]!r} may be one name or two; spell them alike, or quote both"
                raise InputError(cause, line=number)


def written(text: str) -> str:
    """The cell that `rows_of` reads as this text."""
    if re.search(r'[",;\t\n\r]|^ | $', text) or text.startswith(COMMENT_MARKS):
        return '"' + text.replace('"', '""') + '"'
    return text


def is_formula(text: str) -> bool:
    """Whether a spreadsheet would run this cell."""
    return _FORMULA.match(text) is not None


def guarded(text: str) -> str:
    """`written`, for a table whose titles all start with `TEXT_MARK`."""
    return written(TEXT_MARK * (is_formula(text) or text.startswith(TEXT_MARK)) + text)
