"""Checks a reason against the graph and the definition. It shares nothing with the code that finds reasons."""

from collections.abc import Iterator
from itertools import chain, combinations, pairwise

import numpy as np

from colex_verify.smt.solving import Query, true_atoms
from colex_verify.support.deadline import NEVER, Deadline
from colex_verify.wheeler.graphs import StatedGraph
from colex_verify.wheeler.reasons import Incomparable, Reason, TwoLetters, Unorderable, Walks


def reason_holds(graph: StatedGraph, reason: Reason, deadline: Deadline = NEVER) -> bool:
    """Whether the reason shows that the graph has no Wheeler order."""
    match reason:
        case TwoLetters(first, second):
            return bool(graph.targets[first] == graph.targets[second] and graph.labels[first] != graph.labels[second])
        case Incomparable(one_way, other_way):
            return _all_force(graph, [one_way, other_way]) and one_way[0] == other_way[0][::-1]
        case Unorderable(_, given):
            return _all_force(graph, given) and true_atoms(_orderable(graph, reason), deadline) is None


def _all_force(graph: StatedGraph, all_walks: list[Walks]) -> bool:
    entering: dict[int, set[tuple[int, int]]] = {state: set() for walks in all_walks for state in chain(*walks)}
    edges = np.isin(graph.targets, list(entering))
    columns = (column[edges].tolist() for column in (graph.sources, graph.labels, graph.targets))
    for source, label, target in zip(*columns, strict=True):
        entering[target].add((source, label))
    return all(walks and _force(entering, walks) for walks in all_walks)


def _force(entering: dict[int, set[tuple[int, int]]], walks: Walks) -> bool:
    """If x is before y, and one letter leads from them to distinct u and v, then u is before v."""

    def letters(state: int, source: int | None = None) -> set[int]:
        return {label for origin, label in entering[state] if source in (None, origin)}

    first, second = walks[-1]
    ends_in_order = min(letters(first), default=-1) < max(letters(second), default=-1)
    return ends_in_order and all(u != v and letters(u, x) & letters(v, y) for (u, v), (x, y) in pairwise(walks))


def _orderable(graph: StatedGraph, reason: Unorderable) -> Query:
    """Every Wheeler order, as the place of each state, satisfies this."""
    edges = list(chain(*reason.groups))
    given = [walks[0] for walks in reason.given]
    states = {*graph.sources[edges].tolist(), *graph.targets[edges].tolist(), *chain(*given)}
    facts = [f"(< p{u} p{v})" for u, v in given] + list(_no_crossing(graph, reason.groups))
    lines = [f"(declare-const p{state} Int)" for state in sorted(states)] + [f"(assert {fact})" for fact in facts]
    return Query("edges", "the edges cannot be ordered", "QF_IDL", "\n".join(lines))


def _no_crossing(graph: StatedGraph, groups: list[list[int]]) -> Iterator[str]:
    for group in groups:
        edges = zip(*(column[group].tolist() for column in (graph.sources, graph.labels, graph.targets)), strict=True)
        for (u, a, v), (x, b, y) in combinations(edges, 2):
            if a == b and u != x and v != y:
                yield f"(or (and (< p{u} p{x}) (< p{v} p{y})) (and (< p{x} p{u}) (< p{y} p{v})))"
