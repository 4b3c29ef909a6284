"""Edge lists, whatever separates their cells."""

import re
from collections.abc import Collection, Iterator
from operator import itemgetter

import numpy as np

from colex_order.automata.names import NUMERAL, NumberNames
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.cells import (
    COMMENT_MARKS,
    TEXT_MARK,
    Row,
    check_one_spelling,
    guarded,
    is_formula,
    rows_of,
    written,
)
from colex_order.formats.common.headers import HEADER_OR_EDGE, Layout, layout_of
from colex_order.formats.common.losses import has_plain_letters, note_edge_list_losses
from colex_order.formats.common.numbered_rows import numbered_rows
from colex_order.formats.common.options import COLUMNS, Options
from colex_order.formats.common.text import after_lines, check_parsable
from colex_order.formats.common.words import numbered

_ARROW = re.compile(r"[-=]+>|→")
_RULE = re.compile(r"[-=]{2,}")


def read_table(text: str, separator: str, options: Options) -> RawAutomaton:
    layout = layout_of(text, separator, options)
    automaton = read_quickly(text, separator, layout) or read_generally(text, separator, layout)
    automaton.notices[:0] = layout.notices
    line = next((row.line for row in rows_of(text, separator, layout.after) if not row.marked), 1)
    if not layout.is_stated:
        _check_columns(automaton, line)
    if options.header is None and layout.header is None:
        _check_first_row(automaton, separator, line)
    elif options.header is None and _titles_a_state(layout, automaton):
        raise InputError(HEADER_OR_EDGE, line=layout.after)
    return automaton


def _titles_a_state(layout: Layout, automaton: RawAutomaton) -> bool:
    """Whether the header could be an edge between states of the table. The header that is written here never is."""
    if layout.header is None or layout.header == list(COLUMNS) or layout.has_text_marks:
        return False
    titles = (title for title, role in zip(layout.header, layout.columns, strict=False) if role in COLUMNS[:2])
    return any(automaton.names.find(title) is not None for title in titles)


def read_quickly(text: str, separator: str, layout: Layout) -> RawAutomaton | None:
    if layout.has_text_marks or not (
        rows := numbered_rows(text, after_lines(text, 0, layout.after), len(text), separator, layout.columns)
    ):
        return None
    letters = set(rows.letters)
    if any(
        _may_be_a_numbered_edge(row, layout, letters) for row in rows_of("\n".join([*rows.doubtful, ""]), separator)
    ):
        return None
    names, (sources, targets) = numbered(rows.sources, rows.targets)
    return RawAutomaton(names, rows.letters, sources, rows.labels.copy(), targets)


def read_generally(text: str, separator: str, layout: Layout) -> RawAutomaton:
    check_parsable(text)
    if separator == "\t":
        check_one_spelling(text, layout.after)
    builder, pick = Builder(), itemgetter(*layout.places)
    width, needed = len(layout.columns), max(layout.places) + 1
    for line, cells, _ in _without_comments(list(rows_of(text, separator, layout.after)), layout, separator, builder):
        if not (width if separator == " " else needed) <= len(cells) <= width:
            expected = ", ".join(role or "other" for role in layout.columns[:12])
            raise InputError(f"expected {width} fields ({expected}), found {len(cells)}", line=line)
        if cells == layout.header and not layout.has_text_marks:
            raise InputError("the header appears again; a file holds one automaton", line=line)
        if _RULE.fullmatch(cells[0]) and all(map(_RULE.fullmatch, cells)):
            raise InputError("this line looks like a rule across the table, not an edge; remove it", line=line)
        source, target, letter = pick(
            [cell.removeprefix(TEXT_MARK) for cell in cells] if layout.has_text_marks else cells
        )
        if not (source and target and letter):
            raise InputError("a field is empty (ε is the empty string)", line=line)
        builder.add(source, letter, target)
    if not builder.states:
        raise InputError("the edge list has no edges")
    return builder.finish()


def _is_full(row: Row, layout: Layout) -> bool:
    return max(layout.places) < len(row.cells) <= len(layout.columns) and all(row.cells[at] for at in layout.places)


def _may_be_a_numbered_edge(row: Row, layout: Layout, letters: Collection[str]) -> bool:
    """`# 1 a` may be one; `# 3 states` and `#0 1 a` are comments."""
    if not _is_full(row, layout):
        return False
    source, target, letter = (row.cells[at] for at in layout.places)
    if layout.columns[0] != "source":
        return source.isdecimal() or target.isdecimal()
    is_struck_out = source.lstrip("#%/ ").isdecimal()
    return not is_struck_out and bool(NUMERAL.fullmatch(target)) and (len(letter) == 1 or letter in letters)


