"""The search behind `colex find`: batches on all cores, and the answers one by one, in order."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, repeat
from typing import NamedTuple

import numpy as np

from colex_order.automata.limits import memory_budget
from colex_order.automata.strands import lacks_a_strand, other_strands
from colex_order.formats.gaf import Alignment, Paths
from colex_order.formats.patterns.files import Patterns
from colex_order.runtime.execution import IntArray
from colex_order.search import PatternIndex
from colex_order.search.batches import Batch, Matches
from colex_verify.support.threads import in_order

_BYTES_A_JOB = 100_000_000  # what one batch's answers may take while they wait
_STATES_AT_ONCE = 1 << 16
_NO_PATTERN = "?"


class Found(NamedTuple):
    """The answer to one pattern. `states` and `walks` are those listed, and `matches` counts them all."""

    name: str | None
    number: int  # from 1
    matches: int
    states: list[str]
    walks: list[list[str]]
    alignments: list[Alignment]


Answer = tuple[int, list[str], list[list[str]], list[Alignment]]  # the last fields of a `Found`


@dataclass
class Search:
    """After a run, its last fields say what deserves a notice."""

    index: PatternIndex
    jobs: int
    limit: int | None
    minds_strand: bool  # whether to look for a pattern that only the other strand has
    on_other_strand: str | None = None  # the first one's name or number

    def counts(self, batches: Iterable[Patterns]) -> Iterator[Found]:
        def answers(patterns: Patterns) -> Iterator[Answer]:
            counts = self.index.count_batch(Batch(patterns.starts, patterns.labels))
            return ((count, [], [], []) for count in counts.tolist())

        return self._found(answers, batches)

    def states(self, batches: Iterable[Patterns], with_walks: bool) -> Iterator[Found]:
        def answers(patterns: Patterns) -> Iterator[Answer]:
            batch = Batch(patterns.starts, patterns.labels)
            return chain.from_iterable(map(self._named, self._pieces(batch, with_walks)))

        return self._found(answers, batches)

    def alignments(self, batches: Iterable[Patterns], paths: Paths) -> Iterator[Found]:
        """Where the graph has one strand, each read is searched on both."""
        strands = 2 if lacks_a_strand(self.index.names, self.index.letters) else 1

        def answers(patterns: Patterns) -> Iterator[Answer]:
            # No alignment is empty.
            texts = [pattern or _NO_PATTERN for pattern in patterns.written]
            if strands == 2:
                texts = list(chain.from_iterable(zip(texts, other_strands(texts, self.index.letters), strict=True)))
            batch = self.index.batch(texts)
            each = chain.from_iterable(_aligned(piece, batch, paths) for piece in self._pieces(batch, True))
            return each if strands == 1 else map(self._joined, each, each)

        return self._found(answers, batches)

    def _found(self, answers: Callable[[Patterns], Iterator[Answer]], batches: Iterable[Patterns]) -> Iterator[Found]:
        jobs = max(1, min(self.jobs, memory_budget() // _BYTES_A_JOB))
        for patterns, answered in in_order(lambda patterns: (patterns, answers(patterns)), batches, jobs):
            missed = []
            for place, (name, answer) in enumerate(zip(patterns.names or repeat(None), answered, strict=False)):
                yield Found(name, patterns.first + place + 1, *answer)
                if answer[0] == 0:
                    missed.append(place)
            if missed and self.minds_strand and self.on_other_strand is None:
                self._try_other_strand(patterns, missed)

    def _pieces(self, batch: Batch, with_walks: bool) -> Iterator[Matches]:
        """The first piece, as a rule the only one, is found now. Any others wait their turn, to bound the memory."""
        pieces = self.index.match_batch(batch, limit=self.limit, walks=with_walks)
        return chain([next(pieces)], pieces)

    def _named(self, piece: Matches) -> Iterator[Answer]:
        states, steps = self._names(piece.states), self._names(piece.walks)
        sizes = piece.counts.tolist(), np.diff(piece.starts).tolist(), np.diff(piece.walk_starts).tolist()
        for count, listed, length in zip(*sizes, strict=True):
            walks = [list(islice(steps, length // listed)) for _ in range(listed)] if length else []
            yield count, list(islice(states, listed)), walks, []

    def _names(self, states: IntArray) -> Iterator[str]:
        parts = (states[start : start + _STATES_AT_ONCE] for start in range(0, len(states), _STATES_AT_ONCE))
        return chain.from_iterable(map(self.index.names.at, parts))

    def _joined(self, forward: Answer, reverse: Answer) -> Answer:
        alignments = forward[3] + [alignment.turned() for alignment in reverse[3]]
        return forward[0] + reverse[0], [], [], alignments[: self.limit]

    def _try_other_strand(self, patterns: Patterns, missed: list[int]) -> None:
        turned = other_strands((patterns.written[place] or _NO_PATTERN for place in missed), self.index.letters)
        if len(found := np.flatnonzero(self.index.count_batch(self.index.batch(turned)))):
            place = missed[found[0]]
            self.on_other_strand = label_of(
                (patterns.names and patterns.names[place]) or None, patterns.first + place + 1
            )


def label_of(name: str | None, number: int) -> str:
    """How a notice speaks of a pattern."""
    return f"read {name[:40]}" if name else f"pattern {number:,}"


def _aligned(piece: Matches, batch: Batch, paths: Paths) -> Iterator[Answer]:
    listed = np.diff(piece.starts)
    lengths = np.repeat(np.diff(batch.starts)[piece.first : piece.first + len(listed)], listed)
    alignments = paths.alignments(piece.walks, lengths)
    for count, size in zip(piece.counts.tolist(), listed.tolist(), strict=True):
        yield count, [], [], list(islice(alignments, size)) if size else []
