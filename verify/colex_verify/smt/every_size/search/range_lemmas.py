"""The range holds the strings that start with the pattern reversed; so the step finds the matches, and counts them."""

from colex_verify.smt.every_size.kernel import Instance, Kernel
from colex_verify.smt.every_size.search.vocabulary import (
    ENDS,
    carried,
    charge,
    has_end_in_range,
    high,
    in_range,
    inf,
    is_rank,
    low,
    matches,
    pair_below,
    pattern,
    ranks,
    rest,
    s,
    share,
    spans,
    sup,
    t,
)
from colex_verify.smt.every_size.terms import TRUE, Term, choice, equal
from colex_verify.smt.every_size.vocabulary import edge, k, label, w, x


def prove_range_lemmas(proof: Kernel) -> None:
    _ranges(proof)
    _ends_and_matches(proof)
    _items(proof)
    _carried_states(proof)
    _counts(proof)


def _start(proof: Kernel) -> list[Instance]:
    return [proof["search_low"](k), proof["search_high"](k)]


def _listed(proof: Kernel, state: Term) -> list[Instance]:
    """The state's ends and their rests are ranks, and the ends start with its label."""
    by = [proof[f"search_{name}_label"](state) for name in ENDS]
    return [*by, *(proof["search_rest"](end(state)) for end in ENDS.values())]


def _stepped(proof: Kernel, *of: Term) -> list[Instance]:
    return [proof["search_range_step"](k, rank) for rank in of]


def _ranges(proof: Kernel) -> None:
    by = [*_start(proof), *(proof["search_below_first"](ranks, pattern(k), bound(k - 1), t) for bound in (low, high))]
    holds = equal(t < low(k), pair_below(t, pattern(k), low(k - 1)))
    holds &= equal(t < high(k), pair_below(t, pattern(k), high(k - 1)))
    meaning = "a string is below a new bound just if its letter and rest are below the letter and the old bound"
    proof.prove("search_range_step", meaning, [k, t], (k > 0) & is_rank(t), holds, by)
    by = [*_start(proof), *_stepped(proof, s, t), proof["search_share"](k, s, t)]
    by += [proof["search_rest"](s), proof["search_rest"](t)]
    meaning = "of two strings, one in the range, the other is too just if they share as many letters as were read"
    premise = is_rank(s) & is_rank(t) & (in_range(k, s) | in_range(k, t))
    holds = equal(in_range(k, s) & in_range(k, t), share(k, s, t))
    proof.induct("search_range_shares", meaning, [k, s, t], 0, premise, holds, by, [(rest(s), rest(t))])


def _ends_and_matches(proof: Kernel) -> None:
    for name, end in ENDS.items():
        parent = proof[f"search_{name}_parent"](x)
        (source,) = parent.witnesses()
        by = [parent, proof["search_matches_if"](k, x, source), *_listed(proof, x), *_stepped(proof, end(x))]
        meaning, premise = f"a state whose {name} string is in the range matches", in_range(k, end(x))
        proof.induct(f"search_{name}_matches", meaning, [k, x], 0, premise, matches(k, x), by, [(source,)])
    walk = proof["search_matches_only_if"](k, x)
    (source,) = walk.witnesses()
    by = [walk, *_start(proof), *_listed(proof, x), *_stepped(proof, inf(x), sup(x))]
    by += [proof[f"search_{name}_extreme"](source, x) for name in ENDS]
    meaning, holds = "a match is neither above nor below the range", (inf(x) < high(k)) & (sup(x) >= low(k))
    proof.induct("search_matches_reach", meaning, [k, x], 0, matches(k, x), holds, by, [(source,)])


def _between(proof: Kernel, length: Term, one: Term, other: Term) -> list[Instance]:
    """Given that one of two ranks is in the range, their lcp tells whether the other is."""
    return [proof["search_range_shares"](length, one, other), proof["search_share_lcp"](length, one, other)]


def _items_of(proof: Kernel, source: Term) -> list[Instance]:
    """What relates the items of an edge into x to the range before letter k."""
    by = [*_listed(proof, x), *_listed(proof, source), *_stepped(proof, inf(x), sup(x))]
    for name, end in ENDS.items():
        by += _between(proof, k - 1, rest(inf(x)), end(source)) + _between(proof, k - 1, end(source), rest(sup(x)))
        by.append(proof[f"search_{name}_extreme"](source, x))
    return by


def _items(proof: Kernel) -> None:
    by = [*_items_of(proof, w), proof["search_carried_if"](k, x, w)]
    premise = (k > 0) & edge(w, x) & equal(label(x), pattern(k)) & has_end_in_range(k - 1, w) & spans(k, x)
    meaning = "a state that spans the new range, and is entered from an end in the old one, has an item there"
    proof.prove("search_item_listed", meaning, [k, w, x], premise, carried(k, x), by)


def _carried_states(proof: Kernel) -> None:
    why = proof["search_carried_only_if"](k, x)
    (source,) = why.witnesses()
    by = [why, *_items_of(proof, source), proof["search_matches_if"](k, x, source)]
    by += [proof[f"search_{name}_matches"](k - 1, source) for name in ENDS]
    meaning, holds = "a carried state matches, and spans the range", matches(k, x) & spans(k, x)
    sound = proof.induct("search_carried_spans", meaning, [k, x], 0, carried(k, x), holds, by, [(source,)])
    walk = proof["search_matches_only_if"](k, x)
    (source,) = walk.witnesses()
    by = [walk, *_start(proof), *_listed(proof, x), proof["search_matches_reach"](k, x), sound(k, x)]
    by += [proof["search_carried_if"](k, x, source), proof["search_item_listed"](k, source, x)]
    by += [proof[f"search_{name}_matches"](k, x) for name in ENDS]
    meaning = "the matches of a pattern are the states with an end in its range, and the carried ones"
    holds = equal(matches(k, x), has_end_in_range(k, x) | carried(k, x))
    proof.induct("search_exact", meaning, [k, x], 0, TRUE, holds, by, [(source,)])


def _counts(proof: Kernel) -> None:
    has_two, inside = ~equal(inf(x), sup(x)), (low(k) < charge(x)) & (charge(x) < high(k))
    by = [*_listed(proof, x), proof["search_ends_in_order"](x)]
    for boundary in (charge(x), low(k), high(k)):
        by += [proof["search_charge"](x, boundary), *_between(proof, k, boundary - 1, boundary)]
    meaning = "a state's charge is inside the range just if both its ends are"
    holds = equal(inside, in_range(k, inf(x)) & in_range(k, sup(x)))
    twice = proof.prove("search_charged_twice", meaning, [k, x], (k >= 0) & has_two, holds, by)
    ends = _one_if(in_range(k, inf(x))) + _one_if(has_two & in_range(k, sup(x)))
    holds = equal(_one_if(matches(k, x)), ends - _one_if(has_two & inside) + _one_if(carried(k, x)))
    by = [twice(k, x), proof["search_exact"](k, x), proof["search_carried_spans"](k, x)]
    meaning = "the ends in the range, less the charges inside it, and the carried states count each match once"
    proof.prove("search_count", meaning, [k, x], k >= 0, holds, by)


def _one_if(condition: Term) -> Term:
    return choice(condition, 1, 0)
