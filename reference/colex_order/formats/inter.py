"""The REGINDEX tools' `.inter` and `.dfa`: `states edges source finals`, `source label target` lines, the finals."""

from colex_order.automaton import Automaton, Builder
from colex_order.errors import InputError
from colex_order.formats.options import Options
from colex_order.formats.text import check_parsable, numbered_lines
from colex_order.limits import check_size
from colex_order.names import NUMERAL


def read(text: str, _: Options) -> Automaton:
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
