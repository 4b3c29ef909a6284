from dataclasses import replace
from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

import colex_order
from colex_order import InputError
from colex_order import definitions as plain
from colex_order.encoding.encoder import quotient_automaton
from colex_order.encoding.encoding import contents_of
from colex_order.encoding.query import decide
from colex_order.runtime import execution
from colex_order.runtime.execution import runnable
from colex_verify import certify, generate
from colex_verify.conformance.protocol import Scope
from colex_verify.conformance.random_cases import FAMILIES as RANDOM_FAMILIES
from colex_verify.conformance.suite import curated
from colex_verify.conformance.tasks import judge, reference_answer
from colex_verify.families import FAMILIES
from colex_verify.strategies import nfas
from helpers import PAPER, as_loaded, as_plain

STABLE = Scope("encoding", "forward-stable")
compiles = pytest.mark.xdist_group("encoding-kernels")


def assert_every_stage_is_right(nfa):
    for task in ("partition", "extension", "intervals", "order"):
        assert judge(task, nfa, reference_answer(task, nfa)) is None
    stable = STABLE.fitted(nfa)
    assert judge("encoding", stable, reference_answer("encoding", stable)) is None


@settings(max_examples=300)
@given(nfas(max_states=12))
def test_every_stage_matches_the_definitions(nfa):
    assert_every_stage_is_right(nfa)


@pytest.mark.parametrize("family", RANDOM_FAMILIES)
def test_every_stage_matches_on_larger_automata(family):
    for seed in range(25):
        assert_every_stage_is_right(RANDOM_FAMILIES[family](Random(seed), 10 + seed))


@pytest.mark.parametrize("family", FAMILIES)
def test_every_stage_matches_on_the_generated_families(family):
    nfa = generate(family, states=60, seed=1)
    assert nfa.state_count == 60 and nfa.fingerprint() == generate(family, states=60, seed=1).fingerprint()
    assert_every_stage_is_right(as_plain(nfa))


@compiles
def test_families_are_what_their_names_say():
    made = {family: as_plain(generate(family, states=300)) for family in FAMILIES}
    assert all(plain.is_deterministic(made[family]) for family in ("bubbles", "de-bruijn", "trie", "path", "fibonacci"))
    assert not plain.is_deterministic(as_plain(generate("pangenome", states=3000)))
    wheeler = made["wheeler"]
    assert plain.propagates_backward(wheeler, {(u, v) for u in wheeler.states for v in wheeler.states if u <= v})
    assert sum(map(len, made["dense"].predecessors)) > 0.8 * 300**2
    tables = contents_of(colex_order.encode(generate("conflicts", states=300))).tables
    assert len(set(tables.gamma.tolist())) > 40 and tables.gamma.max() == 2 * len(tables.gamma) - 1
    assert generate("random", states=50, seed=1).fingerprint() != generate("random", states=50, seed=2).fingerprint()


def test_needs_no_initial_state_and_no_reachability():
    chance = Random(0)
    for size in [2, 3, 5, 8] * 100:
        labels = [chance.randint(1, 2) for _ in range(size)]
        nfa = plain.NFA(labels, [chance.sample(range(size), chance.randint(1, 2)) for _ in range(size)])
        pairs = list(product(nfa.states, repeat=2))
        order = plain.cfs_order(nfa)
        assert colex_order.encode(as_loaded(nfa)).leq_many(pairs).tolist() == [pair in order for pair in pairs]


@given(nfas())
def test_explanations_hold_their_evidence(nfa):
    loaded, order, block = as_loaded(nfa), plain.cfs_order(nfa), plain.coarsest_forward_stable_partition(nfa)
    encoding = colex_order.encode(loaded)
    for u, v in product(nfa.states, repeat=2):
        why = encoding.explain(u, v, loaded)
        assert why.answer == ((u, v) in order) == (why.case in "acf") == (why.witness is None)
        assert bool(why.sup_walk) == (why.case in "def") and encoding.explain(u, v).witness is None
        if why.witness:
            to_u, to_v = (list(map(int, walk)) for walk in why.witness)
            high, low = ([nfa.labels[state] for state in walk] for walk in (to_u, to_v))
            assert (to_u[0], to_v[0]) == (u, v) and all(plain.is_walk(nfa.predecessors, walk) for walk in (to_u, to_v))
            assert high[:-1] == low[:-1] and high[-1] > low[-1]
            assert all(block[x] != block[y] for x, y in zip(to_u, to_v, strict=True))


