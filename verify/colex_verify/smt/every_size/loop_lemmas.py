"""Given the paper's tables, the shipped loop computes the decision tree."""

from functools import reduce

from colex_verify.smt.every_size.case_lemmas import parts_at, tree_case
from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.query_run import TABLES, VARIABLES, QueryCode, decided, running, stopped
from colex_verify.smt.every_size.terms import TRUE, Term, equal
from colex_verify.smt.every_size.vocabulary import INF, SUP, apart, deepest, i, k, le, n, overlap, place, u, v

_PAIR = place(u), place(v)


def _assume_tables(proof: Kernel) -> None:
    for side, depth in ((SUP, "gamma"), (INF, "phi")):
        here, meaning = place(side.at(i)), f"the tables hold the {side.name} walk and its {depth}"
        stored = equal(TABLES[f"{side.name}_parent"][here], place(side.at(i + 1)))
        stored &= equal(TABLES[depth][here], side.depth(i))
        proof.assume(f"{side.name}_tables", "hypothesis", meaning, [i], i >= 1, stored)
    compared = equal(TABLES["sup_rank"][place(u)] <= TABLES["inf_rank"][place(v)], ~overlap)
    proof.assume("rank_tables", "hypothesis", "the ranks compare as the strings do", [], TRUE, compared)
    meaning = "the tables have one entry for each state"
    proof.assume("table_length", "hypothesis", meaning, [], TRUE, equal(TABLES["phi"].length, n))


def prove_loop_lemmas(proof: Kernel, query: QueryCode) -> None:
    _assume_tables(proof)
    run, given = proof["run"], [proof["places"](u), proof["places"](v), proof["rank_tables"](), proof["table_length"]()]
    expected = {"u": place(SUP.at(i + 1)), "v": place(INF.at(i + 1)), "step": i + 1, "deepest": deepest(i)}
    invariant = reduce(Term.__and__, (equal(VARIABLES[name](i, *_PAIR), value) for name, value in expected.items()))
    invariant &= apart(i) & overlap & (place(u) < place(v))
    by = [*given, run(i, *_PAIR), proof["sup_tables"](i), proof["inf_tables"](i), proof["apart"](i)]
    meaning = "the loop follows both walks"
    kept = proof.induct("loop_invariant", meaning, [i], 0, running(i, *_PAIR), invariant, [*by, proof["deepest"](i)])
    by = [kept(i), proof["walks_part"](i)]
    meaning = "the loop turns fewer than 2n − 1 times"
    ends = proof.prove("loop_ends", meaning, [i], (i >= 0) & running(i, *_PAIR), i + 1 < n * 2, by)

    by += [*given, run(i, *_PAIR), run(0, *_PAIR), proof["decided"](i, *_PAIR), proof["total"](u, v)]
    by += [proof["apart"](i + 1), proof["walks_part"](i + 1)]
    premise = (i >= 0) & stopped(i, *_PAIR)
    tree = equal(decided(*_PAIR), tree_case(i + 1)) & (~running(0, *_PAIR) | parts_at(i + 1))
    computes = proof.prove("loop_is_tree", "`decide` returns the leaf of the decision tree", [i], premise, tree, by)
    by = [*given, computes(i), run(0, *_PAIR), proof["decision_tree"](i + 1), proof["total"](u, v)]
    by += [proof["le_reflexive"](u), proof["case_b"](u, v)]
    right = equal(query.answer(decided(*_PAIR)), le(u, v))
    answers = proof.prove("loop_answers", "wherever the loop stops, the answer is right", [i], premise, right, by)
    by = [*given, answers(i), ends(i), run(i, *_PAIR), run(i + 1, *_PAIR)]
    premise, meaning = (i >= 0) & running(i, *_PAIR) & (i + k >= n * 2), "a loop that runs goes on to the right answer"
    finishes = proof.induct("loop_finishes", meaning, [k, i], 0, premise, right, by, [(i + 1,)])
    by = [*given, finishes(n * 2, 0), answers(0), run(0, *_PAIR)]
    proof.prove("shipped_query", "`holds(decide(tables, u, v))` is u ≤ v", [], TRUE, right, by)
