"""The DOT that the Wheeler Graph Toolkit and regindex's partition refinement read, each with a line parser of its own.

Partition refinement splits a line at single spaces, and needs one character of indent, the states S1 to Sn with the
initial one first, and integer labels. The toolkit needs no quotes, and a semicolon.
"""

from collections.abc import Iterator, Sequence

from colex_order.automata.nfa import NFA
from colex_order.formats.common.losses import has_plain_letters
from colex_order.formats.common.numbering import edge_lines, has_number_letters, numbered_edges

_LARGEST_LABEL = 128


def write(nfa: NFA, notices: list[str]) -> Iterator[str]:
    sources, labels, targets = numbered_edges(nfa, [])
    notices.append("the states were named S1, S2 and so on, the initial ones all S1 (--names FILE lists them, from 0)")
    if len(nfa.final):
        notices.append("final states were left out")
    numerals = _labels(nfa, notices)
    if list(numerals[1:]) != sorted(numerals[1:]):
        notices.append("the Wheeler Graph Toolkit needs its option -i to order these labels as numbers")
    if len(numerals) > 1 and int(numerals[-1]) > _LARGEST_LABEL:
        notices.append(f"partition refinement takes labels up to {_LARGEST_LABEL} only")
    yield "strict digraph {\n"
    if not (sources == 0).any():
        yield "\tS1;\n"
    yield from edge_lines("\tS{0} -> S{2} [ label = {1} ];\n", (sources + 1, labels, targets + 1), numerals)
    yield "}\n"


def _labels(nfa: NFA, notices: list[str]) -> Sequence[str]:
    """The toolkit sorts labels as text unless told otherwise, so those chosen here have one length if they can."""
    if has_number_letters(nfa):
        return nfa.letters
    if has_plain_letters(nfa) and all(len(letter) == 1 and " " <= letter <= "c" for letter in nfa.letters):
        notices.append("the letters were written as their character codes")
        return [str(ord(letter)) for letter in nfa.letters]
    first = 10 if 10 <= len(nfa.letters) - 1 <= 90 else 1
    notices.append(f"the letters were replaced by their ranks, from {first}")
    return [str(first + rank - 1) for rank in range(len(nfa.letters))]
