"""An answer as it was read, and what can be told of it without knowing the truth."""

from dataclasses import dataclass

import numpy as np

from colex_order.automata.names import StateNames
from colex_order.errors import InputError
from colex_order.formats.lists.fields import Fields, Longs
from colex_order.formats.lists.naming import is_numbered
from colex_verify.conformance.answers.evidence import Finding


@dataclass(frozen=True, eq=False)
class Listing:
    """Entry `i` stands on line `lines[i]`, and is about `states[i]` unless the answer names no states."""

    states: Longs
    lines: Longs
    cells: Fields | None = None
    """What the entries say, one entry after the other."""
    codes: Longs | None = None
    """Integers that compare as the cells do. For lengths, they are the values."""
    denied: bool = False
    """The answer is that there is no order."""
    from_text: bool = True
    reading: str = ""
    """How the file was read, in a few words."""
    is_titled: bool = False
    """Whether it stands under a header of known titles."""
    glue: str = ""
    """A mark in most lines, if each was taken for one word though it may hold a name too."""


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + "s" * int(number != 1)


def repeated_or_missing(listing: Listing, names: StateNames) -> Finding | None:
    if len(listing.states) == 0:
        return None
    counts = np.bincount(listing.states, minlength=len(names))
    if counts.max() > 1:
        state = int(listing.states[(counts[listing.states] > 1).argmax()])
        return Finding(f"state {names[state]} is listed more than once", [state])
    if len(missing := np.flatnonzero(counts == 0)):
        more = f", and so are {len(missing) - 1:,} more" if len(missing) > 1 else ""
        return Finding(f"state {names[int(missing[0])]} is missing{more}", [int(missing[0])])
    return None


def check_places_name_states(names: StateNames, line: int) -> None:
    """An answer may leave the names out only if its entry i can mean nothing but state i."""
    if not is_numbered(names.table):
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
