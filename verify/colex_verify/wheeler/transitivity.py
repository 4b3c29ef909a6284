"""Chooses Booleans under which the pairs of each class form a total order. This is the NP-hard step.

Z3 is given the triangles that were cyclic so far, and decides their Booleans. The others follow a majority vote, which
only saves rounds: the search ends when no triangle is cyclic, or when Z3 finds that one must be.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from colex_order.runtime.execution import IntArray
from colex_verify.smt.solving import Query, any_of, asserted, declared, true_atoms
from colex_verify.support.deadline import Deadline

Mask = NDArray[np.bool_]
Clause = frozenset[int]
"""Of literals: 2b is the Boolean b, and 2b + 1 its negation. Boolean 0 is false."""

_TRIANGLES_A_ROUND = 500
_CANDIDATES_A_ROUND = 1_000_000


class Pairs(NamedTuple):
    """The pairs u < v of states of one class, numbered from 1. Pair 0 stands for all that have their order already."""

    first: IntArray  # by state: the first of its class
    end: IntArray
    offset: IntArray  # by state u: the number of the pair (u, v), less v

    @classmethod
    def within(cls, first: IntArray, end: IntArray) -> Self:
        return cls(first, end, (np.cumsum(end - np.arange(len(end)) - 1) - end + 1).astype(np.int32))

    @property
    def total(self) -> int:
        return int(self.offset[-1]) + len(self.offset)

    def number(self, u: IntArray, v: IntArray) -> IntArray:
        low, high = np.minimum(u, v), np.maximum(u, v)
        return np.where(high < self.end[low], self.offset[low] + high, 0)


def all_pairs(end: IntArray) -> tuple[IntArray, IntArray]:
    """Every i < j < end[i], in order."""
    indexes = np.arange(len(end), dtype=np.int32)
    counts = end - indexes - 1
    low = np.repeat(indexes, counts)
    return low, np.arange(len(low), dtype=np.int32) + np.repeat(end - np.cumsum(counts, dtype=np.int32), counts)


class _Tournament:
    """The order that the Booleans give to each pair."""

    def __init__(self, pairs: Pairs, literals: IntArray) -> None:
        self.pairs, self.literals = pairs, literals
        self.low, self.high = all_pairs(pairs.end)
        self.booleans, self.negated = literals[1:] >> 1, (literals[1:] & 1).astype(np.bool_)
        self.values = np.zeros(int(literals.max()) // 2 + 1, np.bool_)
        self.sizes = np.bincount(self.booleans, minlength=len(self.values))

    def ranks(self) -> tuple[IntArray, IntArray]:
        """How many of its class each state follows, and the pairs that go against that. Without those, no cycle."""
        swapped = self.values[self.booleans] != self.negated
        ranks = np.bincount(np.where(swapped, self.low, self.high), minlength=len(self.pairs.end)).astype(np.int32)
        rise = ranks[self.high] - ranks[self.low]
        return ranks, np.flatnonzero((rise == 0) | ((rise < 0) != swapped)).astype(np.int32)

    def settled(self, fixed: list[int]) -> tuple[IntArray, IntArray]:
        """`ranks`, after the Booleans that are not fixed have followed the ranks for as long as that helps."""
        ranks, wrong = self.ranks()
        while len(wrong):
            before, kept = len(wrong), self.values[fixed]
            votes = self.booleans[(ranks[self.high] < ranks[self.low]) != self.negated]
            self.values = 2 * np.bincount(votes, minlength=len(self.values)) > self.sizes
            self.values[fixed] = kept
            ranks, wrong = self.ranks()
            if len(wrong) > 0.9 * before:
                break
        return ranks, wrong

    def broken_triangles(self, wrong: IntArray, chance: np.random.Generator) -> set[Clause]:
        """If u is before v and follows no fewer states, it follows one that follows v. Forbid some such cycles."""
        widest = int((self.pairs.end - self.pairs.first).max())
        chosen = chance.permutation(wrong)[: min(_TRIANGLES_A_ROUND, 1 + _CANDIDATES_A_ROUND // widest)]
        u, v = self.low[chosen, None], self.high[chosen, None]
        w = self.pairs.first[u] + chance.permutation(widest).astype(np.int32) % (self.pairs.end - self.pairs.first)[u]
        sides = np.stack(np.broadcast_arrays(self._before(u, v), self._before(v, w), self._before(w, u)))
        holds = self.values[sides >> 1] != sides & 1
        is_cycle = (holds == holds[0]).all(axis=0) & (w != u) & (w != v)
        clauses = (sides ^ holds)[:, np.arange(len(chosen)), is_cycle.argmax(axis=1)]
        return set(map(frozenset, clauses.T.tolist()))

    def _before(self, u: IntArray, v: IntArray) -> IntArray:
        return np.where(u == v, 0, self.literals[self.pairs.number(u, v) * (u != v)] ^ (u < v))


def transitive_order(pairs: Pairs, literals: IntArray, deadline: Deadline) -> NDArray[np.intp] | None:
    """The states, each class in an order that swaps pair p exactly if `literals[p]` holds; None if there is none."""
    tournament, chance = _Tournament(pairs, literals), np.random.default_rng(0)
    clauses, fixed = {frozenset([1])}, [0]
    while True:
        deadline.check()
        ranks, wrong = tournament.settled(fixed)
        if len(wrong) == 0:
            return np.lexsort((ranks, pairs.first))
        clauses |= tournament.broken_triangles(wrong, chance)
        fixed = sorted({literal >> 1 for clause in clauses for literal in clause})
        if (changed := _changes(clauses, fixed, tournament.values, deadline)) is None:
            return None
        tournament.values[changed] ^= True


def _changes(clauses: set[Clause], booleans: list[int], values: Mask, deadline: Deadline) -> list[int] | None:
    """Booleans whose change satisfies the clauses. Z3 tries false first, so asking for changes gets few."""
    terms = {}
    for boolean, value in zip(booleans, values[booleans].tolist(), strict=True):
        terms[2 * boolean + value], terms[2 * boolean + 1 - value] = f"c{boolean}", f"(not c{boolean})"
    lines = declared(f"c{boolean}" for boolean in booleans)
    lines += asserted(any_of(terms[literal] for literal in clause) for clause in clauses)
    true = true_atoms(Query("classes", "the classes cannot be ordered", "QF_FD", "\n".join(lines)), deadline)
    return None if true is None else [int(name[1:]) for name in true]
