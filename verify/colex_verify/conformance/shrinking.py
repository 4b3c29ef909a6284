"""Makes a failing automaton small, without leaving its class."""

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations, pairwise

from colex_order.definitions import NFA
from colex_verify.conformance.protocol import Scope
from colex_verify.support.deadline import Deadline

_MERGE_UP_TO = 30


def size_of(nfa: NFA) -> tuple[int, int, int, int]:
    return len(nfa.labels), sum(map(len, nfa.predecessors)), len(set(nfa.labels)), sum(nfa.labels)


def shrink(nfa: NFA, scope: Scope, fails: Callable[[NFA], bool], deadline: Deadline) -> NFA:
    """An automaton that still fails, and from which no single edit does, time allowing."""
    tried = {nfa}
    while True:
        for edited in _edits(nfa, 0 if scope.of_graphs else 1):
            if deadline.passed:
                return nfa
            candidate = scope.fitted(edited)
            if candidate and candidate not in tried and size_of(candidate) < size_of(nfa):
                tried.add(candidate)
                if fails(candidate):
                    nfa = candidate
                    break
        else:
            return nfa


def _edits(nfa: NFA, first: int) -> Iterator[NFA]:
    """Large cuts come first. States before `first` are never touched."""
    movable, span = nfa.states[first:], len(nfa.states) // 2
    while span:
        for start in range(0, len(movable), span):
            if len(gone := movable[start : start + span]) < len(nfa.states):
                yield _without(nfa, dict.fromkeys(gone, ()))
                yield _without(nfa, {state: nfa.predecessors[state] for state in gone})
        span //= 2
    if len(nfa.states) <= _MERGE_UP_TO:
        for u, v in combinations(movable, 2):
            for kept, merged in ((u, v), (v, u)):
                yield _without(nfa, {merged: (kept,)})
                yield _without(_with_sources(nfa, kept, nfa.predecessors[u] + nfa.predecessors[v]), {merged: (kept,)})
    for state in movable:
        for source in nfa.predecessors[state] if len(nfa.predecessors[state]) > 1 else ():
            yield _with_sources(nfa, state, tuple(other for other in nfa.predecessors[state] if other != source))
    letters = sorted(set(nfa.labels))
    yield NFA(map(letters.index, nfa.labels), nfa.predecessors)
    for low, high in pairwise(letters[first:]):
        yield NFA((low if label == high else label for label in nfa.labels), nfa.predecessors)
    for state in movable:
        for letter in letters[first : letters.index(nfa.labels[state])]:
            yield NFA((*nfa.labels[:state], letter, *nfa.labels[state + 1 :]), nfa.predecessors)


def _with_sources(nfa: NFA, state: int, sources: tuple[int, ...]) -> NFA:
    return NFA(nfa.labels, (*nfa.predecessors[:state], sources, *nfa.predecessors[state + 1 :]))


def _without(nfa: NFA, replaced: Mapping[int, tuple[int, ...]]) -> NFA:
    """Remove states, letting their edges leave from others. A state left with no predecessor gets the first state."""
    number = {state: index for index, state in enumerate(state for state in nfa.states if state not in replaced)}
    lists = (
        [other for source in nfa.predecessors[state] for other in replaced.get(source, (source,))] for state in number
    )
    predecessors = ([number[source] for source in sources if source in number] or [0] for sources in lists)
    return NFA((nfa.labels[state] for state in number), predecessors)
