"""The shipped query answers every pair as the maximum co-lex order of the quotient does."""

from colex_verify.smt.every_size.bound_lemmas import node_of
from colex_verify.smt.every_size.case_lemmas import D, F
from colex_verify.smt.every_size.kernel import Instance, Kernel
from colex_verify.smt.every_size.order_lemmas import prove_characterisation, prove_transitivity
from colex_verify.smt.every_size.query_run import VARIABLES, QueryCode, decided, running
from colex_verify.smt.every_size.sparse.pair_lemmas import HIGH, LOW, PARENTS, described, unlisted
from colex_verify.smt.every_size.sparse.rank_lemmas import compared
from colex_verify.smt.every_size.sparse.string_lemmas import LONGEST
from colex_verify.smt.every_size.sparse.vocabulary import (
    HIGHS,
    PAIRS,
    class_of,
    dropped,
    fails,
    highs,
    inf_parent,
    inf_rank,
    is_index,
    is_state,
    lows,
    s,
    seek,
    sup_parent,
    sup_rank,
    t,
)
from colex_verify.smt.every_size.terms import TRUE, Term, equal, implies
from colex_verify.smt.every_size.vocabulary import INF, SUP, a, b, i, is_place, k, le, numbered, refuted, same, x, y, z


def _nodes(low: Term, high: Term) -> tuple[Term, Term]:
    return node_of(SUP, low), node_of(INF, high)


def _opening(proof: Kernel) -> list[Instance]:
    """`decide` on (x, y), up to its loop."""
    return [proof["run"](0, LOW, HIGH), proof["decided"](0, LOW, HIGH), proof["places"](x), proof["places"](y)]


def prove_answer_lemmas(proof: Kernel, query: QueryCode) -> None:
    _maximum_order(proof)
    _listed_pairs_meet(proof, query)
    _unlisted_pairs_cross(proof)
    _answers(proof, query)


def _maximum_order(proof: Kernel) -> None:
    by = [*described(proof, x, y), proof["three_kinds"](x, y), proof["later_overlaps"](LOW, HIGH)]
    by.append(proof["query_agrees"](seek(HIGHS, LOW, HIGH)))
    meaning = "a pair against the numbering is refuted"
    against = proof.prove("against_numbering", meaning, [x, y], HIGH < LOW, refuted(x, y), by)
    by, either = [against(x, y), against(y, x), proof["total"](x, y)], refuted(x, y) | refuted(y, x)
    meaning = "of two distinct classes, at least one direction is refuted"
    proof.prove("sparse_unrefuted_antisymmetric", meaning, [x, y], ~equal(x, y), either, by)
    prove_transitivity(proof, "sparse_")
    prove_characterisation(proof, "sparse_")
    by = [proof["sparse_preceding_pairs"](*pair) for pair in ((x, x), (x, y), (y, x), (y, z), (x, z))]
    by += [proof["refuted_labels"](x, x), proof["sparse_unrefuted_antisymmetric"](x, y)]
    by.append(proof["sparse_unrefuted_transitive"](x, y, z))
    is_order = le(x, x) & implies(le(x, y) & le(y, x), equal(x, y)) & implies(le(x, y) & le(y, z), le(x, z))
    meaning = "the union of the quotient's co-lex orders is a partial order, and so the maximum one"
    proof.prove("sparse_maximum", meaning, [x, y, z], TRUE, is_order, by)


