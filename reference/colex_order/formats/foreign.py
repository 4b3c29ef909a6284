"""Formats that are known but not read. Naming one is more use than the error of a reader that took it for its own."""

import re

from colex_order.errors import InputError
from colex_order.formats.common.sample import Sample

_BA_STATE = r'(?:(?:\[[^\n\]]*+\])++|(?:(?!->)[^\s,"{])++)'
# Each is matched after the leading comments.
_TEXT = {
    "JFLAP's format": r"(?:<[?!][^<>]*+>\s*+)*+<structure\b",
    "GEXF": r"(?:<[?!][^<>]*+>\s*+)*+<gexf\b",
    "the Aldebaran format": r"des[ \t]*+\([ \t]*+[0-9]+[ \t]*+,",
    "the Timbuk format": r"Ops(?:\s++[^\s:]++:[0-9]++)*+\s*+(?:Automaton\b|\S*+\Z)|Automaton +\S+\s++States\b",
    "the HOA format": r"HOA:\s*v[0-9]",
    "the .ba format": rf'(?:{_BA_STATE}[ \t]*+\n\s*+)*+[^\s,"{{]++,[ ]?{_BA_STATE}[ ]?->[ ]?{_BA_STATE}[ \t]*+\n',
    "FASTA": r"(?:;.*\n)*+>.*+\n\s*+[A-Za-z*.-]++[ \t]*+(?:\n|\Z)",
    "FASTQ": r"@.*+\n[A-Za-z.]++(?:\n\+|\Z)",
    "FAdo's format": r"@(?:DFA|NFA)[ \t]++[^\s#]|@DFA\s",
    "Grail's format": r"\(START\)[ \t]++\|-",
    "Markdown": r"```",
    "GML": r"(?:Creator.*+\s*+)?graph\s*+\[\s",
    "Pajek's format": r"(?i)\*vertices[ \t]++[0-9]++[ \t]*+\n",
    "NetworkX's edge list with dictionaries": r"\S++ \S++ \{'[^'\n]++': ",
    "the Matrix Market format": r"%%MatrixMarket",
}
_NOT_TWO_FIELDS = re.compile(r"(?m)^(?![ \t]*+(?:[^ \t\n,;]++[ \t]++[0-9]++[ \t]*+|[,;][ \t]++[0-9]++[ \t]*+)?$)")


def refuse_text(sample: Sample) -> None:
    for name, pattern in () if sample.is_said_to_be_a_table else _TEXT.items():
        if re.match(pattern, sample.opening):
            raise InputError(f"this is {name}, which is not read; --help lists the formats that are", line=sample.line)
    if not sample.first[:1].isdecimal() and not _NOT_TWO_FIELDS.search(sample.text):
        raise InputError("this is a symbol table or a list of pairs, not an automaton", line=1)
