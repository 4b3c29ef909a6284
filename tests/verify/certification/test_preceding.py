from itertools import pairwise, product
from random import Random

import pytest

from colex_order import definitions as plain
from colex_verify import generate
from colex_verify.certification import preceding
from colex_verify.certification.preceding import Search, confirmed
from colex_verify.certification.quotients import quotient_by
from colex_verify.support.deadline import NoVerdict
from effort import many
from helpers import as_plain

FAMILIES = ["random", "combs", "tangles", "zigzags"]


def stable(family, states=30):
    """The plain quotient, and the same as the search reads it."""
    nfa = as_plain(generate(family, states=states))
    nfa = plain.quotient(nfa, plain.coarsest_forward_stable_partition(nfa))
    return nfa, quotient_by(nfa.labels, nfa.predecessors, nfa.states)


@pytest.mark.xdist_group("encoding-kernels")
@pytest.mark.parametrize("mode", ["never", "always"])
@pytest.mark.parametrize("family", FAMILIES)
def test_answers_are_the_definitions_whatever_is_kept_or_cut_short(monkeypatch, family, mode):
    nfa, quotient = stable(family, many(15, 30))
    monkeypatch.setenv("COLEX_COMPILE", mode)
    order, pairs = plain.maximum_colex_order(nfa), list(product(nfa.states, repeat=2))
    Random(0).shuffle(pairs)
    for most_kept in (0, 20, 10_000):
        search = Search(quotient, 100_000, most_kept)
        assert [search.holds(pair) for pair in pairs] == [pair in order for pair in pairs]
    hurried = Search(quotient, many(2, 5), 9)
    answers = [hurried.holds(pair) for pair in pairs]
    assert set(answers) == {None, False, True}
    assert all(answer in (None, pair in order) for pair, answer in zip(pairs, answers, strict=True))


@pytest.mark.parametrize("family", FAMILIES)
def test_the_evidence_shows_the_answer(family):
    nfa, quotient = stable(family, many(15, 30))

    def before(u, v):
        pairs = product(nfa.predecessors[u], nfa.predecessors[v]) if nfa.labels[u] == nfa.labels[v] else ()
        return {(x, y) for x, y in pairs if x != y and u != v}

    for pair in product(nfa.states, repeat=2):
        evidence = confirmed(quotient, pair)
        inverted = [(u, v) for u, v in evidence.pairs if nfa.labels[u] > nfa.labels[v]]
        assert evidence.pairs[0] == pair
        if evidence.holds:
            assert not inverted and all(before(*met) <= set(evidence.pairs) for met in evidence.pairs)
        else:
            assert inverted == evidence.pairs[-1:]
            assert all(earlier in before(*later) for later, earlier in pairwise(evidence.pairs))


def test_a_long_witness_gets_more_steps_and_one_too_long_no_verdict(monkeypatch):
    _, quotient = stable("path")
    monkeypatch.setattr(preceding, "_STEP_LIMITS", (2, 100))
    assert len(confirmed(quotient, (29, 28)).pairs) == 29
    monkeypatch.setattr(preceding, "_STEP_LIMITS", (2, 10))
    with pytest.raises(NoVerdict, match="too long"):
        confirmed(quotient, (29, 28))
