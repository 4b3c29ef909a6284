"""Says what is wrong with a claim about one pair."""

from collections.abc import Callable, Iterable
from itertools import pairwise

from colex_verify.certification.preceding import Evidence, Pair, confirmed
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.results import Refutation
from colex_verify.support.deadline import NoVerdict


def refutation(
    quotient: Quotient, pair: Pair, claimed: Callable[[int, int], bool], name: Callable[[int], str]
) -> Refutation:
    """Explain a pair of classes on which the claim is wrong, after confirming that it is."""
    return worded(confirmed(quotient, pair), pair, claimed, name, range(quotient.size))


def worded(
    evidence: Evidence,
    pair: Pair,
    claimed: Callable[[int, int], bool],
    name: Callable[[int], str],
    middles: Iterable[int],
) -> Refutation:
    """`middles` are tried for a missing pair, in case the claim is not even transitive."""
    if evidence.holds == claimed(*pair):
        raise NoVerdict(f"a check failed on ({name(pair[0])}, {name(pair[1])}), but no witness confirms it")

    def refuted(u: int, v: int, broken: str, reason: str, witness: Iterable[Pair]) -> Refutation:
        return Refutation((name(u), name(v)), broken, reason, tuple((name(x), name(y)) for x, y in witness))

    def shown(u: int, v: int) -> str:
        return f"{name(u)} ≤ {name(v)}"

    u, v = pair
    if evidence.holds:
        for middle in middles:
            if middle not in pair and claimed(u, middle) and claimed(middle, v):
                reason = f"{shown(u, middle)} and {shown(middle, v)} are claimed, but {shown(u, v)} is missing"
                return refuted(u, v, "transitivity", reason, [(u, middle), (middle, v)])
        reason = f"{shown(u, v)} is missing: no pair that precedes it has inverted labels, so a co-lex order holds it"
        return refuted(u, v, "maximality", reason, evidence.pairs)
    broken = "antisymmetry" if claimed(v, u) else ""
    both = f"{shown(u, v)} and {shown(v, u)} are both claimed, of distinct classes; " if broken else ""
    for later, earlier in pairwise(evidence.pairs):
        if not claimed(*earlier):
            reason = f"{shown(*later)} is claimed, but their predecessors have no {shown(*earlier)}, and cannot"
            return refuted(u, v, broken or "axiom 2", both + reason, evidence.pairs)
    reason = f"{shown(*evidence.pairs[-1])} is claimed, but the first is entered by a larger letter"
    return refuted(u, v, broken or "axiom 1", both + reason, evidence.pairs)
