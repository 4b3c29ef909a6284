"""NFAs, the paper's assumptions on them, and walks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from colex_order.definitions.relations import closure

Graph = Sequence[Sequence[int]]
"""An unlabelled directed graph, as each node's predecessors."""


@dataclass(frozen=True, init=False)
class NFA:
    """An input-consistent NFA: state `u` is entered by the letter `labels[u]`, from `predecessors[u]`.

    Label 0 is `#`. The definitions need every state to have a predecessor, and no other assumption.
    """

    labels: tuple[int, ...]
    predecessors: tuple[tuple[int, ...], ...]

    def __init__(self, labels: Iterable[int], predecessors: Iterable[Iterable[int]]) -> None:
        object.__setattr__(self, "labels", tuple(labels))
        object.__setattr__(self, "predecessors", tuple(tuple(sorted(set(sources))) for sources in predecessors))
        if len(self.labels) != len(self.predecessors):
            raise ValueError("labels and predecessors must have one entry for each state")
        if not all(sources and sources[0] >= 0 and sources[-1] < len(self.labels) for sources in self.predecessors):
            raise ValueError("every state needs a predecessor, and every predecessor must be a state")

    @property
    def states(self) -> range:
        """The states, numbered from 0."""
        return range(len(self.labels))

    @cached_property
    def successors(self) -> Graph:
        """For each state, those that it has a transition into."""
        return reversed_graph(self.predecessors)


def reversed_graph(graph: Graph) -> Graph:
    lists: list[list[int]] = [[] for _ in graph]
    for node, neighbours in enumerate(graph):
        for neighbour in neighbours:
            lists[neighbour].append(node)
    return lists


def renumbered(nfa: NFA, states: Sequence[int]) -> NFA:
    """The same automaton, in which `states[i]` has become state `i`."""
    number = {state: index for index, state in enumerate(states)}
    return NFA((nfa.labels[u] for u in states), ([number[source] for source in nfa.predecessors[u]] for u in states))


def reachable_states(nfa: NFA) -> set[int]:
    """The states that some string reaches from state 0."""
    return closure([0], lambda state: nfa.successors[state])


def reachable_part(nfa: NFA) -> NFA:
    """The automaton without its unreachable states."""
    kept = {state: index for index, state in enumerate(sorted(reachable_states(nfa)))}
    lists = ([kept[source] for source in nfa.predecessors[state] if source in kept] for state in kept)
    return NFA((nfa.labels[state] for state in kept), lists)


def has_proper_initial_state(nfa: NFA) -> bool:
    """Assumption (iii): the initial state's one incoming edge is its `#` loop, and `#` labels no other edge."""
    return nfa.labels[0] == 0 and nfa.predecessors[0] == (0,) and all(label > 0 for label in nfa.labels[1:])


def satisfies_assumptions(nfa: NFA) -> bool:
    """Assumptions (ii) and (iii). The representation gives (i) and (v), and (iv) demands nothing."""
    return has_proper_initial_state(nfa) and reachable_states(nfa) == set(nfa.states)


def is_deterministic(nfa: NFA) -> bool:
    """No state has two successors of one label."""
    return all(len({nfa.labels[target] for target in targets}) == len(targets) for targets in nfa.successors)


def is_walk(graph: Graph, walk: Sequence[int]) -> bool:
    """Walk to `walk[0]`: each node is followed by one of its predecessors."""
    return len(walk) > 0 and all(source in graph[target] for target, source in pairwise(walk))


def walks_to(graph: Graph, node: int, length: int) -> Iterator[tuple[int, ...]]:
    """Every walk of `length` nodes to `node`."""
    if length == 1:
        yield (node,)
    else:
        yield from ((node, *rest) for source in graph[node] for rest in walks_to(graph, source, length - 1))
