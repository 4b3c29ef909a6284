"""The three kinds of pair: a pair is refuted just if it overlaps, and is not listed and kept."""

from colex_verify.smt.every_size.kernel import Instance, Kernel, Statement, falls
from colex_verify.smt.every_size.sparse.rank_lemmas import compared, measure
from colex_verify.smt.every_size.sparse.vocabulary import (
    BY_INF,
    BY_SUP,
    EDGES,
    HIGHS,
    INF_RANKED,
    PAIRS,
    SUP_RANKED,
    dropped,
    e,
    f,
    fails,
    highs,
    inf_parent,
    inf_rank,
    is_index,
    is_listed,
    is_slot,
    lows,
    overlaps,
    seek,
    seek_key,
    sources,
    sup_rank,
)
from colex_verify.smt.every_size.terms import TRUE, Term, equal
from colex_verify.smt.every_size.translation import Array, Record
from colex_verify.smt.every_size.vocabulary import (
    INF,
    SUP,
    a,
    alike,
    c,
    d,
    is_place,
    k,
    label,
    numbered,
    place,
    refuted,
    refuted_within,
    x,
    y,
)

LOW, HIGH = place(x), place(y)
PARENTS = SUP.parent(x), INF.parent(y)
MEASURE = measure(inf_rank[HIGH], sup_rank[LOW])


def described(proof: Kernel, *states: Term) -> list[Instance]:
    names = ("places", "numbered_place", "class_label", "stored_parents")
    return [proof["class_count"](), *(proof[name](state) for state in states for name in names)]


def unlisted(low: Term, high: Term) -> Term:
    return overlaps(place(low), place(high)) & ~is_listed(place(low), place(high))


def prove_pair_lemmas(proof: Kernel) -> None:
    _one_step_back(proof)
    _unlisted_pairs_are_refuted(proof)
    _dropped_pairs_are_refuted(proof)
    _kept_pairs_are_closed(proof)
    _refuted_pairs_fail(proof)


def _one_step_back(proof: Kernel) -> None:
    low, high = map(place, PARENTS)
    by = [*described(proof, x, y, *PARENTS), *compared(proof, inf_rank[HIGH], sup_rank[LOW], LOW, HIGH, low, high)]
    onward = (sup_rank[low] > inf_rank[high]) & falls(MEASURE, measure(inf_rank[high], sup_rank[low]))
    meaning = "if sup x > inf y, the labels are inverted, or the same is true of the parents"
    holds = (label(x) > label(y)) | (alike(x, y) & onward)
    back = proof.prove("overlap_goes_back", meaning, [x, y], sup_rank[LOW] > inf_rank[HIGH], holds, by)
    slots, index = (seek(BY_SUP, low, LOW), seek(BY_INF, high, HIGH)), seek(HIGHS, low, high)
    by = [*described(proof, x, y, *PARENTS), back(x, y), proof["is_listed_child"](LOW), proof["is_listed_child"](HIGH)]
    by += [proof["children_are_listed"](low, *slots), proof["children_are_listed_2"](low, *slots[::-1])]
    by += [proof["children_are_listed_3"](index, *slots), proof["children_are_listed_4"](index, *slots[::-1])]
    meaning = "the parents of an overlapping pair of one label that is not listed are another such pair"
    proof.prove("unlisted_goes_back", meaning, [x, y], unlisted(x, y) & alike(x, y), unlisted(*PARENTS), by)


def _unlisted_pairs_are_refuted(proof: Kernel) -> None:
    by = [proof[name](x, y) for name in ("overlap_goes_back", "unlisted_goes_back", "inverted_labels")]
    by += [proof["stored_parents"](x), proof["stored_parents"](y), proof["refuted_forward"](x, y, *PARENTS)]
    meaning = "an overlapping pair that is not listed is refuted"
    proof.descend("unlisted_is_refuted", meaning, [x, y], MEASURE, unlisted(x, y), refuted(x, y), by, PARENTS)


