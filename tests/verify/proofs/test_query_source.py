"""`proved` is said only of the code that runs."""

import functools
from pathlib import Path

import numpy as np
import pytest

from colex_order.construction.tables import Tables
from colex_order.encoding import Encoding, encoding, query
from colex_verify.proofs import every_size, prove_every_size, prove_size
from colex_verify.smt.every_size.loop_lemmas import prove_loop_lemmas
from colex_verify.smt.every_size.query_run import QueryCode, define_run
from colex_verify.support.deadline import NoVerdict

pytestmark = pytest.mark.usefixtures("changed_steps_only")
DECIDE, HOLDS, LAST = "def decide(", "def holds(", "def decide_pairs("


def prove_loop(proof, decide=query.decide, holds=query.holds, tables=Tables):
    """Only the steps that depend on the source."""
    again, code = proof.until("decision_tree", but=("run", "decided")), QueryCode(decide, holds, tables)
    define_run(again, code)
    prove_loop_lemmas(again, code)
    return again["shipped_query"]


def test_a_harmless_edit_keeps_the_proof(proof, edited):
    copy = edited(query, "deepest >= step", "not deepest < step")
    assert prove_loop(proof, copy.decide, copy.holds).kind == "theorem"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (", tables.phi[v] + step - 1", "", "loop_invariant"),
        ("tables.gamma[u] + step - 1", "tables.gamma[u] + step", "loop_invariant"),
        ("deepest >= step", "deepest > step", "loop_is_tree"),
        ("2 * len(tables.phi) - 1", "2 * len(tables.phi) - 2", "loop_is_tree"),
        ("tables.sup_rank[u] <=", "tables.sup_rank[u] <", "loop_invariant"),
        ("tables.sup_parent[u]", "tables.inf_parent[u]", "loop_invariant"),
        ("return CASE_D", "return CASE_F", "loop_is_tree"),
        ("(CASE_A, CASE_C, CASE_F)", "(CASE_A, CASE_C)", "loop_answers"),
        ("    return CASE_F\n", "", "end with a return"),
        ("return CASE_F", "return u == v", "one type"),
        ("case in (CASE_A, CASE_C, CASE_F)", "case", "Boolean"),
        ("step += 1", "step += 1; print(step)", "cannot follow `print"),
        ("step += 1", "step += 1; tables.phi[0] = 1", "cannot follow"),
        ("step += 1", "step += 1; extra = 0", "exactly these variables"),
        ("tables.gamma[u] + step", "tables.gamma[u] * step", "cannot follow"),
        # Parameters.
        ("case: int)", "case: int, *, CASE_F=4)", "no defaults"),
        ("case: int)", "case: int, CASE_F=4)", "no defaults"),
        ("case: int)", "case: int = 0)", "no defaults"),
        ("case: int)", "case: int, CASE_F: int)", "1 parameters"),
        ("case: int)", "case: int, *CASE_F)", "only positional"),
        ("v: int) -> int", "v: int, **max) -> int", "only positional"),
        ("u: int, v: int) -> int", "v: int, u: int) -> int", "loop_invariant"),
        ("(tables: Tables, u: int, v: int)", "(max: Tables, u: int, v: int)", "cannot follow"),
        # Names.
        (DECIDE, "max = min\n" + DECIDE, "cannot follow `max"),
        (DECIDE, "from numpy import max\n" + DECIDE, "cannot follow|positional"),
        (DECIDE, "def max(a, b, c):\n    return a\n" + DECIDE, "loop_invariant"),
        (DECIDE, "def len(table):\n    return 1\n" + DECIDE, "loop_is_tree"),
        (DECIDE, "def len(table):\n    return len(table)\n" + DECIDE, "recursion"),
        (DECIDE, "__builtins__ = {'len': len, 'max': min, 'int': int, 'bool': bool}\n" + DECIDE, "cannot follow `max"),
        (LAST, "CASE_F = 4\n" + LAST, "loop_is_tree"),
        (LAST, "CASE_F = 5.0\n" + LAST, "cannot follow `CASE_F"),
        (LAST, "CASE_F = type('Odd', (int,), {'__eq__': int.__ne__})(5)\n" + LAST, "cannot follow `CASE_F"),
        (LAST, "def later():\n    global CASE_F\n    CASE_F = 4\n" + LAST, "rebind CASE_F"),
        (LAST, "def later():\n    global holds\n    holds = bool\n" + LAST, "rebind holds"),
        ("    return CASE_F\n", "    return CASE_F\n    CASE_A = 0\n", "cannot follow `CASE_A"),
        # Another function under the name.
        (DECIDE, "import functools\n@functools.cache\n" + DECIDE, "plain function"),
        (HOLDS, "@(lambda function: function)\n" + HOLDS, "plain function"),
        (LAST, "import functools\nholds = functools.wraps(holds)(lambda case: True)\n" + LAST, "plain function"),
        (LAST, "def holds(case):\n    return True\n" + LAST, "loop_answers"),
        (LAST, "holds.__code__ = holds.__code__.replace(co_names=('CASE_A', 'CASE_C', 'CASE_E'))\n" + LAST, "plain"),
        (HOLDS, "async " + HOLDS, "plain function"),
    ],
)
def test_editing_the_query_breaks_the_proof(proof, edited, old, new, cause):
    copy = edited(query, old, new)
    with pytest.raises(NoVerdict, match=cause):
        prove_loop(proof, copy.decide, copy.holds)


