from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings

from colex_order import definitions as plain
from colex_order.encoding import query
from colex_verify.lemmas import Setting
from colex_verify.proofs import every_size, prove_every_size
from colex_verify.proofs.every_size import build_proof, example_models, guard, shipped_source
from colex_verify.proofs.models import Model
from colex_verify.smt.every_size import kernel
from colex_verify.smt.every_size.case_lemmas import tree_case
from colex_verify.smt.every_size.kernel import BrokenStep, Kernel
from colex_verify.smt.every_size.terms import FALSE, TRUE, equal
from colex_verify.smt.every_size.vocabulary import edge, i, j, label, le, x, y
from colex_verify.strategies import forward_stable_nfas
from colex_verify.support.deadline import NEVER, NoVerdict
from colex_verify.support.shipped import encoded, tables_of
from helpers import cvc5_answers, reply


@pytest.fixture(scope="module")
def proof():
    build_proof(built := Kernel(), shipped_source())
    return built


def test_proved_and_rechecked_by_cvc5(colex, tmp_path, proof):
    result = reply(colex("prove", "--json", "--smt2", tmp_path))
    rests_on = {theorem["name"]: set(theorem["rests_on"]) for theorem in result["theorems"]}
    kinds = {each["name"]: each["kind"] for each in result["assumptions"]}
    assert result["verdict"] == "proved"
    assert [name for name, kind in kinds.items() if kind == "assumption"] == [
        "short_difference",
        "outermost_walks_exist",
    ]
    assert rests_on["shipped_query"] == kinds.keys() - {"outermost_walks_exist"}
    assert "short_difference" not in rests_on["preceding_pairs"] | rests_on["case_c"] | rests_on["case_d"]
    files = sorted(tmp_path.iterdir())
    assert [cvc5_answers(path) for path in files] == [["unsat"]] * len(rests_on)
    assert [path.read_text() for path in files] == [obligation.script() for obligation in proof.obligations]


@settings(max_examples=12)
@given(listed=forward_stable_nfas(max_states=5, max_letters=2).filter(lambda nfa: len(nfa.states) > 2))
def test_axioms_and_theorems_are_true_of_random_automata(proof, listed):
    nfa = plain.quotient(listed, encoded(listed).class_of)
    tables = tables_of(nfa)
    model = Model(
        Setting(nfa), tables, *max(product(nfa.states, repeat=2), key=lambda pair: query.decide(tables, *pair))
    )
    small = [each for each in proof.statements if each.kind != "theorem" or len(each.variables) <= 2]
    assert [each.name for each in small if not model.satisfies(each)] == []


def test_the_proofs_tree_is_the_tree_as_drawn():
    reached = set()
    for model in example_models():
        parting = next((j for j in range(1, 2 * model.size) if model.high.at(j) >= model.low.at(j)), 1)
        case = plain.decision_tree(model.at.nfa, model.at.order, model.at.nfa.states, model.high, model.low)[0]
        assert "abcdef"[model.evaluator(tree_case(j), [j])([parting])] == case
        reached.add(case)
    assert reached == set("abcdef")


def test_fails_without_the_leftmost_premise():
    with pytest.raises(BrokenStep, match="is_unbeaten"):
        build_proof(Kernel(), shipped_source(), leftmost=False)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (", tables.phi[v] + step - 1", ""),
        ("tables.gamma[u] + step - 1", "tables.gamma[u] + step"),
        ("deepest >= step", "deepest > step"),
        ("2 * len(tables.phi) - 1", "2 * len(tables.phi) - 2"),
        ("tables.sup_rank[u] <=", "tables.sup_rank[u] <"),
        ("tables.sup_parent[u]", "tables.inf_parent[u]"),
        ("return CASE_D", "return CASE_F"),
        ("(CASE_A, CASE_C, CASE_F)", "(CASE_A, CASE_C)"),
        ("    return CASE_F\n", ""),
        ("step += 1", "step += 1; print(step)"),
        ("def decide", "@cache\ndef decide"),
    ],
)
def test_editing_the_query_breaks_the_proof(old, new):
    source = shipped_source()
    edited = replace(source, decide=source.decide.replace(old, new), holds=source.holds.replace(old, new))
    assert edited != source
    with pytest.raises(NoVerdict):
        build_proof(Kernel(), edited)


def test_a_broken_proof_is_a_refutation_only_with_a_wrong_answer(monkeypatch):
    source = shipped_source()
    monkeypatch.setattr(every_size, "shipped_source", lambda: replace(source, decide=source.decide.replace(">=", ">")))
    assert prove_every_size().verdict == "inconclusive"
    monkeypatch.setattr(query, "holds", lambda case: case != query.CASE_B)
    assert prove_every_size().verdict == "refuted"


def test_the_resource_limit_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(kernel, "RESOURCE_LIMIT", 10)
    result = prove_every_size()
    assert result.verdict == "inconclusive" and "unknown" in result.reason


def test_guards_catch_a_false_axiom_and_an_empty_premise():
    proof = Kernel()
    total = proof.assume("total_order", "definition", "", [x, y], TRUE, le(x, y) | le(y, x))
    empty = proof.prove("empty", "", [x], label(x) < label(x), FALSE, [])
    for statement, cause in ((total, "false of a concrete"), (empty, "meets the premise")):
        with pytest.raises(NoVerdict, match=cause):
            guard([statement], example_models(), NEVER)


def test_the_kernel_admits_nothing_unearned():
    proof = Kernel()
    some = proof.assume("some", "hypothesis", "", [x], TRUE, edge(y, x), y)
    foreign = Kernel().assume("some", "hypothesis", "", [], TRUE, FALSE)
    for error, attempt in (
        (BrokenStep, lambda: proof.prove("t", "", [x], TRUE, edge(x, x), [some(x)])),
        (BrokenStep, lambda: proof.induct("t", "", [i], 0, TRUE, i > 0, [])),
        (BrokenStep, lambda: proof.induct("t", "", [i, j], 0, TRUE, FALSE, [], [(j,)])),
        (TypeError, lambda: proof.induct("t", "", [i], i - 1, TRUE, FALSE, [])),
        (TypeError, lambda: proof.prove("t", "", [i], TRUE, TRUE, [some(i)])),
        (ValueError, lambda: proof.prove("t", "", [], TRUE, FALSE, [foreign()])),
        (ValueError, lambda: proof.prove("t", "", [], TRUE, FALSE, [replace(some, conclusion=FALSE)(x)])),
        (ValueError, lambda: proof.prove("t", "", [], TRUE, equal(x, x), [])),
        (ValueError, lambda: proof.assume("t", "theorem", "", [], TRUE, FALSE)),
        (ValueError, lambda: proof.assume("t", "definition", "", [x], TRUE, equal(x, *some(x).witnesses()))),
        (ValueError, lambda: proof.assume("some", "definition", "", [], TRUE, TRUE)),
    ):
        with pytest.raises(error):
            attempt()
    assert proof.statements == [some]
