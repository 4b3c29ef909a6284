"""The slow checks for the smallest automata: the plain definitions, Z3, and the paper's statements."""

import threading
from collections.abc import Iterator

import z3

from colex_order import definitions as plain
from colex_order.construction.tables import Tables
from colex_order.definitions import NFA, Graph
from colex_order.definitions.forward_visit import forward_visit_rounds
from colex_order.definitions.partitions import numbered
from colex_order.encoding.query import decide, holds
from colex_verify.certification.by_matrix import z3_queries
from colex_verify.certification.quotients import quotient_by
from colex_verify.lemmas import GRAPH_STATEMENTS, STATEMENTS, Setting
from colex_verify.smt.solving import first_satisfiable
from colex_verify.support.shipped import encoded, listed

_per_thread = threading.local()


def failed_checks(nfa: NFA) -> Iterator[str]:
    """The names of the checks that fail. Only the first is sure to be meaningful."""
    shipped = encoded(nfa)
    if numbered(shipped.class_of) != plain.coarsest_forward_stable_partition(nfa):
        yield "definitions: quotient"
    at = Setting(plain.quotient(nfa, shipped.class_of))
    yield from (f"definitions: {stage}" for stage, agrees in _stages(at, shipped.tables) if not agrees)
    if not hasattr(_per_thread, "context"):
        _per_thread.context = z3.Context()
    claim = [[holds(decide(shipped.tables, u, v)) for v in at.nfa.states] for u in at.nfa.states]
    queries = z3_queries(
        nfa.labels, nfa.predecessors, quotient_by(nfa.labels, nfa.predecessors, shipped.class_of), claim
    )
    if query := first_satisfiable(queries, _per_thread.context):
        yield f"z3: {query.name}"
    yield from (f"lemma: {statement.__name__}" for statement in STATEMENTS if not statement(at))
    for graph in (at.inf_graph, at.sup_graph):
        yield from failed_graph_checks(graph)


def failed_graph_checks(graph: Graph) -> Iterator[str]:
    rounds = forward_visit_rounds(graph, range(len(graph)))
    return (f"lemma: {statement.__name__}" for statement in GRAPH_STATEMENTS if not statement(graph, rounds))


def _stages(at: Setting, tables: Tables) -> Iterator[tuple[str, bool]]:
    nfa, states = at.nfa, at.nfa.states
    yield "extension", plain.is_colex_extension(nfa, at.order, states)
    strings = sorted({*at.infima, *at.suprema})
    yield "ranks", listed(tables.inf_rank) + listed(tables.sup_rank) == list(map(strings.index, at.infima + at.suprema))
    inf_parent, sup_parent = listed(tables.inf_parent), listed(tables.sup_parent)
    yield "walks", plain.gives_leftmost_walks(at.inf_graph, states, inf_parent)
    yield "walks", plain.gives_leftmost_walks(at.sup_graph, states[::-1], sup_parent)
    lows, highs = ([plain.parent_walk(parent, state) for state in states] for parent in (inf_parent, sup_parent))
    yield "conflicts", listed(tables.phi) == [plain.phi(nfa, at.order, walk) for walk in lows]
    yield "conflicts", listed(tables.gamma) == [plain.gamma(nfa, at.order, walk) for walk in highs]
    for u in states:
        for v in states:
            case, answer = plain.decision_tree(nfa, at.order, states, highs[u], lows[v])
            yield "query", "abcdef?"[decide(tables, u, v)] == case and answer == ((u, v) in at.order)
