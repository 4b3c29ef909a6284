"""The pattern index as its users see it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice, pairwise
from typing import Self, TypeVar

import numpy as np

from colex_order.automata.limits import BYTES_PER_STATE, check_memory
from colex_order.automata.names import StateNames
from colex_order.automata.nfa import NFA
from colex_order.automata.spelling import Pattern, Spelling
from colex_order.chains.partition import class_chains
from colex_order.encoding.encoder import encode
from colex_order.encoding.encoding import Encoding, contents_of
from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray, as_array, runnable
from colex_order.search import storage
from colex_order.search.batches import Batch, Matches, Searcher
from colex_order.search.building import index_tables
from colex_order.search.strings import is_large, ranks_of, sorted_strings
from colex_order.support.files import FilePath

Item = TypeVar("Item")
_PATTERNS_AT_ONCE = 1 << 14
_BYTES_PER_JOIN = 110  # each predecessor after a state's first may give two items, which are then sorted


class PatternIndex:
    """Finds the states in which a walk that spells a pattern, from any state, ends. Threads may share one.

    A pattern is a list of letters, or a string that `letters_of` divides. Building needs no `encoding`; one that is
    given serves `width`, and raises `InputError` if it is another automaton's, as does an automaton too large for
    memory. `progress` is told the stage, the stages done and the stages in all.
    """

    def __init__(
        self, nfa: NFA, encoding: Encoding | None = None, *, progress: Callable[[str, int, int], None] | None = None
    ) -> None:
        if encoding is not None and contents_of(encoding).fingerprint != nfa.fingerprint():
            raise InputError("that automaton is not the one that was encoded")
        self._open(_built(nfa, progress or (lambda *_: None)), encoding)

    def _open(self, stored: storage.Stored, encoding: Encoding | None) -> None:
        self._stored, self._encoding = stored, encoding
        self._searcher = Searcher(stored.tables, len(stored.letters))

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Open a `.colexi` file, memory-mapped. Raises `InputError` if it is damaged, malformed or too new."""
        index = cls.__new__(cls)
        index._open(storage.read(path), None)
        return index

    def save(self, path: FilePath) -> int:
        """Write a `.colexi` file, atomically, and give its size in bytes. Raises `InputError` if that fails."""
        return storage.write(self._stored, path)

    @property
    def state_count(self) -> int:
        """The number of states of the normalised automaton."""
        return len(self._stored.tables.labels)

    @cached_property
    def transition_count(self) -> int:
        """The number of its transitions, `#` loops aside."""
        tables = self._stored.tables
        return len(tables.successors.items) - int(np.count_nonzero(as_array(tables.labels) == 0))

    @property
    def letters(self) -> tuple[str, ...]:
        """The letter of each label. The first is the sentinel `#`, which no pattern matches."""
        return self._stored.letters

    @property
    def names(self) -> StateNames:
        """The name of each state number."""
        return self._stored.names

    @cached_property
    def spelling(self) -> Spelling:
        """The rule by which patterns become labels."""
        return Spelling(self.letters, self.names)

    @cached_property
    def width(self) -> int:
        """The number of chains that `chain_partition` gives. No search needs it, so it is found when first asked for.

        Unless an encoding was given, that encodes the automaton. An index keeps the transitions, so a loaded one gives
        the same number at the same cost.
        """
        encoding = encode(self._automaton()) if self._encoding is None else self._encoding
        return len(class_chains(contents_of(encoding))[0])

    def find(self, pattern: Pattern) -> list[str]:
        """The states in which the pattern ends, in the automaton's own order."""
        return next(self.find_many([pattern]))

    def count(self, pattern: Pattern) -> int:
        """How many they are, without listing them."""
        return next(self.count_many([pattern]))

    def walks(self, pattern: Pattern, *, limit: int | None = None) -> list[list[str]]:
        """For each state of `find`, or at most `limit` of them, a walk that ends in it: a state for each letter."""
        return next(self.walks_many([pattern], limit=limit))

    def find_many(self, patterns: Iterable[Pattern], *, limit: int | None = None) -> Iterator[list[str]]:
        """`find` of each pattern, and far quicker than one at a time. With `limit`, at most so many states of each."""
        for states in self._listed(self._batches(patterns), limit):
            yield [self.names[state] for state in states]

    def count_many(self, patterns: Iterable[Pattern]) -> Iterator[int]:
        """`count` of each pattern."""
        return chain.from_iterable(self.count_batch(batch).tolist() for batch in self._batches(patterns))

    def walks_many(self, patterns: Iterable[Pattern], *, limit: int | None = None) -> Iterator[list[list[str]]]:
        """`walks` of each pattern."""
        for batch in self._batches(patterns):
            for matches in self.match_batch(batch, limit=limit, walks=True):
                for walks in map(matches.walks_of, range(len(matches.counts))):
                    yield [[self.names[state] for state in walk] for walk in walks.tolist()]

    def find_labels(self, patterns: Iterable[Sequence[int]]) -> Iterator[list[int]]:
        """`find_many` by number: each pattern holds values of `nfa.labels`, and each answer holds state numbers."""
        return self._listed(map(_as_batch, _pieces(patterns)), None)

    def letters_of(self, pattern: Pattern) -> list[str]:
        """A string's letters are its characters, but commas or blanks divide it if letters are long or are numbers.

        For a GFA they are put in upper case, as its bases were.
        """
        return self.spelling.letters_of(pattern)

    def batch(self, patterns: Sequence[Pattern]) -> Batch:
        """The patterns by number, for `count_batch` and `match_batch`."""
        return Batch(*self.spelling.labelled(_not_one_string(patterns)))

    def count_batch(self, batch: Batch) -> IntArray:
        """The number of matches of each pattern, as an array. Raises `InputError` if the batch is malformed."""
        return self._searcher.counts(batch)

    def match_batch(self, batch: Batch, *, limit: int | None = None, walks: bool = False) -> Iterator[Matches]:
        """The matches of each pattern, or at most `limit` of them, and with `walks` a walk for each that is listed.

        They come in pieces of a few million numbers, or of one pattern. Which matches a limit lets through is the same
        each time. Raises `InputError` if the batch is malformed, or one pattern's walks do not fit in memory.
        """
        return self._searcher.matches(batch, limit, walks)

    def _batches(self, patterns: Iterable[Pattern]) -> Iterator[Batch]:
        yield from map(self.batch, _pieces(_not_one_string(patterns)))

    def _listed(self, batches: Iterable[Batch], limit: int | None) -> Iterator[list[int]]:
        for batch in batches:
            for matches in self.match_batch(batch, limit=limit):
                yield from (matches.states[start:end].tolist() for start, end in pairwise(matches.starts.tolist()))

    def _automaton(self) -> NFA:
        labels = as_array(self._stored.tables.labels)
        starts, sources = map(as_array, self._searcher.backward.predecessors)
        if not _is_normal(labels, starts, sources):
            raise InputError("the index is inconsistent: its automaton is not in normal form; build it again")
        return NFA(labels, starts, sources, self.letters, self.names, np.zeros(0, np.int32))

    def __repr__(self) -> str:
        return f"<PatternIndex: {self.state_count:,} states, {self.transition_count:,} transitions>"