@given(nfas())
def test_quotient_automaton_is_the_quotient(nfa):
    nfa = as_plain(as_loaded(nfa))
    quotient, block = quotient_automaton(as_loaded(nfa)), plain.coarsest_forward_stable_partition(nfa)
    assert as_plain(quotient) == plain.renumbered(
        plain.quotient(nfa, block), [block[int(name)] for name in quotient.names]
    )


def test_queries_refuse_bad_input():
    encoding = colex_order.encode(colex_order.load(PAPER))
    assert encoding.leq_many(np.array([[3, 5], [5, 3]])).tolist() == [True, False]
    assert encoding.leq_many([(encoding.index("4"), encoding.index("7"))], by_index=True).tolist() == [True]
    assert encoding.leq_many([]).tolist() == []
    for pairs in ([(0, 13)], [(-1, 0)], [(0.5, 1)], [(1, 2, 3)], [(2**32, 0)]):
        with pytest.raises(InputError, match="state numbers"):
            encoding.leq_many(pairs, by_index=True)
    with pytest.raises(InputError, match="no state is named '14'"):
        encoding.leq("1", "14")
    with pytest.raises(InputError, match="not the one"):
        encoding.explain("1", "2", generate("path", states=13))


def test_long_queries_turn_to_compiled_code_however_few_the_states(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "never")
    encoding, used = colex_order.encode(generate("combs", states=900)), []
    pairs = np.random.default_rng(0).integers(0, 900, (1_000, 2))
    expected = encoding.leq_many(pairs, by_index=True).tolist()
    encoding = colex_order.Encoding(replace(contents_of(encoding)))
    monkeypatch.setenv("COLEX_COMPILE", "auto")
    monkeypatch.setattr(execution, "COMPILE_AFTER_SECONDS", 0)
    monkeypatch.setattr(execution, "runnable", lambda kernel, flag, **_: used.append(flag) or runnable(kernel, flag))
    assert encoding.leq_many(pairs, by_index=True).tolist() == expected and used == [False, True]


def test_case_c_reads_no_walk():
    tables = contents_of(colex_order.encode(generate("path", states=50))).views
    assert decide(tables._replace(inf_parent=None, sup_parent=None, phi=None, gamma=None), 48, 49) == 2


@compiles
@pytest.mark.parametrize("family", FAMILIES)
def test_compiled_and_interpreted_kernels_agree(monkeypatch, tmp_path, family):
    nfa, stored = generate(family, states=100 if family == "dense" else 700), []
    pairs = np.random.default_rng(0).integers(0, nfa.state_count, (2_000, 2))
    for mode in ("never", "always"):
        monkeypatch.setenv("COLEX_COMPILE", mode)
        encoding = colex_order.encode(nfa)
        encoding.save(tmp_path / mode)
        stored.append(((tmp_path / mode).read_bytes(), encoding.leq_many(pairs).tolist()))
    assert stored[0] == stored[1]


@compiles
def test_compiled_kernels_are_right_on_the_hard_cases(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "always")
    for nfa in (nfa for nfa in curated().values() if nfa.labels[0] == 0):
        pairs, order = list(product(nfa.states, repeat=2)), plain.cfs_order(nfa)
        assert colex_order.encode(as_loaded(nfa)).leq_many(pairs).tolist() == [pair in order for pair in pairs]


@compiles
@pytest.mark.parametrize("family", ["pangenome", "random", "wheeler"])
def test_large_encodings_pass_a_sample(family):
    certificate = certify(generate(family, states=60_000), method="sampled", samples=1_500)
    assert (certificate.verdict, certificate.pairs) == ("sampled", 1_500)
    assert certificate.cases["f"] > 50
