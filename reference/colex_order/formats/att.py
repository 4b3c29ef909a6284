"""AT&T text, as OpenFst prints it: `source target label [output] [weight]`, and `state [weight]` for a final state."""

import re

from colex_order.automata.letters import INTEGER
from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.openfst import WEIGHT, Arc, add_arcs
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import check_parsable, numbered_lines

_NOT_THREE_FIELDS = re.compile(r"\n(?![ \t]*+(?:\S++[ \t]++\S++[ \t]++\S++[ \t]*+\n|[#\n]|\Z))")
_PLAIN_EDGES = re.compile(r"(?:[0-9]++[ \t][0-9]++[ \t][!-~]++\n)*+")
_ARC_OR_FINAL = re.compile(r"[ \t]*[0-9]+(?:[ \t]+[0-9]+[ \t]+\S|(?:[ \t]+\S+)?[ \t]*$)")


def recognises(sample: Sample) -> bool:
    if sample.options.columns or not _ARC_OR_FINAL.match(sample.first):
        return False
    if _has_three_fields_a_line(sample.text) or re.search(r"\t\S+ +\S", sample.first):
        return False
    _check_not_a_cut_edge_list(sample.text)
    return True


def read(text: str, options: Options) -> RawAutomaton:
    check_parsable(text)
    rows = [(number, line.split()) for number, line in numbered_lines(text) if not line.startswith("#")]
    builder = Builder()
    builder.initial = rows[0][1][:1] if rows else []
    builder.notices.append("read as AT&T text: the first line's state is initial, and short lines name final states")
    tapes = _count_tapes([fields for _, fields in rows if len(fields) > 2])
    arcs = []
    for number, fields in rows:
        weight_at = 1 if len(fields) <= 2 else 2 + tapes
        weight = fields[weight_at] if len(fields) > weight_at else None
        if len(fields) not in (weight_at, weight_at + 1) or not WEIGHT.fullmatch(weight or "0"):
            shape = "source target input output [weight]" if tapes == 2 else "source target label [weight]"
            raise InputError(f"expected `{shape}`, or `state [weight]` for a final state", line=number)
        if len(fields) > 2:
            arcs.append(Arc(fields[0], fields[1], fields[2], fields[1 + tapes], weight, number))
        elif weight in ("Infinity", "inf"):
            builder.add_state(fields[0])
        else:
            builder.final.append(fields[0])
    add_arcs(builder, arcs, options, zero_is_empty=True)
    return builder.finish()


def _count_tapes(arcs: list[list[str]]) -> int:
    if any(len(fields) == 5 for fields in arcs):
        return 2
    if any(len(fields) == 3 for fields in arcs):
        return 1
    # Four fields throughout: the last is a weight only if it could be no label.
    lasts = [fields[3] for fields in arcs if fields[2] != fields[3]]
    return 1 if all(map(WEIGHT.fullmatch, lasts)) and not all(map(INTEGER.fullmatch, lasts)) else 2


def _has_three_fields_a_line(text: str) -> bool:
    # The narrow pattern is several times quicker, and covers a large edge list whole.
    plain = _PLAIN_EDGES.match(text)
    return not _NOT_THREE_FIELDS.search("\n" + text[plain.end() if plain else 0 :])


def _check_not_a_cut_edge_list(text: str) -> None:
    """An edge list that lost one label is valid AT&T text, with a weighted final state."""
    others = [(number, fields) for number, line in numbered_lines(text) if len(fields := line.split()) != 3]
    if len(others) == 1 and len(others[0][1]) == 2 and others[0][1][1].isdecimal():
        cause = "this line is an edge without a label, or a final state of AT&T text; --format att means the second"
        raise InputError(cause, line=others[0][0])
