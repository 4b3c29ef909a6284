"""Decides pairs of states from the automaton, by the pairs that precede them."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from colex_order import NFA
from colex_order.encoding.contents import Contents
from colex_order.runtime.execution import as_array
from colex_verify.certification.preceding import Evidence, Pair, Search
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.replay.cells import wrong_ranks
from colex_verify.certification.replay.partitions import stable_quotient
from colex_verify.certification.sparse.checker import Numbers
from colex_verify.support.deadline import NoVerdict

_BREADTH_FIRST_STEPS = (10_000, 2_000_000)
_MOST_STEPS = 50_000_000


class Replay:
    """Making one shows again that the contents' partition is stable and their ranks are right, or raises `NoVerdict`.

    Their partition must have passed the check that it is the coarsest.
    """

    def __init__(self, nfa: NFA, contents: Contents) -> None:
        self._nfa, self._class_of = nfa, contents.class_of
        self._quotient = Quotient(stable_quotient(nfa, contents.class_of), contents.class_of.data)
        self._inf_rank, self._sup_rank = as_array(contents.tables.inf_rank), as_array(contents.tables.sup_rank)
        for cell in wrong_ranks(nfa, self._quotient.classes, self._inf_rank, self._sup_rank):
            raise NoVerdict(f"ranks that passed their check fail when they are replayed: {cell.reason}")
        self._ranked = cache(self._ranked_predecessors)

    def evidence(self, pair: Pair) -> Evidence:
        """Whether the first state is at most the second, and the pairs of states that show it."""
        classes = int(self._class_of[pair[0]]), int(self._class_of[pair[1]])
        # The plain search gives the shortest witness, but takes all pairs of predecessors.
        attempts = (Search(self._quotient, steps).evidence(classes) for steps in _BREADTH_FIRST_STEPS)
        found, pairs, members = next(filter(None, attempts), None) or self._search([classes]), [pair], self._members
        for low, high in found.pairs[1:]:
            u, v = pairs[-1]
            pairs.append((members[low], members[high]) if found.holds else (self._into(u, low), self._into(v, high)))
        return Evidence(found.holds, pairs)

    def all_hold(self, lows: Numbers, highs: Numbers) -> bool:
        """Whether each class of `lows` is at most its class of `highs`."""
        overlap = (lows != highs) & (self._sup_rank[lows] > self._inf_rank[highs])
        return self._search(zip(lows[overlap].tolist(), highs[overlap].tolist(), strict=True)).holds

    @property
    def _members(self) -> memoryview:
        return self._quotient.members

    def _into(self, state: int, source_class: int) -> int:
        sources = self._nfa.sources[self._nfa.starts[state] : self._nfa.starts[state + 1]]
        return int(sources[0 if len(sources) == 1 else np.argmax(self._class_of[sources] == source_class)])

    def _search(self, pairs: Iterable[Pair]) -> Evidence:
        """Depth first, past all pairs that do not overlap: no inverted letters precede those."""
        labels, seen, path, waiting = self._quotient.labels, dict[Pair, None](), list[Pair](), [iter(pairs)]
        for _ in range(_MOST_STEPS):
            if (pair := next(waiting[-1], None)) is None:
                if not path:
                    return Evidence(True, list(seen))
                path.pop(), waiting.pop()
            elif labels[pair[0]] > labels[pair[1]]:
                return Evidence(False, [*path, pair])
            elif pair not in seen:
                seen[pair] = None
                path.append(pair)
                waiting.append(self._overlapping_predecessors(*pair))
        raise NoVerdict("a check failed, but the witness that would confirm it is too long to find")

    def _overlapping_predecessors(self, u: int, v: int) -> Iterator[Pair]:
        """The most extreme come first, as they lead to inverted letters if anything does soon."""
        if u == v or self._quotient.labels[u] != self._quotient.labels[v]:
            return
        inf_rank, sup_rank, highs = self._inf_rank.data, self._sup_rank.data, self._ranked(v, False)
        for low in self._ranked(u, True):
            if sup_rank[low] <= inf_rank[highs[0]]:
                return
            for high in highs:
                if sup_rank[low] <= inf_rank[high]:
                    break
                if low != high:
                    yield low, high

    def _ranked_predecessors(self, v: int, by_sup: bool) -> list[int]:
        ranks = (self._sup_rank if by_sup else self._inf_rank).data
        return sorted(self._quotient.predecessors[v], key=ranks.__getitem__, reverse=by_sup)
