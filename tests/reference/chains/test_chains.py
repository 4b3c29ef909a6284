from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

from colex_order import chain_partition, encode
from colex_order import definitions as plain
from colex_order.chains import meetings, spans
from colex_order.chains.partition import class_chains, dense_chains
from colex_order.encoding.all_pairs import order_matrix, unpack
from colex_order.encoding.encoding import contents_of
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


@pytest.mark.parametrize("family", ["pangenome", "random", "wheeler", "conflicts", "combs", "cycles"])
@pytest.mark.parametrize("greedy_rounds", [0, 1, spans._GREEDY_ROUNDS])
@pytest.mark.xdist_group("encoding-kernels")
def test_the_flow_and_the_matrix_find_one_width(monkeypatch, family, greedy_rounds):
    monkeypatch.setattr(spans, "_GREEDY_ROUNDS", greedy_rounds)
    contents = contents_of(encode(generate(family, states=400)))
    (chains, antichain), size = class_chains(contents), len(contents.tables.phi)
    order = unpack(order_matrix(contents), size)
    assert len(chains) == len(antichain) == len(dense_chains(contents)[0])
    assert sorted(index for chain in chains for index in chain) == list(range(size))
    assert all(order[chain[:-1], chain[1:]].all() for chain in chains)
    assert order[np.ix_(antichain, antichain)].sum() == len(antichain)


def test_the_flow_undoes_a_poor_first_choice(monkeypatch):
    monkeypatch.setattr(spans, "_greedy_links", lambda line: np.arange(len(line.lows)) == len(line.lows) // 2)
    for family, seed in product(("one-letter", "deep-conflicts", "sparse"), range(25)):
        assert checked(FAMILIES[family](Random(seed), 25)).exact


def test_a_small_order_is_exact_even_past_the_budget(monkeypatch):
    encoding = encode(generate("random", states=200))
    width = chain_partition(encoding).upper
    monkeypatch.setattr(meetings, "MOST_PAIRS", 0)
    monkeypatch.setattr(meetings, "PAIRS_A_CLASS", 0)
    assert meetings.ordered_meetings(contents_of(encoding)) is None
    assert (chain_partition(encoding).lower, chain_partition(encoding).upper) == (width, width)


def test_command_sums_up_a_large_graph_and_says_when_it_merged(colex, tmp_path):
    colex("generate", "random", "--states", 300, "-o", graph := tmp_path / "random.json")
    summary, listed = colex("width", graph).stdout, colex("width", graph, "--chains").stdout
    assert "chain 1:" in listed and "chain 1:" not in summary and len(summary.splitlines()) == 4
    assert "300 states were merged into" in summary and "`colex wheeler`" in summary


def test_command_labels_its_answer(colex, tmp_path):
    result = reply(colex("width", PAPER, "--json"))
    assert (result["lower"], result["upper"], len(result["chains"]), len(result["antichain"])) == (3, 3, 3, 3)
    assert colex("width", PAPER).stdout.startswith("width 3 (exact)")
    colex("generate", "random", "--states", 300, "-o", tmp_path / "random.json")
    assert "(bounds)" in colex("width", tmp_path / "random.json", "--exact-up-to", 0).stdout
