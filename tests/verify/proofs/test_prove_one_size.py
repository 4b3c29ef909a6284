from itertools import product

import pytest
import z3

from colex_order import definitions as plain
from colex_order.encoding import query
from colex_verify.audit import Slice
from colex_verify.proofs import one_size, prove_size
from colex_verify.smt.one_size import Formula
from colex_verify.smt.solving import true_atoms
from colex_verify.support.shipped import encoded, tables_of
from effort import command, long_form, many
from helpers import cvc5_answers, reply


@pytest.mark.parametrize("states", [4, pytest.param(5, marks=long_form)])
def test_it_is_proved_and_each_case_is_reached(states):
    result = reply(command("prove", "--states", states, "--json"))
    assert result["verdict"] == "proved"
    assert [theorem["name"] for theorem in result["theorems"]] == [
        "decision_tree",
        *(f"case_{c}_reached" for c in "abcdef"),
    ]


@pytest.mark.parametrize(
    ("fault", "states"),
    [("no-phi", 4), ("no-gamma", 4), ("off-by-one", 4), pytest.param("no-leftmost", 6, marks=long_form)],
)
def test_planted_faults_are_refuted_and_replayed(fault, states):
    result = prove_size(states, fault=fault)
    assert result.verdict == "refuted" and len(result.counterexample.labels) == states


def test_fixed_to_an_automaton_the_formula_gives_what_the_code_gives():
    formula, solver, reached = Formula(4), z3.SolverFor("QF_FD"), set()
    solver.from_string(formula.query("", "", []).body)
    for listed in [nfa for nfa in Slice(states=4) if len(nfa.states) == 4][:: many(207, 23)]:
        nfa = plain.quotient(listed, encoded(listed).class_of)
        tables = tables_of(nfa)
        facts = {f"edge_{u}_{v}": u in nfa.predecessors[v] for u, v in formula.pairs}
        facts |= {f"step_{u}": nfa.labels[u] > nfa.labels[u - 1] for u in nfa.states[1:]}
        facts |= {f"inf_parent_{u}_{tables.inf_parent[u]}": True for u in nfa.states}
        facts |= {f"sup_parent_{u}_{tables.sup_parent[u]}": True for u in nfa.states}
        fixed = [z3.Bool(name) if value else z3.Not(z3.Bool(name)) for name, value in facts.items()]
        for u, v in product(nfa.states, repeat=2):
            assert solver.check(*fixed, z3.Bool(f"sup_at_1_{u}"), z3.Bool(f"inf_at_1_{v}")) == z3.sat
            model, case = solver.model(), "abcdef"[query.decide(tables, u, v)]
            assert [leaf for leaf in "abcdef" if model[z3.Bool(f"case_{leaf}")]] == [case]
            for side, depths in (("inf", tables.phi), ("sup", tables.gamma)):
                assert 1 + sum(bool(model[z3.Bool(f"{side}_depth_{u}_{i}")]) for i in range(2, 8)) == depths[u]
            reached.add(case)
    assert reached == set("abcdef")


def test_the_cases_cover_everything():
    formula = Formula(5)
    cases = [facts[len(formula.lemmas) : -1] for facts in formula.obligations() if facts[-1] == "wrong"]
    outside = [f"(not (and true {' '.join(facts)}))" for facts in cases]
    assert true_atoms(formula.query("", "", outside)) is None
    assert true_atoms(formula.query("", "", outside[1:])) is not None


def test_vacuity_and_drift_give_no_verdict(monkeypatch):
    empty = Formula(3)
    empty._premises.append("(not case_d)")
    with monkeypatch.context() as patch:
        patch.setattr(one_size, "formula_for", lambda *_: empty)
        assert "case (d) is never reached" in prove_size(3).reason
    monkeypatch.setattr(
        query, "decide", lambda tables, u, v, decide=query.decide: {5: 2}.get(case := decide(tables, u, v), case)
    )
    assert "drifted from the code" in prove_size(3).reason


def test_a_time_limit_gives_no_verdict():
    assert reply(command("prove", "--states", 5, "--timeout", 0.1, "--json", status=3))["verdict"] == "inconclusive"


def test_cvc5_rechecks_three_states(tmp_path):
    assert prove_size(3, smt2=tmp_path)
    assert [cvc5_answers(path) for path in tmp_path.iterdir()] == [["unsat"]] * 3
