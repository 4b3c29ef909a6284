"""From a tool's output to a listing. Each reading that the text allows is tried, and two that differ are an error."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from colex_order.errors import InputError
from colex_order.formats.common.text import Block, check_parsable_size
from colex_order.formats.lists.fields import split
from colex_order.formats.lists.gathering import JSON_START, gathered, is_json, separators_in, stated_separator
from colex_order.formats.lists.heads import Table, check_rows, table_of
from colex_order.formats.lists.naming import Finder
from colex_order.formats.lists.read_as import ReadAs, TwoReadings, syntax_of, two_readings
from colex_order.formats.native import json_value
from colex_verify.conformance.answers.layouts import InOrder, Layout, PerState
from colex_verify.conformance.answers.listings import Listing, repeated_or_missing
from colex_verify.conformance.answers.titles import role_of

_OF_A_VALUE = ReadAs("json", "no-header", "words", "decimal-point")


class _Attempts(NamedTuple):
    """By the word of `--read-as` that chooses each."""

    listings: dict[str, Listing]
    errors: dict[str, InputError]


def listing_of_file(layout: Layout, blocks: Iterable[Block], finder: Finder, read_as: ReadAs, suffix: str) -> Listing:
    """`suffix` is that of the file's name, which settles only whether a text is CSV."""
    states = len(finder.names)
    text = gathered(blocks, layout.most_rows(states), f"there are only {states:,} states")
    if read_as.syntax == "json" or (read_as.syntax is None and is_json(text, finder)):
        return _of_json(layout, text, finder)
    text, stated = stated_separator(text, read_as)
    attempts = _Attempts({}, {})
    for separator in [stated] if stated else _worth_trying(layout, text, suffix, attempts.listings):
        try:
            attempts.listings[syntax_of(separator)] = _of_table(layout, text, separator, finder, read_as, suffix)
        except InputError as error:
            attempts.errors[syntax_of(separator)] = error
    if read_as.syntax is None and (suffix == "json" or JSON_START.match(text)):
        try:
            attempts.listings["json"] = _of_json(layout, text, finder)
        except InputError:
            if suffix == "json" and not attempts.listings:
                raise
    return _chosen(layout, attempts, text, suffix)


def _worth_trying(layout: Layout, text: str, suffix: str, found: dict[str, Listing]) -> Iterator[str]:
    """Separators, given what was `found` with those before. Tabs leave no doubt, nor do the commas of a `.csv`."""
    blank, *marks = separators_in(text, suffix)
    if suffix == "csv" and "\t" not in text and marks and marks[0] in text:
        yield from marks
        if all(listing.glue for listing in found.values()):
            yield blank
        return
    yield blank
    if "\t" not in text or all(listing.glue for listing in found.values()):
        # As one cell, any row would be a block.
        yield from (mark for mark in marks if mark in text or not (isinstance(layout, PerState) and found))


def json_answer(text: str, finder: Finder | None = None) -> object:
    """The answer alone, or the one in a reply. In a mapping from the states of `finder`, `answer` may be a state."""
    check_parsable_size(len(text))
    value = json_value(text, exact=True)
    if not isinstance(value, dict) or "answer" not in value:
        return value
    is_state = finder is not None and finder.knows("answer") and not isinstance(value["answer"], dict)
    return value if is_state else value["answer"]


def _of_json(layout: Layout, text: str, finder: Finder) -> Listing:
    listing = listing_of_value(layout, json_answer(text, finder if isinstance(layout, PerState) else None), finder)
    return replace(listing, reading=f"JSON, {listing.reading}")


def listing_of_value(layout: Layout, answer: object, finder: Finder) -> Listing:
    """The listing's lines count the answer's entries, from 1."""
    try:
        check_rows(table := Table(split(layout.text_of(answer) or "\n"), read_as=_OF_A_VALUE), "the answer")
        return replace(layout.read(table, finder), from_text=False)
    except InputError as error:
        raise InputError(error.cause if error.line is None else f"entry {error.line}: {error.cause}") from None


def _of_table(layout: Layout, text: str, separator: str, finder: Finder, read_as: ReadAs, suffix: str) -> Listing:
    is_plain = (separator == " " or separator not in text) and suffix != "csv"
    whole = Table(split(text, separator), separator, read_as)
    try:
        check_rows(table := table_of(whole, layout.heading, finder, is_plain), "the answer")
    except TwoReadings:
        # There is no doubt about the first row if this separator cannot read the others.
        _of_table(layout, text, separator, finder, replace(read_as, header="header"), suffix)
        raise
    _check_head(layout, whole, table, finder)
    try:
        listing = layout.read(table, finder)
    except InputError as error:
        if table.may_have_header and error.line == table.fields.lines[0]:
            raise InputError(f"{error.cause} (--read-as header passes over a header)", line=error.line) from None
        raise
    if table.is_guessed and (finding := repeated_or_missing(listing, finder.names)):
        cause = f"if this row is a header or a title, say --read-as header; but then {finding.reason}"
        raise InputError(cause, line=table.head[-1])
    may_have_header = table.may_have_header or (not read_as.header and role_of(table.fields.text(0)) != "")
    if may_have_header and _is_whole_without_first_row(listing, len(finder.names)):
        readings = {"header": "a header", "no-header": "a row, and then a state is listed twice"}
        raise two_readings(readings, int(listing.lines[0]), "this row")
    is_titled = table.header is not None and len(table.header) > 1 and not table.is_guessed
    has_mark = separator != " " and separator in text
    if has_mark and _may_lack_blocks(layout, listing, table):
        cause = "the rows end in an empty cell, so their blocks may be missing; --read-as words says that they are not"
        raise InputError(cause, line=int(listing.lines[0]))
    how = f", by {syntax_of(separator)}" * has_mark
    return replace(listing, reading=listing.reading + how + table.above(), is_titled=is_titled)


