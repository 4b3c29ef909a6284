"""The partition is the coarsest: round by round, no cut of the order comes between two classes that hold mates."""

from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.sparse.vocabulary import (
    SPLITS,
    block_in,
    class_of,
    cut,
    inf_rank,
    leads,
    least_witness,
    mates,
    related,
    s,
    sources,
    sup_rank,
    t,
)
from colex_verify.smt.every_size.terms import Term, Value, equal, implies, maximum, term
from colex_verify.smt.every_size.vocabulary import SIDES, a, b, c, d, k, n

order, position, parted, witness = (SPLITS[name] for name in ("order", "position", "parted", "witness"))
_SPAN = (a >= 0) & (a <= b) & (b < n)  # two places of the order


def _block(time: Value, number: Term) -> Term:
    return block_in(time, SPLITS["block"][number])


def prove_split_lemmas(proof: Kernel) -> None:
    _blocks(proof)
    _ranks_ascend(proof)
    _neighbours(proof)
    _spans(proof)
    _coarsest(proof)


def _blocks(proof: Kernel) -> None:
    by, holds = [proof["block_in"](d, c), proof["block_in"](k, c)], equal(block_in(d, block_in(k, c)), block_in(d, c))
    meaning = "a block lies within one block of each earlier round"
    nested = proof.descend("blocks_nest", meaning, [d, k, c], [c], d <= k, holds, by, [d, k, SPLITS["parent"][c]])
    by = [proof["cut"](d, a, b), proof["was_one_block"](b), proof["class_count"]()]
    by += [nested(d, parted[b] - 1, SPLITS["block"][order[at]]) for at in (b - 1, b)]
    premise, holds = _SPAN & (d >= 0) & ~cut(d, a, b), equal(_block(d, order[a]), _block(d, order[b]))
    proof.induct("uncut_is_one_block", "a span with no cut is in one block", [b, a, d], 0, premise, holds, by, [(a, d)])


def _ranks_ascend(proof: Kernel) -> None:
    low, high = order[a], order[b]
    by_sup = (sup_rank[low] < sup_rank[high]) | (equal(sup_rank[low], sup_rank[high]) & ~cut(0, a, b))
    holds = (inf_rank[low] < inf_rank[high]) | (equal(inf_rank[low], inf_rank[high]) & by_sup)
    by = [proof["cut"](0, a, b), proof["cut"](0, a, b - 1), proof["intervals_ascend"](b), proof["class_count"]()]
    proof.induct("first_cuts_part_ranks", "a cut of round 0 parts two ranks", [b, a], 0, _SPAN, holds, by, [(a,)])


def _neighbours(proof: Kernel) -> None:
    left, right, found = order[b - 1], order[b], proof["leads_only_if"](d - 1, c, order[b])
    (slot,) = found.witnesses()
    agreed, descend = proof["blocks_agree"](b, slot), proof["blocks_descend"](b, slot)
    by = [found, agreed, descend, proof["class_count"]()]
    by += [proof["leads_if"](d - 1, c, left, *check.witnesses()) for check in (agreed, descend)]
    by += [
        proof["blocks_nest"](d - 1, parted[b] - 2, SPLITS["block"][sources[at]]) for at in (slot, *agreed.witnesses())
    ]
    premise = (b >= 1) & (b < n) & (d >= 1) & leads(d - 1, c, right)
    premise &= (parted[b] > d) | (equal(parted[b], d) & (c <= witness[b]))
    holds = leads(d - 1, c, left) & implies(equal(parted[b], d), c < witness[b])
    proof.prove(
        "neighbours_descend",
        "up to their witness, what leads to a class leads to the one before",
        [b, d, c],
        premise,
        holds,
        by,
    )


def _spans(proof: Kernel) -> None:
    """In the order of sets by their least difference, the sets of blocks that lead to the classes descend."""
    least, premise = least_witness(d, a, b), _SPAN & (d >= 1) & ~cut(d - 1, a, b)
    unfolded = [
        proof["cut"](d, a, b),
        proof["cut"](d - 1, a, b),
        proof["cut"](d, a, b - 1),
        proof["least_witness"](d, a, b),
    ]
    by, below = [*unfolded, proof["neighbours_descend"](b, d, c)], ~cut(d, a, b) | (c <= least)
    holds = leads(d - 1, c, order[a]) & implies(cut(d, a, b), c < least)
    meaning = "up to the least witness, what leads to a span's last class leads to its first"
    given = premise & below & leads(d - 1, c, order[b])
    descends = proof.induct("spans_descend", meaning, [b, a, d, c], 0, given, holds, by, [(a, d, c)])
    found = proof["witness_leads_left"](b)
    by = [*unfolded, found, proof["leads_if"](d - 1, witness[b], order[b - 1], *found.witnesses())]
    by += [descends(b - 1, a, d, witness[b]), proof["class_count"]()]
    meaning, holds = "the least witness leads to a span's first class", leads(d - 1, least, order[a])
    proof.induct("witness_leads_first", meaning, [b, a, d], 0, premise & cut(d, a, b), holds, by, [(a, d)])


def _coarsest(proof: Kernel) -> None:
    first, last = position[a], position[b]
    least = least_witness(d, first, last)
    found = proof["leads_only_if"](d - 1, least, a)
    match = proof["related_match"](a, b, *found.witnesses())
    one, other = (sources[each.witnesses()[0]] for each in (found, match))
    by = [found, match, proof["leads_if"](d - 1, least, b, *match.witnesses()), proof["class_count"]()]
    by += [proof["cut"](d, first, last), proof["first_cuts_part_ranks"](last, first)]
    by += [proof["witness_leads_first"](last, first, d), proof["spans_descend"](last, first, d, least)]
    by += [proof[f"related_{side.name}_ranks"](a, b) for side in SIDES]
    by += [proof["related_are_alike"](*pair) for pair in ((a, b), (one, other))]
    by += [proof["has_position"](each) for each in (a, b, one, other)]
    by += [
        proof["uncut_is_one_block"](position[high], position[low], d - 1) for low, high in ((one, other), (other, one))
    ]
    meaning, before = "no round parts two classes that hold mates", [(a, b), (one, other), (other, one)]
    uncut = proof.induct("related_are_uncut", meaning, [d, a, b], 0, related(a, b), ~cut(d, first, last), by, before)

    by = [proof["related_if"](class_of[s], class_of[t], s, t), proof["class_count"]()]
    for low, high in ((class_of[s], class_of[t]), (class_of[t], class_of[s])):
        time = maximum(parted[position[high]], term(0))
        by += [uncut(time, low, high), proof["cut"](time, position[low], position[high])]
        by += [proof["related_are_alike"](low, high), proof["has_position"](low)]
    meaning = "the partition is the coarsest: it joins whatever a forward-stable partition joins"
    proof.prove("sparse_coarsest", meaning, [s, t], mates(s, t), equal(class_of[s], class_of[t]), by)
