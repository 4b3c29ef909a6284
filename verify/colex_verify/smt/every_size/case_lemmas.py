"""Cases (c) to (f), and the whole decision tree."""

from colex_verify.smt.every_size.kernel import Instance, Kernel
from colex_verify.smt.every_size.terms import Term, choice, equal
from colex_verify.smt.every_size.vocabulary import (
    INF,
    SIDES,
    SUP,
    Side,
    agree,
    apart,
    contested,
    deepest,
    h,
    i,
    j,
    k,
    le,
    meet_at,
    overlap,
    place,
    refuted_within,
    u,
    v,
    x,
    y,
)

A, B, C, D, E, F = range(6)


def tree_case(parting: Term) -> Term:
    """The leaf of the decision tree, where `parting` is the first position at which the walks meet or cross."""
    late = choice(place(INF.at(parting)) < place(SUP.at(parting)), D, choice(deepest(parting - 1) >= parting, E, F))
    return choice(equal(u, v), A, choice(place(v) < place(u), B, choice(overlap, late, C)))


def answers_true(case: Term) -> Term:
    return equal(case, A) | equal(case, C) | equal(case, F)


def parts_at(position: Term) -> Term:
    return (position >= 1) & apart(position - 1) & ~apart(position)


def prove_case_lemmas(proof: Kernel) -> None:
    _case_c(proof)
    _case_d(proof)
    for side in SIDES:
        _ordered_pairs_have_no_conflict(proof, side)
    _unordered_pairs_have_a_conflict(proof)
    _main_lemma(proof)
    _tree(proof)


def _follow_refutation(proof: Kernel) -> tuple[list[Instance], list[Term]]:
    """One step of a refutation of (x, y), which are at position i of walks with the extreme labels."""
    back = proof["refuted_within_only_if"](k, x, y)
    by = [back, proof["refuted_within_only_if"](k - 1, *back.witnesses())]
    for side, state, source in zip(SIDES, (x, y), back.witnesses(), strict=True):
        by += [proof[f"{side.name}_is_extreme"](i, source, state), proof[f"{side.name}_along_only_if"](i, state)]
        by.append(proof[f"{side.name}_along_if"](i + 1, source, state))
    return by, [i + 1, *back.witnesses()]


def _start_refutation(proof: Kernel) -> tuple[list[Instance], Term]:
    """If u is not at most v, the pair has a refutation of some depth, and starts both walks."""
    found = proof["refuted_only_if"](u, v)
    (depth,) = found.witnesses()
    by = [found, proof["preceding_pairs"](u, v), proof["refuted_within_only_if"](depth, u, v)]
    return by + [proof[f"{side.name}_along_itself"](1) for side in SIDES], depth


def _case_c(proof: Kernel) -> None:
    by, next_step = _follow_refutation(proof)
    by += [proof["agree"](i), proof["agree"](i + 1), proof["overlap_if"](i + 1)]
    premise = SUP.along(i, x) & INF.along(i, y) & agree(i) & refuted_within(k, x, y)
    meaning = "a refutation along the extreme labels shows that the strings overlap"
    step = proof.induct("refutation_overlaps", meaning, [k, i, x, y], 0, premise, overlap, by, [next_step])
    by, depth = _start_refutation(proof)
    by += [step(depth, 1, u, v), proof["agree"](0), proof["agree"](1), proof["overlap_if"](1)]
    proof.prove("case_c", "case (c): sup I_u ≤ inf I_v implies u ≤ v", [], ~overlap, le(u, v), by)


def _case_d(proof: Kernel) -> None:
    by = [proof["apart"](i - 1), proof["apart_agree"](i - 1), proof["agree"](i - 1)]
    by += [proof[f"{side.name}_is_walk"](i - 1) for side in SIDES]
    by.append(proof["axiom_2"](SUP.at(i - 1), INF.at(i - 1), SUP.at(i), INF.at(i)))
    premise, meaning = overlap & le(u, v) & apart(i - 1), "u ≤ v passes along the walks while they are apart"
    descends = proof.induct("le_descends", meaning, [i], 1, premise, le(SUP.at(i), INF.at(i)), by)
    premise = overlap & (j >= 1) & apart(j - 1) & (place(INF.at(j)) < place(SUP.at(j)))
    by = [descends(j), proof["case_b"](SUP.at(j), INF.at(j))]
    proof.prove("case_d", "case (d): walks that cross before they meet refute u ≤ v", [j], premise, ~le(u, v), by)
    by = [proof["apart_agree"](j - 1), proof["agree"](j)]
    proof.prove("meeting_agrees", "the labels agree up to the meeting", [j], meet_at(j), agree(j), by)