def _without_comments(rows: list[Row], layout: Layout, separator: str, builder: Builder) -> Iterator[Row]:
    """A name may start as a comment does. A line of an edge's shape is judged by what it shares with the others."""
    full = [row for row in rows if _is_full(row, layout)] if any(row.marked for row in rows) else []
    source_at, target_at, letter_at = layout.places
    states = {row.cells[at] for row in full if not row.marked for at in (source_at, target_at)}
    letters = {row.cells[letter_at] for row in full if not row.marked}
    entered = {row.cells[target_at] for row in full if row.cells[target_at] != row.cells[0]}
    marked_names = {row.cells[0] for row in full if row.marked}.difference(COMMENT_MARKS)
    is_numbered, comments = bool(states) and all(map(NUMERAL.fullmatch, states)), []
    for row in rows:
        if not row.marked or (not states and _is_full(row, layout) and len(full) == 1):
            yield row
        elif _is_full(row, layout) and (not is_numbered or _may_be_a_numbered_edge(row, layout, letters)):
            first, target, letter = row.cells[0], row.cells[target_at], row.cells[letter_at]
            has_state, has_letter = target in states or target.startswith(COMMENT_MARKS), letter in letters
            is_bare = first in COMMENT_MARKS and (has_letter or len(letter) == 1) and (has_state or separator != " ")
            if is_bare or (
                first not in COMMENT_MARKS and (first in entered or (target != first and target in marked_names))
            ):
                yield row
            elif has_state or has_letter or first.lstrip("#%/ ") in states or not states:
                cause = f"this line may be a comment or an edge; remove it, or quote {first[:40]!r} in a CSV file"
                raise InputError(cause, line=row.line)
            else:
                comments.append(row.line)
    if comments:
        builder.notices.append(
            f"lines of an edge's shape were read as comments: {len(comments):,}, from line {comments[0]}"
        )


def _check_columns(automaton: RawAutomaton, line: int) -> None:
    """Refuse a table that makes more sense with its columns in another order."""
    names, (is_source, is_target) = automaton.names, np.zeros((2, len(automaton.names)), np.bool_)
    is_source[automaton.sources] = is_target[automaton.targets] = True
    if (is_source & is_target).any():
        return
    if np.count_nonzero(is_target) == 1 and _ARROW.fullmatch(names[int(is_target.argmax())]):
        raise InputError("these edges are arrows without letters; an edge is `source target label`", line=line)
    named = [state for state in map(names.find, automaton.letters) if state is not None]
    is_number = np.fromiter(map(str.isdecimal, names), np.bool_, len(names))
    counts_letters = all(map(str.isdecimal, automaton.letters))
    order = None
    if (is_source[named].any() and np.count_nonzero(is_source) > 1) or (
        counts_letters and is_number[is_source].all() and not is_number[is_target].any()
    ):
        order = "source,label,target"
    elif is_target[named].any() and np.count_nonzero(is_source) > 1:
        order = "label,source,target"
    if order:
        raise InputError(
            f"the columns look like {order.replace(',', ', ')}; say which is which, as --columns {order}", line=line
        )


def _check_first_row(automaton: RawAutomaton, separator: str, line: int) -> None:
    """No list of titles is complete, so a first row that has nothing in common with the others is in doubt."""
    sources, labels, targets = automaton.sources, automaton.labels, automaton.targets
    if len(sources) < 2 or (labels[1:] == labels[0]).any():
        return
    source, target = (
        bool((sources[1:] == state).any() or (targets[1:] == state).any()) for state in (sources[0], targets[0])
    )
    row = [automaton.names[int(sources[0])], automaton.names[int(targets[0])], automaton.letters[labels[0]]]
    if not isinstance(automaton.names, NumberNames):
        in_doubt = not (source or target)
    elif row == ["0", "1", "2"]:  # the titles that pandas gives
        in_doubt = separator != " " and sum(map(str.isdecimal, automaton.letters)) == 1
    else:  # the numbers of states, edges and letters
        in_doubt = (
            row[2].isdecimal()
            and not source
            and int(row[1]) == len(sources) - 1
            and int(row[0]) >= len(automaton.names) - 1
        )
    if in_doubt:
        raise InputError(HEADER_OR_EDGE, line=line)
    if not (source or target):
        automaton.notices.append(
            f"line {line} was read as an edge, though it shares nothing with the others (see --header)"
        )


def write_table(nfa: NFA, notices: list[str], separator: str) -> Iterator[str]:
    note_edge_list_losses(nfa, notices)
    if not has_plain_letters(nfa):
        notices.append("the order of the letters was left out; give --alphabet when reading this file")
    texts = [*nfa.names, *nfa.letters[1:]]
    if (text := next((text for text in texts if not text or not text.isprintable()), None)) is not None:
        raise InputError(f"a table cannot keep {text!r} as it is; write JSON instead")
    mark = TEXT_MARK * (any(map(is_formula, texts)) or set(COLUMNS) <= set(texts))
    if mark:
        notices.append(f"names that a spreadsheet would run got a leading {mark}, as did the header, to say so")
    cells = list(map(guarded if mark else written, texts))
    yield separator.join(mark + role for role in COLUMNS) + "\n"
    sources, targets = nfa.edges()
    letters = (nfa.labels[targets] + nfa.state_count - 1).tolist()
    rows = zip(sources.tolist(), targets.tolist(), letters, strict=True)
    yield "".join(
        f"{cells[source]}{separator}{cells[target]}{separator}{cells[letter]}\n" for source, target, letter in rows
    )