def test_a_file_mended_after_it_was_loaded_is_not_what_runs(proof, edited):
    copy = edited(query, "deepest >= step", "deepest > step")
    Path(copy.__file__).write_text(Path(query.__file__).read_text())
    with pytest.raises(NoVerdict, match="as that file now stands"):
        prove_loop(proof, copy.decide, copy.holds)


def test_other_things_that_are_not_the_source(proof, monkeypatch):
    exec("def holds(case): return case in (0, 2, 5)", scope := {})
    for holds in (scope["holds"], functools.partial(query.holds)):
        with pytest.raises(NoVerdict, match=r"cannot be read|plain function"):
            prove_loop(proof, holds=holds)
    monkeypatch.setattr(Tables, "phi", Tables.gamma)
    with pytest.raises(NoVerdict, match="plain named tuple"):
        prove_loop(proof)


def test_a_broken_proof_is_a_refutation_only_with_a_wrong_answer(monkeypatch, edited):
    copy = edited(query, "case: int)", "case: int, *, CASE_F=4)")
    monkeypatch.setattr(query, "holds", copy.holds)
    assert (result := prove_every_size()).verdict == "refuted" and "no defaults" in result.reason
    monkeypatch.setattr(query, "holds", edited(query, "case: int)", "case: int, *, CASE_F=5)").holds)
    assert prove_every_size().verdict == "inconclusive"


@pytest.mark.parametrize(
    ("owner", "name", "fault", "verdict", "cause"),
    [
        (Encoding, "leq", lambda _, u, v: u <= v, "refuted", "`leq` answers"),
        (encoding, "_ANSWERS", np.array([1, 0, 1, 0, 1, 1], bool), "refuted", "`leq_many` answers"),
        (Encoding, "leq", lambda *_: 1 // 0, "inconclusive", "ZeroDivisionError"),
        (encoding, "holds", lambda case: query.holds(case), "inconclusive", "other than the one that was translated"),
    ],
)
def test_a_fault_around_a_proved_query_is_found(monkeypatch, owner, name, fault, verdict, cause):
    monkeypatch.setattr(every_size, "prove_query", lambda *_: None)
    monkeypatch.setattr(every_size, "prove_checker", lambda *_: {})
    monkeypatch.setattr(every_size, "CHECKER_EXAMPLES", ())
    assert prove_every_size().verdict == "proved"
    monkeypatch.setattr(owner, name, fault)
    assert (result := prove_every_size()).verdict == verdict and cause in result.reason


def test_the_proof_for_one_size_also_asks_what_users_call(monkeypatch):
    monkeypatch.setattr(Encoding, "leq", lambda _, u, v: u <= v)
    assert (result := prove_size(2)).verdict == "refuted" and "`leq` answers" in result.reason
