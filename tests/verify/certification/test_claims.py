"""Wrong claims of every kind, the calls that users have, and claims of any co-lex order."""

import json
import os
import threading
from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import colex_order
import mutants
from colex_order import NFA, Encoding, InputError, encode
from colex_order import definitions as plain
from colex_order.encoding import encoding as encoding_module
from colex_order.encoding import query
from colex_order.encoding.encoding import contents_of
from colex_verify import certify, generate
from colex_verify.certification import METHODS, any_order, certifier
from colex_verify.cli import encode as encode_command
from colex_verify.strategies import forward_stable_nfas, nfas
from effort import command, many, some
from helpers import PAPER, as_loaded, order_by_name, reply

EXAMPLE = colex_order.load(PAPER)
ENCODING = encode(EXAMPLE)
TABLES = contents_of(ENCODING).tables
SHARED = NFA.from_transitions([("s", "a", "p"), ("s", "b", "q"), ("s", "b", "r")], "s")
every_method = pytest.mark.parametrize("method", METHODS)


@every_method
@pytest.mark.parametrize("nfa", [EXAMPLE, generate("trie", states=60)], ids=["paper", "no meeting pairs"])
def test_swapped_operands_in_the_batch_query_are_refuted(monkeypatch, method, nfa):
    def swapped(tables, class_of, lefts, rights, *rest):
        return query.decide_pairs(tables, class_of, rights, lefts, *rest)

    monkeypatch.setenv("COLEX_COMPILE", "never")
    monkeypatch.setattr(encoding_module, "decide_pairs", swapped)
    assert certify(nfa, method=method).refutation.reason.startswith("leq_many answers")


@every_method
@pytest.mark.parametrize("call", ["leq", "leq_many", "explain"])
def test_a_call_that_is_wrong_only_where_walks_meet_is_refuted(method, call):
    class Faulty(Encoding):
        def leq(self, u, v):
            return ENCODING.leq(u, v) or (call == "leq" and ENCODING.explain(u, v).case == "e")

        def leq_many(self, pairs, *, by_index=False):
            if by_index or call != "leq_many":
                return ENCODING.leq_many(pairs, by_index=by_index)
            return np.array([ENCODING.explain(*pair).case in "acef" for pair in pairs])

        def explain(self, u, v, nfa=None):
            why = ENCODING.explain(u, v)
            return ENCODING.explain(u, u) if call == "explain" and why.case == "e" else why

    wrong = certify(EXAMPLE, Faulty(contents_of(ENCODING)), method=method).refutation
    assert wrong.pair == ("10", "11") and wrong.reason.split()[0].rstrip(",") == call


@every_method
def test_a_supremum_below_its_infimum_is_refuted(method):
    for index in some(range(1, 13), 4):
        sup_rank = np.array(TABLES.sup_rank)
        sup_rank[index] = TABLES.inf_rank[index] - 1
        assert certify(EXAMPLE, mutants.altered(ENCODING, sup_rank=sup_rank), method=method).verdict == "refuted"


@every_method
def test_tables_that_leave_a_query_unanswered_are_refuted(tmp_path, method):
    mutant = mutants.altered(ENCODING, inf_parent=range(13), sup_parent=range(13))
    mutant.save(tmp_path / "claim.colex")
    result = reply(
        command("certify", PAPER, "--claim", tmp_path / "claim.colex", "--method", method, "--json", status=1)
    )
    assert "has no answer" in result["refutation"]["reason"]
    with pytest.raises(InputError, match="inconsistent"):
        mutant.leq(*result["refutation"]["pair"])


