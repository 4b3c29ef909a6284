"""Edge lists separated by commas or semicolons."""

import re
from collections.abc import Iterator

from colex_order.automata.nfa import NFA
from colex_order.automata.raw import RawAutomaton
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.tables import delimited, read_numeric, read_rows, write_table
from colex_order.formats.common.text import numbered_lines


def recognises(sample: Sample) -> bool:
    first = sample.first
    if "\t" in first:
        return False
    return max(first.count(","), first.count(";")) >= 2 or (
        sample.suffix == "csv" and len(first.split()) < 3 and not re.match(r"[0-9]+(?:\s|$)", first)
    )


def read(text: str, options: Options) -> RawAutomaton:
    first = next((line for _, line in numbered_lines(text) if not line.startswith("#")), "")
    delimiter = ";" if first.count(";") > first.count(",") else ","
    return read_numeric(text, delimiter, options) or read_rows(text, delimited(text, delimiter), options)


def write(nfa: NFA, notices: list[str]) -> Iterator[str]:
    return write_table(nfa, notices, ",")
