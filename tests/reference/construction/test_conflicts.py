from itertools import product
from random import Random

import pytest

import colex_order
from colex_order import definitions as plain
from colex_order.construction import conflicts, rounds, stages, waking, walks
from colex_order.encoding import encoder
from colex_order.runtime.execution import runnable
from colex_verify import generate
from colex_verify.conformance.suite import curated
from colex_verify.lemmas import Setting
from colex_verify.lemmas import recurrence as statements
from depths import assert_depths_are_the_definitions, sorted_classes
from helpers import as_plain

HOSTILE = ["conflicts", "combs", "loops", "relays", "zigzags", "tangles", "ladder", "gates"]


def tangle(chance):
    """Nearly one letter, and short edges both ways: long walks, and cycles that share states."""
    size, span, share = chance.randint(4, 22), chance.choice([2, 4, 22]), chance.random()
    labels = [0] + [chance.choice([1, 3]) if chance.random() < 0.15 else 2 for _ in range(size - 1)]
    near = [range(max(state - span, 0), min(state + span, size)) for state in range(size)]
    rows = [{max(v - chance.randint(1, 2), 0), *chance.sample(near[v], chance.random() < share)} for v in range(size)]
    return plain.NFA(labels, [[0], *map(sorted, rows[1:])])


def test_depths_are_the_definitions_under_any_budget():
    chance = Random(0)
    for nfa in [*(tangle(chance) for _ in range(300)), *list(curated().values())[::3]]:
        assert_depths_are_the_definitions(nfa)


@pytest.mark.parametrize("family", HOSTILE)
def test_depths_on_the_hostile_families(family):
    assert_depths_are_the_definitions(as_plain(generate(family, states=45)), range(0, 2_000, 400))


def test_the_index_answers_as_the_steps_do():
    chance = Random(1)
    for _ in range(60):
        classes = sorted_classes(tangle(chance))[1]
        at = stages.conflict_search(classes, stages.walk_tables(classes)).walks
        index, nodes = walks.new_index(at), range(len(at.parent))
        for node in nodes:
            walks.set_depth(at, index, node, chance.randint(1, 30))
        for one, other in product(nodes, repeat=2):
            if one >> 1 != other >> 1 and (one % 2 == other % 2 or at.rank[one] != at.rank[other]):
                assert walks.parting(at, index, one, other) == walks.parting(at, None, one, other)
            assert walks.ancestor(at, index, one, other) == walks.ancestor(at, None, one, other)
            farthest, source = walks.reach(at, index, one, other + 1, walks.EXACT)
            assert farthest == walks.reach(at, None, one, other + 1, walks.EXACT)[0]
            assert walks.ancestor(at, None, one, farthest + 1 - at.depth[source]) == source


def steps_and_rounds(family, states):
    classes = sorted_classes(as_plain(generate(family, states=states)))[1]
    search = stages.conflict_search(classes, stages.walk_tables(classes))
    count = conflicts.settle_by_index(search)
    return search.walks.steps[walks.TAKEN] / states, count


@pytest.mark.parametrize("family", HOSTILE)
def test_a_few_rounds_suffice(family):
    steps, count = steps_and_rounds(family, 600)
    assert 1 < steps < 100 and count <= 4


@pytest.mark.parametrize("family", ["loops", "relays"])
def test_values_creep_unless_they_leap(monkeypatch, family):
    monkeypatch.setattr(rounds, "leap", lambda *_: None)
    assert steps_and_rounds(family, 150)[1] > 6


def test_a_chain_of_first_rises_needs_waking(monkeypatch):
    monkeypatch.setattr(waking, "_HOPS_A_ROUND", 0)
    assert steps_and_rounds("zigzags", 150)[1] > 20


def test_a_small_input_that_spends_its_budget_is_compiled(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "auto")
    compiled = set()

    def spy(kernel, compile_it):
        compiled.update([kernel.__name__] * compile_it)
        return runnable(kernel, False)

    monkeypatch.setattr(encoder, "runnable", spy)
    colex_order.encode(generate("pangenome", states=2_000))
    assert compiled == set()
    colex_order.encode(generate("combs", states=2_000))
    assert compiled == {"settle_by_index"}


def test_the_index_must_fit_the_memory_limit(monkeypatch):
    monkeypatch.setenv("COLEX_MAX_MEMORY", str(250 * 2_000))
    with pytest.raises(colex_order.InputError, match="2,000 states with long walks need about"):
        colex_order.encode(generate("combs", states=2_000))


def test_a_depth_of_2n_minus_1_counts_as_endless(monkeypatch):
    nfa = plain.NFA([0, 1, 1, 1, 1, 1, 1, 2, 2], [[0], [1, 3], [1, 4], [5], [5, 6], [5, 7], [6, 8], [0], [7]])
    assert_depths_are_the_definitions(nfa)
    assert statements.recurrence_gives_the_depths(Setting(nfa))
    monkeypatch.setattr(statements, "inf", 17)
    assert not statements.recurrence_gives_the_depths(Setting(nfa))
