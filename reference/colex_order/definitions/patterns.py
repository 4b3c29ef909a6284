"""Where a pattern ends."""

from collections.abc import Iterable

from colex_order.definitions.automata import NFA


def pattern_ends(nfa: NFA, pattern: Iterable[int]) -> set[int]:
    """The states in which a walk that spells the pattern, from any state, ends. The empty pattern ends everywhere."""
    states = set(nfa.states)
    for letter in pattern:
        states = {target for state in states for target in nfa.successors[state] if nfa.labels[target] == letter}
    return states
