import subprocess
import sys
from itertools import permutations

import pytest

from colex_order import definitions as plain
from colex_verify.audit import questions
from colex_verify.audit.questions import AuditFailure, audit, consistent_graphs, labelled_graphs, small_automata
from colex_verify.wheeler import checking, decision, forced, pairs, ties, transitivity
from planting import plant


def shape(graph):
    """The same for graphs that differ in the numbering of nodes, or by an increasing map of letters."""
    rank = {letter: index for index, letter in enumerate(sorted({letter for _, letter, _ in graph.edges}))}
    renamed = (sorted((to[u], rank[a], to[v]) for u, a, v in graph.edges) for to in permutations(range(graph.size)))
    return graph.size, tuple(min(renamed))


def test_the_enumerations_miss_nothing():
    assert len(list(labelled_graphs(2, 2, 64))) == 2**2 + 2**8
    consistent = (g for g in labelled_graphs(3, 2, 4) if len({e[1:] for e in g.edges}) == len({e[2] for e in g.edges}))
    assert set(map(shape, consistent)) == set(map(shape, consistent_graphs(3, 2, 4)))


def test_the_decision_on_small_graphs():
    assert audit(labelled_graphs(2, 2, 64), questions.check_decision).total() == 260
    assert set(audit(labelled_graphs(3, 2, 3), questions.check_decision)) == {
        *("Wheeler", "TwoLetters", "Incomparable", "Unorderable")
    }


def test_the_checker_on_all_orders_of_small_graphs():
    assert set(audit(labelled_graphs(3, 2, 3), questions.check_checker)) == {"Wheeler", "not Wheeler"}


def test_search_on_small_automata():
    assert {"width 1", "width 2"} <= set(audit(small_automata(4, 2, 4), questions.check_search))


def test_an_empty_audit_is_no_pass():
    with pytest.raises(AuditFailure, match="no case"):
        audit([], questions.check_search)


@pytest.mark.parametrize(
    ("module", "function", "right", "wrong", "user"),
    [
        (forced, "two_letters", "if len(clashes)", "if False", decision),
        (forced, "incomparable", "]] > forced", "]] >= forced", decision),
        (forced, "incomparable", "forced.latest[left]", "forced.earliest[left]", decision),
        (forced, "forced_order", "graph.labels + 1", "graph.labels", decision),
        (ties, "winding", ") < len(cycle)", ") <= len(cycle)", decision),
        (ties, "crossed_parts", "len(crossed) == 0", "True", decision),
        (pairs, "_literals", "(u != x) & (v != y)", "u != x", None),
        (pairs, "_literals", "((u < x) != (v < y))", "0", None),
    ],
)
def test_a_fault_in_the_decision_is_found(monkeypatch, module, function, right, wrong, user):
    """By the definition alone: the decision's own checks are switched off."""
    plant(monkeypatch, module, function, right, wrong, user)
    monkeypatch.setattr(questions, "decide", lambda graph: decision._unchecked(graph, decision.NEVER))
    with pytest.raises(AuditFailure):
        audit(labelled_graphs(4, 2, 3), questions.check_decision)


def test_ignoring_transitivity_is_found(monkeypatch):
    """Each letter puts one of three tied states before the next, and no two of those demands clash."""
    edges = [(0, 0, 1), (0, 0, 2), (0, 0, 3)]
    for u in (1, 2, 3):
        edges += [(0, u, 2 * u + 2), (u, u, 2 * u + 2), (u % 3 + 1, u, 2 * u + 3)]
    graph = plain.LabelledGraph(10, edges)
    assert decision.order_or_none(questions.as_stated(graph)) is None
    plant(monkeypatch, transitivity, "transitive_order", "len(wrong) == 0", "True", pairs)
    with pytest.raises(AuditFailure, match="fails its check"):
        audit([graph], questions.check_decision)


@pytest.mark.parametrize(
    ("function", "right", "wrong"),
    [
        ("_late_source", "[:1]", "[:0]"),
        ("_edges_out_of_order", "(rise < 0) |", "(rise <= 0) |"),
        ("_edges_out_of_order", " | (new_letter & (rise == 0))", ""),
        ("_edges_out_of_order", "place[graph.sources], ", ""),
        ("_edges_out_of_order", "(place[graph.targets], place", "(place"),
    ],
)
def test_a_fault_in_the_checker_is_found(monkeypatch, function, right, wrong):
    plant(monkeypatch, checking, function, right, wrong)
    with pytest.raises(AuditFailure):
        audit(labelled_graphs(3, 2, 3), questions.check_checker)


def test_the_command():
    command = [sys.executable, "-m", questions.__name__, "checker", "--states", "2"]
    assert "no failure in 260 cases" in subprocess.run(command, capture_output=True, text=True, check=True).stdout