def _built(nfa: NFA, report: Callable[[str, int, int], None]) -> storage.Stored:
    needed = BYTES_PER_STATE * nfa.state_count + _BYTES_PER_JOIN * (len(nfa.sources) - nfa.state_count)
    check_memory(needed, f"indexing {nfa.state_count:,} states and {nfa.transition_count:,} transitions may")
    report("ranking the strings", 0, 3)
    automaton = ranks_of(nfa)
    report("measuring common prefixes", 1, 3)
    strings = runnable(sorted_strings, is_large(nfa))(automaton, len(nfa.letters))
    report("filling the tables", 2, 3)
    return storage.Stored(runnable(index_tables, is_large(nfa))(automaton, strings), nfa.letters, nfa.names)


def _is_normal(labels: IntArray, starts: IntArray, sources: IntArray) -> bool:
    """A forged file may hold any graph, and `encode` relies on the normal form."""
    degrees = np.diff(starts)
    targets = np.repeat(np.arange(len(labels), dtype=np.int32), degrees)
    repeated = (sources[1:] == sources[:-1]) & (targets[1:] == targets[:-1])
    return bool(degrees.all() and not repeated.any() and ((labels[targets] > 0) | (sources == targets)).all())


def _not_one_string(patterns: Item) -> Item:
    if isinstance(patterns, str):
        raise InputError("give a list of patterns, not one string")
    return patterns


def _pieces(items: Iterable[Item]) -> Iterator[list[Item]]:
    remaining = iter(items)
    while piece := list(islice(remaining, _PATTERNS_AT_ONCE)):
        yield piece


def _as_batch(patterns: list[Sequence[int]]) -> Batch:
    starts = np.cumsum([0, *map(len, patterns)], dtype=np.int32)
    return Batch(starts, np.fromiter(chain.from_iterable(patterns), np.int32))
