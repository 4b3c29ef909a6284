"""An automaton as a request states it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from colex_order.definitions import NFA

Lists = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, init=False)
class Question(NFA):
    """An NFA that remembers the order of its predecessor `lists`, and holds the `patterns` of the task `search`."""

    lists: Lists
    patterns: Lists

    def __init__(
        self, labels: Iterable[int], lists: Iterable[Iterable[int]], patterns: Iterable[Iterable[int]] = ()
    ) -> None:
        object.__setattr__(self, "lists", tuple(tuple(dict.fromkeys(sources)) for sources in lists))
        object.__setattr__(self, "patterns", tuple(map(tuple, patterns)))
        super().__init__(labels, self.lists)

    @staticmethod
    def of(nfa: NFA) -> "Question":
        return nfa if isinstance(nfa, Question) else Question(nfa.labels, nfa.predecessors)

    @cached_property
    def automaton(self) -> NFA:
        return NFA(self.labels, self.predecessors)

    @cached_property
    def letters(self) -> list[int]:
        """The labels of the states and the patterns, in order, without the sentinel."""
        return sorted(set(self.labels).union(*self.patterns) - {0})

    def relabelled(self, new: Callable[[int], int]) -> "Question":
        """The sentinel stays."""
        labels = (label and new(label) for label in self.labels)
        return Question(labels, self.lists, (map(new, pattern) for pattern in self.patterns))

    def renamed(self, number: Mapping[int, int]) -> "Question":
        """States without a number are dropped. Those that share one must be in one forward-stable class."""
        member = {new: old for old, new in reversed(list(number.items()))}
        states = [member[new] for new in range(len(member))]
        lists = ([number[source] for source in self.lists[state] if source in number] for state in states)
        return Question((self.labels[state] for state in states), lists, self.patterns)
