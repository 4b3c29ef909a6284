"""Edge lists: separated by spaces, commas, semicolons or tabs, with or without a header."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

import numpy as np

from colex_order.automata.limits import check_size
from colex_order.automata.names import NUMERAL, NumberNames
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.losses import has_plain_letters, note_edge_list_losses
from colex_order.formats.common.options import COLUMNS, Options
from colex_order.formats.common.text import check_parsable
from colex_order.runtime.execution import IntArray

Row = tuple[int, list[str]]

_ROLES = {
    **dict.fromkeys(("source", "from", "src", "tail", "origin", "state", "start", "u"), "source"),
    **dict.fromkeys(("target", "to", "dst", "dest", "destination", "head", "next", "end", "v"), "target"),
    **dict.fromkeys(("label", "letter", "symbol", "char", "character", "input", "c"), "label"),
}
_CHUNK = 4 << 20
_SWAPPED = "the columns look like source, label, target; say which is which, as --columns source,label,target"


def delimited(text: str, delimiter: str) -> Iterator[Row]:
    # Blanks at the end of a line go, except in a quoted field that runs on.
    pieces = re.split(r'("[^"]*")', text) if '"' in text else [text]
    pieces[::2] = [re.sub(r"(?<![ \t])[ \t]++\n", "\n", piece) for piece in pieces[::2]]
    reader = csv.reader(io.StringIO("".join(pieces)), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for fields in reader:
            if any(cells := [field.strip() for field in fields]):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"bad quoting or an overlong field: {error}", line=reader.line_num) from error


def read_rows(text: str, lines: Iterator[Row], options: Options) -> RawAutomaton:
    check_parsable(text)
    rows = _without_comments(list(lines))
    if not rows:
        raise InputError("the edge list has no edges")
    builder = Builder()
    header = [_ROLES.get(re.sub(r"(?<=.)[ _-]?(?:state|node|id)$", "", name.lower()), "") for name in rows[0][1]]
    if has_header := _is_header(header, rows):
        builder.notices += [f"the column {rows[0][1][at]!r} was ignored" for at, role in enumerate(header) if not role]
    columns = list(options.columns or (header if has_header else COLUMNS))
    if not has_header and _starts_with_titles(rows, columns):
        if not options.columns:
            raise InputError("this looks like a header, but of unknown names; --columns says which is which", line=1)
        has_header = True
    source, target, label = map(columns.index, COLUMNS)
    rows = rows[has_header:]
    for number, fields in rows:
        if len(fields) < len(columns) or any(fields[len(columns) :]):
            expected = ", ".join(role or "other" for role in columns)
            raise InputError(f"expected {len(columns)} fields ({expected}), found {len(fields)}", line=number)
        if not (fields[source] and fields[target] and fields[label]):
            raise InputError("a field is empty (ε is the empty string)", line=number)
        builder.add(fields[source], fields[label], fields[target])
    if not has_header and not options.columns and _looks_swapped(*({row[at] for _, row in rows} for at in range(3))):
        raise InputError(_SWAPPED, line=rows[0][0])
    return builder.finish()


def _without_comments(rows: list[Row]) -> list[Row]:
    """`#` may name a state, but not among numbered states or on a line of another shape."""
    plain = [row for row in rows if not row[1][0].startswith("#")]
    if not plain:
        return [row for row in rows if len(row[1]) == 3]
    if all(NUMERAL.fullmatch(fields[0]) for _, fields in plain):
        return plain
    return [row for row in rows if not row[1][0].startswith("#") or len(row[1]) == len(plain[0][1])]


def _is_header(roles: list[str], rows: list[Row]) -> bool:
    """States may be called u and v, so short titles count only above numbered states."""
    if any(roles.count(role) != 1 for role in COLUMNS):
        return False
    return len(rows[0][1][roles.index("label")]) > 1 or _starts_with_titles(rows, roles)


def _starts_with_titles(rows: list[Row], columns: list[str]) -> bool:
    def numbered(fields: Sequence[str]) -> list[bool]:
        return [fields[at].isdecimal() for at in map(columns.index, COLUMNS[:2]) if at < len(fields)]

    return len(rows) > 1 and not any(numbered(rows[0][1])) and all(all(numbered(fields)) for _, fields in rows[1:])


def _looks_swapped(first: set[str], second: set[str], third: set[str]) -> bool:
    if all(map(str.isdecimal, first | third)) and not any(map(str.isdecimal, second)):
        return True
    return first.isdisjoint(second) and not first.isdisjoint(third) and len(first) > 1


def read_numeric(text: str, delimiter: str, options: Options) -> RawAutomaton | None:
    """The quick way for large lists of numbered states and short ASCII letters; None for any other text."""
    number = f"(?:{NUMERAL.pattern})"
    line = rf"{number}{delimiter}{number}{delimiter}[0-9A-Za-z$#]{{1,4}}+ *+\n|\n"
    header = re.match(delimiter.join(COLUMNS) + r" *\n", text)
    start = header.end() if header else 0
    if (
        options.columns
        or not text[start : start + 1].isdecimal()
        or not re.compile(f"(?:{line})*+").fullmatch(text, start)
    ):
        return None
    check_size(0, text.count("\n", start))
    chunks = []
    while start < len(text):
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        if chunk := text[start:end].replace(delimiter, " ").strip():
            chunks.append(np.loadtxt(io.StringIO(chunk), "i4,i4,S4", comments=None, ndmin=1))
        start = end
    rows = np.concatenate(chunks)
    del chunks
    codes = np.unique(rows["f2"].view(np.uint32))
    letters = [letter.decode() for letter in codes.view("S4").tolist()]
    if not header and not np.isin(rows["f0"], rows["f1"]).any():
        return None  # the columns may be swapped
    values, sources, targets = _renumbered(rows["f0"], rows["f1"])
    labels = codes.searchsorted(rows["f2"].view(np.uint32)).astype(np.int32)
    return RawAutomaton(NumberNames(values), letters, sources, labels, targets)


def _renumbered(sources: IntArray, targets: IntArray) -> tuple[IntArray, IntArray, IntArray]:
    largest = int(max(sources.max(), targets.max()))
    if largest > 4 * len(sources):
        values, states = np.unique(np.append(sources, targets), return_inverse=True)
        return values, states[: len(sources)].astype(np.int32), states[len(sources) :].astype(np.int32)
    used = np.zeros(largest + 1, np.bool_)
    used[sources] = used[targets] = True
    state = np.cumsum(used, dtype=np.int32) - 1
    return np.flatnonzero(used).astype(np.int32), state[sources], state[targets]


def write_table(nfa: NFA, notices: list[str], delimiter: str) -> Iterator[str]:
    note_edge_list_losses(nfa, notices)
    if not has_plain_letters(nfa):
        notices.append("the order of the letters was left out; give --alphabet when reading this file")
    for text in (*nfa.names, *nfa.letters[1:]):
        if not text or text != text.strip() or not text.isprintable():
            raise InputError(f"a table cannot keep {text!r} as it is; write JSON instead")
    table = io.StringIO()
    rows = ((source, target, letter) for source, letter, target in nfa.transitions())
    csv.writer(table, delimiter=delimiter, lineterminator="\n").writerows([COLUMNS, *rows])
    yield table.getvalue()
