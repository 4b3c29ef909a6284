"""The listed strings: their ranks follow their letters and rests, and a state's two are in order."""

from colex_verify.smt.every_size.kernel import Instance, Kernel
from colex_verify.smt.every_size.search.vocabulary import (
    below,
    e,
    inf,
    is_rank,
    lcp,
    letter,
    pair_below,
    ranks,
    rest,
    s,
    share,
    smaller,
    sup,
    t,
)
from colex_verify.smt.every_size.terms import TRUE, Term, equal, implies
from colex_verify.smt.every_size.vocabulary import a, d, j, r, x

_BOTH = is_rank(s) & is_rank(t)


def prove_string_lemmas(proof: Kernel) -> None:
    _pairs_increase(proof)
    _ends_are_in_order(proof)
    _common_prefixes(proof)
    _counting_below(proof)


def _rests(proof: Kernel, *of: Term) -> list[Instance]:
    return [proof["search_rest"](rank) for rank in of]


def _pairs_increase(proof: Kernel) -> None:
    unfold, is_sorted = proof["search_smaller"], proof["search_sorted"]
    by, meaning = [unfold(d, s, t), unfold(e, t, s), *_rests(proof, s, t)], "no two strings are each below the other"
    premise, before = _BOTH & smaller(d, s, t), [(e - 1, rest(s), rest(t))]
    one_way = proof.induct("search_one_way", meaning, [d, e, s, t], 0, premise, ~smaller(e, t, s), by, before)
    forward, backward = is_sorted(s, t), is_sorted(rest(t), rest(s))
    (depth,), (other,) = forward.witnesses(), backward.witnesses()
    by = [forward, backward, unfold(depth, s, t), unfold(depth - 1, rest(s), rest(t)), *_rests(proof, s, t)]
    by += [one_way(depth - 1, each, rest(s), rest(t)) for each in (other, depth - 1)]
    meaning, holds = "the pair of a string's letter and rest increases with it", pair_below(s, letter(t), rest(t))
    proof.prove("search_pairs_increase", meaning, [s, t], _BOTH & (s < t), holds, by)


def _ends_are_in_order(proof: Kernel) -> None:
    unfold, parent = proof["search_smaller"], proof["search_inf_parent"](x)
    (source,) = parent.witnesses()
    by = [unfold(d, t, inf(x)), parent, proof["search_sup_extreme"](source, x), *_rests(proof, t)]
    by += [proof["search_pairs_increase"](sup(x), t), proof["search_inf_label"](x), proof["search_sup_label"](x)]
    meaning, premise = "no string from a state's supremum on is below its infimum", is_rank(t) & (t >= sup(x))
    holds = ~smaller(d, t, inf(x))
    never = proof.induct("search_never_below", meaning, [d, t, x], 0, premise, holds, by, [(rest(t), source)])
    inverted = proof["search_sorted"](sup(x), inf(x))
    (depth,) = inverted.witnesses()
    by = [inverted, unfold(depth, sup(x), inf(x)), never(depth, sup(x), x)]
    by += [proof["search_inf_label"](x), proof["search_sup_label"](x)]
    proof.prove("search_ends_in_order", "a state's infimum is at most its supremum", [x], TRUE, inf(x) <= sup(x), by)


def _common_prefixes(proof: Kernel) -> None:
    unfold = proof["search_share"]
    by, meaning = [unfold(e, s, t), unfold(d, s, t), *_rests(proof, s, t)], "strings that share d letters share fewer"
    premise, before = _BOTH & (e <= d) & share(d, s, t), [(d - 1, rest(s), rest(t))]
    fewer = proof.induct("search_share_fewer", meaning, [e, d, s, t], 0, premise, share(e, s, t), by, before)
    longest = lcp(s, t)
    by = [proof["search_lcp"](s, t), unfold(longest + 1, s, t), fewer(d, longest, s, t), fewer(longest + 1, d, s, t)]
    meaning, premise = "two strings share d letters just if their lcp is at least d", _BOTH & (s < t) & (d >= 0)
    proof.prove("search_share_lcp", meaning, [d, s, t], premise, equal(share(d, s, t), d <= longest), by)


def _counting_below(proof: Kernel) -> None:
    count, increase = below(j, a, r), proof["search_pairs_increase"]
    holds = (count >= 0) & (count <= j) & implies((t >= 0) & (t < j), equal(t < count, pair_below(t, a, r)))
    by = [proof["search_below"](j, a, r), increase(j - 2, j - 1), increase(t, j - 1)]
    meaning, before = "the strings below a pair are the first so many", [(a, r, t), (a, r, j - 2)]
    proof.induct("search_below_first", meaning, [j, a, r, t], 0, j <= ranks, holds, by, before)
