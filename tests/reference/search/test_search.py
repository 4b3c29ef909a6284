import random

import pytest

import colex_order
from colex_order import NFA, InputError
from colex_order import definitions as plain
from colex_order.search import PatternIndex, batches, index
from colex_verify import generate
from colex_verify.families import FAMILIES
from helpers import as_plain

WORDS = [("s", "a", "p"), ("s", "b", "q"), ("p", "c", "u"), ("q", "c", "v"), ("p", "c", "w"), ("v", "a", "p")]


def sampled_patterns(nfa, count, longest):
    """The labels of random walks, every third with one changed."""
    chance, patterns = random.Random(0), []
    for number in range(count):
        state, labels = chance.randrange(nfa.state_count), []
        while nfa.labels[state] > 0 and len(labels) <= number % longest:
            labels.insert(0, int(nfa.labels[state]))
            state = chance.choice(nfa.predecessors(state))
        if labels and number % 3 == 0:
            labels[chance.randrange(len(labels))] = chance.randrange(1, len(nfa.letters))
        patterns.append(labels)
    return patterns


def check_against_simulation(nfa, count=60, longest=12):
    patterns, definition = sampled_patterns(nfa, count, longest), as_plain(nfa)
    expected = [sorted(plain.pattern_ends(definition, pattern)) for pattern in patterns]
    assert list(PatternIndex(nfa).find_labels(patterns)) == expected
    assert any(expected)


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_against_simulation(family, monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "never")
    check_against_simulation(generate(family, states=60))


def test_compiled_and_in_batches(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "always")
    monkeypatch.setattr(index, "_PATTERNS_AT_ONCE", 25)
    monkeypatch.setattr(batches, "_NUMBERS_AT_ONCE", 100)
    check_against_simulation(generate("pangenome", states=1_000))


def test_a_real_pangenome(corpus):
    check_against_simulation(colex_order.load(corpus / "odgi/DRB1-3123.gfa"), 100, 40)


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
