from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings

from colex_order import definitions as plain
from colex_order.encoding import query
from colex_verify.lemmas import Setting
from colex_verify.proofs import prove_every_size
from colex_verify.proofs.every_size import example_models, guard
from colex_verify.proofs.examples import EXAMPLES
from colex_verify.proofs.models import automaton_model, pair_model
from colex_verify.smt.every_size import kernel
from colex_verify.smt.every_size.case_lemmas import tree_case
from colex_verify.smt.every_size.kernel import BrokenStep, Kernel
from colex_verify.smt.every_size.terms import FALSE, TRUE, Symbol, equal
from colex_verify.smt.every_size.vocabulary import edge, i, j, label, le, x, y
from colex_verify.strategies import forward_stable_nfas
from colex_verify.support.deadline import NEVER, NoVerdict
from colex_verify.support.shipped import encoded, tables_of
from effort import many
from helpers import cvc5_answers, reply


def test_proved_and_rechecked_by_cvc5(colex, tmp_path, proof):
    result = reply(colex("prove", "--json", "--smt2", tmp_path))
    assert result["verdict"] == "proved"
    assert {each["kind"] for each in result["assumptions"]} == {"definition", "hypothesis", "check"}
    assert [each["name"] for each in result["audited"]] == ["outermost_walks_exist"]
    files = sorted(tmp_path.iterdir())
    assert [cvc5_answers(path) for path in files] == [["unsat"]] * len(result["theorems"])
    assert [path.read_text() for path in files] == [obligation.script() for obligation in proof.obligations]


def test_the_bound_holds_of_any_walks_that_parents_give(proof):
    hypotheses = {name for name in proof["short_difference"].rests_on if proof[name].kind != "definition"}
    assert hypotheses == {"inf_follows_parents", "sup_follows_parents"}


def test_the_proof_fails_without_any_one_check_hypothesis_or_definition(proof):
    given = [each for each in proof.statements if each.kind != "theorem"]
    results = [
        each
        for each in proof.statements
        if each.name.startswith(("shipped_", "sparse_", "search_exact", "search_count"))
    ]
    used = frozenset().union(*(each.rests_on for each in results))
    assert {each.name for each in given} == used
    assert [each.name for each in given if not proof.needs(each)] == []


@settings(max_examples=many(4, 12))
@given(listed=forward_stable_nfas(max_states=5, max_letters=2).filter(lambda nfa: len(nfa.states) > 2))
def test_axioms_and_theorems_are_true_of_random_automata(proof, listed):
    nfa = plain.quotient(listed, encoded(listed).class_of)
    at, tables = Setting(nfa), tables_of(nfa)
    pair = max(product(nfa.states, repeat=2), key=lambda pair: query.decide(tables, *pair))
    model = pair_model(automaton_model(at, tables), at, tables, *pair)
    small = [each for each in proof.statements if each.kind != "theorem" or len(each.variables) <= 3]
    assert [each.name for each in small if model.speaks_of(each) and not model.satisfies(each)] == []


def test_the_proofs_tree_is_the_tree_as_drawn():
    reached = set()
    for nfa in EXAMPLES:
        at, tables = Setting(nfa), tables_of(nfa)
        for u, v in product(nfa.states, repeat=2):
            high, low = plain.parent_walk(tables.sup_parent, u), plain.parent_walk(tables.inf_parent, v)
            parting = next((j for j in range(1, 2 * len(nfa.states)) if high.at(j) >= low.at(j)), 1)
            case = plain.decision_tree(nfa, at.order, nfa.states, high, low)[0]
            model = pair_model(automaton_model(at, tables), at, tables, u, v)
            assert "abcdef"[model.value(tree_case(j), {j: parting})] == case
            reached.add(case)
    assert reached == set("abcdef")


def test_the_resource_limit_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(kernel, "RESOURCE_LIMIT", 10)
    result = prove_every_size()
    assert result.verdict == "inconclusive" and "unknown" in result.reason


def test_guards_catch_a_false_axiom_and_an_empty_premise():
    proof = Kernel()
    total = proof.assume("total_order", "definition", "", [x, y], TRUE, le(x, y) | le(y, x))
    empty = proof.prove("empty", "", [x], label(x) < label(x), FALSE, [])
    strange = proof.assume("strange", "definition", "", [x], TRUE, Symbol("unheard_of", "Bool")(x))
    for statement, cause in ((total, "false of a concrete"), (empty, "meets the premise"), (strange, "a meaning")):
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
        (BrokenStep, lambda: proof.descend("t", "", [i], [i], TRUE, FALSE, [], [i - 1])),
        (BrokenStep, lambda: proof.descend("t", "", [i], [i], i >= 0, FALSE, [], [i])),
        (BrokenStep, lambda: proof.descend("t", "", [i, j], [i, j], (i >= 0) & (j >= 0), j > 0, [], [i + 1, j - 1])),
        (BrokenStep, lambda: proof.descend("t", "", [i, j], [i, j], i >= 0, FALSE, [], [i, j - 1])),
        (BrokenStep, lambda: proof.prove("t", "", [x], TRUE, edge(y, x), [some(x)], {y: x})),
        (ValueError, lambda: proof.prove("t", "", [x], edge(y, x), edge(y, x), [], {y: y})),
        (ValueError, lambda: proof.prove("t", "", [x], TRUE, edge(x, x) | TRUE, [], {x: x})),
        (TypeError, lambda: proof.induct("t", "", [i], i - 1, TRUE, FALSE, [])),
        (TypeError, lambda: proof.prove("t", "", [i], TRUE, TRUE, [some(i)])),
        (ValueError, lambda: proof.prove("t", "", [], TRUE, FALSE, [foreign()])),
        (ValueError, lambda: proof.prove("t", "", [], TRUE, FALSE, [replace(some, conclusion=FALSE)(x)])),
        (ValueError, lambda: proof.prove("t", "", [], TRUE, equal(x, x), [])),
        (ValueError, lambda: proof.assume("t", "theorem", "", [], TRUE, FALSE)),
        (ValueError, lambda: proof.assume("t", "assumption", "", [], TRUE, FALSE)),
        (ValueError, lambda: proof.assume("t", "definition", "", [x], TRUE, equal(x, *some(x).witnesses()))),
        (ValueError, lambda: proof.assume("some", "definition", "", [], TRUE, TRUE)),
    ):
        with pytest.raises(error):
            attempt()
    assert proof.statements == [some]
