import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import colex_order
from colex_order import NFA, InputError
from colex_order import definitions as plain
from colex_order.search import Batch, PatternIndex, batches, index, stepping
from colex_order.search.strings import common_prefixes
from colex_verify import generate
from colex_verify.families import FAMILIES
from helpers import as_plain
from searching import answers, check_against_simulation, sampled_patterns

WORDS = [("s", "a", "p"), ("s", "b", "q"), ("p", "c", "u"), ("q", "c", "v"), ("p", "c", "w"), ("v", "a", "p")]


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_against_simulation(family, monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "never")
    nfa = generate(family, states=30 if family == "dense" else 60)
    check_against_simulation(nfa, 24)
    monkeypatch.setattr(batches, "FEW_ENDS", 0)
    check_against_simulation(nfa, 24)


@pytest.mark.parametrize("family", FAMILIES)
def test_common_prefixes_are_those_of_the_definition(family):
    nfa = generate(family, states=40)
    assert common_prefixes(nfa).tolist() == plain.common_prefixes(as_plain(nfa))


@pytest.mark.parametrize("seed", range(12))
def test_any_number_of_initial_states_and_of_letters(seed, monkeypatch):
    chance, letters = random.Random(seed), (1, 2, 40)[seed % 3]
    labels = [0] * (seed % 4) + [chance.randint(1, letters) for _ in range(20)]
    lists = [chance.sample(range(20), chance.randint(1, 3)) if label else [v] for v, label in enumerate(labels)]
    nfa = NFA.from_predecessors(labels, lists)
    monkeypatch.setattr(batches, "FEW_ENDS", seed % 2 * stepping.FEW_ENDS)
    check_against_simulation(nfa, 24)
    assert common_prefixes(nfa).tolist() == plain.common_prefixes(as_plain(nfa))


def test_an_automaton_without_transitions():
    found = PatternIndex(NFA.from_predecessors([0], [[0]]))
    assert (found.find(""), found.count("a"), found.walks(""), found.width) == (["0"], 0, [[]], 1)


def test_one_match_that_fans_out_is_not_simulated(monkeypatch):
    rails = [
        (f"{rail}.{step}" if step else "hub", "c", f"{rail}.{step + 1}") for rail in range(200) for step in range(5)
    ]
    found, carried, carry = PatternIndex(NFA.from_transitions([("s", "g", "hub"), *rails], "s")), [], stepping._carry
    monkeypatch.setenv("COLEX_COMPILE", "never")
    monkeypatch.setattr(stepping, "_carry", lambda *arguments: carried.append(arguments) or carry(*arguments))
    assert found.count("gccccc") == 200 and 0 < len(carried) < 10


@pytest.mark.xdist_group("encoding-kernels")
def test_threads_share_an_index(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "always")
    nfa = generate("random", states=2_000)
    found, patterns = PatternIndex(nfa), sampled_patterns(nfa, 300, 12)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: answers(found, patterns, 5), range(8)))
    assert results == [answers(PatternIndex(nfa), patterns, 5)] * 8


@pytest.mark.xdist_group("encoding-kernels")
def test_compiled_and_in_batches(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "always")
    monkeypatch.setattr(index, "_PATTERNS_AT_ONCE", 25)
    monkeypatch.setattr(batches, "_NUMBERS_AT_ONCE", 100)
    check_against_simulation(generate("pangenome", states=1_000))


def test_a_real_pangenome(corpus):
    check_against_simulation(colex_order.load(corpus / "odgi/DRB1-3123.gfa"), 40, 40)


def test_patterns_start_anywhere_and_list_whole_classes():
    found = PatternIndex(NFA.from_transitions(WORDS, "s"))
    assert found.find("c") == ["u", "v", "w"]
    assert found.find("cac") == found.find(["a", "c"]) == ["u", "w"]
    assert found.find("") == ["s", "p", "q", "u", "v", "w"]
    assert found.find("cc") == found.find("az") == found.find("#") == found.find("a c") == []
    assert list(found.count_many(["c", "cc", "", "bc"])) == [3, 0, 6, 1]
    assert found.count("ac") == 2
    assert list(found.find_many([])) == []


def test_one_string_is_not_a_list_of_patterns():
    with pytest.raises(InputError, match="list of patterns"):
        list(PatternIndex(NFA.from_transitions(WORDS, "s")).find_many("ac"))


