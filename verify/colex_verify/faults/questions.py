"""Planted faults of the tasks `wheeler` and `search`."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

from colex_order import definitions as plain
from colex_order.definitions import NFA
from colex_order.definitions.relations import closure
from colex_verify.faults.plain import Plain
from colex_verify.faults.registry import fault


class _Recogniser(Plain):
    def by_class(self) -> list[int]:
        """The states along the extension, those of one class by number."""
        return sorted(self.nfa.states, key=self.place.__getitem__)

    def checked(self, order: list[int]) -> list[int] | None:
        return order if plain.is_wheeler_order(plain.labelled_graph(self.nfa), order) else None

    def has_width_one(self) -> bool:
        return all(pair in self.order for pair in combinations(self.classes.states, 2))


@fault("wheeler", since=2)
class WidthOneMeansWheeler(_Recogniser):
    """Says yes whenever the classes are totally ordered, though their states may not be."""

    def wheeler_order(self) -> list[int] | None:
        return super().wheeler_order() or (self.by_class() if self.has_width_one() else None)


@fault("wheeler", since=2)
class TiesBrokenByNumber(_Recogniser):
    """Orders the states of a class by number, and says no if that order fails."""

    def wheeler_order(self) -> list[int] | None:
        return self.checked(self.by_class())


@fault("wheeler", since=2)
class TiesMeanNotWheeler(_Recogniser):
    """Says no whenever a class has two states."""

    def wheeler_order(self) -> list[int] | None:
        return super().wheeler_order() if len(self.classes.states) == len(self.nfa.states) else None


@fault("wheeler", since=2)
class OrderNeverChecked(_Recogniser):
    """Sorts the states, and never says no."""

    def wheeler_order(self) -> list[int] | None:
        return super().wheeler_order() or self.by_class()


@fault("wheeler", since=2)
class TargetsStrictlyIncreasing(_Recogniser):
    """Demands v < v' where v ≤ v' is enough, and so refuses two edges into one state."""

    def wheeler_order(self) -> list[int] | None:
        return super().wheeler_order() if all(len(sources) == 1 for sources in self.nfa.predecessors) else None


@fault("wheeler", since=2)
class LoopsIgnored(_Recogniser):
    """Leaves out the edges from a state to itself."""

    def wheeler_order(self) -> list[int] | None:
        lists = ([u for u in sources if u != v] or sources for v, sources in enumerate(self.nfa.predecessors))
        return Plain(NFA(self.nfa.labels, lists)).wheeler_order()


@fault("wheeler", since=2)
class TransitivityForgotten(_Recogniser):
    """Decides each pair of states consistently with the edges, as 2-SAT, but not that the pairs form an order."""

    def wheeler_order(self) -> list[int] | None:
        return super().wheeler_order() or (self.by_class() if self._pairs_are_consistent() else None)

    def _pairs_are_consistent(self) -> bool:
        """Two edges of one letter tie the pair of their targets to the pair of their sources."""
        nfa = self.nfa

        def tied(pair: tuple[int, int]) -> list[tuple[int, int]]:
            u, v = pair
            before = [
                (x, y) for x in nfa.predecessors[u] for y in nfa.predecessors[v] if nfa.labels[u] == nfa.labels[v]
            ]
            after = [(x, y) for x in nfa.successors[u] for y in nfa.successors[v] if nfa.labels[x] == nfa.labels[y]]
            return [(x, y) for x, y in before + after if x != y]

        forced = closure([(u, v) for u in nfa.states for v in nfa.states if nfa.labels[u] < nfa.labels[v]], tied)
        if any((v, u) in forced for u, v in forced):
            return False
        free = ((u, v) for u, v in combinations(nfa.states, 2) if (u, v) not in forced and (v, u) not in forced)
        return not any((v, u) in closure([(u, v)], tied) for u, v in free)


@fault("search", since=2)
class AnchoredAtTheStart(Plain):
    """Follows only the walks that leave the initial state."""

    def ends(self, pattern: Sequence[int]) -> set[int]:
        return super().ends([0, *pattern])


@fault("search", since=2)
class PatternReversed(Plain):
    """Reads the pattern from its end, as a backward search does."""

    def ends(self, pattern: Sequence[int]) -> set[int]:
        return super().ends(pattern[::-1])


@fault("search", since=2)
class OneIntervalOfTheExtension(Plain):
    """Keeps one interval of the extension, not one of each chain, which is right only at width 1."""

    def step(self, states: set[int], letter: int) -> set[int]:
        places = [self.place[state] for state in super().step(states, letter)]
        return {state for state in self.nfa.states if places and min(places) <= self.place[state] <= max(places)}


@fault("search", since=2)
class FirstChainOnly(Plain):
    """Goes on in the first chain that a letter reaches, and forgets the others."""

    def step(self, states: set[int], letter: int) -> set[int]:
        reached = super().step(states, letter)
        parts = ({state for state in reached if self.place[state] in chain} for chain in self._chains)
        return next(filter(None, parts), set())

    @cached_property
    def _chains(self) -> list[list[int]]:
        return self.chains()


@fault("search", since=2)
class IntervalOneShort(Plain):
    """Loses the last state of an interval of three or more."""

    def step(self, states: set[int], letter: int) -> set[int]:
        reached = sorted(super().step(states, letter), key=self.place.__getitem__)
        return set(reached[:-1] if len(reached) > 2 else reached)


@fault("search", since=2)
class OneStateOfEachClass(Plain):
    """Searches the quotient, and reports one state for each class."""

    def ends(self, pattern: Sequence[int]) -> set[int]:
        return set({self.blocks[state]: state for state in super().ends(pattern)}.values())


@fault("search", since=2)
class AbsentLetterRoundedUp(Plain):
    """Finds a letter by binary search, and takes the next one for a letter that no state has."""

    def step(self, states: set[int], letter: int) -> set[int]:
        letters = sorted(set(self.nfa.labels))
        return super().step(states, [*letters, letter][bisect_left(letters, letter)])


@fault("search", since=2)
class EmptyIntervalRestarts(Plain):
    """Takes an empty interval for the whole range, and so starts again after a mismatch."""

    def step(self, states: set[int], letter: int) -> set[int]:
        return super().step(states or set(self.nfa.states), letter)


@fault("search", since=2)
class FirstSuccessorOnly(Plain):
    """Follows one edge for each state and letter, as in a DFA."""

    def step(self, states: set[int], letter: int) -> set[int]:
        reached = (Plain.step(self, {state}, letter) for state in states)
        return {min(targets) for targets in reached if targets}
