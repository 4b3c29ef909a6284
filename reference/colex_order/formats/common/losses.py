"""What a format may be unable to keep. A writer adds it to its `notices`."""

import numpy as np

from colex_order.automata.letters import EMPTY_SPELLINGS, in_order
from colex_order.automata.nfa import NFA
from colex_order.automata.normalise import reachable_from
from colex_order.errors import InputError


def all_reachable(nfa: NFA) -> bool:
    return bool(reachable_from(nfa.labels == 0, *nfa.edges()).all())


def initial_to_name(nfa: NFA) -> list[str]:
    """None is named if that would drop unreachable states; the initial states are those not entered anyway."""
    return [nfa.names[state] for state in np.flatnonzero(nfa.labels == 0).tolist()] if all_reachable(nfa) else []


def note_edge_list_losses(nfa: NFA, notices: list[str]) -> None:
    sources, _ = nfa.edges()
    if len(sources) == 0:
        raise InputError("an edge list cannot hold an automaton that has no transitions")
    if len(nfa.final):
        notices.append("final states were left out")
    if not np.isin(np.flatnonzero(nfa.labels == 0), sources).all():
        notices.append("states without any transition were left out")


def has_plain_letters(nfa: NFA) -> bool:
    """Whether the letters would be read back as they are, and in their order, without an alphabet."""
    letters = list(nfa.letters[1:])
    return in_order(letters) == letters and EMPTY_SPELLINGS.isdisjoint(letters)