def test_split_states_and_the_letter_hash():
    found = PatternIndex(NFA.from_transitions([("s", "a", "p"), ("s", "#", "p"), ("p", "b", "q")], "s"))
    assert (found.find("a"), found.find("#b")) == (["p/a"], ["q"])


@pytest.mark.parametrize(
    ("letters", "text", "expected"),
    [
        (["a", "b"], "ab", ["a", "b"]),
        (["a", ",", " "], "a, a", ["a", ",", " ", "a"]),
        (["1", "2"], "12", ["1", "2"]),
        (["1", "2"], "1,2", ["1", "2"]),
        (["1", "2", "12"], "12", ["12"]),
        (["go", "stop"], "go stop", ["go", "stop"]),
        (["go on", "stop"], "go on, stop", ["go on", "stop"]),
        (["go on", "stop"], "go on", ["go on"]),
    ],
)
def test_how_a_string_is_divided(letters, text, expected):
    nfa = NFA.from_transitions([("s", letter, number) for number, letter in enumerate(letters)], "s")
    assert PatternIndex(nfa).letters_of(text) == expected


def test_the_encoding_must_be_the_automatons():
    nfa = NFA.from_transitions(WORDS, "s")
    assert PatternIndex(nfa, colex_order.encode(nfa)).count("c") == 3
    with pytest.raises(InputError, match="not the one"):
        PatternIndex(nfa, colex_order.encode(NFA.from_transitions(WORDS[:3], "s")))


def test_walks_and_limits_by_name():
    found = PatternIndex(NFA.from_transitions(WORDS, "s"))
    assert found.walks("bcac") == [["q", "v", "p", "u"], ["q", "v", "p", "w"]]
    assert list(found.walks_many(["cc", "b", "c"], limit=0)) == [[], [], []]
    assert [len(states) for states in found.find_many(["c", "b", "cc"], limit=2)] == [2, 1, 0]
    assert found.walks("b", limit=10**30) == [["q"]]
    with pytest.raises(InputError, match="negative"):
        found.walks("c", limit=-1)


def test_an_index_that_might_not_fit_is_refused(monkeypatch):
    nfa = generate("dense", states=100)
    monkeypatch.setenv("COLEX_MAX_MEMORY", "700000")
    with pytest.raises(InputError, match="indexing 100 states"):
        PatternIndex(nfa)


def test_walks_that_do_not_fit_are_refused(monkeypatch):
    found = PatternIndex(generate("path", states=400))
    monkeypatch.setenv("COLEX_MAX_MEMORY", "100000")
    with pytest.raises(InputError, match="walks of a pattern need about"):
        found.walks("a" * 200)
    assert found.walks("a" * 200, limit=1) == [[str(state) for state in range(1, 201)]]


@pytest.mark.parametrize(
    ("starts", "labels"), [([], []), ([0, 3], [1, 1]), ([-1, 1], [1]), ([0, 2, 1], [1, 1]), ([[0, 1]], [1])]
)
def test_a_malformed_batch_is_refused(starts, labels):
    found = PatternIndex(NFA.from_transitions(WORDS, "s"))
    with pytest.raises(InputError, match="batch"):
        found.count_batch(Batch(np.array(starts, np.int32), np.array(labels, np.int32)))


def test_labels_that_are_no_letters_match_nothing():
    found = PatternIndex(NFA.from_transitions(WORDS, "s"))
    assert list(found.find_labels([[0], [-1], [4], [2**31 - 1], [2, -(2**31)], [2]])) == [[], [], [], [], [], [2]]


def test_the_width_is_found_only_when_asked_for(monkeypatch):
    nfa = generate("random", states=30)
    encoding = colex_order.encode(nfa)
    assert PatternIndex(nfa).width == colex_order.chain_partition(encoding).upper > 1
    monkeypatch.setattr(index, "encode", None)
    assert PatternIndex(nfa).count("a") > 0 and PatternIndex(nfa, encoding).width > 1


def test_an_index_can_be_sent_to_another_process():
    found = PatternIndex(NFA.from_transitions(WORDS, "s"))
    assert found.walks("ac") == pickle.loads(pickle.dumps(found)).walks("ac") != []
