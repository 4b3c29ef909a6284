"""Patterns on a line each, or in a column of a table."""

import json
import re
from collections.abc import Iterator
from itertools import chain, islice

from colex_order.automata.raw import names_of
from colex_order.automata.spelling import Spelling
from colex_order.errors import InputError
from colex_order.formats.common.cells import SEPARATOR_LINE, quoted_cells
from colex_order.formats.common.text import BLANKS, check_parsable, located
from colex_order.formats.patterns.reads import Lines

Written = str | list[str]
Entry = tuple[str | None, Written]  # a name, if the patterns have names, and a pattern

_SEPARATORS = "\t,;"
# The likeliest first.
_PATTERN_TITLES = "pattern sequence seq query kmer motif probe primer string word read".split()
_NAME_TITLES = "name id readname readid seqid label read".split()
_ROWS_ABOVE_A_HEADER = 3
_UNKNOWN_IN_A_TITLE = 3
_MARK = re.compile(r'["\t,;]')
_QUOTED = re.compile(r'"[^"]*+"')
_LONG_LINE = 1 << 16


def parsed(text: str) -> Written:
    """A pattern as it stands, or the JSON list of letters that it is."""
    if not text.startswith('["'):
        return text
    try:
        return names_of(json.loads(text))
    except (ValueError, RecursionError) as error:
        raise InputError(f'a pattern that starts with [" must be a JSON list of letters: {error}') from error


def literal(lines: Lines, spelling: Spelling) -> Iterator[Entry]:
    """Each line is a pattern. Blanks around it are dropped, unless they are letters."""
    padding = _padding(spelling)
    for number, line in lines:
        yield None, _parsed_at(line.strip(padding), number)


def _padding(spelling: Spelling) -> str:
    return "".join(set(BLANKS) - set(spelling.labels))


def _parsed_at(text: str, line: int) -> Written:
    try:
        if len(text) > _LONG_LINE and text.startswith('["'):
            check_parsable(text)
        return parsed(text)
    except InputError as error:
        raise InputError(error.cause, line=line) from None


