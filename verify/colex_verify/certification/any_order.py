"""Checks only that a listed claim is a co-lex order, from the axioms. It need not be the maximum.

States that are claimed to be at most each other count as one, provided that they form a forward-stable partition.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from colex_order import NFA, InputError
from colex_verify.certification.claims import ListedClaim, Pair
from colex_verify.certification.replay.partitions import instability
from colex_verify.certification.results import Certificate, Refutation
from colex_verify.certification.sparse.checker import CheckFailed, checked_quotient

METHOD = "axioms"
MOST_STATES = 50_000


class _Relation:
    """The groups that are in some pair, each with the bit set of those it is at most. The largest sets come first."""

    def __init__(self, claim: ListedClaim) -> None:
        lefts, rights = claim.of_groups
        states = np.union1d(lefts[lefts != rights], rights[lefts != rights])
        if len(states) > MOST_STATES:
            raise InputError(f"the claim orders {len(states):,} states; the limit for any order is {MOST_STATES:,}")
        starts = lefts.searchsorted(np.arange(len(claim.leader) + 1))
        states = states[np.argsort(-np.diff(starts)[states], kind="stable")]
        bit = np.zeros(len(claim.leader), np.int32)
        bit[states] = np.arange(len(states))
        self.states: list[int] = states.tolist()
        self.above: list[int] = []
        for state in self.states:
            row = np.zeros(len(states), np.bool_)
            row[bit[rights[starts[state] : starts[state + 1]]]] = True
            self.above.append(int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little"))
        self.equals: dict[int, list[int]] = {}
        for index, above in enumerate(self.above):
            self.equals.setdefault(above, []).append(index)

    def covers(self) -> Iterator[Pair]:
        """Pairs that imply all strict ones. By induction on the sets' sizes, the axioms need checking on these only."""
        for above, equals in self.equals.items():
            remaining = above - sum(1 << index for index in equals)
            while remaining:
                high = _lowest(remaining)
                yield equals[0], high
                remaining &= ~self.above[high]


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def certify_any_order(nfa: NFA, claim: ListedClaim) -> Certificate:
    relation, first_equal = _Relation(claim), np.arange(nfa.state_count)
    for equals in relation.equals.values():
        first_equal[[relation.states[index] for index in equals]] = relation.states[equals[0]]
    _, members, class_of = np.unique(first_equal[claim.leader], return_index=True, return_inverse=True)
    size, (lefts, rights) = len(members), claim.of_groups
    if not (wrong := next(_broken_axioms(nfa, claim, relation), None)):
        try:
            checked_quotient(nfa.labels, nfa.starts, nfa.sources, class_of.astype(np.int32), size)
        except CheckFailed:
            if not (found := instability(nfa, class_of)):
                raise
            why = "{0} ≤ {1} and {1} ≤ {0} are both claimed, but their letters or their predecessors' classes differ"
            wrong = _refuted(nfa, "antisymmetry", why, found.first, found.second)
    if wrong:
        return Certificate("refuted", METHOD, size, size * size, refutation=wrong, maximum=False)
    strict_pairs = len(np.unique(class_of[lefts] * size + class_of[rights])) - size
    return Certificate("certified", METHOD, size, size * size, strict_pairs, maximum=False)


def _broken_axioms(nfa: NFA, claim: ListedClaim, relation: _Relation) -> Iterator[Refutation]:
    for low, high in relation.covers():
        u, v = relation.states[low], relation.states[high]
        if missing := relation.above[high] & ~relation.above[low]:
            why = "{0} ≤ {1} and {1} ≤ {2} are claimed, but {0} ≤ {2} is missing"
            names = [nfa.names[state] for state in (u, v, relation.states[_lowest(missing)])]
            yield Refutation((names[0], names[2]), "transitivity", why.format(*names), tuple(pairwise(names)))
        elif nfa.labels[u] > nfa.labels[v]:
            yield _refuted(nfa, "axiom 1", "{0} ≤ {1} is claimed, but the first is entered by a larger letter", u, v)
        elif nfa.labels[u] == nfa.labels[v]:
            lefts, rights = (grid.ravel() for grid in np.meshgrid(nfa.predecessors(u), nfa.predecessors(v)))
            for at in np.flatnonzero(~claim.answers(lefts, rights))[:1]:
                why = "{0} ≤ {1} is claimed, but their predecessors have no {2} ≤ {3}"
                yield _refuted(nfa, "axiom 2", why, u, v, int(lefts[at]), int(rights[at]))


def _refuted(nfa: NFA, broken: str, why: str, *states: int) -> Refutation:
    names = [nfa.names[state] for state in states]
    pairs = tuple(zip(names[::2], names[1::2], strict=True))
    return Refutation(pairs[0], broken, why.format(*names), pairs)
