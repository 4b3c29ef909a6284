"""The power of the checker `sparse`."""

import ast
from collections import Counter
from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import pytest

import colex_order
import mutants
from colex_order import NFA, InputError, encode
from colex_order import definitions as plain
from colex_order.automata.names import NumberNames, StateNames
from colex_order.encoding.encoding import contents_of
from colex_verify import certify, generate
from colex_verify.audit import Slice
from colex_verify.certification import quadratic, sparse
from colex_verify.certification.sparse import checker, checks, running
from colex_verify.certification.sparse.evidence import budget
from colex_verify.certification.truth import certified_order, certified_ranks, check_order, check_ranks, stable_classes
from colex_verify.support.deadline import NoVerdict
from effort import EXHAUSTIVE, many
from helpers import as_loaded, as_plain


def side_by_side(labels, rows):
    """Automata of one size as one: they share the initial state, and each has letters of its own.

    A pair within one of them is preceded by the same pairs as before, so it keeps its answer.
    """
    count, size = labels.shape
    state = np.arange(size) + (size - 1) * np.arange(count)[:, None]
    state[:, 0] = 0
    automaton, target, source = np.nonzero(rows[:, 1:, None] >> np.arange(size) & 1)
    letters = np.append(0, labels[:, 1:] + (labels[:, -1].cumsum() - labels[:, -1])[:, None])
    starts = np.append(0, np.bincount(np.append(0, state[automaton, target + 1])).cumsum())
    arrays = (np.array(values, np.int32) for values in (letters, starts, np.append(0, state[automaton, source])))
    names = StateNames(NumberNames(np.arange(len(letters), dtype=np.int32)))
    return NFA(*arrays, tuple(map(str, range(letters[-1] + 1))), names, np.zeros(0, np.int32)), state


def orders_by_the_axioms(labels, rows):
    """For each automaton and state, the mask of those it is at most: all that axiom 1 allows, less what 2 forbids."""
    size = labels.shape[1]
    labels, rows = labels.T.astype(np.uint8), rows.T.astype(np.uint8)
    above = np.array([sum((labels[u] <= labels[v]).astype(np.uint8) << v for v in range(size)) for u in range(size)])
    before = None
    while not np.array_equal(before, above):
        before = above.copy()
        for u in range(size):
            allowed = np.bitwise_and.reduce([np.where(rows[u] >> a & 1, above[a], 255) for a in range(size)])
            for v in set(range(size)) - {u}:
                above[u] &= ~(((labels[u] == labels[v]) & (rows[v] & ~allowed != 0)).astype(np.uint8) << v)
    return above.T


