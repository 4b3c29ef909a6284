"""Edge lists separated by commas or semicolons."""

from collections.abc import Iterator

from colex_order.automata.nfa import NFA
from colex_order.automata.raw import RawAutomaton
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.separators import separator_of
from colex_order.formats.common.tables import read_table, write_table


def recognises(sample: Sample) -> bool:
    return sample.separator not in (None, " ", "\t")


def read(text: str, options: Options) -> RawAutomaton:
    return read_table(text, separator_of(text, options, among=",;") or ",", options)


def write(nfa: NFA, notices: list[str]) -> Iterator[str]:
    return write_table(nfa, notices, ",")
