from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import colex_order
from colex_order import definitions as plain
from colex_order.definitions.forward_visit import forward_visit_rounds
from colex_verify.lemmas import GRAPH_STATEMENTS, STATEMENTS, Setting
from colex_verify.strategies import forward_stable_nfas
from helpers import PAPER, as_plain

EXAMPLE = as_plain(colex_order.load(PAPER))


@st.composite
def settings(draw):
    """An automaton along any of its extensions."""
    nfa = draw(forward_stable_nfas(max_states=8, max_letters=2))
    order, left, extension = plain.maximum_colex_order(nfa), list(nfa.states), []
    while left:
        extension.append(draw(st.sampled_from([v for v in left if sum((u, v) in order for u in left) == 1])))
        left.remove(extension[-1])
    return Setting(plain.renumbered(nfa, extension))


graphs = st.integers(1, 7).flatmap(
    lambda n: st.lists(st.lists(st.integers(0, n - 1), min_size=1, unique=True), min_size=n, max_size=n)
)


@pytest.mark.parametrize("statement", STATEMENTS)
@given(at=settings())
def test_statement_holds(statement, at):
    assert statement(at)


@pytest.mark.parametrize("statement", GRAPH_STATEMENTS)
@given(graph=graphs)
def test_graph_statement_holds(statement, graph):
    assert statement(graph, forward_visit_rounds(graph, range(len(graph))))


def spoilt(**values):
    at = Setting(EXAMPLE)
    vars(at).update(values)
    return at


def test_each_statement_fails_on_a_planted_fault(monkeypatch):
    true, states = Setting(EXAMPLE), EXAMPLE.states
    late = plain.Lasso([1] * 30, [0])
    faults = [
        spoilt(order={(u, v) for u in states for v in states if u <= v}),
        spoilt(order={(u, u) for u in states}),
        spoilt(preceding={pair: {pair} for pair in true.preceding} | {(9, 10): {(9, 10), (2, 6)}, (2, 6): {(1, 5)}}),
        spoilt(inf_walks=true.sup_walks),
    ]
    missed = {statement for statement in STATEMENTS if all(map(statement, faults))}
    assert all(statement(true) for statement in STATEMENTS)
    monkeypatch.setattr(plain, "inf_conflicts", lambda *_: {3})
    monkeypatch.setattr(plain, "forward_visit", lambda graph, _: [0] * len(graph))
    others = spoilt(suprema=[late] * 13, infima=[plain.Lasso([], [1])] * 13)
    assert [statement.__name__ for statement in missed if statement(others)] == []


def test_each_graph_statement_fails_on_a_planted_fault():
    graph = [[2], [0, 2], [0], [0, 1]]
    (done,) = forward_visit_rounds(graph, range(4))
    finish, acyclic, complete, leftmost = GRAPH_STATEMENTS
    partial = [replace(done, parent={0: 2, 2: 0})]
    assert not finish(graph, partial) and not complete(graph, partial)
    assert not any(acyclic(graph, [replace(done, left_edges=edges)]) for edges in ({(1, 3), (3, 1)}, {(1, 0)}))
    assert not leftmost(graph, forward_visit_rounds(graph, range(4), as_printed=True))
