"""Infimum and supremum strings, walks and graphs."""

from collections.abc import Callable, Iterable, Sequence

from colex_order.definitions.automata import NFA, Graph, is_walk
from colex_order.definitions.lassos import Lasso, iterate


def _extreme_string(nfa: NFA, state: int, best: Callable[[Iterable[int]], int]) -> Lasso:
    """Every walk can go on, so the best string takes the best letter at each step, over all walks still in the race."""

    def step(ends: frozenset[int]) -> frozenset[int]:
        sources = {source for end in ends for source in nfa.predecessors[end]}
        letter = best(nfa.labels[source] for source in sources)
        return frozenset(source for source in sources if nfa.labels[source] == letter)

    return iterate(frozenset([state]), step, lambda ends: nfa.labels[min(ends)])


def infimum_string(nfa: NFA, state: int) -> Lasso:
    """Infimum string: the smallest string that an infinite walk to `state` spells."""
    return _extreme_string(nfa, state, min)


def supremum_string(nfa: NFA, state: int) -> Lasso:
    """Supremum string: the largest string that an infinite walk to `state` spells."""
    return _extreme_string(nfa, state, max)


def spelling(nfa: NFA, walk: Lasso) -> Lasso:
    return walk.mapped(lambda state: nfa.labels[state])


def parent_walk(parent: Sequence[int], node: int) -> Lasso:
    """The walk node, p(node), p(p(node)), and so on."""
    return iterate(node, lambda current: parent[current], lambda current: current)


def is_infinite_walk(graph: Graph, walk: Lasso) -> bool:
    return is_walk(graph, walk.first(len(walk.prefix) + len(walk.period) + 1))


def is_infimum_walk(nfa: NFA, walk: Lasso) -> bool:
    """Infimum walk: one that spells the infimum string of the state it leads to."""
    return is_infinite_walk(nfa.predecessors, walk) and spelling(nfa, walk) == infimum_string(nfa, walk.at(1))


def is_supremum_walk(nfa: NFA, walk: Lasso) -> bool:
    """Supremum walk: one that spells the supremum string of the state it leads to."""
    return is_infinite_walk(nfa.predecessors, walk) and spelling(nfa, walk) == supremum_string(nfa, walk.at(1))


def _extreme_graph(nfa: NFA, strings: Sequence[Lasso]) -> Graph:
    """What is left of an extreme walk is extreme, so an edge is on one just if its source continues the string."""
    rests = [string.from_position(2) for string in strings]
    return [[source for source in nfa.predecessors[state] if strings[source] == rests[state]] for state in nfa.states]


def infimum_graph(nfa: NFA) -> Graph:
    """Infimum graph: the edges that lie on an infimum walk."""
    return _extreme_graph(nfa, [infimum_string(nfa, state) for state in nfa.states])


def supremum_graph(nfa: NFA) -> Graph:
    """Supremum graph: the edges that lie on a supremum walk."""
    return _extreme_graph(nfa, [supremum_string(nfa, state) for state in nfa.states])


def string_ranks(nfa: NFA) -> list[tuple[int, int]]:
    """Each state's infimum and supremum string, as ranks among all the distinct ones."""
    strings = [(infimum_string(nfa, state), supremum_string(nfa, state)) for state in nfa.states]
    rank = {string: index for index, string in enumerate(sorted({string for pair in strings for string in pair}))}
    return [(rank[infimum], rank[supremum]) for infimum, supremum in strings]
