"""The REGINDEX tools' `.inter` and `.dfa`: `states edges source finals`, `source label target` lines, the finals."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from colex_order.automata.limits import check_memory, check_size
from colex_order.automata.names import NUMERAL
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.losses import all_reachable, has_plain_letters
from colex_order.formats.common.numbered_rows import numbered_rows
from colex_order.formats.common.numbering import (
    edge_lines,
    has_number_letters,
    letter_ranks,
    numbered_edges,
    state_numbers,
)
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import after_lines, check_parsable, numbered_lines, words_of
from colex_order.formats.common.words import Words, buffer_of, chunks, numbered

_NUMBER = f"({NUMERAL.pattern})"
_HEADER = re.compile(rf"(?:[ \t]*+(?:#.*+)?\n)*+[ \t]*+{_NUMBER}[ \t]+{_NUMBER}[ \t]+{_NUMBER}[ \t]+{_NUMBER}[ \t]*\n")
_THREE_FIELDS = re.compile(r"(?m)^[ \t]*+[^ \t\n#]++(?:[ \t]++[^ \t\n]++){2}[ \t]*+$")
_BYTES_PER_FINAL_CHARACTER = 24
_OR_ATT = "; if this is AT&T text, say --format att"


def recognises(sample: Sample) -> bool:
    """A line of four numbers is also an arc of AT&T text, so a file that breaks its header is left to fail here."""
    if sample.is_said_to_be_a_table or sample.suffix == "att" or not (header := _HEADER.match(sample.text)):
        return False
    states, edges, source, _ = map(int, header.groups())
    if sample.suffix in ("inter", "dfa"):
        return True
    if source >= states or not (edges == 0 or _THREE_FIELDS.search(sample.text, header.end())):
        return False
    if "\t" in sample.first and not re.search(r"[^0-9 \t\n]", sample.opening):
        raise InputError("this could be .inter or AT&T text; say --format inter or --format att", line=sample.line)
    return True


def read(text: str, _: Options) -> RawAutomaton:
    return read_quickly(text) or read_generally(text)


def read_quickly(text: str) -> RawAutomaton | None:
    """None for any text that it is not sure of."""
    if not (header := _HEADER.match(text)):
        return None
    states, edges, source, finals = map(int, header.groups())
    check_size(states, edges, line=header[0].count("\n"))
    end = after_lines(text, header.end(), edges)
    rows = numbered_rows(text, header.end(), end, " ", ("source", "label", "target"))
    if rows is None or len(rows.sources) != edges:
        return None
    check_memory(_BYTES_PER_FINAL_CHARACTER * (len(text) - end), "the final states")
    pieces = [np.zeros(0, np.int32)]
    for buffer in map(buffer_of, chunks(text, end, len(text))):
        if (piece := Words.where(buffer, ~np.isin(buffer, list(b" \t\n"))).numerals()) is None:
            return None
        pieces.append(piece)
    names, (sources, targets, initial, final) = numbered(
        rows.sources, rows.targets, np.array([source], np.int32), np.concatenate(pieces)
    )
    if len(final) != finals or names.values[-1] >= states:
        return None
    return _noting_unused(RawAutomaton(names, rows.letters, sources, rows.labels, targets, initial, final), states)


def read_generally(text: str) -> RawAutomaton:
    check_parsable(text)
    rows = [(number, fields) for number, line in numbered_lines(text) if (fields := words_of(line))[0][0] != "#"]
    line, header = rows[0] if rows else (1, [])
    if len(header) != 4 or not all(map(NUMERAL.fullmatch, header)):
        raise InputError("expected a header of four numbers: states, edges, source, final states", line=line)
    states, edges, _source, finals = map(int, header)
    check_size(states, edges, line=line)
    builder = Builder()
    builder.initial = [_state(header[2], states, line)]
    for number, fields in rows[1 : 1 + edges]:
        if len(fields) != 3:
            cause = f"expected `source label target`: the header promises {edges:,} edges{_OR_ATT}"
            raise InputError(cause, line=number)
        builder.add(_state(fields[0], states, number), fields[1], _state(fields[2], states, number))
    for number, fields in rows[1 + edges :]:
        builder.final += [_state(name, states, number) for name in fields]
    if len(rows) <= edges or len(builder.final) != finals:
        found = f"{min(edges, len(rows) - 1):,} and {len(builder.final):,}"
        cause = f"the header promises {edges:,} edges and {finals:,} final states, not {found}{_OR_ATT}"
        raise InputError(cause, line=line)
    return _noting_unused(builder.finish(), states)


def _noting_unused(automaton: RawAutomaton, states: int) -> RawAutomaton:
    if unused := states - len(automaton.names):
        automaton.notices.append(f"states that only the header counts were left out: {unused:,}")
    return automaton


def _state(name: str, states: int, line: int) -> str:
    if not NUMERAL.fullmatch(name) or int(name) >= states:
        raise InputError(f"expected a state from 0 to {states - 1}, found {name[:40]!r}{_OR_ATT}", line=line)
    return name


def write(nfa: NFA, notices: list[str]) -> Iterator[str]:
    if nfa.labels.all():
        raise InputError("this format needs an initial state; --initial names one")
    if not all_reachable(nfa):
        notices.append("some states are unreachable; read this file with --unreachable keep")
    rows, numbers = numbered_edges(nfa, notices), state_numbers(nfa)
    final = np.unique(numbers[nfa.final]).tolist()
    yield f"{numbers.max() + 1} {len(rows[0])} 0 {len(final)}\n"
    yield from edge_lines("{0} {1} {2}\n", rows, _integer_letters(nfa, notices))
    yield "".join(f"{state}\n" for state in final)


def _integer_letters(nfa: NFA, notices: list[str]) -> Sequence[str]:
    """The REGINDEX tools parse a label as an integer."""
    if has_number_letters(nfa):
        return nfa.letters
    if has_plain_letters(nfa) and all(len(letter) == 1 for letter in nfa.letters):
        notices.append("the letters were written as their character codes")
        return [str(ord(letter)) for letter in nfa.letters]
    return letter_ranks(nfa, notices)
