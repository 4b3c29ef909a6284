"""The answer as its users see it: by name, and in words."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import Unpack

import numpy as np

from colex_order.automata.nfa import NFA
from colex_order.automata.raw import RawAutomaton, from_transitions
from colex_order.errors import InputError
from colex_order.formats.reading import ReadingOptions, load_raw
from colex_verify.support.deadline import NEVER, Deadline, NoVerdict
from colex_verify.wheeler.decision import decide
from colex_verify.wheeler.graphs import StatedGraph, stated_graph
from colex_verify.wheeler.reasons import Incomparable, Reason, TwoLetters, Unorderable, Walks

Triple = tuple[str, str, str]


@dataclass(frozen=True)
class Precedence:
    """Two walks that never meet and spell `letters`. The first starts at the smaller letter, so it ends earlier."""

    earlier: list[str]
    later: list[str]
    letters: list[str]
    start_letters: tuple[str | None, str | None]
    """The letters that enter the walks' first states; None if no edge does."""


@dataclass(frozen=True)
class WheelerVerdict:
    """True only if the graph is Wheeler. A no rests on its `edges` and `walks`."""

    wheeler: bool | None
    """None if there is no verdict."""
    order: list[str] | None = field(repr=False)
    reason: str
    edges: list[Triple] = field(default_factory=list, repr=False)
    walks: list[Precedence] = field(default_factory=list, repr=False)

    def __bool__(self) -> bool:
        return self.wheeler is True


def decide_wheeler(
    source: object = None, *, timeout: float | None = None, **options: Unpack[ReadingOptions]
) -> WheelerVerdict:
    """Whether a graph is Wheeler: a list of (source, letter, target), or whatever `colex_order.load` reads.

    The other keywords are those of `load`. Nothing is normalised, so an `NFA` that has had states split or dropped is
    refused: it is another graph than the one that was stated.

    Gives a verdict with its evidence, or none after `timeout` seconds. Raises `InputError` for input that is refused.
    """
    if isinstance(source, NFA) and source.names.origins is not None:
        raise InputError("normalising split or dropped states of this NFA; give its file or its list of transitions")
    if not isinstance(source, list | tuple | set):
        return verdict_within(timeout, lambda: load_raw(source, **options))
    if unused := [name for name, value in options.items() if name != "alphabet" and value is not None]:
        raise InputError(f"{unused[0]} does not apply to a list of transitions")
    return verdict_within(timeout, lambda: from_transitions(source, None, (), (), options.get("alphabet")))


def verdict_within(timeout: float | None, read: Callable[[], RawAutomaton]) -> WheelerVerdict:
    """The time limit covers reading too."""
    deadline = Deadline.after(timeout)
    try:
        return deadline.run(lambda: verdict_on(stated_graph(read()), deadline))
    except NoVerdict as error:
        return WheelerVerdict(None, None, str(error))


def verdict_on(graph: StatedGraph, deadline: Deadline = NEVER) -> WheelerVerdict:
    try:
        found = decide(graph, deadline)
    except NoVerdict as error:
        return WheelerVerdict(None, None, "the time limit was reached" if deadline.passed else str(error))
    if not isinstance(found, np.ndarray):
        return _refusal(graph, found)
    names = list(graph.names)
    return WheelerVerdict(True, [names[state] for state in found.tolist()], "this order was checked against every edge")


def _refusal(graph: StatedGraph, reason: Reason) -> WheelerVerdict:
    match reason:
        case TwoLetters():
            edges = _triples(graph, sorted(reason, key=lambda edge: graph.labels[edge]))
            (_, one, state), (_, other, _) = edges
            return WheelerVerdict(False, None, f"state {state} is entered by two letters, {one} and {other}", edges)
        case Incomparable():
            walks = _precedences(graph, reason)
            states = f"states {walks[0].earlier[-1]} and {walks[0].later[-1]}"
            return WheelerVerdict(False, None, f"{states} are incomparable: each must come before the other", [], walks)
        case Unorderable(groups, given):
            edges = _triples(graph, dict.fromkeys(chain(*groups)))
            words = f"these {len(edges):,} edges cannot be ordered: two of one letter always cross"
            return WheelerVerdict(False, None, words, edges, _precedences(graph, given))


def _triples(graph: StatedGraph, edges: Iterable[int]) -> list[Triple]:
    return [graph.triple(edge) for edge in edges]


def _precedences(graph: StatedGraph, all_walks: Iterable[Walks]) -> list[Precedence]:
    label_of = np.full(graph.size, -1, np.int32)
    label_of[graph.targets] = graph.labels
    letters = [*graph.letters, None]
    return [
        Precedence(
            [graph.names[state] for state, _ in reversed(walks)],
            [graph.names[state] for _, state in reversed(walks)],
            [graph.letters[label_of[state]] for state, _ in reversed(walks[:-1])],
            (letters[label_of[walks[-1][0]]], letters[label_of[walks[-1][1]]]),
        )
        for walks in all_walks
    ]
