"""AT&T text, as OpenFst prints it: `source target label [output] [weight]`, and `state [weight]` for a final state."""

from colex_order.automaton import Automaton, Builder
from colex_order.errors import InputError
from colex_order.formats.openfst import WEIGHT, Arc, add_arcs
from colex_order.formats.options import Options
from colex_order.formats.text import check_parsable, numbered_lines
from colex_order.letters import INTEGER


def read(text: str, options: Options) -> Automaton:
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
