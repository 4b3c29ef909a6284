"""Edge lists separated by tabs."""

from collections.abc import Iterator

from colex_order.automata.nfa import NFA
from colex_order.automata.raw import RawAutomaton
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.tables import delimited, read_numeric, read_rows, write_table


def recognises(sample: Sample) -> bool:
    return "\t" in sample.first


def read(text: str, options: Options) -> RawAutomaton:
    return read_numeric(text, "\t", options) or read_rows(text, delimited(text, "\t"), options)


def write(nfa: NFA, notices: list[str]) -> Iterator[str]:
    return write_table(nfa, notices, "\t")
