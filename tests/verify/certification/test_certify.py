import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import colex_order
from colex_order import NFA, Encoding, InputError
from colex_order import definitions as plain
from colex_order.definitions.partitions import numbered
from colex_order.encoding.encoding import contents_of
from colex_verify import certify, generate
from colex_verify.certification import METHODS, by_matrix, sampling
from colex_verify.certification.sparse.evidence.splits import refinement
from colex_verify.certification.sparse.records import Lists
from colex_verify.smt import one_automaton, solving
from colex_verify.strategies import forward_stable_nfas, nfas
from effort import command, many
from helpers import PAPER, as_loaded, cvc5_answers, order_by_name, reply

EXAMPLE = colex_order.load(PAPER)
ORDER = order_by_name(EXAMPLE)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=many(10, 30))
@given(nfa=nfas())
def test_the_true_order_passes(method, nfa):
    for claim in (None, plain.cfs_order(nfa)):
        certificate = certify(as_loaded(nfa), claim, method=method, samples=100)
        assert (certificate.verdict, certificate.method) == ("sampled" if method == "sampled" else "certified", method)
        assert bool(certificate) == (method != "sampled") and certificate.pairs > 0


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=many(20, 60))
@given(nfa=nfas(max_states=6), chance=st.randoms(use_true_random=True))
def test_any_one_wrong_pair_is_refuted(method, nfa, chance):
    if len(nfa.states) > 1:
        pair = tuple(chance.sample(nfa.states, 2))
        certificate = certify(as_loaded(nfa), plain.cfs_order(nfa) ^ {pair}, method=method, samples=300)
        block = plain.coarsest_forward_stable_partition(nfa)
        assert certificate.verdict == "refuted"
        assert [block[int(name)] for name in certificate.refutation.pair] == [block[state] for state in pair]


@pytest.mark.parametrize(
    ("change", "broken", "witness"),
    [
        ({("8", "2"), ("2", "8")}, "axiom 1", [("8", "2")]),
        ({("2", "6")}, "axiom 2", [("2", "6"), ("13", "9"), ("9", "1")]),
        ({("7", "4")}, "antisymmetry", [("7", "4"), ("12", "6")]),
        ({("4", "7")}, "maximality", [("4", "7"), ("6", "12")]),
        ({("1", "8")}, "transitivity", [("1", "2"), ("2", "8")]),
    ],
)
def test_a_refutation_names_the_pair_the_axiom_and_a_witness(change, broken, witness):
    refutation = certify(EXAMPLE, ORDER ^ change).refutation
    assert refutation.pair in change and (refutation.broken, list(refutation.witness)) == (broken, witness)


@settings(max_examples=many(50, 150))
@given(forward_stable_nfas(max_states=5), st.data())
def test_z3_queries_alone_match_the_definitions(nfa, data):
    order = plain.maximum_colex_order(nfa)
    claim = order ^ data.draw(st.sets(st.sampled_from(list(product(nfa.states, repeat=2))), max_size=2))
    arguments = nfa.labels, nfa.predecessors, [[(u, v) in claim for v in nfa.states] for u in nfa.states]
    assert (solving.true_atoms(one_automaton.is_colex_order(*arguments)) is None) == plain.is_colex_order(nfa, claim)
    assert (solving.true_atoms(one_automaton.is_maximum(*arguments)) is None) == (order <= claim)


@given(nfas(max_states=6, max_letters=2), st.data())
def test_quotient_checks_match_the_definitions(nfa, data):
    coarsest = plain.coarsest_forward_stable_partition(nfa)
    blocks = numbered(data.draw(st.sampled_from([block, 9])) for block in coarsest)
    stable = solving.true_atoms(one_automaton.is_stable(nfa.labels, nfa.predecessors, blocks)) is None
    assert stable == plain.is_forward_stable_partition(nfa, blocks)
    assert (
        solving.true_atoms(one_automaton.is_coarsest(nfa.labels, nfa.predecessors)) is None
    ) == plain.is_forward_stable(nfa)


@settings(max_examples=many(100, 300))
@given(nfas(max_states=20, max_letters=2))
def test_the_separate_refinement_matches_the_definition(nfa):
    loaded = as_loaded(nfa)
    blocks = refinement(loaded.labels, Lists(loaded.starts, loaded.sources)).block
    assert numbered(blocks) == plain.coarsest_forward_stable_partition(nfa)


@pytest.mark.parametrize("method", METHODS)
def test_a_faulty_encoding_is_refuted(method):
    contents = contents_of(colex_order.encode(EXAMPLE))
    ones = np.ones(13, np.int32)
    lost = replace(contents, tables=contents.tables._replace(phi=ones, gamma=ones))
    assert certify(EXAMPLE, Encoding(lost), method=method).refutation.pair == ("10", "11")
    merged = replace(contents, class_of=np.minimum(contents.class_of, 11))
    assert certify(EXAMPLE, Encoding(merged), method=method).refutation.broken == "quotient"


def test_no_verdict_is_never_a_pass(monkeypatch):
    assert reply(command("certify", PAPER, "--timeout", 0, "--json", status=3))["verdict"] == "inconclusive"
    with monkeypatch.context() as patch:
        patch.setattr(by_matrix, "true_atoms", lambda query, deadline: solving.true_atoms(query, deadline, 1))
        assert "unknown" in certify(EXAMPLE).reason
        patch.setattr(by_matrix, "true_atoms", lambda *_: None)
        assert "disagree" in certify(EXAMPLE, ORDER - {("4", "7")}).reason
    monkeypatch.setattr(sampling.Search, "holds", lambda *_: None)
    assert certify(EXAMPLE, method="sampled").verdict == "inconclusive"


def test_the_method_follows_the_size():
    assert [certify(generate("path", states=states)).method for states in (40, 400)] == ["z3", "sparse"]
    with pytest.raises(InputError, match="too large for z3"):
        certify(generate("path", states=2_000), method="z3")
    with pytest.raises(InputError, match="another automaton"):
        certify(EXAMPLE, colex_order.encode(generate("path", states=13)))


@pytest.mark.parametrize(("change", "answers"), [(set(), "uuuu"), ({("4", "7")}, "uusu"), ({("2", "6")}, "usuu")])
def test_cvc5_rechecks_the_queries(tmp_path, change, answers):
    certify(EXAMPLE, ORDER ^ change, smt2=tmp_path)
    assert [path.stem for path in sorted(tmp_path.iterdir())] == ["coarsest", "colex-order", "maximum", "stable"]
    assert "".join(cvc5_answers(path)[0][0] for path in sorted(tmp_path.iterdir())) == answers


def test_names_never_reach_the_solver(tmp_path):
    assert certify(NFA.from_transitions([("s", "a", "|)(assert false)\n")]), smt2=tmp_path / "all.smt2")
    text = (tmp_path / "all.smt2").read_text()
    assert "|" not in text and text.count("(check-sat)") == 4


def test_claims_on_the_command_line(colex, tmp_path):
    claim = tmp_path / "claim.json"
    claim.write_text(json.dumps({"leq": sorted((u, v) for u, v in ORDER if u != v)}))
    result = reply(command("certify", PAPER, "--claim", claim, "--json"))
    assert [result[key] for key in ("verdict", "method", "pairs", "strict_pairs")] == ["certified", "z3", 169, 64]
    claim.write_text('{"leq": []}')
    assert "is missing" in command("certify", PAPER, "--claim", claim, status=1).stdout
    claim.write_text('{"leq": [[1, 2],\n[1, 99]]}')
    assert "claim.json, line 2: no state is named '99'" in colex("certify", PAPER, "--claim", claim, status=2).stderr