def _check_head(layout: Layout, whole: Table, table: Table, finder: Finder) -> None:
    """A head must not hide what the answer says."""
    if not table.head or table.read_as.header:
        return
    head = " ".join(whole.fields[: len(whole.fields) - len(table.fields)][:1000].texts()).lower()
    if isinstance(layout, InOrder) and layout.denial and layout.denial in head:
        raise InputError(f"`{layout.denial}` must stand alone", line=table.head[0])
    is_one_word = (
        isinstance(layout, PerState)
        and not layout.numeric
        and table.header
        and len(table.header) == len(table.head) == 1
    )
    if is_one_word and len(whole.fields) == len(finder.names):
        readings = {"header": "a header, and then a state is missing", "no-header": "the block of state 0"}
        raise two_readings(readings, table.head[0], "this row")


def _may_lack_blocks(layout: Layout, listing: Listing, table: Table) -> bool:
    """Whether what was taken for the blocks of a padded column is just the list of all states."""
    if not isinstance(layout, PerState) or layout.numeric or table.header or table.read_as.blocks:
        return False
    return np.array_equal(np.sort(table.fields.naturals()), np.arange(len(listing.states)))


def _is_whole_without_first_row(listing: Listing, states: int) -> bool:
    rest = listing.states[listing.lines != listing.lines[0]] if len(listing.states) else listing.states
    return len(rest) == states and bool(np.bincount(rest).max() == 1)


def _chosen(layout: Layout, attempts: _Attempts, text: str, suffix: str) -> Listing:
    listings = attempts.listings
    sound = {syntax: listing for syntax, listing in listings.items() if not listing.glue}
    doubts = [error for error in attempts.errors.values() if isinstance(error, TwoReadings)]
    is_titled = any(listing.is_titled for syntax, listing in sound.items() if syntax != "blanks")
    is_csv = (suffix == "csv" or is_titled) and ("\t" not in text or "blanks" not in sound)
    if doubts and not (is_csv and sound.keys() - {"blanks"}):
        raise doubts[-1]
    if not sound:
        raise _refusal(attempts, text)
    if is_csv:
        listings = {syntax: listing for syntax, listing in sound.items() if syntax != "blanks"} or sound
    first = next(syntax for syntax in listings if syntax in sound)
    for other, listing in listings.items():
        if other != first and not _agree(layout, listings[first], listing):
            raise two_readings({first: listings[first].reading, other: listing.reading})
    return listings[first]


def _agree(layout: Layout, one: Listing, other: Listing) -> bool:
    """Whether two readings have one value."""
    keys = [_value(layout, listing) for listing in (one, other)]
    return one.denied == other.denied and one.from_text == other.from_text and all(map(np.array_equal, *keys))


def _value(layout: Layout, listing: Listing) -> list[np.ndarray]:
    if listing.codes is None:
        return [listing.states, np.diff(listing.lines) > 0]
    if not isinstance(layout, PerState):
        return [listing.codes]
    order = listing.states.argsort(kind="stable")
    codes = listing.codes.reshape(len(order), -1)[order].ravel()
    _, firsts, ranks = np.unique(codes, return_index=True, return_inverse=True)
    return [listing.states[order], ranks if layout.numeric else firsts[ranks]]


def _refusal(attempts: _Attempts, text: str) -> InputError:
    """The error of the reading that the last line suggests, or else of the one that got furthest."""
    last = text.rstrip().rpartition("\n")[2]
    has_gap = re.search(r"\t|^[^,; ]++ ++[^,; ]", last[:1000])
    likely = "blanks" if has_gap else "semicolons" if ";" in last else "commas" if "," in last else "blanks"
    errors = attempts.errors
    best = max(errors, key=lambda syntax: (errors[syntax].line or 0, syntax == likely), default="")
    if not attempts.listings:
        return errors[best]
    glued = next(iter(attempts.listings.values()))
    words = f"if each line is one word, {glued.reading}, say --read-as words"
    if likely in errors:
        return InputError(f"{errors[likely].cause}; {words}", line=errors[likely].line)
    cause = f"each line may be NAME and BLOCK, which need a tab or a comma between them, not {glued.glue!r}"
    return InputError(f"{cause}; {words}", line=int(glued.lines[0]))