def _dropped_pairs_are_refuted(proof: Kernel) -> None:
    pair, edges = (lows[k], highs[k]), (PAIRS["low_cause"][k], PAIRS["high_cause"][k])
    cause = sources[edges[0]], sources[edges[1]]
    states, earlier = [*map(numbered, pair)], [*map(numbered, cause)]
    by = [proof["is_pair"](k), proof["drop_has_cause"](k), proof["class_count"]()]
    by += [proof["listed_is_edge"](*each) for each in zip(pair, edges, strict=True)]
    by += [*map(proof["place_numbered"], (*pair, *cause)), *map(proof["class_label"], states)]
    by += [proof["unlisted_is_refuted"](*earlier), proof["refuted_forward"](*states, *earlier)]
    premise, meaning = is_index(k) & ~equal(dropped[k], 0), "a pair that is dropped is refuted"
    before = [seek(HIGHS, *cause)]
    proof.descend("dropped_is_refuted", meaning, [k], [dropped[k]], premise, refuted(*states), by, before)


def _ranks_ascend(proof: Kernel, ranked: Record, ranks: Array, check: str) -> Statement:
    premise = is_place(c) & is_slot(ranked, c, a) & (a + d < ranked["starts"][c + 1])
    holds = ranks[ranked["items"][a]] <= ranks[ranked["items"][a + d]]
    by, meaning = [proof[check](c, a + d), proof["class_count"]()], "along a ranked list, no later rank is smaller"
    return proof.induct(f"{ranked.name}_ascends", meaning, [d, a, c], 0, premise, holds, by, [(a, c)])


def _kept_pairs_are_closed(proof: Kernel) -> None:
    """Two overlapping predecessors lie beyond the two slots that divide the ranked lists, so the check visits them."""
    u, v = lows[k], highs[k]
    placed = proof["is_ranked_2"](u, e), proof["is_ranked_4"](v, f)
    left, right = (each.witnesses()[0] for each in placed)
    first = seek_key(SUP_RANKED, sup_rank, u, inf_rank[inf_parent[v]] + 1)
    end = seek_key(INF_RANKED, inf_rank, v, sup_rank[sources[e]])
    by = [*placed, proof["is_pair"](k), proof["parents_are_extreme"](v, f), proof["class_count"]()]
    by.append(_ranks_ascend(proof, SUP_RANKED, sup_rank, "is_ranked")(first - 1 - left, left, u))
    by.append(_ranks_ascend(proof, INF_RANKED, inf_rank, "is_ranked_3")(right - end, end, v))
    by += [proof["predecessors_hold"](k), proof["predecessors_hold_2"](k, left)]
    by.append(proof["predecessors_hold_3"](k, left, right))
    premise = is_index(k) & equal(dropped[k], 0) & is_slot(EDGES, u, e) & is_slot(EDGES, v, f)
    meaning = "all the overlapping predecessors of a kept pair are listed and kept"
    proof.prove("kept_is_closed", meaning, [k, e, f], premise, ~fails(sources[e], sources[f]), by)


def _refuted_pairs_fail(proof: Kernel) -> None:
    back, index = proof["refuted_within_only_if"](k, x, y), seek(HIGHS, LOW, HIGH)
    edges = [proof["edge_is_listed"](*each) for each in zip(back.witnesses(), (x, y), strict=True)]
    left, right = (each.witnesses()[0] for each in edges)
    by = [back, *edges, *described(proof, x, y), *compared(proof, sup_rank[LOW], inf_rank[HIGH], LOW, HIGH)]
    by += [proof["parents_are_extreme"](LOW, left), proof["parents_are_extreme"](HIGH, right)]
    by += [proof["is_pair"](index), proof["kept_is_closed"](index, left, right)]
    premise, meaning = refuted_within(k, x, y), "a refuted pair overlaps, and is not kept"
    step = proof.induct("refuted_fails", meaning, [k, x, y], 0, premise, fails(LOW, HIGH), by, [back.witnesses()])
    found = proof["refuted_only_if"](x, y)
    by = [found, proof["refuted_within_only_if"](*found.witnesses(), x, y), step(*found.witnesses(), x, y)]
    by += [
        proof["unlisted_is_refuted"](x, y),
        proof["dropped_is_refuted"](index),
        *map(proof["numbered_place"], (x, y)),
    ]
    meaning = "a pair is refuted just if it overlaps, and is not listed and kept"
    proof.prove("three_kinds", meaning, [x, y], TRUE, equal(refuted(x, y), fails(LOW, HIGH)), by)