@every_method
@pytest.mark.parametrize(
    "change",
    [
        {"letters": ("#", "b", "a")},
        {"letters": ("#", "a")},
        {"label_ends": [1, 6]},
        {"label_ends": [13, 0]},
        {"inf_parent": [13] * 13},
        {"gamma": [1]},
    ],
    ids=str,
)
def test_a_wrong_table_is_refuted_even_if_no_answer_shows_it(method, change):
    certificate = certify(EXAMPLE, mutants.altered(ENCODING, **change), method=method)
    assert (certificate.verdict, certificate.refutation.broken) == ("refuted", "table")
    assert certificate.refutation.reason.endswith("no wrong answer was found")


@every_method
@pytest.mark.parametrize("written", ["q", "r"])
def test_a_refutation_names_the_pair_that_was_written(method, written):
    wrong = certify(SHARED, order_by_name(SHARED) | {(written, "p")}, method=method).refutation
    assert wrong.pair == wrong.witness[0] == (written, "p") and f"{written} ≤ p is claimed" in wrong.reason
    wrong = certify(SHARED, order_by_name(SHARED) - {("p", written)}, method=method).refutation
    assert wrong.pair == ("p", written) and wrong.reason.startswith(f"p ≤ {written} is missing")


def test_an_encoding_of_another_automaton_is_blamed_on_its_own_file(colex, tmp_path):
    encode(SHARED).save(tmp_path / "other.colex")
    assert (
        "other.colex: the encoding is of"
        in colex("certify", PAPER, "--claim", tmp_path / "other.colex", status=2).stderr
    )
    renamed = NFA.from_transitions([("s", "a", "p"), ("s", "b", "r"), ("s", "b", "q")], "s")
    with pytest.raises(InputError, match="another automaton"):
        certify(renamed, encode(SHARED))


def test_the_time_limit_ends_a_stage_that_never_looks_at_it(monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(certifier, "check_ranks", lambda *_: released.wait())
    certificate = certify(EXAMPLE, timeout=0.3)
    released.set()
    assert (certificate.verdict, certificate.reason) == ("inconclusive", "the time limit was reached")


def test_a_time_limit_must_be_a_number():
    with pytest.raises(InputError, match="number of seconds"):
        certify(EXAMPLE, timeout=float("nan"))


def test_the_time_limit_covers_reading(colex):
    never_written, writer = os.pipe()
    result = reply(colex("certify", "-", "--timeout", 0.2, "--json", stdin=never_written, status=3))
    os.close(writer)
    os.close(never_written)
    assert result["verdict"] == "inconclusive" and "while reading" in result["reason"]


def test_progress_counts_through_the_stages():
    heard = []
    assert certify(EXAMPLE, ENCODING, method="sparse", progress=lambda *report: heard.append(report[1:]))
    assert heard == [(1, 5), (2, 5), (3, 5), (4, 5)]


def test_encode_stores_only_what_it_has_certified(tmp_path, monkeypatch):
    result = reply(command("encode", PAPER, "-o", tmp_path / "good.colex", "--certify", "--json"))
    assert (result["verdict"], result["bytes"]) == ("certified", (tmp_path / "good.colex").stat().st_size)
    faulty = mutants.altered(ENCODING, phi=[1] * 13, gamma=[1] * 13)
    monkeypatch.setattr(encode_command, "encode_with_progress", lambda _: faulty)
    arguments = [str(PAPER), "-o", str(tmp_path / "bad.colex"), "--certify"]
    assert CliRunner().invoke(encode_command.command, arguments).exit_code == 1
    assert not (tmp_path / "bad.colex").exists()


@settings(max_examples=many(100, 300))
@given(forward_stable_nfas(max_states=6, max_letters=2), st.data())
def test_any_order_is_the_definition(nfa, data):
    diagonal, pairs = {(u, u) for u in nfa.states}, st.sampled_from(list(product(nfa.states, repeat=2)))
    start = data.draw(st.sampled_from([diagonal, plain.maximum_colex_order(nfa)]))
    claim = start ^ data.draw(st.sets(pairs, max_size=3)) | diagonal
    certificate = certify(nfa, claim, any_order=True)
    assert bool(certificate) == plain.is_colex_order(nfa, claim) and not certificate.maximum
    if certificate:
        assert certificate.strict_pairs == len(claim - diagonal)
    else:
        assert (tuple(map(int, certificate.refutation.pair)) in claim) != (
            certificate.refutation.broken == "transitivity"
        )


@given(nfas())
def test_the_maximum_order_is_an_order_too(nfa):
    assert certify(nfa, plain.cfs_order(nfa), any_order=True) and certify(nfa, [], any_order=True)


def test_any_order_takes_equal_states_only_if_they_are_stable(monkeypatch):
    assert certify(SHARED, [("q", "r")], any_order=True) and not certify(SHARED, [("q", "r")])
    assert certify(SHARED, [("p", "q"), ("q", "p")], any_order=True).refutation.broken == "antisymmetry"
    assert certify(SHARED, {"classes": [["p", "q"]], "less": []}, any_order=True).refutation.broken == "antisymmetry"
    with pytest.raises(InputError, match="needs a claim that lists"):
        certify(SHARED, encode(SHARED), any_order=True)
    monkeypatch.setattr(any_order, "MOST_STATES", 1)
    with pytest.raises(InputError, match="the limit"):
        certify(SHARED, [("q", "r")], any_order=True)


@every_method
@pytest.mark.parametrize(
    ("classes", "less", "pair"),
    [
        ([["s"], ["p"], ["q", "r"]], [[0, 1], [0, 2], [1, 2]], None),
        ([["s"], ["p"], ["q", "r"]], [[0, 1], [0, 2]], ("p", "q")),
        ([["s"], ["p", "q", "r"]], [[0, 1]], ("p", "q")),
        ([["s"], ["p"], ["q"], ["r"]], [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]], ("r", "q")),
    ],
)
def test_a_claim_may_list_classes(method, classes, less, pair):
    wrong = certify(SHARED, {"classes": classes, "less": less}, method=method).refutation
    assert (wrong and wrong.pair) == pair


