"""The task `leftmost`: Forward Visit alone, on an unlabelled graph."""

from collections.abc import Sequence

from colex_order import definitions as plain
from colex_order.construction.forward_visit import leftmost_parents
from colex_order.definitions import NFA, Graph
from colex_verify.conformance.tasks.task import Task, elided, naturals
from colex_verify.support.shipped import flat, listed


def not_outermost(graph: Graph, nodes: Sequence[int], parent: list[int], where: str, kind: str) -> str | None:
    for node, source in enumerate(parent):
        if source not in graph[node]:
            return f"the parent of {node} is {source}, but {source} → {node} is no edge of {where}"
    if plain.gives_leftmost_walks(graph, nodes, parent):
        return None
    walks = (plain.parent_walk(parent, node) for node in range(len(graph)))
    walk = next(walk for walk in walks if not plain.is_leftmost_walk(graph, nodes, walk))
    own, rival = _beaten(graph, nodes, walk)
    shown = [f"the walk [{elided(list(map(str, nodes)))}]" for nodes in (own, rival)]
    return f"{shown[0]} is not {kind} in {where}: {shown[1]} meets it at {own[-1]}, from {rival[-2]}"


def _beaten(graph: Graph, nodes: Sequence[int], walk: plain.Lasso) -> tuple[list[int], list[int]]:
    """The shortest start of the walk, and another walk that joins it from an earlier node."""
    place, rivals, length = {node: index for index, node in enumerate(nodes)}, {walk.at(1): [walk.at(1)]}, 1
    while True:
        for end, rival in rivals.items():
            if place[end] < place[walk.at(length)] and walk.at(length + 1) in graph[end]:
                return list(walk.first(length + 1)), [*rival, walk.at(length + 1)]
        rivals = {source: [*rival, source] for end, rival in rivals.items() for source in graph[end]}
        length += 1


def _judge(nfa: NFA, answer: object) -> str | None:
    parent = naturals(answer, len(nfa.states), "p", len(nfa.states))
    return not_outermost(nfa.predecessors, nfa.states, parent, "the graph", "leftmost")


TASK = Task(
    summary="each node's parent on its leftmost walk, in a graph without labels",
    reference=lambda nfa: listed(leftmost_parents(flat(nfa.successors))),
    judge=_judge,
)
