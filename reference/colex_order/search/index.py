"""The pattern index as its users see it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise

import numpy as np

from colex_order.automata.letters import INTEGER
from colex_order.automata.names import Name
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import name_of
from colex_order.chains.partition import class_chains
from colex_order.encoding.encoder import encode
from colex_order.encoding.encoding import Encoding, contents_of
from colex_order.errors import InputError
from colex_order.runtime.arrays import Graph
from colex_order.runtime.execution import IntArray, as_array, as_ints, runnable, worth_compiling
from colex_order.search.bundling import bundled, places_along
from colex_order.search.intervals import search_patterns

Pattern = str | Iterable[Name]
_NO_LABEL = -1
_INTERVALS_AT_ONCE = 1 << 20
_STEPS_A_LETTER = 5
_STEPS_PER_UNIT_OF_WORK = 10


class PatternIndex:
    """Finds the states in which a walk that spells a pattern, from any state, ends.

    A pattern is a list of letters, or a string that `letters_of` divides. Pass the automaton's `encoding` if it is
    built already.
    """

    def __init__(self, nfa: NFA, encoding: Encoding | None = None) -> None:
        contents = contents_of(encode(nfa) if encoding is None else encoding)
        if encoding is not None and contents.fingerprint != nfa.fingerprint():
            raise InputError("that automaton is not the one that was encoded")
        chains = class_chains(contents)[0]
        place_of = places_along(chains)[contents.class_of]
        self._bundles = bundled(nfa, place_of, list(map(len, chains)))
        self._states = place_of.argsort(kind="stable").astype(np.int32)
        self._states_before = np.append(0, np.cumsum(np.bincount(place_of)))
        self._names = nfa.names
        self._labels = {letter: label for label, letter in enumerate(nfa.letters) if label > 0}
        self._has_long_letters = any(len(letter) > 1 for letter in self._labels)
        self._has_numbers = all(map(INTEGER.fullmatch, self._labels))
        self._steps = 0

    @property
    def width(self) -> int:
        """The number of chains."""
        return len(self._bundles.chain_starts) - 1

    def find(self, pattern: Pattern) -> list[str]:
        """The states in which the pattern ends, in the automaton's own order."""
        return next(self.find_many([pattern]))

    def count(self, pattern: Pattern) -> int:
        """How many they are, without listing them."""
        return next(self.count_many([pattern]))

    def find_many(self, patterns: Iterable[Pattern]) -> Iterator[list[str]]:
        """`find` of each pattern, and far quicker than one at a time."""
        for states in self.find_labels(self._as_labels(patterns)):
            yield [self._names[state] for state in states]

    def count_many(self, patterns: Iterable[Pattern]) -> Iterator[int]:
        """`count` of each pattern."""
        for starts, runs in self._search(self._as_labels(patterns)):
            yield from np.diff(np.append(0, np.cumsum(runs[:, 1] - runs[:, 0]))[starts]).tolist()

    def find_labels(self, patterns: Iterable[Sequence[int]]) -> Iterator[list[int]]:
        """`find_many` by number: each pattern holds values of `nfa.labels`, and each answer holds state numbers."""
        for starts, runs in self._search(patterns):
            for start, stop in pairwise(starts.tolist()):
                found = [self._states[first:end] for first, end in runs[start:stop].tolist()]
                yield np.sort(np.concatenate(found)).tolist() if found else []

    def letters_of(self, pattern: Pattern) -> list[str]:
        """A string's letters are its characters, but commas or blanks divide it if letters are long or are numbers."""
        if not isinstance(pattern, str):
            return list(map(name_of, pattern))
        if pattern in self._labels:
            return [pattern]
        if self._has_long_letters or (self._has_numbers and re.search(r"[,\s]", pattern)):
            return [letter.strip() for letter in pattern.split(",")] if "," in pattern else pattern.split()
        return list(pattern)

    def _as_labels(self, patterns: Iterable[Pattern]) -> Iterator[list[int]]:
        if isinstance(patterns, str):
            raise InputError("give a list of patterns, not one string")
        return ([self._labels.get(letter, _NO_LABEL) for letter in self.letters_of(pattern)] for pattern in patterns)

    def _search(self, patterns: Iterable[Sequence[int]]) -> Iterator[tuple[IntArray, IntArray]]:
        """Batches of answers: pattern `i` ends in the runs `runs[starts[i]:starts[i + 1]]` of `_states`."""
        remaining = iter(patterns)
        while batch := list(islice(remaining, 1 + _INTERVALS_AT_ONCE // max(self.width, 100))):
            starts = np.cumsum([0, *map(len, batch)], dtype=np.int32)
            labels = np.fromiter(chain.from_iterable(batch), np.int32)
            # The first letters look at every bundle, and later ones at few. Many small calls add up.
            self._steps += len(batch) * (self.width + len(self._bundles.letter)) + _STEPS_A_LETTER * len(labels)
            search = runnable(search_patterns, worth_compiling(self._steps // _STEPS_PER_UNIT_OF_WORK))
            found = search(self._bundles, Graph(as_ints(starts), as_ints(labels)))
            yield as_array(found.starts) // 2, self._states_before[as_array(found.items)].reshape(-1, 2)

    def __repr__(self) -> str:
        return f"<PatternIndex: {len(self._states):,} states, width {self.width:,}>"
