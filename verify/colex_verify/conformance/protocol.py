"""The test protocol's tasks, requests and input classes. docs/testing.md describes them."""

import json
from dataclasses import dataclass

from colex_order import definitions as plain
from colex_order.definitions import NFA
from colex_order.definitions.automata import has_proper_initial_state, reachable_part
from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice
from colex_order.formats.native import integers

TASKS = ("order", "partition", "extension", "intervals", "leftmost", "encoding", "chains")
INPUTS = ("forward-stable", "any", "dfa")
MOST_STATES = 2_000


@dataclass(frozen=True)
class Scope:
    """A task, and the automata that it is asked about. A graph for `leftmost` is an automaton with all labels 1."""

    task: str
    inputs: str

    def __post_init__(self) -> None:
        check_choice("task", self.task, TASKS)
        check_choice("inputs", self.inputs, INPUTS)

    @property
    def of_graphs(self) -> bool:
        return self.task == "leftmost"

    @property
    def stable_only(self) -> bool:
        """The paper's encoding is defined only on forward-stable automata."""
        return self.inputs != "any" or self.task == "encoding"

    def fitted(self, nfa: NFA) -> NFA | None:
        """The automaton in this class: without its unreachable states, and as its quotient if need be."""
        if self.of_graphs:
            return as_graph(nfa.predecessors)
        nfa = reachable_part(nfa)
        if self.stable_only:
            nfa = plain.quotient(nfa, plain.coarsest_forward_stable_partition(nfa))
        return nfa if self.inputs != "dfa" or plain.is_deterministic(nfa) else None

    def request(self, number: int, nfa: NFA) -> dict[str, object]:
        labels = {} if self.of_graphs else {"labels": list(nfa.labels)}
        return {"id": number, "task": self.task, **labels, "predecessors": list(map(list, nfa.predecessors))}


def as_graph(graph: plain.Graph) -> NFA:
    return NFA([1] * len(graph), graph)


def parse_request(text: str | bytes) -> dict[str, object]:
    try:
        request = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the request is not valid JSON: {error}") from error
    if not isinstance(request, dict):
        raise InputError("a request must be a JSON object")
    return request


def automaton_of(request: dict[str, object], task: str) -> NFA:
    listed = request.get("predecessors")
    lists = [sources for sources in map(integers, listed) if sources] if isinstance(listed, list) else []
    labels = [1] * len(lists) if task == "leftmost" else integers(request.get("labels"))
    if not lists or lists != listed or labels is None:
        raise InputError('a request needs "labels", integers, and "predecessors", a non-empty list of them a state')
    if len(lists) > MOST_STATES:
        raise InputError(f"the protocol takes up to {MOST_STATES:,} states")
    try:
        nfa = NFA(labels, lists)
    except ValueError as error:
        raise InputError(str(error)) from error
    if task != "leftmost" and not has_proper_initial_state(nfa):
        raise InputError("state 0 must have label 0 and only itself as predecessor, and other labels must be positive")
    return nfa
