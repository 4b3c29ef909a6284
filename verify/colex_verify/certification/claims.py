"""The two kinds of claim: an encoding's own answers, and a list of pairs. Both are about states."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from colex_order import NFA, Encoding, InputError
from colex_verify.certification.results import Refutation
from colex_verify.certification.sparse.checker import Answers, Numbers
from colex_verify.certification.truth import packed

Pair = tuple[int, int]


@dataclass
class Unanswered(Exception):
    """The query gave an error for this pair of states."""

    pair: Pair


@dataclass(frozen=True)
class EncodedClaim:
    """What one of the methods that users call answers, given a k × 2 array of states."""

    call: str
    ask: Callable[[Numbers], Answers]

    @classmethod
    def of(cls, encoding: Encoding) -> "EncodedClaim":
        return cls("leq_many", lambda pairs: encoding.leq_many(pairs, by_index=True))

    def answers(self, lefts: Numbers, rights: Numbers) -> Answers:
        try:
            return self.ask(np.column_stack((lefts, rights)))
        except InputError:
            if len(lefts) == 1:
                raise Unanswered((int(lefts[0]), int(rights[0]))) from None
        halves = zip(np.array_split(lefts, 2), np.array_split(rights, 2), strict=True)
        return np.concatenate([self.answers(*half) for half in halves])

    def holds(self, u: int, v: int) -> bool:
        try:
            return bool(self.answers(np.array([u], np.int32), np.array([v], np.int32))[0])
        except Unanswered:
            return False


def other_calls(encoding: Encoding, nfa: NFA) -> Iterator[EncodedClaim]:
    """The calls that take names."""

    def named(pairs: Numbers) -> list[tuple[str, str]]:
        return [(nfa.names[u], nfa.names[v]) for u, v in pairs.tolist()]

    yield EncodedClaim("leq", lambda pairs: np.array([encoding.leq(*pair) for pair in named(pairs)]))
    yield EncodedClaim("leq_many, by name,", lambda pairs: encoding.leq_many(named(pairs)))
    yield EncodedClaim("explain", lambda pairs: np.array([encoding.explain(*pair).answer for pair in named(pairs)]))


@dataclass(frozen=True, eq=False)
class ListedClaim:
    """Pairs of states. A state stands for its *group*: the states with its `leader`, all claimed to be equal."""

    leader: Numbers
    lefts: Numbers
    rights: Numbers

    @cached_property
    def of_groups(self) -> tuple[Numbers, Numbers]:
        """The distinct pairs of leaders, sorted, the reflexive ones included."""
        keys = np.append(packed(self.leader[self.lefts], self.leader[self.rights]), packed(self.leader, self.leader))
        keys.sort()
        keys = keys[np.append(True, keys[1:] != keys[:-1])]
        return (keys >> 32).astype(np.int32), keys.astype(np.int32)

    @cached_property
    def _keys(self) -> NDArray[np.int64]:
        return np.append(packed(*self.of_groups), 2**62)

    def written(self) -> tuple[Numbers, Numbers]:
        """Every pair that was written, and the reflexive ones."""
        return np.append(self.lefts, self.leader), np.append(self.rights, self.leader)

    def answers(self, lefts: Numbers, rights: Numbers) -> Answers:
        keys = packed(self.leader[lefts], self.leader[rights])
        found: Answers = self._keys[self._keys.searchsorted(keys)] == keys
        return found

    def holds(self, u: int, v: int) -> bool:
        return bool(self.answers(np.array([u], np.int32), np.array([v], np.int32))[0])

    def written_for(self, class_of: Numbers, low: int, high: int) -> Pair | None:
        """A pair that was written for this pair of classes."""
        lefts, rights = self.written()
        places = np.flatnonzero((class_of[lefts] == low) & (class_of[rights] == high))
        return (int(lefts[places[0]]), int(rights[places[0]])) if len(places) else None

    def group_of_several_classes(self, nfa: NFA, class_of: Numbers) -> Refutation | None:
        for state in np.flatnonzero(class_of[self.leader] != class_of)[:1].tolist():
            pair = nfa.names[int(self.leader[state])], nfa.names[state]
            reason = "{} and {} are claimed to be one class, but the coarsest forward-stable partition separates them"
            return Refutation(pair, "quotient", reason.format(*pair), (pair,))
        return None

    def uneven_class(self, nfa: NFA, class_of: Numbers) -> Refutation | None:
        """States of one class must be at most each other, and compare alike with all others."""
        lefts, rights = self.of_groups
        leaders = lefts[lefts == rights]
        groups = np.bincount(class_of[leaders], minlength=len(class_of))
        keys, listed = np.unique(packed(class_of[lefts], class_of[rights]), return_counts=True)
        if len(short := keys[listed < groups[keys >> 32] * groups[keys.astype(np.int32)]]) == 0:
            return None
        low, high = divmod(int(short[0]), 2**32)
        candidates = product(*(leaders[class_of[leaders] == index].tolist() for index in (low, high)))
        u, v = next(pair for pair in candidates if not self.holds(*pair))
        x, y = (u, v) if low == high else self.written_for(class_of, low, high) or (u, v)
        first, second, witness = nfa.names[u], nfa.names[v], (nfa.names[x], nfa.names[y])
        why = "they are in one class" if low == high else "{} ≤ {} is claimed".format(*witness)
        reason = f"{first} ≤ {second} is missing: {why}, and states of a forward-stable class compare alike"
        return Refutation((first, second), "quotient", reason, (witness,))
