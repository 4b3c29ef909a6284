"""The test protocol's requests and input classes. docs/protocol.md describes them."""

import json
from collections.abc import Callable, Sized
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

import colex_order
from colex_order import definitions as plain
from colex_order.construction.refinement import ordered_classes
from colex_order.definitions import NFA
from colex_order.definitions.automata import has_proper_initial_state, reachable_states
from colex_order.definitions.partitions import numbered
from colex_order.encoding.encoding import contents_of
from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice
from colex_order.formats.native import integers
from colex_verify.conformance.tasks import TASKS
from colex_verify.conformance.tasks.task import loaded
from colex_verify.conformance.tasks.wheeler import decided_order
from colex_verify.support.questions import Question
from colex_verify.support.shipped import flat, listed

SHAPES = ("path", "tree", "acyclic")
INPUTS = ("forward-stable", "any", "dfa", "wheeler", *SHAPES)
MOST_STATES = 2_000
"""For a user's own case, and for the `SMALL_TASKS`, whose judges take quadratic time."""
PLAIN_UP_TO = 400
"""A larger case is judged as `colex judge` does it, if its task can be."""
SMALL_TASKS = ("order", "encoding", "leftmost")
OF_THE_QUOTIENT = ("order", "extension", "chains")


def is_acyclic(nfa: NFA) -> bool:
    """The initial state's loop aside."""
    try:
        TopologicalSorter(dict(enumerate(nfa.predecessors[1:], 1))).prepare()
    except CycleError:
        return False
    return nfa.predecessors[0] == (0,)


def is_tree(nfa: NFA) -> bool:
    return all(len(sources) == 1 for sources in nfa.predecessors) and is_acyclic(nfa)


def is_path(nfa: NFA) -> bool:
    return len(set(nfa.predecessors[1:])) == len(nfa.states) - 1 and is_tree(nfa)


CLASSES: dict[str, Callable[[NFA], bool]] = {
    "path": is_path,
    "tree": lambda nfa: is_tree(nfa) and plain.is_deterministic(nfa),
    "dfa": plain.is_deterministic,
    "acyclic": is_acyclic,
    "wheeler": lambda nfa: decided_order(nfa) is not None,
}
_GRAPH_CLASSES: dict[str, Callable[[NFA], bool]] = {"path": is_path, "tree": is_tree, "acyclic": is_acyclic}


def quick_blocks(nfa: NFA) -> list[int]:
    """The coarsest forward-stable partition, by the shipped code."""
    if len(nfa.states) > MOST_STATES:
        return numbered(contents_of(colex_order.encode(loaded(nfa))).class_of.tolist())
    return numbered(listed(ordered_classes(numbered(nfa.labels), flat(nfa.successors))))


@dataclass(frozen=True)
class Scope:
    """A task, and the automata that it is asked about. A graph for `leftmost` is an automaton with all labels 1."""

    task: str
    inputs: str
    letters: int | None = None
    """The most that a case may have."""

    def __post_init__(self) -> None:
        check_choice("task", self.task, list(TASKS))
        check_choice("inputs", self.inputs, INPUTS)

    @property
    def of_graphs(self) -> bool:
        return self.task == "leftmost"

    @property
    def first_movable(self) -> int:
        """The states before it keep their numbers. A graph has no initial state, unless its shape gives it one."""
        return 0 if self.of_graphs and self.inputs not in SHAPES else 1

    @property
    def stable_only(self) -> bool:
        """The paper's encoding is defined only on forward-stable automata, and a DFA is one."""
        if self.task == "encoding" or (self.inputs == "acyclic" and self.task in OF_THE_QUOTIENT):
            return True
        return self.inputs not in ("any", "wheeler", "acyclic")

    def fitted(self, nfa: NFA) -> NFA | None:
        """The automaton in this class: without its unreachable states, and as its quotient if need be."""
        question = self.refitted(Question.of(nfa))
        return question and question.automaton

    def refitted(
        self, question: Question, blocks: Callable[[NFA], list[int]] = plain.coarsest_forward_stable_partition
    ) -> Question | None:
        """`fitted`, keeping the order of the lists and the patterns."""
        if self.of_graphs:
            return Question([1] * len(question.labels), question.lists) if self.admits(question) else None
        question = question.renamed({state: index for index, state in enumerate(sorted(reachable_states(question)))})
        if self.stable_only:
            question = question.renamed(dict(enumerate(blocks(question))))
        return question if self.admits(question) else None

    def admits(self, nfa: NFA) -> bool:
        """Whether it has the shape and the few letters asked for. Forward stability is not looked at."""
        belongs = (_GRAPH_CLASSES if self.of_graphs else CLASSES).get(self.inputs)
        return self.has_room_for(Question.of(nfa).letters if self.letters else ()) and (not belongs or belongs(nfa))

    def has_room_for(self, letters: Sized) -> bool:
        return self.letters is None or self.of_graphs or len(letters) <= self.letters

    def folded(self, question: Question) -> Question:
        """With no more letters than are allowed. If there are too many, they take the allowed ones in turn."""
        if self.letters is None or self.has_room_for(question.letters):
            return question
        new = {letter: 1 + rank % self.letters for rank, letter in enumerate(question.letters)}
        return question.relabelled(new.__getitem__)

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
    if len(lists) > MOST_STATES and task in SMALL_TASKS:
        raise InputError(f"the task `{task}` takes up to {MOST_STATES:,} states")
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
