"""Searching by rank ranges: the step of the pattern index, and the matches and the count that it stands for."""

from typing import NamedTuple

from colex_order.definitions.automata import NFA
from colex_order.definitions.extremes import string_ranks
from colex_order.definitions.lassos import Lasso
from colex_order.definitions.lcp import common_prefix_length, extreme_strings


class RankedStrings(NamedTuple):
    """An automaton's distinct infimum and supremum strings in order, and each state's two *ends* among them."""

    nfa: NFA
    strings: list[Lasso]
    ends: list[tuple[int, int]]

    def letter(self, rank: int) -> int:
        """The first letter of the string of that rank."""
        return self.strings[rank].at(1)

    def rest(self, rank: int) -> int:
        """The rank of what follows that letter."""
        return self.strings.index(self.strings[rank].from_position(2))

    def lcp(self, one: int, other: int) -> int:
        """The length of the common prefix of the strings of two distinct ranks."""
        return common_prefix_length(self.strings[one], self.strings[other])


class RankRange(NamedTuple):
    """What a search knows after `length` letters.

    The strings of `ranks` start with those letters reversed. The `carried` states match, and have no end among them.
    """

    length: int
    ranks: range
    carried: frozenset[int]


def ranked_strings(nfa: NFA) -> RankedStrings:
    """The automaton with its infimum and supremum strings, for the other functions of searching by rank ranges."""
    return RankedStrings(nfa, extreme_strings(nfa), string_ranks(nfa))


def whole_range(ranked: RankedStrings) -> RankRange:
    """What a search knows of the empty pattern."""
    return RankRange(0, range(len(ranked.strings)), frozenset())


def ranks_below(ranked: RankedStrings, letter: int, rest: int) -> int:
    """The number of strings whose first letter and rest, as a pair, are below these."""
    return sum((ranked.letter(rank), ranked.rest(rank)) < (letter, rest) for rank in range(len(ranked.strings)))


def is_entered(ranked: RankedStrings, found: RankRange, end: int, target: int) -> bool:
    """Whether a predecessor's end is in the range, while the rests of the target's ends lie on either side of it."""
    low, high = map(ranked.rest, ranked.ends[target])
    return end in found.ranks and low < end < high and max(ranked.lcp(low, end), ranked.lcp(end, high)) < found.length


def range_step(ranked: RankedStrings, found: RankRange, letter: int) -> RankRange:
    """The step: what a search knows after one more letter."""
    ranks = range(ranks_below(ranked, letter, found.ranks.start), ranks_below(ranked, letter, found.ranks.stop))
    carried = frozenset(
        target
        for source in ranked.nfa.states
        for target in ranked.nfa.successors[source]
        if ranked.nfa.labels[target] == letter
        if source in found.carried or any(is_entered(ranked, found, end, target) for end in ranked.ends[source])
    )
    return RankRange(found.length + 1, ranks, carried)


def range_matches(ranked: RankedStrings, found: RankRange) -> set[int]:
    """The states with an end in the range, and the carried ones. By the theorem, they are those of `pattern_ends`."""
    return {state for state, ends in enumerate(ranked.ends) if any(end in found.ranks for end in ends)} | found.carried


def charged_boundary(ranked: RankedStrings, state: int) -> int:
    """For a state with two distinct ends: a rank above the lower, up to the upper, least like the rank before it."""
    low, high = ranked.ends[state]
    return min(range(low + 1, high + 1), key=lambda rank: ranked.lcp(rank - 1, rank))


def range_count(ranked: RankedStrings, found: RankRange) -> int:
    """The number of matches: the ends in the range, less the charges inside it, and the carried states."""
    ends = sum(end in found.ranks for pair in ranked.ends for end in set(pair))
    charges = (charged_boundary(ranked, state) for state, (low, high) in enumerate(ranked.ends) if low != high)
    return ends - sum(rank in found.ranks[1:] for rank in charges) + len(found.carried)