def test_what_order_writes_is_a_claim(tmp_path):
    claim, order = tmp_path / "claim.json", reply(command("order", PAPER, "--json"))
    claim.write_text(json.dumps(order))
    assert command("certify", PAPER, "--claim", claim).stdout.startswith("certified")
    claim.write_text(json.dumps({**order, "less": [pair for pair in order["less"] if pair[0] == 0]}))
    assert "is missing" in command("certify", PAPER, "--claim", claim, status=1).stdout
    assert "a co-lex order, maximum or not" in command("certify", PAPER, "--claim", claim, "--any-order").stdout
    claim.write_text('{"classes": [[1], [2]], "less": [\n[0, 1],\n[0, 2]]}')
    with pytest.raises(InputError, match=r'claim\.json, line 3: "less" must hold'):
        command("certify", PAPER, "--claim", claim)


def test_a_claim_may_be_a_table_of_pairs_on_standard_input(colex):
    table = "".join(f"{u},{v}\n" for u, v in sorted(order_by_name(EXAMPLE)))
    assert colex("certify", PAPER, "--claim", "-", input=table).stdout.startswith("certified")
    assert "only one of" in command("certify", "-", "--claim", "-", status=2).stderr


@pytest.mark.parametrize("wrong", [7, None, {"a": 1}])
def test_other_types_get_a_clear_error(wrong):
    for call in (encode, certify):
        with pytest.raises(InputError, match=f"not {type(wrong).__name__}"):
            call(wrong)
    with pytest.raises(InputError, match="a claim must be"):
        certify(EXAMPLE, 7)


def test_encode_and_certify_take_what_load_takes():
    nfa = plain.NFA([0, 1, 1], [[0], [0, 2], [1]])
    assert encode(nfa).leq(1, 2) == encode(as_loaded(nfa)).leq(1, 2) and certify(nfa)
    assert encode(PAPER).leq(4, 7) and certify(str(PAPER))
