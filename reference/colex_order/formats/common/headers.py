"""What stands above a table's edges: titles, comments and a header, and which column is which."""

import re
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from colex_order.errors import InputError
from colex_order.formats.common.cells import SEPARATOR_LINE, TEXT_MARK, Row, rows_of
from colex_order.formats.common.options import COLUMNS, Options
from colex_order.formats.common.text import line_at

HEADER_OR_EDGE = "this row may be a header or an edge; say --header or --no-header"
MOST_TITLES = 20
_ROWS_IN_A_HEAD = 100
_WIDEST = 1000  # cells of a row that are looked at
_WORDS = {
    "source": "source from src tail origin start u current cur curr present old prev previous",
    "target": "target to dst dest destination head next end v tgt trg new successor",
    "label": "label letter symbol sym char character input c event action",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_STATE_WORDS = ("state", "node", "vertex")
_FILLERS = frozenset({*_STATE_WORDS, "id", "name", "edge", "transition"})
_GLUED_FILLER = re.compile(r"(?<=[a-z])(?=(?:state|node|id)\b)")


class Head(NamedTuple):
    """The first rows that are no comments, and the last comments above them."""

    comments: list[Row]
    rows: list[Row]


@dataclass
class Layout:
    columns: list[str]  # each one's role, or ""
    after: int = 0  # the line that the edges follow
    header: list[str] | None = None
    is_stated: bool = False  # whether the user or the header told the columns apart
    notices: list[str] = field(default_factory=list)

    @property
    def places(self) -> list[int]:
        """Those of the source, the target and the label."""
        return list(map(self.columns.index, COLUMNS))

    @property
    def has_text_marks(self) -> bool:
        return self.header == [TEXT_MARK + role for role in COLUMNS]


def head_of(text: str, separator: str) -> Head:
    comments, rows = deque[Row](maxlen=MOST_TITLES), list[Row]()
    for row in rows_of(text, separator, _separator_line(text)):
        if not row.marked:
            rows.append(row)
        elif not rows and len(row.cells) <= _WIDEST:
            comments.append(row)
        if len(rows) == _ROWS_IN_A_HEAD or (rows and len(rows[-1].cells) > _WIDEST):
            break
    return Head(list(comments), rows)


def _separator_line(text: str) -> int:
    return line_at(text, match.end() - 1) if (match := SEPARATOR_LINE.match(text)) else 0


def role_of(title: str) -> str:
    """By its words, as in `from`, `next_state`, `FromNodeId` and `node2`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z0-9])|[\W_]+", " ", title[:80]).lower()
    words = _GLUED_FILLER.sub(" ", spaced).split()
    telling = [word for word in words if word not in _FILLERS]
    if words and words[0] in _STATE_WORDS and telling in ([], ["1"], ["2"]):
        return "target" if telling == ["2"] else "source" if telling or words[0] == "state" else ""
    roles = {_ROLES.get(word, "") for word in telling}
    return roles.pop() if len(roles) == 1 else ""


def names_the_columns(cells: Sequence[str]) -> bool:
    """Whether the source and the target are titled, and not only by a letter, as states may be."""
    roles = list(map(role_of, cells[:_WIDEST]))
    if "source" not in roles or "target" not in roles or len(cells) < 3:
        return False
    if "label" in roles:
        return len(cells[roles.index("label")]) > 1
    return all(len(cell) > 1 for cell in cells[roles.index("source") :])


def is_padded_title(text: str, row: Row, separator: str) -> bool:
    """A spreadsheet fills a title's row with empty cells."""
    if separator == " " or len(row.cells) > 1 or row.cells[0].isdecimal():
        return False
    return re.search(rf'{re.escape(row.cells[0][-40:])}"? *{re.escape(separator)}', text[:65536]) is not None


def layout_of(text: str, separator: str, options: Options) -> Layout:
    head = head_of(text, separator)
    count = _count_titles(text, head.rows, separator, options)
    titles, rows = head.rows[:count], head.rows[count:]
    if rows and options.header is not False and (header := _header(Head(head.comments, rows), options)):
        layout = _under_header(header, options)
    else:
        after = titles[-1].line if titles else _separator_line(text)
        layout = Layout(list(options.columns or COLUMNS), after, is_stated=bool(options.columns))
    layout.notices += [f"line {row.line} was read as a title" for row in titles]
    return layout


def _count_titles(text: str, rows: list[Row], separator: str, options: Options) -> int:
    """Any row that is no edge may stand above a header. With no header, only what a spreadsheet makes of a title."""
    for count, row in enumerate(rows[:MOST_TITLES] if options.header is not False else ()):
        if names_the_columns(row.cells):
            edges = [above for above in rows[:count] if sum(map(bool, above.cells)) == len(row.cells)]
            if not edges or options.header:
                return count
            if set(COLUMNS) <= set(map(role_of, row.cells)):
                raise InputError(
                    "this row looks like a header, but is not the first; say --header or --no-header", line=row.line
                )
            break
    states = {cell for row in rows if len(row.cells) > 1 for cell in row.cells}
    for count, row in enumerate(rows[:MOST_TITLES]):
        is_short = options.header and len(row.cells) < 3
        if not (is_short or (is_padded_title(text, row, separator) and row.cells[0] not in states)):
            return count
    return 0


def _header(head: Head, options: Options) -> Row | None:
    first, *rest = head.rows
    if _is_header(first, rest, options):
        return first
    for comment in reversed(head.comments):
        for titles in _spellings(comment.cells):
            roles = list(map(role_of, titles))
            is_clear = roles.count("source") == roles.count("target") == 1 and len(titles) == len(first.cells)
            if is_clear and ("label" in roles or (len(titles) == 3 and names_the_columns(titles))):
                return Row(comment.line, titles, True)
    if options.header:
        last = head.comments[-1] if head.comments else None
        if last and any(len(titles) == len(first.cells) for titles in _spellings(last.cells)):
            if not _occurs(first.cells, rest):
                raise InputError(
                    "the header may be this comment or the row below; remove one mark or line", line=last.line
                )
            return Row(last.line, [""] * len(first.cells), True)
        return first
    return None


def _spellings(cells: list[str]) -> Iterable[list[str]]:
    """The titles that a comment may list, as `#from<tab>to<tab>label` and `# columns: from, to, label` do."""
    yield [cells[0].lstrip("#%/ "), *cells[1:]]
    yield re.findall(r"[^\s,;#%/]+", " ".join(cells).rpartition(":")[2])


def _occurs(cells: Sequence[str], rows: list[Row]) -> bool:
    return not {cell for row in rows for cell in row.cells}.isdisjoint(filter(None, cells))


def _is_header(first: Row, rest: list[Row], options: Options) -> bool:
    roles = list(map(role_of, first.cells[:_WIDEST]))
    if [cell.removeprefix(TEXT_MARK) for cell in first.cells] == list(COLUMNS):
        return True
    if names_the_columns(first.cells):
        if options.header or not _occurs(first.cells, [row for row in rest if row.cells != first.cells]):
            return True
        if "label" in roles:
            raise InputError(HEADER_OR_EDGE, line=first.line)
        return False
    is_known = all(roles.count(role) == 1 for role in COLUMNS)
    columns = list(options.columns or (roles if is_known else COLUMNS))

    def numbered(row: Row) -> list[bool]:
        return [row.cells[at].isdecimal() for at in map(columns.index, COLUMNS[:2]) if at < len(row.cells)]

    if len(first.cells) < 3 or not rest or any(numbered(first)) or not all(all(numbered(row)) for row in rest):
        return False
    if is_known or options.columns or options.header:
        return True
    cause = "this looks like a header, but of unknown names; say --header, with --columns if need be, or --no-header"
    raise InputError(cause, line=first.line)


def _under_header(header: Row, options: Options) -> Layout:
    titles, roles = header.cells, list(map(role_of, header.cells))
    if options.columns:
        return Layout(list(options.columns), header.line, titles, is_stated=True)
    missing = [role for role in COLUMNS if role not in roles]
    words = [title.lower() for title in titles]
    # In a knowledge graph, unlike in graph theory, an edge leads from its head to its tail.
    is_unclear = "head" in words and "tail" in words[words.index("head") :]
    if is_unclear or any(roles.count(role) > 1 for role in COLUMNS) or (missing and len(titles) != 3):
        raise InputError(
            "the header does not tell which column is which; --columns does, as in source,label,target",
            line=header.line,
        )
    layout = Layout(roles, header.line, titles, is_stated=missing in ([], ["label"]))
    for at, title in enumerate(titles):
        if not roles[at] and missing:
            roles[at] = missing.pop(0)
            layout.notices.append(f"the column {title[:40]!r} was read as the {roles[at]}")
        elif not roles[at]:
            layout.notices.append(f"the column {title[:40]!r} was ignored")
    if header.marked:
        layout.notices.append(f"the comment on line {header.line} was read as the header")
    return layout
