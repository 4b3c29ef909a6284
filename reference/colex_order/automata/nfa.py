"""An automaton in the paper's normal form."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, Self

import numpy as np

from colex_order.automata.names import SENTINEL, Name, NumberNames, StateNames
from colex_order.automata.normalise import normal_form
from colex_order.automata.raw import RawAutomaton, from_transitions
from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray


@dataclass(frozen=True, eq=False, repr=False)
class NFA:
    """An input-consistent automaton in which every state has a predecessor.

    State `v` is entered by `letters[labels[v]]` from the states `sources[starts[v]:starts[v + 1]]`, which are
    distinct and increasing. Label 0 is the sentinel `#`: it marks the initial states, each its own only predecessor.
    Build one with `colex_order.load` or a `from_` method; the constructor checks nothing and is not public.
    `notices` says what reading and normalising changed.
    """

    labels: IntArray
    starts: IntArray
    sources: IntArray
    letters: tuple[str, ...]
    names: StateNames
    final: IntArray
    notices: tuple[str, ...] = ()

    @staticmethod
    def from_transitions(
        transitions: Iterable[tuple[Name, Name | None, Name]],
        initial: Name | Iterable[Name] | None = None,
        *,
        states: Iterable[Name] = (),
        final: Iterable[Name] = (),
        alphabet: Iterable[Name] | None = None,
        unreachable: Literal["drop", "keep"] | None = None,
    ) -> "NFA":
        """Normalise (source, letter, target) triples. The letter None or "" is the empty string.

        `initial` names the initial states, `states` more states, and `final` the accepting ones. `alphabet` and
        `unreachable` are as for `load`. Raises `InputError` for a malformed triple, or an automaton that `load` would
        refuse.
        """
        return normalise(from_transitions(transitions, initial, states, final, alphabet), unreachable)

    @classmethod
    def from_predecessors(cls, labels: Sequence[int], predecessors: Sequence[Sequence[int]]) -> Self:
        """Build from the test protocol's arrays. States and letters are named by their numbers.

        Raises `InputError` unless each state has a predecessor, and each state of label 0 only itself.
        """
        lists = [sorted(set(sources)) for sources in predecessors]
        if len(labels) == 0 or len(labels) != len(lists):
            raise InputError("labels and predecessors must have one entry for each state, and at least one")
        for state, (label, sources) in enumerate(zip(labels, lists, strict=True)):
            if not sources or sources[0] < 0 or sources[-1] >= len(lists):
                raise InputError(f"state {state} needs predecessors between 0 and {len(lists) - 1}")
            if label < 0 or (label == 0 and sources != [state]):
                raise InputError(f"state {state} needs a positive label, or label 0 and only itself as predecessor")
        rank = {label: index for index, label in enumerate(sorted({0, *labels}))}
        return cls(
            labels=np.array([rank[label] for label in labels], np.int32),
            starts=np.cumsum([0, *map(len, lists)], dtype=np.int32),
            sources=np.array([source for sources in lists for source in sources], np.int32),
            letters=tuple(str(label) if label else SENTINEL for label in rank),
            names=StateNames(NumberNames(np.arange(len(lists), dtype=np.int32))),
            final=np.zeros(0, np.int32),
        )

    @property
    def state_count(self) -> int:
        """The number of states."""
        return len(self.labels)

    @property
    def transition_count(self) -> int:
        """The number of transitions, `#` loops aside."""
        return len(self.sources) - int(np.count_nonzero(self.labels == 0))

    def letter_of(self, state: int) -> str:
        """The letter that enters the state of that number."""
        return self.letters[int(self.labels[state])]

    def predecessors(self, state: int) -> list[int]:
        """The numbers of the states that have a transition into that one, in increasing order."""
        return list(self.sources[self.starts[state] : self.starts[state + 1]].tolist())

    def edges(self) -> tuple[IntArray, IntArray]:
        """The source and the target of each transition, `#` loops aside, ordered by target."""
        targets = np.repeat(np.arange(self.state_count, dtype=np.int32), np.diff(self.starts))
        proper = self.labels[targets] > 0
        return self.sources[proper], targets[proper]

    def transitions(self) -> list[tuple[str, str, str]]:
        """The (source, letter, target) triples by name, `#` loops aside."""
        names = list(self.names)
        sources, targets = self.edges()
        pairs = zip(sources.tolist(), targets.tolist(), strict=True)
        return [(names[source], self.letter_of(target), names[target]) for source, target in pairs]

    def fingerprint(self) -> str:
        """A digest of the labels and the transitions."""
        digest = hashlib.sha256()
        for values in (self.labels, self.starts, self.sources):
            digest.update(np.asarray(values, "<i4").data)
        return digest.hexdigest()

    def predecessor_lists(self) -> list[list[int]]:
        """Each state's predecessors, as in the test protocol."""
        sources = self.sources.tolist()
        return [sources[start:end] for start, end in pairwise(self.starts.tolist())]

    def _repr_svg_(self) -> str | None:
        from colex_order.drawing import graphviz, pictures

        return graphviz.notebook_svg(lambda: pictures.draw_automaton(self))

    def __repr__(self) -> str:
        return f"<NFA: {self.state_count:,} states, {self.transition_count:,} transitions>"


def normalise(automaton: RawAutomaton, unreachable: str | None = None) -> NFA:
    return NFA(*normal_form(automaton, unreachable))