def _ordered_pairs_have_no_conflict(proof: Kernel, side: Side) -> None:
    name, other, ordered = side.name, side.opposite, meet_at(j) & le(u, v)
    agreeing = [proof["meeting_agrees"](j), *(proof["agree_at"](j, position) for position in (i - 1, i))]
    by = [*agreeing, proof[f"{name}_along_if"](i, other.at(i), other.at(i - 1)), proof[f"{other.name}_is_walk"](i - 1)]
    premise = meet_at(j) & (h >= 1) & (h <= i) & (i <= j) & side.along(h, other.at(h))
    meaning = "a walk that touches the opposite walk can follow it"
    follows = proof.induct(f"{name}_follows", meaning, [i, h, j], 1, premise, side.along(i, other.at(i)), by, [(h, j)])
    by = [follows(j - 1, h, j), proof[f"{name}_is_unbeaten"](j - 1, other.at(j - 1)), proof["apart"](j - 1)]
    by += [proof[f"{other.name}_is_walk"](j - 1), proof["le_descends"](j - 1)]
    meaning = "if u ≤ v, no walk with these labels touches the opposite walk early"
    avoids = proof.prove(
        f"{name}_avoids", meaning, [h, j], ordered & (h >= 1) & (h < j), ~side.along(h, other.at(h)), by
    )
    back = proof[f"{name}_along_only_if"](i, x)
    (later,) = back.witnesses()
    by = [*agreeing, back, avoids(i - 1, j), proof[f"{name}_along_only_if"](i - 1, later)]
    by.append(proof[f"{other.name}_is_walk"](i - 1))
    by.append(proof["axiom_2"](*side.ordered(later, other.at(i - 1)), *side.ordered(x, other.at(i))))
    premise, conclusion = ordered & (i <= j) & side.along(i, x), le(*side.ordered(x, other.at(i)))
    meaning = "if u ≤ v, every walk with these labels is ordered with the opposite walk"
    stays = proof.induct(f"{name}_stays_ordered", meaning, [i, x, j], 1, premise, conclusion, by, [(later, j)])
    found = proof[f"{name}_conflict_only_if"](k, j)
    by = [found, proof[f"{name}_rival_is_along"](j, k, *found.witnesses()), stays(j, *found.witnesses(), j)]
    meaning = f"main lemma, one direction: if u ≤ v, no {name} conflict reaches the meeting"
    proof.prove(f"{name}_no_conflict", meaning, [k, j], ordered, ~side.conflict(k, j), by)


def _unordered_pairs_have_a_conflict(proof: Kernel) -> None:
    by, next_step = _follow_refutation(proof)
    for side, state in zip(SIDES, (x, y), strict=True):
        name, left = side.name, proof[f"{side.name}_departed_only_if"](j, x)
        (start,) = left.witnesses()
        steps = [left, proof[f"{name}_along_departed"](j, x), proof[f"{name}_along_only_if"](j, x)]
        steps += [proof[f"{name}_rival_only_if"](start, j, x), proof[f"{name}_conflict_if"](start, j, x)]
        steps += [proof["contested_if"](j, start), proof["le_reflexive"](x)]
        premise, conclusion = side.along(j, x) & ~contested(j), le(*side.ordered(x, side.at(j)))
        meaning = "with no conflict, every walk with these labels is on the walk or ordered with it"
        by.append(proof.prove(f"{name}_uncontested", meaning, [j, x], premise, conclusion, steps)(j, state))
    by += [proof["meeting_agrees"](j), proof["agree_at"](j, i), proof["agree_at"](j, i + 1)]
    by += [proof["le_transitive"](x, SUP.at(j), y), proof["refuted_is_not_le"](k, x, y)]
    premise = meet_at(j) & (i <= j) & SUP.along(i, x) & INF.along(i, y) & refuted_within(k, x, y)
    meaning = "a refutation lasts until the meeting, where it shows a conflict"
    step = proof.induct(
        "refutation_contests", meaning, [k, i, x, y, j], 0, premise, contested(j), by, [(*next_step, j)]
    )
    by, depth = _start_refutation(proof)
    meaning = "main lemma, other direction: if not u ≤ v, a conflict reaches the meeting"
    proof.prove("some_conflict", meaning, [j], meet_at(j) & ~le(u, v), contested(j), [*by, step(depth, 1, u, v, j)])


def _main_lemma(proof: Kernel) -> None:
    unfold = proof["deepest"](i)
    reach = (deepest(i) >= SUP.depth(k) + k - 1) & (deepest(i) >= INF.depth(k) + k - 1)
    meaning = "γ^j and φ^j cover each earlier position"
    covers = proof.induct("deepest_covers", meaning, [i, k], 1, (k >= 1) & (k <= i), reach, [unfold], [(k,)])
    by = [unfold, proof["contested_if"](j, i)]
    for side in SIDES:
        by += [proof[f"{side.name}_depth_reached"](i), proof[f"{side.name}_prefix_closed"](i + side.depth(i) - 1, i, j)]
    premise, meaning = (i < j) & (deepest(i) >= j), "γ^j and φ^j reach only what a conflict reaches"
    sound = proof.induct("deepest_is_contested", meaning, [i, j], 0, premise, contested(j), by, [(j,)])
    found = proof["contested_only_if"](j)
    (start,) = found.witnesses()
    by = [found, covers(j - 1, start), sound(j - 1, j), proof["some_conflict"](j), proof["walks_part"](j - 1)]
    for side in SIDES:
        conflict = proof[f"{side.name}_conflict_only_if"](start, j)
        by += [conflict, proof[f"{side.name}_rival_only_if"](start, j, *conflict.witnesses())]
        by += [proof[f"{side.name}_no_conflict"](start, j), proof[f"{side.name}_depth_largest"](start, j)]
    meaning = "cases (e) and (f): if the walks meet at j, u ≤ v just if γ^j and φ^j are below j"
    proof.prove("main_lemma", meaning, [j], meet_at(j), equal(le(u, v), deepest(j - 1) < j), by)


def _tree(proof: Kernel) -> None:
    by = [
        proof["le_reflexive"](u),
        proof["case_b"](u, v),
        proof["case_c"](),
        proof["case_d"](j),
        proof["main_lemma"](j),
    ]
    by += [proof["apart"](j), proof["total"](SUP.at(j), INF.at(j))]
    meaning = "the decision tree answers u ≤ v"
    proof.prove("decision_tree", meaning, [j], parts_at(j) | ~overlap, equal(answers_true(tree_case(j)), le(u, v)), by)
