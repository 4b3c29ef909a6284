"""Between states and their names in an answer, millions at a time."""

import json
from contextlib import suppress
from itertools import repeat

import numpy as np

from colex_order.automata.names import NumberNames, SegmentNames, StateNames
from colex_order.errors import InputError
from colex_verify.conformance.answers.fields import Fields, Longs


def all_names(names: StateNames) -> list[str]:
    """`list(names)`, many times quicker."""
    table = names.table
    if isinstance(table, NumberNames):
        listed = list(map(str, table.values.tolist()))
    elif isinstance(table, SegmentNames):
        segments = zip(all_names(StateNames(table.segments)), np.diff(table.starts).tolist(), strict=True)
        listed = [table[0], *(f"{segment}:{offset}" for segment, length in segments for offset in range(length))]
    else:
        listed = [name.decode(errors="surrogatepass") for name in table.block.split(b"\xff")[1:-1]]
    if names.origins is None:
        return listed
    listed = [listed[origin] for origin in names.origins.tolist()]
    if names.labels is not None:
        copies = np.flatnonzero(np.bincount(names.origins)[names.origins] > 1)
        for state, label in zip(copies.tolist(), names.labels[copies].tolist(), strict=True):
            listed[state] += f"/{names.suffixes[label]}"
    return listed


def written(name: str) -> str:
    """A name that would break its line, or act on a terminal, is written as a JSON string."""
    plain = name.isprintable() and name[:1] not in ("", '"', " ") and name[-1] != " "
    return name if plain else json.dumps(name)


def states_named(fields: Fields, names: StateNames) -> Longs:
    """The state that each field names. An error says why one names none."""
    table = names.table
    if isinstance(table, NumberNames) and names.origins is None:
        values = fields.naturals()
        states = values if _is_numbered(table) else table.values.astype(np.int64).searchsorted(values)
        states = np.where(table.values.take(states, mode="clip") == values, states, -1)
    else:
        state_of = dict(zip(map(written, all_names(names)), range(len(names)), strict=True))
        states = np.fromiter(map(state_of.get, fields.texts(), repeat(-1)), np.int64, len(fields))
    for index in np.flatnonzero(states < 0).tolist():
        try:
            states[index] = _state_named(fields.text(index), names)
        except InputError as error:
            raise fields.error(index, error.cause) from None
    return states


def _state_named(text: str, names: StateNames) -> int:
    if len(text) > 1 and text[0] == text[-1] == '"':
        with suppress(ValueError):
            return names.index(json.loads(text))
    with suppress(InputError):
        return names.index(text)
    return names.index(text.strip(" "))


def _is_numbered(table: object) -> bool:
    return isinstance(table, NumberNames) and int(table.values[-1]) == len(table) - 1


def check_places_name_states(names: StateNames, line: int) -> None:
    """An answer may leave the names out only if its entry i can mean nothing but state i."""
    if not _is_numbered(names.table):
        cause = f"the states are not named 0 to {len(names.table) - 1}"
        advice = "`colex convert --to edges` numbers them"
    elif names.origins is None:
        return
    elif len(split := np.flatnonzero(np.diff(names.origins) == 0)):
        name = names.table[int(names.origins[split[0]])]
        cause = f"several letters enter state {name}, which was split into {names[int(split[0])]} and more"
        advice = "`colex convert` writes the split automaton, to give to the tool"
    else:
        name = names.table[int(np.bincount(names.origins, minlength=len(names.table)).argmin())]
        cause, advice = f"state {name} was dropped as unreachable", "--unreachable keep keeps it"
    raise InputError(f"an answer without names is ambiguous, as {cause}; name the states, or else {advice}", line=line)
