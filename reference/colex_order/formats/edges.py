"""Edge lists separated by blanks: `source target label`."""

import re
from collections.abc import Iterator

from colex_order.automata.nfa import NFA
from colex_order.automata.raw import RawAutomaton
from colex_order.formats.common.losses import has_plain_letters, note_edge_list_losses
from colex_order.formats.common.numbering import edge_lines, letter_ranks, numbered_edges
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.tables import read_table


def recognises(sample: Sample) -> bool:
    return sample.separator == " "


def read(text: str, options: Options) -> RawAutomaton:
    return read_table(text, " ", options)


def write(nfa: NFA, notices: list[str]) -> Iterator[str]:
    note_edge_list_losses(nfa, notices)
    plain = has_plain_letters(nfa) and all(
        re.fullmatch(r"(?!@.+@)[^\s,;{]+", text) and text.isprintable() for text in nfa.letters
    )
    return edge_lines(
        "{0} {2} {1}\n", numbered_edges(nfa, notices), nfa.letters if plain else letter_ranks(nfa, notices)
    )
