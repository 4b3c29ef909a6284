"""`refuted` needs a witness that the automaton bears out."""

from dataclasses import replace
from itertools import pairwise, product
from random import Random

import numpy as np
import pytest

import colex_order
import mutants
from colex_order import NFA, Encoding, InputError, encode
from colex_order import definitions as plain
from colex_order.automata.names import TextNames
from colex_order.encoding.encoding import contents_of
from colex_verify import answer, certify, generate, judge
from colex_verify.certification import METHODS, quadratic, truth
from colex_verify.certification.replay import pairs
from colex_verify.certification.sparse import checker, checks
from colex_verify.support.deadline import NoVerdict
from helpers import PAPER, as_plain

EXAMPLE = colex_order.load(PAPER)
ENCODING = encode(EXAMPLE)
TABLES = contents_of(ENCODING).tables


@pytest.mark.parametrize("breadth_first", [(), (10_000,)], ids=["by ranks", "plain"])
@pytest.mark.parametrize("family", ["random", "combs", "tangles", "zigzags", "copies", "hub"])
def test_a_replayed_pair_is_the_definitions(monkeypatch, family, breadth_first):
    monkeypatch.setattr(pairs, "_BREADTH_FIRST_STEPS", breadth_first)
    nfa = generate(family, states=18)
    small, contents = as_plain(nfa), contents_of(encode(nfa))
    order, replay, class_of = plain.cfs_order(small), pairs.Replay(nfa, contents), contents.class_of
    for pair in product(small.states, repeat=2):
        found = replay.evidence(pair)
        assert found.holds == (pair in order) == replay.all_hold(*class_of[np.array([pair]).T])
        if not found.holds:
            assert found.pairs[0] == pair and nfa.labels[found.pairs[-1][0]] > nfa.labels[found.pairs[-1][1]]
            for (u, v), (x, y) in pairwise(found.pairs):
                assert nfa.labels[u] == nfa.labels[v] and class_of[u] != class_of[v]
                assert x in small.predecessors[u] and y in small.predecessors[v]


def test_a_replay_that_is_too_long_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(pairs, "_BREADTH_FIRST_STEPS", ())
    monkeypatch.setattr(pairs, "_MOST_STEPS", 1)
    wrong = mutants.altered(ENCODING, phi=[1] * 13, gamma=[1] * 13)
    assert "too long" in certify(EXAMPLE, wrong, method="sparse").reason


def changed(name, at, value):
    values = np.array(getattr(TABLES, name))
    values[at] = value
    return {name: values}


def shifted(first, by):
    ranks = (np.array(TABLES.inf_rank), np.array(TABLES.sup_rank))
    return dict(zip(("inf_rank", "sup_rank"), (rank + by * (rank >= first) for rank in ranks), strict=True))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (changed("phi", 3, -1), "is -1, which is out of range"),
        (changed("inf_parent", 12, 12), "which holds none of its predecessors"),
        (changed("sup_parent", 1, TABLES.inf_parent[1]), "is not a predecessor of extreme sup_rank"),
        (changed("inf_rank", 0, 1), "compare otherwise"),
        (shifted(3, 1), "is 4, but no string has the rank before"),
    ],
)
def test_a_wrong_table_is_shown_by_its_cell(monkeypatch, change, reason):
    """Even if `encode` itself is wrong, so that there is no reference to compare with."""
    wrong = mutants.altered(ENCODING, **change)
    monkeypatch.setattr(truth, "encode", lambda _: wrong)
    refutation = certify(EXAMPLE, wrong).refutation
    assert refutation.broken == "table" and reason in refutation.reason
    assert f" of {refutation.pair[0]} is " in refutation.reason


def test_two_ranks_for_one_string_and_a_class_out_of_turn_are_shown(monkeypatch):
    loops = NFA.from_predecessors([0, 1, 1], [[0], [0, 1], [1, 2]])
    for nfa, wrong, reason in (
        (loops, mutants.altered(encode(loops), inf_rank=[0, 1, 2], sup_rank=[0, 3, 4]), "the two strings are equal"),
        (EXAMPLE, mutants.rearranged(ENCODING, *[[1, 0, *range(2, 13)]] * 2), "2 is numbered before 1"),
    ):
        monkeypatch.setattr(truth, "encode", lambda _, wrong=wrong: wrong)
        assert reason in certify(nfa, wrong).refutation.reason