class Table:
    """Quotes and separators are CSV's where no letter holds them, or if a header, name or option says it is CSV."""

    def __init__(self, spelling: Spelling, is_named_csv: bool, is_told: bool, notices: list[str]) -> None:
        self._spelling, self._is_told, self._notices = spelling, is_told, notices
        self._is_table = is_told or is_named_csv
        self._held, self._padding = set("".join(spelling.labels)), _padding(spelling)
        self._read_marks = tuple(set() if is_told else set(">@") - self._held)
        self._separators = _SEPARATORS

    def entries(self, lines: Lines) -> Iterator[Entry]:
        head = list(islice(lines, _ROWS_ABOVE_A_HEADER + 2))
        if head and (stated := SEPARATOR_LINE.match(head[0][1] + "\n")) and not self._is_spelt(head[0][1]):
            self._separators, self._is_table, self._is_told, head = stated[1], True, True, head[1:]
        if (place := self._header_place(head)) is None:
            self._check_for_a_title(head)
            return self._single(chain(head, lines))
        number, header = head[place]
        self._notices.append(f"line {number} is a header" + ", below a title" * (place > 0))
        self._is_table, rest = True, chain(head[place + 1 :], lines)
        if not (separator := _first_of(self._separators, _QUOTED.sub("", header.strip(" ")))):
            return self._single(rest)
        return self._columns(_cells(header, separator), separator, rest)

    def _is_spelt(self, text: str) -> bool:
        return not self._spelling.unknown_letters([text])

    def _header_place(self, head: list[tuple[int, str]]) -> int | None:
        """A header names the column of patterns. Only titles, which are no patterns, may stand above it."""
        for place, (number, line) in enumerate(head):
            words = [word for word in re.split(f'["{re.escape(self._separators)}]', line[:_LONG_LINE]) if word.strip()]
            if line.lstrip().startswith('["') or _column(words, _PATTERN_TITLES) is None:
                if line.lstrip('" ').startswith('["') or any(map(self._is_spelt, map(str.strip, words))):
                    return None
            elif self._is_told or not self._may_be_a_pattern(line, words):
                return place
            elif self._is_table:
                raise _two_readings(line, "a header", number)
            else:
                return None
        return None

    def _check_for_a_title(self, head: list[tuple[int, str]]) -> None:
        """A first line of mostly unknown letters is still a pattern, as every line is, but not in silence."""
        if self._is_told or len(head) < 2 or self._spelling.divides or head[0][1].lstrip('" ').startswith("["):
            return
        number, text = head[0][0], _MARK.sub("", head[0][1][:200]).strip(BLANKS)
        if (unknown := len(self._spelling.unknown_letters([text]))) >= _UNKNOWN_IN_A_TITLE and 2 * unknown > len(
            set(text)
        ):
            if self._is_table:
                readings = "a header (title it `pattern`) or a pattern (--patterns-format csv)"
                raise InputError(f"{text[:40]!r} may be {readings}", line=number)
            self._notices.append(
                f"line {number}, {text[:40]!r}, was searched; a header must have a title such as `pattern`"
            )

    def _may_be_a_pattern(self, line: str, words: list[str]) -> bool:
        if self._spelling.divides:  # one unknown letter makes no header of a list of letters
            return any(map(self._is_spelt, words))
        return self._is_spelt(line.strip(self._padding)) or (len(words) == 1 and self._is_spelt(words[0]))

    def _single(self, lines: Lines) -> Iterator[Entry]:
        """One column. Where letters are long, the cells of a row are its letters."""
        for number, line in lines:
            cells = [line.strip(self._padding)]
            if (self._is_told or _MARK.search(line)) and not cells[0].startswith('["'):
                with located(line=number):
                    cells = self._filled_cells(line)
            if cells and cells[0].startswith(self._read_marks) and len(cells[0]) > 1:
                readings = "a read's header, which must open the file, or a pattern (--patterns-format lines)"
                raise InputError(f"{cells[0][:40]!r} may be {readings}", line=number)
            if len(cells) > 1 and not (self._spelling.divides and all(map(self._is_one_letter, cells))):
                advice = "a header such as name,pattern tells the columns; --patterns-format lines takes lines whole"
                raise InputError(f"this row has {len(cells):,} cells; {advice}", line=number)
            if cells:
                yield None, _parsed_at(cells[0], number) if len(cells) == 1 else cells

    def _filled_cells(self, line: str) -> list[str]:
        """Without the empty cells that pad the row."""
        has_quotes = self._is_table or '"' not in self._held
        separators = "".join(mark for mark in self._separators if self._is_table or mark not in self._held)
        if not self._is_told and self._held.intersection(separators, _QUOTED.sub("", line)):
            raise _two_readings(line, "a row of cells")
        line = line.strip(self._padding + separators)
        separator = _first_of(separators, _QUOTED.sub("", line) if has_quotes else line) or "\n"
        cells = _cells(line, separator) if has_quotes and '"' in line else line.split(separator)
        cells = [cell.strip(self._padding) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def _is_one_letter(self, cell: str) -> bool:
        return cell in self._spelling.labels or not cell or not self._is_spelt(cell)

    def _columns(self, titles: list[str], separator: str, lines: Lines) -> Iterator[Entry]:
        column = _column(titles, _PATTERN_TITLES) or 0
        name = _column([*titles[:column], "", *titles[column + 1 :]], _NAME_TITLES)
        for number, line in lines:
            with located(line=number):
                if not any(cells := _cells(line, separator)):
                    continue
                if any(cells[len(titles) :]):
                    raise InputError(f"this row has {len(cells):,} cells, and the header {len(titles):,}")
                if len(cells) <= column or not cells[column]:
                    raise InputError(f"this row has nothing under {titles[column][:40]!r}")
                if " " in self._spelling.labels and '"' not in line:
                    cells[column] = line.split(separator)[column]
            yield None if name is None else "".join(cells[name : name + 1]), _parsed_at(cells[column], number)


def _first_of(separators: str, line: str) -> str:
    return next((mark for mark in separators if mark in line), "")


def _cells(line: str, separator: str) -> list[str]:
    if len(line) > _LONG_LINE:
        check_parsable(line)
    return quoted_cells(line, separator) if '"' in line else [cell.strip(BLANKS) for cell in line.split(separator)]


def _two_readings(line: str, first: str, number: int | None = None) -> InputError:
    readings = f"{first} (--patterns-format csv) or a pattern as it stands (--patterns-format lines)"
    return InputError(f"{line[:40]!r} may be {readings}", line=number)


def _column(titles: list[str], known: list[str]) -> int | None:
    """The place of the likeliest title, whatever its case, punctuation or plural."""
    words = [
        re.sub(r"[\s#'_-]", "", title[:40]).lower().replace("queries", "query").removesuffix("s") for title in titles
    ]
    return next((words.index(title) for title in known if title in words), None)
