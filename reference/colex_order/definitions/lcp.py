"""The LCP array of an automaton."""

from itertools import count, pairwise

from colex_order.definitions.automata import NFA
from colex_order.definitions.extremes import infimum_string, supremum_string
from colex_order.definitions.lassos import Lasso


def extreme_strings(nfa: NFA) -> list[Lasso]:
    """The distinct infimum and supremum strings of all states, in order."""
    return sorted({string(nfa, state) for state in nfa.states for string in (infimum_string, supremum_string)})


def common_prefix_length(one: Lasso, other: Lasso) -> int:
    """The number of letters that two distinct strings share before they differ."""
    return next(length for length in count() if one.at(length + 1) != other.at(length + 1))


def common_prefixes(nfa: NFA) -> list[int]:
    """LCP array: for the distinct infimum and supremum strings in order, each one's common prefix with the one before.

    The entries are lengths, and the first is 0.
    """
    return [0, *(common_prefix_length(*pair) for pair in pairwise(extreme_strings(nfa)))]
