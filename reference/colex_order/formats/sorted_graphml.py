"""The sorted GraphML that regindex/NFA-index reads: the quotient, chain by chain, the initial state first."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

from colex_order.chains.partition import class_chains
from colex_order.encoding.build import encode, quotient_automaton
from colex_order.encoding.structure import contents_of
from colex_order.errors import InputError
from colex_order.formats.named_writers import all_reachable
from colex_order.nfa import NFA

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="final" for="node" attr.name="final" attr.type="boolean"/>
  <key id="chains" for="node" attr.name="chains" attr.type="string"/>
  <key id="positions" for="node" attr.name="positions" attr.type="string"/>
  <key id="label" for="edge" attr.name="label" attr.type="string"/>
  <graph id="G" edgedefault="directed">
"""


def graphml(nfa: NFA, notices: list[str]) -> Iterator[str]:
    letters = list(nfa.letters[1:])
    if not all(re.fullmatch("[!-~]", letter) for letter in letters) or letters != sorted(letters):
        raise InputError("NFA-index needs letters that are single ASCII characters, in code-point order")
    if nfa.labels.all() or not all_reachable(nfa):
        raise InputError("NFA-index needs every state to be reachable; see --initial and --unreachable drop")
    quotient = quotient_automaton(nfa)
    if quotient.state_count < nfa.state_count:
        notices.append(f"the quotient was written: {quotient.state_count:,} classes, named after their first states")
    if name := next((name for name in quotient.names if not name.isprintable()), None):
        raise InputError(f"XML cannot keep the name {name!r}")
    contents, final = contents_of(encode(quotient)), set(quotient.final.tolist())
    state_of = contents.class_of.argsort().tolist()
    yield _HEAD
    for number, chain in enumerate(class_chains(contents)[0], 1):
        for position, state in enumerate((state_of[index] for index in chain), 1):
            data = {"final": int(state in final), "chains": number, "positions": position}
            fields = "".join(f'<data key="{key}">{value}</data>' for key, value in data.items())
            yield f"    <node id={quoteattr(quotient.names[state])}>{fields}</node>\n"
    for source, letter, target in quotient.transitions():
        ends = f"source={quoteattr(source)} target={quoteattr(target)}"
        yield f'    <edge {ends}><data key="label">{escape(letter)}</data></edge>\n'
    yield "  </graph>\n</graphml>\n"
