import subprocess
import sys
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from colex_order import definitions as plain
from colex_order.definitions import NFA, Lasso
from colex_order.definitions.relations import partial_orders
from colex_verify.strategies import nfas

lassos = st.builds(Lasso, st.lists(st.integers(0, 1), max_size=4), st.lists(st.integers(0, 1), min_size=1, max_size=5))


def test_needs_only_the_standard_library():
    code = "import sys, colex_order.definitions; print(sorted({'numpy', 'numba', 'z3', 'click'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


@pytest.mark.parametrize("arguments", [([0, 1], [[0]]), ([0, 1], [[0], []]), ([0, 1], [[0], [2]]), ([0], [[-1]])])
def test_refuses_what_is_no_automaton(arguments):
    with pytest.raises(ValueError, match="state"):
        NFA(*arguments)


@pytest.mark.parametrize("nfa", [NFA([0, 1], [[0], [1]]), NFA([0, 1], [[0, 1], [0]]), NFA([0, 0], [[0], [0]])])
def test_assumptions_can_fail(nfa):
    assert not plain.satisfies_assumptions(nfa)


def test_counts_partial_orders():
    assert [len(list(partial_orders(size))) for size in range(1, 5)] == [1, 3, 19, 219]


def test_each_axiom_can_fail():
    nfa, diagonal = NFA([0, 1, 1, 1], [[0], [0], [1], [2]]), {(u, u) for u in range(4)}
    assert plain.is_colex_order(nfa, diagonal | {(0, 1), (1, 2), (0, 2)})
    assert not plain.is_colex_order(nfa, diagonal | {(0, 1), (1, 2)})
    assert not plain.respects_labels(nfa, {(1, 0)})
    assert not plain.propagates_backward(nfa, diagonal | {(2, 3)})


@given(lassos, lassos, st.integers(1, 12))
def test_lassos_behave_as_their_unrolling(first, second, position):
    assert (first == second) == (first.first(60) == second.first(60))
    assert (first < second) == (first.first(60) < second.first(60))
    assert first.from_position(position).first(20) == tuple(first.at(position + i) for i in range(20))


@given(nfas(max_states=4))
def test_coarsest_partition_is_coarser_than_every_stable_one(nfa):
    coarsest = plain.coarsest_forward_stable_partition(nfa)
    assert plain.is_forward_stable_partition(nfa, coarsest) and plain.is_forward_stable(plain.quotient(nfa, coarsest))
    for blocks in product(nfa.states, repeat=len(nfa.states)):
        if plain.is_forward_stable_partition(nfa, blocks):
            assert len(set(zip(blocks, coarsest, strict=True))) == len(set(blocks))


@given(nfas(max_states=4))
def test_extremes_match_all_walks(nfa):
    for u in nfa.states:
        walks = list(plain.walks_to(nfa.predecessors, u, 7))
        strings = [tuple(nfa.labels[state] for state in walk) for walk in walks]
        for best, string, graph in (
            (min, plain.infimum_string, plain.infimum_graph),
            (max, plain.supremum_string, plain.supremum_graph),
        ):
            assert string(nfa, u).first(7) == (extreme := best(strings))
            assert set(graph(nfa)[u]) == {
                walk[1] for walk, spelt in zip(walks, strings, strict=True) if spelt == extreme
            }


@given(nfas(max_states=3), st.randoms(use_true_random=False))
def test_leftmost_decision_matches_all_rivals(nfa, chance):
    graph, parent = nfa.predecessors, [chance.choice(sources) for sources in nfa.predecessors]
    verdicts = []
    for node in nfa.states:
        own = plain.parent_walk(parent, node)
        beaten = any(
            rival[j - 1] == own.at(j) and rival[j - 2] < own.at(j - 1)
            for rival in plain.walks_to(graph, node, 8)
            for j in range(2, 9)
        )
        verdicts.append(plain.is_leftmost_walk(graph, nfa.states, own))
        assert verdicts[-1] != beaten
    assert plain.gives_leftmost_walks(graph, nfa.states, parent) == all(verdicts)
