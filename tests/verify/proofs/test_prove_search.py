from itertools import product

import pytest

from colex_order import definitions as plain
from colex_order.definitions import ranges
from colex_verify import generate
from colex_verify.proofs.every_size import guard
from colex_verify.proofs.search import prove_search, search_model, search_models
from colex_verify.smt.every_size.kernel import BrokenStep, Kernel
from colex_verify.smt.every_size.search import axioms
from colex_verify.smt.every_size.search.range_lemmas import prove_range_lemmas
from colex_verify.smt.every_size.search.string_lemmas import prove_string_lemmas
from colex_verify.support.deadline import NEVER, NoVerdict
from helpers import as_plain
from planting import plant

RANDOM = [as_plain(generate("random", states=7, seed=seed)) for seed in range(6)]


@pytest.fixture(scope="module")
def statements():
    prove_search(proof := Kernel())
    return {each.name: each for each in proof.statements}


def test_the_theorems_rest_on_definitions_and_on_what_the_ranks_are(statements):
    given = {name for name, each in statements.items() if each.kind != "theorem"}
    assert statements["search_count"].rests_on == given
    assert statements["search_exact"].rests_on == given - {"search_charge"}
    of_ends = {f"search_{end}_{what}" for end in ("inf", "sup") for what in ("label", "parent", "extreme")}
    hypotheses = {name for name in given if statements[name].kind != "definition"}
    assert hypotheses == {"search_rest", "search_sorted", *of_ends}


def test_axioms_and_theorems_are_true_of_automata(statements):
    guard(list(statements.values()), [search_models()], NEVER)
    for model in (*search_models(), *(search_model(nfa, nfa.labels[1:4]) for nfa in RANDOM)):
        assert [name for name, each in statements.items() if not model.satisfies(each)] == []


def test_the_plain_step_is_simulation():
    carried = 0
    for nfa in RANDOM:
        ranked = plain.ranked_strings(nfa)
        known = {(): plain.whole_range(ranked)}
        for pattern in (each for length in range(4) for each in product(range(1, 5), repeat=length)):
            found = known[pattern] = (
                plain.range_step(ranked, known[pattern[:-1]], pattern[-1]) if pattern else known[()]
            )
            assert plain.range_matches(ranked, found) == plain.pattern_ends(nfa, pattern)
            assert plain.range_count(ranked, found) == len(plain.pattern_ends(nfa, pattern))
            carried += len(found.carried)
    assert carried > 0


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("lcp(end, last)) < length", "lcp(end, last)) <= length"),
        ("lcp(end, last)) < length", "lcp(end, last)) < length - 1"),
        ("maximum(lcp(first, end), lcp(end, last))", "lcp(first, end)"),
        ("maximum(lcp(first, end), lcp(end, last))", "lcp(end, last)"),
        ("is_item & in_range(length, end)", "is_item"),
        ("(first < end) & (end < last)", "(first + 1 < end) & (end < last)"),
        ("carried(k - 1, w) | ", ""),
        (" | _is_entered(k - 1, inf(w), x)", ""),
        (" | _is_entered(k - 1, sup(w), x)", ""),
        ("(k > 0) & equal(label(x), pattern(k)) & edge(w, x)", "(k > 0) & edge(w, x)"),
        ('("high", high, ranks)', '("high", high, ranks - 1)'),
        ("bound(k - 1)))", "bound(k - 1) + 1))"),
        ("lcp(charge(x) - 1, charge(x)) <= lcp(j - 1, j)", "lcp(charge(x) - 1, charge(x)) >= lcp(j - 1, j)"),
        ("(inf(x) < boundary)", "(inf(x) <= boundary)"),
    ],
)
def test_a_fault_in_the_step_breaks_the_proof(edited, changed_steps_only, right, wrong):
    edited(axioms, right, wrong).state_search_axioms(proof := Kernel())
    prove_string_lemmas(proof)
    with pytest.raises(BrokenStep):
        prove_range_lemmas(proof)


@pytest.mark.parametrize(
    ("function", "right", "wrong"),
    [
        ("is_entered", "< found.length", "<= found.length"),
        ("is_entered", "< found.length", "< found.length - 1"),
        ("is_entered", "max(", "min("),
        ("is_entered", "end in found.ranks and ", ""),
        ("ranks_below", "< (letter, rest)", "<= (letter, rest)"),
        ("range_step", "source in found.carried or ", ""),
        ("range_step", "ranked.ends[source]", "ranked.ends[source][:1]"),
        ("range_step", "ranked.ends[source]", "ranked.ends[source][1:]"),
        ("charged_boundary", "min(", "max("),
    ],
)
def test_a_fault_in_the_plain_step_is_noticed(monkeypatch, statements, function, right, wrong):
    plant(monkeypatch, ranges, function, right, wrong)
    monkeypatch.setattr(plain, "range_step", ranges.range_step)
    with pytest.raises(NoVerdict, match="false of a concrete"):
        guard(list(statements.values()), [search_models()], NEVER)
