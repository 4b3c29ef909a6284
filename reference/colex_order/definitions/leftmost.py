"""Leftmost and rightmost walks, decided exactly. `nodes` lists the nodes in their total order."""

from collections.abc import Sequence

from colex_order.definitions.automata import NFA, Graph
from colex_order.definitions.extremes import infimum_graph, is_infinite_walk, supremum_graph
from colex_order.definitions.lassos import Lasso
from colex_order.definitions.relations import closure


def is_leftmost_walk(graph: Graph, nodes: Sequence[int], walk: Lasso) -> bool:
    """Leftmost walk: wherever another walk to the same node meets it, that one comes from no earlier node.

    Walks are infinite, but only finitely many pairs (position in the lasso, node of the other walk) exist.
    """
    place = {node: index for index, node in enumerate(nodes)}
    last = len(walk.prefix) + len(walk.period)

    def one_step_back(pair: tuple[int, int]) -> list[tuple[int, int]]:
        following = pair[0] + 1 if pair[0] < last else len(walk.prefix) + 1
        return [(following, source) for source in graph[pair[1]]]

    return is_infinite_walk(graph, walk) and all(
        place[walk.at(position)] <= place[other]
        for position, other in closure([(1, walk.at(1))], one_step_back)
        if walk.at(position + 1) in graph[other]
    )


def is_rightmost_walk(graph: Graph, nodes: Sequence[int], walk: Lasso) -> bool:
    """Rightmost walk: a leftmost walk for the reversed order."""
    return is_leftmost_walk(graph, nodes[::-1], walk)


def is_left_minimal_walk(nfa: NFA, extension: Sequence[int], walk: Lasso) -> bool:
    """Left-minimal walk: a leftmost walk of the infimum graph."""
    return is_leftmost_walk(infimum_graph(nfa), extension, walk)


def is_right_maximal_walk(nfa: NFA, extension: Sequence[int], walk: Lasso) -> bool:
    """Right-maximal walk: a rightmost walk of the supremum graph."""
    return is_rightmost_walk(supremum_graph(nfa), extension, walk)


def gives_leftmost_walks(graph: Graph, nodes: Sequence[int], parent: Sequence[int]) -> bool:
    """Whether following `parent` from each node is a leftmost walk: `is_leftmost_walk` for all of them at once."""
    place = {node: index for index, node in enumerate(nodes)}
    return all(parent[node] in graph[node] for node in nodes) and all(
        place[own] <= place[other]
        for own, other in closure(
            [(node, node) for node in nodes], lambda pair: [(parent[pair[0]], source) for source in graph[pair[1]]]
        )
        if parent[own] in graph[other]
    )
