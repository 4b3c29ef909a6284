"""The test protocol's requests and input classes. docs/testing.md describes them."""

import json
from collections.abc import Callable
from dataclasses import dataclass

from colex_order import definitions as plain
from colex_order.definitions import NFA
from colex_order.definitions.automata import has_proper_initial_state, reachable_states
from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice
from colex_order.formats.native import integers
from colex_verify.conformance.tasks import TASKS
from colex_verify.conformance.tasks.wheeler import decided_order
from colex_verify.support.questions import Question

INPUTS = ("forward-stable", "any", "dfa", "wheeler")
MOST_STATES = 2_000


@dataclass(frozen=True)
class Scope:
    """A task, and the automata that it is asked about. A graph for `leftmost` is an automaton with all labels 1."""

    task: str
    inputs: str

    def __post_init__(self) -> None:
        check_choice("task", self.task, list(TASKS))
        check_choice("inputs", self.inputs, INPUTS)

    @property
    def of_graphs(self) -> bool:
        return self.task == "leftmost"

    @property
    def stable_only(self) -> bool:
        """The paper's encoding is defined only on forward-stable automata."""
        return self.inputs not in ("any", "wheeler") or self.task == "encoding"

    def fitted(self, nfa: NFA) -> NFA | None:
        """The automaton in this class: without its unreachable states, and as its quotient if need be."""
        question = self.refitted(Question.of(nfa))
        return question and question.automaton

    def refitted(
        self, question: Question, blocks: Callable[[NFA], list[int]] = plain.coarsest_forward_stable_partition
    ) -> Question | None:
        """`fitted`, keeping the order of the lists and the patterns."""
        if self.of_graphs:
            return Question([1] * len(question.labels), question.lists)
        question = question.renamed({state: index for index, state in enumerate(sorted(reachable_states(question)))})
        if self.stable_only:
            question = question.renamed(dict(enumerate(blocks(question))))
        return question if self.admits(question) else None

    def admits(self, nfa: NFA) -> bool:
        """Whether it is deterministic or Wheeler, where that is asked for."""
        if self.of_graphs or self.inputs not in ("dfa", "wheeler"):
            return True
        return plain.is_deterministic(nfa) if self.inputs == "dfa" else decided_order(nfa) is not None

    def request(self, number: int, nfa: NFA) -> dict[str, object]:
        question = Question.of(nfa)
        labels = {} if self.of_graphs else {"labels": list(question.labels)}
        patterns = {"patterns": list(map(list, question.patterns))} if self.task == "search" else {}
        return {"id": number, "task": self.task, **labels, "predecessors": list(map(list, question.lists)), **patterns}


def as_graph(graph: plain.Graph) -> NFA:
    return NFA([1] * len(graph), graph)


def within(question: Question, largest: int | None) -> Question | None:
    """With no label above `largest`, those that were being lowered as little as can be. None if they are too many."""
    letters = question.letters
    if largest is None or not letters or letters[-1] <= largest:
        return question
    if len(letters) > largest:
        return None
    lowered = {letter: min(letter, largest - above) for above, letter in enumerate(reversed(letters))}
    return question.relabelled(lowered.__getitem__)


def parse_request(text: str | bytes) -> dict[str, object]:
    try:
        request = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the request is not valid JSON: {error}") from error
    if not isinstance(request, dict):
        raise InputError("a request must be a JSON object")
    return request


def automaton_of(request: dict[str, object], task: str) -> Question:
    listed = request.get("predecessors")
    lists = [sources for sources in map(integers, listed) if sources] if isinstance(listed, list) else []
    labels = [1] * len(lists) if task == "leftmost" else integers(request.get("labels"))
    if not lists or lists != listed or labels is None:
        raise InputError('a request needs "labels", integers, and "predecessors", a non-empty list of them a state')
    if len(lists) > MOST_STATES:
        raise InputError(f"the protocol takes up to {MOST_STATES:,} states")
    try:
        question = Question(labels, lists, _patterns(request.get("patterns")) if task == "search" else ())
    except ValueError as error:
        raise InputError(str(error)) from error
    if task != "leftmost" and not has_proper_initial_state(question):
        raise InputError("state 0 must have label 0 and only itself as predecessor, and other labels must be positive")
    return question


def _patterns(listed: object) -> list[list[int]]:
    patterns = [each for each in map(integers, listed) if each is not None] if isinstance(listed, list) else []
    if patterns != listed or any(label <= 0 for pattern in patterns for label in pattern):
        raise InputError('the task `search` needs "patterns", a list of lists of positive labels')
    return patterns