def test_a_partition_that_is_too_fine_is_shown_without_a_reference(monkeypatch):
    nfa = NFA.from_predecessors([0, 1, 1], [[0], [0], [0]])
    wrong = mutants.split_class(encode(nfa), Random(0))
    monkeypatch.setattr(truth, "encode", lambda _: wrong)
    assert certify(nfa, wrong).refutation.reason == "the coarsest forward-stable partition joins 1 and 2"


@pytest.mark.parametrize("method", METHODS)
def test_a_name_that_is_stored_twice_is_refuted(tmp_path, method):
    """The second belongs to a state that was dropped, and only the first sixteen look-ups find the first."""
    chain = [(f"s{at}", "a", f"s{at + 1}") for at in range(30)]
    nfa = NFA.from_transitions([("lost", "a", "s1"), *chain], "s0")
    contents = contents_of(encode(nfa))
    table = TextNames.of(["s25" if name == "lost" else name for name in contents.names.table])
    Encoding(replace(contents, names=replace(contents.names, table=table))).save(file := tmp_path / "twice.colex")
    with pytest.raises(InputError, match="dropped"):
        Encoding.load(file).leq("s25", "s26")
    refutation = certify(nfa, Encoding.load(file), method=method).refutation
    assert refutation.pair == ("s25", "s25") and "holds s25 more than once" in refutation.reason


def test_an_algorithm_that_errs_refutes_nothing(monkeypatch):
    order = plain.cfs_order(as_plain(EXAMPLE))
    monkeypatch.setenv("COLEX_COMPILE", "never")
    monkeypatch.setattr(quadratic, "refute_rows", lambda *_: None)
    for claim in (None, [(EXAMPLE.names[u], EXAMPLE.names[v]) for u, v in order]):
        assert "no witness confirms it" in certify(EXAMPLE, claim, method="quadratic").reason


@pytest.mark.parametrize("task", ["intervals", "partition", "extension", "chains"])
def test_judge_refutes_no_right_answer_even_if_every_check_passes_a_wrong_reference(monkeypatch, task):
    chance, results = Random(0), []
    monkeypatch.setattr(checker, "_require", lambda *_: None)
    for nfa in (EXAMPLE, generate("random", states=9), generate("trie", states=9)):
        right, encoding = answer(nfa, task).by_name, encode(nfa)
        for change in [mutants.swapped_neighbours, mutants.merged_neighbours, mutants.swapped_ranks, mutants.cell] * 3:
            wrong = change(encoding, chance)
            monkeypatch.setattr(truth, "encode", lambda _, wrong=wrong: wrong)
            results.append(judge(nfa, right, task))
    assert "refuted" not in {result.verdict for result in results}
    assert any("replayed" in result.reason or "no witness" in result.reason for result in results)


@pytest.mark.parametrize("task", ["extension", "chains"])
@pytest.mark.parametrize("holds", [0, 1])
def test_judge_refutes_no_right_answer_even_if_wrong_meeting_pairs_pass(monkeypatch, task, holds):
    def forged(*given, checked_pairs=checker.checked_pairs):
        found = checked_pairs(*given)
        return found._replace(dropped=np.full(len(found.lows), 1 - holds, np.int32))

    monkeypatch.setattr(checker, "checked_pairs", forged)
    monkeypatch.setattr(checks, "query_agrees", lambda *_: True)
    monkeypatch.setenv("COLEX_COMPILE", "never")
    for nfa in (EXAMPLE, *(generate("random", states=12, seed=seed) for seed in range(10))):
        assert judge(nfa, answer(nfa, task).by_name, task).verdict != "refuted"


def test_a_replay_takes_no_wrong_ranks_or_partition():
    for change in (
        changed("sup_rank", 5, TABLES.sup_rank[5] + 1),
        {"class_of": np.minimum(contents_of(ENCODING).class_of, 11)},
    ):
        with pytest.raises(NoVerdict, match="replayed"):
            pairs.Replay(EXAMPLE, contents_of(mutants.altered(ENCODING, **change)))
