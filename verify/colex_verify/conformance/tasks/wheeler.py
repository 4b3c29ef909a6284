"""The task `wheeler`: a Wheeler order of the graph as it is stated, if there is one."""

from functools import lru_cache

import numpy as np

from colex_order import definitions as plain
from colex_order.automata.names import StateNames
from colex_order.formats.lists.fields import Longs
from colex_verify.conformance.answers.evidence import Finding
from colex_verify.conformance.answers.layouts import InOrder
from colex_verify.conformance.answers.listings import Listing
from colex_verify.conformance.tasks.task import AtScale, Source, Task, elided, loaded, permutation
from colex_verify.support.deadline import NEVER, Deadline, NoVerdict
from colex_verify.wheeler.checking import order_fault, order_flaw
from colex_verify.wheeler.decision import order_or_none
from colex_verify.wheeler.graphs import StatedGraph, graph_of, stated_graph


@lru_cache(8)
def decided_order(nfa: plain.NFA) -> list[int] | None:
    return order_or_none(graph_of(loaded(nfa)), NEVER)


def _judge(nfa: plain.NFA, answer: object) -> str | None:
    order = decided_order(nfa) if answer is None else permutation(answer, len(nfa.states), "the order, if not null,")
    if order is None:
        return None
    holds = plain.is_wheeler_order(plain.labelled_graph(nfa), order)
    fault = order_fault(graph_of(loaded(nfa)), order)
    if holds != (fault is None) or (answer is None and not holds):
        raise NoVerdict("the reference's own code disagrees with the definition of a Wheeler order")
    if answer is None:
        return f"the graph is Wheeler, in the order {elided(list(map(str, order)))}"
    return fault and fault + ("; the graph is not Wheeler" if decided_order(nfa) is None else "")


def _load(source: Source) -> StatedGraph:
    return stated_graph(source.raw())


def _solve(source: Source, deadline: Deadline) -> tuple[StateNames, Longs | None]:
    graph = _load(source)
    order = order_or_none(graph, deadline)
    return graph.names, None if order is None else np.array(order)


def _refute(graph: StatedGraph, listing: Listing, deadline: Deadline) -> Finding | None:
    if not listing.denied:
        flaw = order_flaw(graph, listing.states.astype(np.int32))
        return flaw and Finding(flaw.reason, flaw.states, [graph.triple(edge) for edge in flaw.edges])
    if order_or_none(graph, deadline) is None:
        return None
    return Finding("the graph is Wheeler; `colex answer --task wheeler` writes an order", [])


TASK = Task(
    summary="the states in a Wheeler order, or null if there is none",
    reference=lambda nfa: None if (order := decided_order(nfa)) is None else list(order),
    judge=_judge,
    at_scale=AtScale(InOrder(denial="not wheeler"), _solve, _load, _refute, certifies="this is a Wheeler order"),
)
