"""A labelled graph as its file states it: nothing is split, dropped or merged."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from colex_order.automata.letters import in_order, is_empty_string
from colex_order.automata.limits import check_size
from colex_order.automata.names import SENTINEL, StateNames
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import RawAutomaton
from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray


@dataclass(frozen=True, eq=False)
class StatedGraph:
    """Edge `i` leads from `sources[i]` to `targets[i]` by `letters[labels[i]]`. Letters are in order, edges in none."""

    names: StateNames
    letters: tuple[str, ...]
    sources: IntArray
    labels: IntArray
    targets: IntArray

    @property
    def size(self) -> int:
        return len(self.names)

    def triple(self, edge: int) -> tuple[str, str, str]:
        source, target = self.names[int(self.sources[edge])], self.names[int(self.targets[edge])]
        return source, self.letters[int(self.labels[edge])], target


def graph_of(nfa: NFA) -> StatedGraph:
    """The graph of a normal form, without its `#` loops. The states keep their numbers."""
    sources, targets = nfa.edges()
    return StatedGraph(nfa.names, nfa.letters, sources, nfa.labels[targets], targets)


def stated_graph(automaton: RawAutomaton) -> StatedGraph:
    """The graph of a file's content. A sentinel loop stays an edge, whose letter is below all others."""
    check_size(len(automaton.names), len(automaton.sources))
    names, sentinels = StateNames(automaton.names), _sentinel_loops(automaton)
    used = [automaton.letters[label] for label in np.flatnonzero(np.bincount(automaton.labels[~sentinels])).tolist()]
    for empty in (letter for letter in used if is_empty_string(letter, automaton.alphabet)):
        edge = int(np.argmax(automaton.labels == automaton.letters.index(empty)))
        ends = f"from {names[int(automaton.sources[edge])]!r} to {names[int(automaton.targets[edge])]!r}"
        raise InputError(
            f"the edge {ends} has no letter, and a Wheeler graph's edges all have one "
            "(`colex convert` writes the automaton without empty-string edges)"
        )
    letters = in_order(used, automaton.alphabet)
    rank = {letter: label for label, letter in enumerate(letters, 1)}
    labels = np.array([rank.get(letter, 0) for letter in automaton.letters], np.int32)[automaton.labels]
    labels[sentinels] = 0
    return StatedGraph(names, (SENTINEL, *letters), automaton.sources, labels, automaton.targets)


def _sentinel_loops(automaton: RawAutomaton) -> NDArray[np.bool_]:
    """For each edge, whether it is a `#` loop and the only way into a state that may be initial."""
    if SENTINEL not in automaton.letters:
        return np.zeros(len(automaton.labels), np.bool_)
    loops = (automaton.labels == automaton.letters.index(SENTINEL)) & (automaton.sources == automaton.targets)
    if automaton.initial is not None:
        loops &= np.isin(automaton.targets, automaton.initial)
    return np.array(loops & ~np.isin(automaton.targets, automaton.targets[~loops]), np.bool_)
