"""Wheeler graphs, as Gagie, Manzini and Sirén define them."""

from collections.abc import Sequence
from itertools import permutations, product
from typing import NamedTuple

from colex_order.definitions.automata import NFA


class LabelledGraph(NamedTuple):
    """The nodes 0 to `size` − 1, and edges (source, letter, target). Nothing is assumed of them."""

    size: int
    edges: Sequence[tuple[int, int, int]]


def labelled_graph(nfa: NFA) -> LabelledGraph:
    """The automaton's transitions, `#` loops aside."""
    edges = [(u, nfa.labels[v], v) for v in nfa.states for u in nfa.predecessors[v] if nfa.labels[v] > 0]
    return LabelledGraph(len(nfa.states), edges)


def is_wheeler_order(graph: LabelledGraph, order: Sequence[int]) -> bool:
    """Wheeler order: nodes that no edge enters come first, and edges' targets follow their letters, then sources."""
    if sorted(order) != list(range(graph.size)):
        return False
    place = {node: index for index, node in enumerate(order)}
    entered = {target for _, _, target in graph.edges}
    edge_pairs = list(product(graph.edges, repeat=2))
    return (
        all(place[u] < place[v] for u in set(order) - entered for v in entered)
        and all(place[v] < place[y] for (_, a, v), (_, b, y) in edge_pairs if a < b)
        and all(place[v] <= place[y] for (u, a, v), (x, b, y) in edge_pairs if a == b and place[u] < place[x])
    )


def wheeler_order(graph: LabelledGraph) -> tuple[int, ...] | None:
    """A Wheeler order, or None if the graph is not Wheeler. It takes factorial time."""
    return next((order for order in permutations(range(graph.size)) if is_wheeler_order(graph, order)), None)
