"""The REGINDEX tools' `.inter` and `.dfa`: `states edges source finals`, `source label target` lines, the finals."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from colex_order.automata.limits import check_size
from colex_order.automata.names import NUMERAL
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.losses import all_reachable, has_plain_letters
from colex_order.formats.common.numbering import (
    edge_lines,
    has_number_letters,
    letter_ranks,
    numbered_edges,
    state_numbers,
)
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import check_parsable, numbered_lines

_FOUR_NUMBERS = re.compile(r"\s*[0-9]+(?:[ \t]+[0-9]+){3}[ \t]*\n")
_FOUR_FIELDS = re.compile(r"(?m)^[ \t]*+\S++(?:[ \t]++\S++){3}")


def recognises(sample: Sample) -> bool:
    text = sample.text
    if not (header := _FOUR_NUMBERS.match(text)) or _FOUR_FIELDS.search(text, header.end()):
        return False
    if re.search(r"(?m)^[ \t]*\S+[ \t]+\S+[ \t]+\S", text[header.end() : header.end() + 65536]):
        return True
    return header[0].split()[1] == "0" or sample.suffix in ("inter", "dfa")


def read(text: str, _: Options) -> RawAutomaton:
    check_parsable(text)
    rows = [(number, line.split()) for number, line in numbered_lines(text)]
    line, header = rows[0] if rows else (1, [])
    if len(header) != 4 or not all(map(NUMERAL.fullmatch, header)):
        raise InputError("expected a header of four numbers: states, edges, source, final states", line=line)
    states, edges, _source, finals = map(int, header)
    check_size(states, edges, line=line)
    builder = Builder()
    builder.initial = [_state(header[2], states, line)]
    for number, fields in rows[1 : 1 + edges]:
        if len(fields) != 3:
            raise InputError(f"expected `source label target`: the header promises {edges:,} edges", line=number)
        builder.add(_state(fields[0], states, number), fields[1], _state(fields[2], states, number))
    for number, fields in rows[1 + edges :]:
        builder.final += [_state(name, states, number) for name in fields]
    if len(rows) <= edges or len(builder.final) != finals:
        found = f"{min(edges, len(rows) - 1):,} and {len(builder.final):,}"
        raise InputError(f"the header promises {edges:,} edges and {finals:,} final states, not {found}", line=line)
    automaton = builder.finish()
    if unused := states - len(automaton.names):
        automaton.notices.append(f"states that only the header counts were left out: {unused:,}")
    return automaton


def _state(name: str, states: int, line: int) -> str:
    if not NUMERAL.fullmatch(name) or int(name) >= states:
        raise InputError(f"expected a state from 0 to {states - 1}, found {name[:40]!r}", line=line)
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
