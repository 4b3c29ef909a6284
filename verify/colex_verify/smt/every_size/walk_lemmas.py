"""Lemmas about one walk and its conflicts, and about how far the two walks agree."""

from colex_verify.smt.every_size.bound_lemmas import prove_bound_lemmas
from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.terms import TRUE, equal
from colex_verify.smt.every_size.vocabulary import (
    INF,
    SIDES,
    SUP,
    Side,
    agree,
    alike,
    apart,
    edge,
    h,
    i,
    j,
    k,
    le,
    n,
    overlap,
    x,
    y,
)


def prove_walk_lemmas(proof: Kernel) -> None:
    for side in SIDES:
        _rivals(proof, side)
        _prefix_closure(proof, side)
    _prefixes(proof)
    prove_bound_lemmas(proof)
    _agreement(proof)


def _rivals(proof: Kernel, side: Side) -> None:
    at, name = side.at, side.name
    along_if, rival_if = proof[f"{name}_along_if"], proof[f"{name}_rival_if"]
    by = [along_if(i, at(i), at(i - 1)), proof[f"{name}_is_walk"](i - 1)]
    own = proof.induct(f"{name}_along_itself", "the walk has its own labels", [i], 1, TRUE, side.along(i, at(i)), by)
    back = proof[f"{name}_rival_only_if"](k, i, x)
    by = [back, own(i), along_if(i, x, *back.witnesses()), proof[f"{name}_rival_only_if"](k, i - 1, *back.witnesses())]
    meaning = "a rival lies on a walk with the same labels"
    before = [(k, *back.witnesses())]
    proof.induct(f"{name}_rival_is_along", meaning, [i, k, x], 1, side.rival(k, i, x), side.along(i, x), by, before)
    back = proof[f"{name}_along_only_if"](i, x)
    left = proof[f"{name}_departed_only_if"](i - 1, *back.witnesses())
    by = [back, left, rival_if(i, i, x, x), rival_if(*left.witnesses(), i, x, *back.witnesses())]
    by += [proof[f"{name}_departed_if"](i, x, start) for start in (i, *left.witnesses())]
    by.append(proof[f"{name}_rival_only_if"](*left.witnesses(), i - 1, *back.witnesses()))
    meaning = "a walk with the same labels is a rival from where it last touched"
    proof.induct(
        f"{name}_along_departed", meaning, [i, x], 1, side.along(i, x), side.departed(i, x), by, [back.witnesses()]
    )
    proof.prove(
        f"{name}_is_unbeaten",
        "no walk joins from a state that is beyond in le itself; the main lemma needs no more of being outermost",
        [i, y],
        side.along(i, y) & edge(at(i + 1), y) & ~equal(y, at(i)),
        ~le(*side.ordered(at(i), y)),
        [proof[f"{name}_is_outermost"](i, y), proof["extension"](*side.ordered(at(i), y)), proof["total"](y, at(i))],
    )


def _prefix_closure(proof: Kernel, side: Side) -> None:
    at, name = side.at, side.name
    found = proof[f"{name}_conflict_only_if"](k, h)
    (rival,) = found.witnesses()
    back = proof[f"{name}_rival_only_if"](k, h, rival)
    (later,) = back.witnesses()
    by = [found, back, proof[f"{name}_rival_only_if"](k, h - 1, later), proof[f"{name}_conflict_if"](k, h - 1, later)]
    by.append(proof[f"{name}_is_walk"](h - 1))
    by.append(proof["axiom_2"](*side.ordered(later, at(h - 1)), *side.ordered(rival, at(h))))
    premise, meaning = side.conflict(k, h) & (k < j) & (j <= h), f"{name} conflicts are closed under prefixes"
    proof.induct(f"{name}_prefix_closed", meaning, [h, k, j], 0, premise, side.conflict(k, j), by, [(k, j)])


def _prefixes(proof: Kernel) -> None:
    for holds in (agree, apart):
        meaning, by = f"walks that {holds.name} up to i do so up to any j before", [proof[holds.name](i)]
        proof.induct(f"{holds.name}_prefix", meaning, [i, j], 0, holds(i) & (j >= 0) & (j <= i), holds(j), by, [(j,)])


def _agreement(proof: Kernel) -> None:
    found, prefix, unfold = proof["overlap_only_if"](), proof["agree_prefix"], proof["agree"]
    (difference,) = found.witnesses()
    by = [found, unfold(i), unfold(difference), proof["apart"](i), proof["smaller_label"](INF.at(i), SUP.at(i))]
    by += [prefix(difference - 1, i), prefix(i - 1, difference), proof["short_difference"](difference)]
    meaning = "while overlapping walks stay apart, their labels agree"
    agreeing = proof.induct("apart_agree", meaning, [i], 0, overlap & apart(i), agree(i), by[:-1])
    by += [agreeing(i), prefix(i, difference)]
    meaning = "overlapping walks meet or cross before position 2n"
    proof.prove("walks_part", meaning, [i], (i >= 0) & overlap & apart(i), i + 1 < n * 2, by)
    premise = agree(j) & (i >= 1) & (i <= j)
    proof.prove(
        "agree_at",
        "agreement, at one position",
        [j, i],
        premise,
        alike(SUP.at(i), INF.at(i)),
        [prefix(j, i), unfold(i)],
    )
