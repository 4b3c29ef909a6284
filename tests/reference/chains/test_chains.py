from random import Random

import pytest
from hypothesis import given, settings

from colex_order import chain_partition, encode
from colex_order import definitions as plain
from colex_verify import generate
from colex_verify.conformance.random_cases import FAMILIES
from colex_verify.strategies import dfas, nfas
from helpers import PAPER, as_loaded, as_plain, reply


def checked(nfa, **options):
    result, order = chain_partition(encode(as_loaded(nfa)), **options), plain.cfs_order(nfa)
    chains = [list(map(int, chain)) for chain in result.chains]
    assert sorted(state for chain in chains for state in chain) == list(nfa.states)
    assert all(plain.is_chain(order, chain) for chain in chains)
    assert result.antichain and plain.is_antichain(order, list(map(int, result.antichain)))
    return result


@settings(max_examples=200)
@given(nfas(max_states=10, max_letters=2))
def test_width_is_exact_and_bounds_are_valid(nfa):
    exact, bounds = checked(nfa), checked(nfa, exact_up_to=0)
    assert bounds.lower <= exact.lower == plain.width(nfa.states, plain.cfs_order(nfa)) == exact.upper <= bounds.upper


@pytest.mark.parametrize("family", FAMILIES)
def test_larger_orders_get_a_matching_antichain(family):
    for seed in range(8):
        nfa = FAMILIES[family](Random(seed), 30 if family == "dense" else 70)
        assert checked(nfa, exact_up_to=0).upper >= checked(nfa).upper == checked(nfa).lower


@given(dfas(max_states=14))
def test_bounds_meet_on_dfas(nfa):
    assert checked(nfa, exact_up_to=0).exact


def test_bounds_meet_on_a_wheeler_graph():
    assert checked(as_plain(generate("wheeler", states=300)), exact_up_to=0).upper == 1


def test_command_labels_its_answer(colex, tmp_path):
    result = reply(colex("width", PAPER, "--json"))
    assert (result["lower"], result["upper"], len(result["chains"]), len(result["antichain"])) == (3, 3, 3, 3)
    assert colex("width", PAPER).stdout.startswith("width 3 (exact)")
    colex("generate", "random", "--states", 300, "-o", tmp_path / "random.json")
    assert "(bounds)" in colex("width", tmp_path / "random.json", "--exact-up-to", 0).stdout