@pytest.mark.xdist_group("encoding-kernels")
def test_it_agrees_with_the_definitions_on_the_automata_of_the_audit(monkeypatch):
    """Up to 4 states, and up to 5 under `make audit`. The checker is compiled."""
    monkeypatch.setattr(running, "worth_compiling", lambda _: True)
    automata, by_size, checked = Slice(states=many(4, 5)), {}, Counter()
    for unit in automata.units():
        for batch in automata.batches(unit, EXHAUSTIVE):
            by_size.setdefault(len(unit.labels), []).append(np.hstack([np.tile(unit.labels, (len(batch), 1)), batch]))
    for size, batches in by_size.items():
        whole = np.vstack(batches)
        for part in np.array_split(whole, 1 + len(whole) // 20_000):
            labels, rows = np.hsplit(part, 2)
            nfa, state = side_by_side(labels, rows)
            order, above = certified_order(nfa), orders_by_the_axioms(labels, rows)
            assert order.encoding.class_count == nfa.state_count
            classes = contents_of(order.encoding).class_of[state]
            found = order.holds(np.repeat(classes, size, axis=1).ravel(), np.tile(classes, size).ravel())
            assert np.array_equal(found, (above[:, :, None] >> np.arange(size) & 1).ravel())
            checked[size] += len(part)
        for labels_and_rows in whole[:: 1 + len(whole) // 200]:
            labels, rows = np.split(labels_and_rows, 2)
            nfa = plain.NFA(labels.tolist(), ([u for u in range(size) if mask >> u & 1] for mask in rows.tolist()))
            above = orders_by_the_axioms(labels[None], rows[None])[0]
            assert plain.maximum_colex_order(nfa) == {
                (u, v) for u in nfa.states for v in nfa.states if above[u] >> v & 1
            }
    assert checked == {2: 2, 3: 43, 4: 4_739} | many({}, {5: 2_150_433})


def random_automaton(chance):
    size, letters = chance.randint(3, 9), chance.randint(1, 3)
    more = ([chance.randrange(size) for _ in range(chance.choice([0, 0, 1, 2]))] for _ in range(size))
    sources = [[chance.randrange(state), *next(more)] for state in range(1, size)]
    return plain.NFA([0, *(chance.randint(1, letters) for _ in sources)], [[0], *sources])


@cache
def changed_encodings():
    """Each with its automaton, and the pairs that it answers wrongly."""
    chance, found = Random(0), []
    for _ in range(100):
        nfa = random_automaton(chance)
        loaded, order = as_loaded(nfa), plain.cfs_order(nfa)
        encoding = encode(loaded)
        for change in mutants.CHANGES:
            mutant = change(encoding, chance)
            wrong = {pair for pair, answer in mutants.answers(mutant).items() if answer != (pair in order)}
            found.append((loaded, mutant, change.__name__, wrong))
    return found


@pytest.mark.parametrize(("method", "stride"), [("sparse", 1), ("quadratic", 7), ("sampled", 7), ("z3", 29)])
def test_no_change_that_alters_an_answer_is_certified(method, stride):
    harmful, harmless = Counter(), Counter()
    for nfa, mutant, change, wrong in changed_encodings()[::stride]:
        certificate = certify(nfa, mutant, method=method, samples=300)
        if wrong:
            assert certificate.verdict == "refuted"
            u, v = map(int, certificate.refutation.pair)
            assert (u, v) in wrong or (certificate.refutation.broken == "quotient" and (v, u) in wrong)
            harmful[change] += 1
        elif certificate.verdict == "refuted":
            assert certificate.refutation.broken == "table"
            assert certificate.refutation.reason.endswith("no wrong answer was found")
            harmless["refuted"] += 1
        else:
            harmless[certificate.verdict] += 1
    assert set(harmful) == {change.__name__ for change in mutants.CHANGES}
    assert set(harmless) == {"refuted", "sampled" if method == "sampled" else "certified"}


def crafted(labels, predecessors, **changes):
    nfa = NFA.from_predecessors(labels, predecessors)
    return nfa, mutants.altered(encode(nfa), **changes)


def claimed(labels, predecessors, *, as_if):
    """The right tables of another automaton."""
    nfa, other = NFA.from_predecessors(labels, predecessors), contents_of(encode(NFA.from_predecessors(*as_if)))
    return nfa, mutants.altered(encode(nfa), class_of=other.class_of, **other.tables._asdict())


ONES = {"phi": [1] * 5, "gamma": [1] * 5}
CRAFTED = {
    # Two letters in one class.
    "keeps_its_label": lambda: claimed([0, 1, 2], [[0], [0], [0]], as_if=([0, 1, 1], [[0], [0], [0]])),
    # Two loops spell one string, which gets two ranks: state 1 would be below state 2.
    "neighbours_part": lambda: crafted([0, 1, 1], [[0], [0, 1], [1, 2]], inf_rank=[0, 1, 2], sup_rank=[0, 3, 4]),
    # No conflict is known, so every meeting pair is claimed to hold.
    "query_agrees": lambda: crafted([0, 1, 1, 1], [[0], [0, 1, 2], [1], [2]], phi=[1] * 4, gamma=[1] * 4),
    # States 3 and 4 refute each other, so the order is antisymmetric; yet they are one class.
    "check_coarsest": lambda: crafted(
        [0, 1, 2, 3, 3],
        [[0], [0], [0], [1, 2], [1, 2]],
        class_of=[0, 1, 2, 3, 4],
        inf_rank=[0, 1, 2, 3, 3],
        sup_rank=[0, 1, 2, 4, 4],
        inf_parent=[0, 0, 0, 1, 1],
        sup_parent=[0, 0, 0, 2, 2],
        **ONES,
    ),
}
# The checks on the claim. Those on the checker's own evidence are tried with its proof.
CHECKS = {
    "keeps_its_label": (checks, True),
    "transitions_are_edges": (checks, True),
    "edges_are_transitions": (checks, True),
    "parents_are_predecessors": (checks, True),
    "parents_are_extreme": (checks, True),
    "ranks_spell": (checks, True),
    "rank_increases": (checks, True),
    "neighbours_part": (checks, True),
    "numbering_follows_ranks": (checks, True),
    "check_coarsest": (checker, None),
    "query_agrees": (checks, True),
}


def passes(nfa, encoding):
    """The checker alone, without the probes that would catch a small case anyway."""
    try:
        ranks = check_ranks(encoding, stable_classes(nfa, contents_of(encoding)))
        return bool(check_order(ranks, checker.checked_pairs(ranks.classes, ranks.tables)))
    except checker.CheckFailed:
        return False


@cache
def rejected_encodings():
    return [case[:2] for case in changed_encodings() if not passes(*case[:2])]


@pytest.mark.parametrize("check", CHECKS)
def test_every_check_is_needed(monkeypatch, check):
    rejected = [CRAFTED[check]()] if check in CRAFTED else rejected_encodings()
    assert not passes(*rejected[0])
    monkeypatch.setattr(CHECKS[check][0], check, lambda *_: CHECKS[check][1])
    assert any(passes(*case) for case in rejected)


def test_an_antisymmetric_order_does_not_make_a_partition_the_coarsest():
    nfa, split = CRAFTED["check_coarsest"]()
    small, order = as_plain(nfa), {pair for pair, answer in mutants.answers(split).items() if answer}
    assert order == plain.union_of_colex_orders(small) and plain.is_colex_order(small, order)
    assert (3, 4) in plain.cfs_order(small) - order
    assert certify(nfa, split, method="sparse").refutation.broken == "quotient"


@pytest.mark.parametrize("size", [12, 90])
def test_classes_that_tie_in_rank_are_told_apart(size):
    """Each state but the first three is entered from both extremes, so only refining can part them."""
    chance = Random(size)
    for most in (1, 1, 2, 2, 3, size):
        sources = ([1, 2, *chance.sample(range(size), chance.randint(0, most))] for _ in range(size - 3))
        small = plain.NFA([0, 1, 4, *(chance.randint(2, 3) for _ in range(size - 3))], [[0], [0], [0], *sources])
        result = certify(as_loaded(small), method="sparse")
        assert result and result.classes == len(set(plain.coarsest_forward_stable_partition(small)))


def test_it_takes_only_allocators_and_runners_from_the_reference():
    imported = {
        alias.name
        for file in Path(sparse.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("colex_order")
        for alias in node.names
    }
    assert imported <= {
        "Ints",
        "scratch",
        "zeros",
        "as_array",
        "as_ints",
        "runnable",
        "worth_compiling",
        "IntArray",
        "InputError",
    }


def test_past_the_budget_other_methods_take_over_and_say_why(monkeypatch):
    nfa = generate("conflicts", states=330)
    fits = certify(nfa)
    assert (fits.verdict, fits.method, fits.reason) == ("certified", "sparse", None) and fits.meeting_pairs > 700
    monkeypatch.setattr(budget, "STEPS_AN_EDGE", 0)
    for most, cause in (("MOST_PAIRS", "there are over"), ("MOST_STEPS", "meeting pairs takes over")):
        with monkeypatch.context() as patch:
            patch.setattr(budget, most, 10)
            result = certify(nfa)
            assert (result.verdict, result.method, result.strict_pairs) == ("certified", "quadratic", fits.strict_pairs)
            assert cause in result.reason
    monkeypatch.setattr(budget, "MOST_PAIRS", 10)
    monkeypatch.setattr(quadratic, "MOST_CLASSES", 10)
    result = certify(nfa, samples=100)
    assert (result.verdict, bool(result)) == ("sampled", False) and "nor does quadratic" in result.reason
    with pytest.raises(InputError, match="too large for sparse"):
        certify(nfa, method="sparse")
    with pytest.raises(NoVerdict, match="meeting pairs"):
        certified_order(nfa)
    assert certified_ranks(nfa).class_count == fits.classes


@pytest.mark.parametrize("family", ["pangenome", "random", "wheeler", "cycles", "combs", "dense"])
def test_it_counts_the_pairs_of_the_definition(family):
    nfa = generate(family, states=25 if family == "dense" else 150)
    small = as_plain(nfa)
    quotient = plain.quotient(small, plain.coarsest_forward_stable_partition(small))
    assert certify(nfa, method="sparse").strict_pairs == len(plain.maximum_colex_order(quotient)) - len(quotient.states)


@pytest.mark.xdist_group("encoding-kernels")
def test_one_wrong_cell_of_a_real_graph_is_found(corpus):
    nfa, chance, named = colex_order.load(corpus / "odgi/chr6.C4.gfa"), Random(0), 0
    encoding = encode(nfa)
    for name in ("inf_rank", "sup_rank", "inf_parent", "sup_parent"):
        values = np.array(getattr(contents_of(encoding).tables, name))
        values[chance.randrange(len(values))] = chance.randrange(len(values))
        mutant = mutants.altered(encoding, **{name: values})
        certificate = certify(nfa, mutant)
        assert certificate.verdict == "refuted"
        if certificate.refutation.broken != "table":
            assert mutant.leq(*certificate.refutation.pair) != encoding.leq(*certificate.refutation.pair)
            named += 1
    assert named >= 1
