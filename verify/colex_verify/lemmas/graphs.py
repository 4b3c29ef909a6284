"""The paper's statements about Forward Visit, given a graph ordered by number and the rounds of a visit."""

from collections.abc import Callable, Sequence
from graphlib import CycleError, TopologicalSorter

from colex_order import definitions as plain
from colex_order.definitions import Graph
from colex_order.definitions.forward_visit import Round


def rounds_finish_what_they_reach(graph: Graph, rounds: Sequence[Round]) -> bool:
    """Observation: after ComputeWalks, the cycle has parents, and so has every successor of a node with one."""
    return all(
        all(node in done.parent for node in done.cycle)
        and all(node in done.parent for node, sources in enumerate(graph) if not done.parent.keys().isdisjoint(sources))
        for done in rounds
    )


def left_graph_is_acyclic(graph: Graph, rounds: Sequence[Round]) -> bool:
    """Lemma: G_L has no cycle, and none of its edges enters C."""
    for done in rounds:
        sorter = TopologicalSorter[int]()
        for source, target in done.left_edges:
            sorter.add(target, source)
        try:
            sorter.prepare()
        except CycleError:
            return False
    return not any(target in done.cycle for done in rounds for _, target in done.left_edges)


def every_node_gets_a_parent(graph: Graph, rounds: Sequence[Round]) -> bool:
    """Observation: Forward Visit computes p on every node."""
    return len(rounds[-1].parent) == len(graph)


def leftmost_walks_exist(graph: Graph, rounds: Sequence[Round]) -> bool:
    """Theorem: following p from any node is a leftmost walk."""
    nodes = range(len(graph))
    parent = [rounds[-1].parent[node] for node in nodes]
    return all(plain.is_leftmost_walk(graph, nodes, plain.parent_walk(parent, node)) for node in nodes)


GRAPH_STATEMENTS: tuple[Callable[[Graph, Sequence[Round]], bool], ...] = (
    rounds_finish_what_they_reach,
    left_graph_is_acyclic,
    every_node_gets_a_parent,
    leftmost_walks_exist,
)