def _listed_pairs_meet(proof: Kernel, query: QueryCode) -> None:
    """After i turns on (a, b) the loop is at pair k. What is left of its answer is whether that pair is kept."""
    u, v, steps = lows[k], highs[k], PAIRS["steps"][k]
    at = equal(VARIABLES["u"](i, a, b), u) & equal(VARIABLES["v"](i, a, b), v)
    at &= equal(VARIABLES["step"](i, a, b), i + 1) & is_place(a) & is_place(b) & (i >= 0) & running(i, a, b)
    premise = at & running(0, a, b) & is_index(k) & (i + steps < LONGEST)
    answer = equal(dropped[k], 0) & (VARIABLES["deepest"](i, a, b) <= i + steps)
    holds = (decided(a, b) <= F) & equal(query.answer(decided(a, b)), answer)
    by = [*(proof["run"](turns, a, b) for turns in (0, i, i + 1)), proof["has_its_limit"](), proof["class_count"]()]
    by += [proof["decided"](turns, a, b) for turns in (i, i + 1)]
    by += [proof[check](k) for check in ("is_pair", "walks_meet", "query_agrees")]
    meaning = "on a listed pair, the query ends, and is true just if the pair is kept and no earlier conflict reaches"
    before = [i + 1, a, b, seek(HIGHS, sup_parent[u], inf_parent[v])]
    proof.descend("listed_meets", meaning, [i, a, b, k], [steps], premise, holds, by, before)


def _unlisted_pairs_cross(proof: Kernel) -> None:
    """After i turns on (a, b) the loop is at (x, y). No φ or γ matters, as it never comes to a meeting."""
    left = LONGEST - i
    at = equal(VARIABLES["u"](i, a, b), LOW) & equal(VARIABLES["v"](i, a, b), HIGH)
    at &= equal(VARIABLES["step"](i, a, b), i + 1) & is_place(a) & is_place(b) & (i >= 0) & running(i, a, b)
    premise = at & running(0, a, b) & (left >= 0) & unlisted(x, y) & ~same(left, *_nodes(x, y))
    by = [*(proof["run"](turns, a, b) for turns in (0, i, i + 1)), proof["decided"](i, a, b), proof["has_its_limit"]()]
    by += [*described(proof, x, y), proof["overlap_goes_back"](x, y), proof["unlisted_goes_back"](x, y)]
    by += [proof["later_overlaps"](HIGH, LOW), *compared(proof, inf_rank[LOW], sup_rank[HIGH], LOW, HIGH)]
    by += [proof["same"](left, *_nodes(x, y)), proof["same"](left - 1, *_nodes(*PARENTS))]
    meaning, before = "on an overlapping pair that is not listed, the walks cross in time", [i + 1, a, b, *PARENTS]
    proof.descend("unlisted_crosses", meaning, [i, a, b, x, y], [left], premise, equal(decided(a, b), D), by, before)


def _answers(proof: Kernel, query: QueryCode) -> None:
    def is_right(low: Term, high: Term, holds: Term) -> Term:
        return (decided(low, high) <= F) & equal(query.answer(decided(low, high)), holds)

    by = [proof["sparse_preceding_pairs"](x, y), proof["three_kinds"](x, y)]
    meaning = "x ≤ y just if they do not overlap, or are listed and kept"
    proof.prove("sparse_order", meaning, [x, y], TRUE, equal(le(x, y), ~fails(LOW, HIGH)), by)
    by = [*by, *_opening(proof), proof["against_numbering"](x, y), proof["class_count"]()]
    by += [proof["listed_meets"](0, LOW, HIGH, seek(HIGHS, LOW, HIGH)), proof["walks_meet"](seek(HIGHS, LOW, HIGH))]
    by += [
        proof["ranks_differ"](*_nodes(x, y)[::-1]),
        proof["same_symmetric"](LONGEST, *_nodes(x, y)),
        proof["unlisted_crosses"](0, LOW, HIGH, x, y),
    ]
    meaning = "the query answers each pair of classes, and rightly"
    classes = proof.prove("class_answers", meaning, [x, y], TRUE, is_right(LOW, HIGH, le(x, y)), by)
    pair = class_of[s], class_of[t]
    by = [classes(*map(numbered, pair)), *map(proof["sparse_labels"], (s, t)), *map(proof["place_numbered"], pair)]
    meaning = "on any two states, the shipped query answers as the maximum co-lex order of the quotient"
    holds = is_right(*pair, le(*map(numbered, pair)))
    proof.prove("sparse_answers", meaning, [s, t], is_state(s) & is_state(t), holds, by)
