"""Makes a failing automaton small, without leaving its class."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, combinations, islice, pairwise
from typing import NamedTuple

from colex_order.definitions import NFA
from colex_order.definitions.relations import closure
from colex_verify.conformance.protocol import PLAIN_UP_TO, Scope, quick_blocks
from colex_verify.support.deadline import Deadline
from colex_verify.support.questions import Question

_MERGE_UP_TO = 30
_SMALLEST_MEMBER = 15

Edits = Callable[[Question], Iterator[Question]]


class Shrunk(NamedTuple):
    question: Question
    finished: bool
    """Whether no single edit of it fails. If not, time ran out."""


class _OutOfTime(Exception):
    pass


def size_of(nfa: NFA) -> tuple[int, ...]:
    """Every step of shrinking lowers this."""
    question = Question.of(nfa)
    counts = len(nfa.labels), sum(map(len, nfa.predecessors)), sum(len(each) + 1 for each in question.patterns)
    unsorted = sum(given != in_order for given, in_order in zip(question.lists, nfa.predecessors, strict=True))
    labels = sum(nfa.labels) + sum(map(sum, question.patterns))
    return *counts, len(question.letters), labels, unsorted, _visited(nfa, deque.pop) != list(nfa.states)


def shrink(nfa: NFA, scope: Scope, fails: Callable[[Question], bool], deadline: Deadline) -> Shrunk:
    shrinker = _Shrinker(Question.of(nfa), scope, fails, deadline)
    try:
        shrinker.run()
    except _OutOfTime:
        return Shrunk(shrinker.best, finished=False)
    return Shrunk(shrinker.best, finished=True)


def smallest_of_family(
    make: Callable[[int], Question | None], size: int, fails: Callable[[Question], bool], deadline: Deadline
) -> bool:
    """Halve the range of sizes, since an edit of a large case is too slow. Gives whether there was time enough."""
    passing = _SMALLEST_MEMBER
    while size - passing > 1:
        if deadline.passed:
            return False
        middle = (passing + size) // 2
        passing, size = (passing, middle) if (member := make(middle)) and fails(member) else (middle, size)
    return True


class _Shrinker:
    def __init__(self, question: Question, scope: Scope, fails: Callable[[Question], bool], deadline: Deadline) -> None:
        self.best, self._scope, self._fails, self._deadline = question, scope, fails, deadline
        self._tried = {question}
        self._first = scope.first_movable

    def run(self) -> None:
        """A large case is slow to ask about, so the edits that can remove most come first."""
        labelled, before = not self._scope.of_graphs, None
        while before is not self.best:
            before = self.best
            self._sweep(_simplifications if labelled else _sorted_lists)
            self._remove_runs()
            self._sweep(self._merges)
            self._sweep(self._without_edges)
            self._sweep(_shorter_patterns)
            if labelled:
                self._sweep(_fewer_letters)
                self._lower_letters()

    def _adopts(self, edited: Question) -> bool:
        if self._deadline.passed:
            raise _OutOfTime
        candidate = self._scope.refitted(edited, quick_blocks)
        if candidate is None or candidate in self._tried or size_of(candidate) >= size_of(self.best):
            return False
        self._tried.add(candidate)
        # Most edits give nothing new, which the shipped code finds out sooner. The definitions confirm the others.
        confirmed = len(candidate.states) > PLAIN_UP_TO or self._scope.refitted(candidate) == candidate
        if confirmed and self._fails(candidate):
            self.best = candidate
        return self.best is candidate

    def _sweep(self, edits: Edits) -> None:
        """After an edit that is kept, go on from the same place."""
        place = 0
        while True:
            for edited in islice(edits(self.best), place, None):
                if self._adopts(edited):
                    break
                place += 1
            else:
                return

    def _remove_runs(self) -> None:
        """A run lies along a path, or across parallel ones. Its states are cut out, or their edges pass over them."""
        span = len(self.best.states) // 2
        while span:
            for take in (deque.pop, deque.popleft) if span > 1 else (deque.pop,):
                start = self._first
                while start < len(self.best.states) and span < len(self.best.states):
                    gone = _visited(self.best, take)[start : start + span]
                    if not any(self._adopts(_without(self.best, each)) for each in _replacements(self.best, gone)):
                        start += span
            span = min(span, len(self.best.states)) // 2

    def _merges(self, question: Question) -> Iterator[Question]:
        for u, v in combinations(question.states[self._first :], 2) if len(question.states) <= _MERGE_UP_TO else ():
            for kept, merged in ((u, v), (v, u)):
                yield _without(question, {merged: (kept,)})
                yield _without(_with_sources(question, kept, question.lists[u] + question.lists[v]), {merged: (kept,)})

    def _without_edges(self, question: Question) -> Iterator[Question]:
        for state, sources in enumerate(question.lists):
            span = len(sources) // 2
            while span:
                for start in range(0, len(sources), span):
                    yield _with_sources(question, state, sources[:start] + sources[start + span :])
                span //= 2

    def _lower_letters(self) -> None:
        """By halves, each towards the letter below it."""
        for index in range(len(self.best.letters)):
            step = max(self.best.letters, default=0)
            while step and index < len(letters := self.best.letters):
                lower = letters[index] - step
                if lower <= [0, *letters][index] or not self._adopts(_replaced(self.best, letters[index], lower)):
                    step //= 2


def _visited(nfa: NFA, take: Callable[[deque[int]], int]) -> list[int]:
    """The states depth first or breadth first, as `take` takes the last or the first of those waiting."""
    seen: dict[int, None] = {}
    for root in nfa.states:
        waiting = deque([root])
        while waiting:
            if (state := take(waiting)) not in seen:
                seen[state] = None
                waiting.extend(reversed(nfa.successors[state]))
    return list(seen)


def _replacements(question: Question, gone: Sequence[int]) -> Iterator[Mapping[int, Sequence[int]]]:
    yield dict.fromkeys(gone, ())
    run = set(gone)
    exits = {source for state in question.states if state not in run for source in question.lists[state]} & run
    behind = {end: closure([end], lambda state: question.lists[state] if state in run else ()) for end in exits}
    yield {state: sorted(behind.get(state, run) - run) for state in gone}


def _sorted_lists(question: Question) -> Iterator[Question]:
    yield Question(question.labels, question.predecessors, question.patterns)


def _simplifications(question: Question) -> Iterator[Question]:
    """With one letter, parallel paths are one path."""
    yield question.relabelled(lambda _: 1)
    yield question.relabelled([0, *question.letters].index)
    renumbered = question.renamed({state: index for index, state in enumerate(_visited(question, deque.pop))})
    yield from _sorted_lists(renumbered)
    yield from _sorted_lists(question)
    yield renumbered
    yield from (Question(question.labels, question.lists, [pattern]) for pattern in question.patterns)


def _shorter_patterns(question: Question) -> Iterator[Question]:
    patterns = question.patterns
    for index, pattern in enumerate(patterns):
        half = len(pattern) // 2
        parts = (pattern[:at] + pattern[at + 1 :] for at in range(len(pattern)))
        for part in chain([(), pattern[:half], pattern[half:]], parts):
            if kept := [each for each in (*patterns[:index], part, *patterns[index + 1 :]) if each]:
                yield Question(question.labels, question.lists, kept)


def _fewer_letters(question: Question) -> Iterator[Question]:
    letters, labels = question.letters, question.labels
    yield from (_replaced(question, high, low) for low, high in pairwise(letters))
    for state in question.states[1:]:
        for letter in letters[: letters.index(labels[state])]:
            yield Question((*labels[:state], letter, *labels[state + 1 :]), question.lists, question.patterns)


def _replaced(question: Question, old: int, new: int) -> Question:
    return question.relabelled(lambda label: new if label == old else label)


def _with_sources(question: Question, state: int, sources: tuple[int, ...]) -> Question:
    lists = *question.lists[:state], sources, *question.lists[state + 1 :]
    return Question(question.labels, lists, question.patterns)


def _without(question: Question, replaced: Mapping[int, Sequence[int]]) -> Question:
    """Remove states, letting their edges leave from others. A state left with no predecessor gets the first state."""
    number = {state: index for index, state in enumerate(state for state in question.states if state not in replaced)}
    lists = (
        [other for source in question.lists[state] for other in replaced.get(source, (source,))] for state in number
    )
    kept: list[list[int]] = [[number[source] for source in each if source in number] or [0] for each in lists]
    return Question((question.labels[state] for state in number), kept, question.patterns)
