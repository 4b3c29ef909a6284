"""The task `lcp`, and the check of an LCP array at any size."""

from itertools import product
from random import Random

import numpy as np
import pytest

import colex_order
from colex_order import NFA
from colex_order import definitions as plain
from colex_verify import Template, answer, check, generate, judge
from colex_verify.audit import Slice
from colex_verify.conformance.lcp_check import is_lcp_array, strings_of
from colex_verify.conformance.tasks import lcp
from helpers import FIXTURES, PAPER, as_loaded, as_plain


def path(word):
    return NFA.from_transitions([(place, letter, place + 1) for place, letter in enumerate(word)], 0)


def test_a_path_has_the_lcp_array_of_its_reversed_word():
    expected = [0, 0, 1, 3, 0, 0, 2]  # of banana$
    assert plain.common_prefixes(as_plain(path("ananab"))) == answer(path("ananab"), "lcp").by_name == expected
    assert check(Template("echo 0 0 1 3 0 0 2"), task="lcp", only=as_plain(path("ananab")))


def test_only_the_true_array_passes_the_check():
    """Every array whose entries are at most 3, on automata with cycles, where an entry may rest on itself."""
    tried = 0
    for each in Slice(states=3):
        nfa, ranks, true = as_loaded(each), np.array(plain.string_ranks(each)), plain.common_prefixes(each)
        strings = strings_of(nfa.labels, nfa.starts, nfa.sources, *(3 * ranks.T))
        arrays = [[0, 0, *rest] for rest in product(range(4), repeat=len(true) - 2)]
        assert [array for array in arrays if is_lcp_array(strings, np.array(array))] == [true]
        tried += len(arrays)
    assert tried > 1_000


def test_any_automaton_and_its_stored_encoding(tmp_path):
    chance = Random(0)
    automata = [colex_order.load(file) for file in (PAPER, FIXTURES / "both.gfa", FIXTURES / "names.json")]
    for size in range(1, 40):  # with any number of initial states, and with unreachable ones
        edges = [(chance.randrange(size), chance.choice("ab"), chance.randrange(size)) for _ in range(size + 2)]
        (tmp_path / "graph.txt").write_text("".join(f"{u} {v} {letter}\n" for u, letter, v in edges))
        automata.append(colex_order.load(tmp_path / "graph.txt", format="edges", unreachable="keep"))
    for nfa in automata:
        true = plain.common_prefixes(as_plain(nfa))
        assert answer(colex_order.encode(nfa), "lcp").by_name == true and judge(nfa, true, "lcp")
        for rank in range(0, len(true), 3):
            judgement = judge(nfa, [*true[:rank], true[rank] + 1, *true[rank + 1 :]], "lcp")
            assert (judgement.verdict, judgement.line) == ("refuted", rank + 1)
        assert "number of distinct" in judge(nfa, true[:-1] or [0, 0], "lcp").reason


def test_long_prefixes_and_wide_ranges():
    assert judge(path("a" * 2_000), [0, *range(2_000)], "lcp")
    capped = judge(path("a" * 2_000), [0, *(length % 256 for length in range(2_000))], "lcp")
    assert capped.line == 258 and "prefix of 256, not 0" in capped.reason
    nfa = generate("random", states=1_500)
    assert judge(nfa, answer(nfa, "lcp"), "lcp")


@pytest.mark.parametrize("given", ["right", "wrong"])
def test_the_verdict_does_not_rest_on_the_construction(monkeypatch, given):
    monkeypatch.setattr(lcp, "_constructed", lambda _: np.array([0, 0, 5]))
    verdict = judge(path("aa"), [0, 0, 1 if given == "right" else 5], "lcp").verdict
    assert verdict == ("certified" if given == "right" else "inconclusive")
