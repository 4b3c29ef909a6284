"""What shows that an answer is wrong: states, a reason, and a small part of the automaton.

No reason is given before it has been replayed against the automaton. If that fails, `NoVerdict` is raised.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product

import numpy as np

from colex_order import NFA, Encoding
from colex_order.encoding.encoding import contents_of
from colex_order.formats.lists.fields import Longs
from colex_order.runtime.execution import IntArray, as_array
from colex_verify.certification.replay.pairs import Replay
from colex_verify.support.deadline import NoVerdict

Triple = tuple[str, str, str]
Pair = tuple[int, int]

INFIMUM, SUPREMUM = 0, 1
_MOST_STEPS = 20_000
_MOST_PAIRS = 200


@dataclass(frozen=True)
class Finding:
    reason: str
    states: Sequence[int]
    """The first is the one most likely to be at fault."""
    witness: Sequence[Triple] = field(default=(), repr=False)
    entries: Sequence[int] = ()
    """Places in the listing to blame, where its entries are not about states."""


class Ranks:
    """An encoding's partition and ranks, by state."""

    def __init__(self, nfa: NFA, encoding: Encoding) -> None:
        contents = contents_of(encoding)
        self.nfa, self.encoding, self.class_of = nfa, encoding, contents.class_of
        self.by_class = as_array(contents.tables.inf_rank), as_array(contents.tables.sup_rank)
        self._replay: Replay | None = None

    def replayed(self) -> Replay:
        """Shows again, from the automaton alone, that the partition is stable and the ranks are right."""
        self._replay = self._replay or Replay(self.nfa, contents_of(self.encoding))
        return self._replay

    def of(self, side: int, states: IntArray | Longs) -> IntArray:
        return self.by_class[side][self.class_of[states]]

    def bounds(self, states: IntArray | Longs) -> tuple[Longs, Longs]:
        """A low and a high number a state: high u ≤ low v just if sup u ≤ inf v and the two are of distinct classes."""
        lows, highs = (3 * self.of(side, states).astype(np.int64) for side in (INFIMUM, SUPREMUM))
        single = lows == highs
        return lows + 2 - single, highs + 2 * single

    def _parent(self, state: int, side: int) -> int:
        sources = self.nfa.sources[self.nfa.starts[state] : self.nfa.starts[state + 1]]
        if len(sources) == 1:
            return int(sources[0])
        ranks = self.of(side, sources)
        return int(sources[ranks.argmax() if side == SUPREMUM else ranks.argmin()])

    def compared(self, states: Pair, sides: Pair) -> tuple[str, list[Triple]]:
        """In words, how the first string, which must not be the larger, compares with the second; and their walks."""
        self.replayed()
        nfa, (u, v) = self.nfa, states
        first, second = (self.by_class[side][self.class_of[state]] for state, side in zip(states, sides, strict=True))
        equal, trail = first == second, {(u, v): None}
        while nfa.labels[u] == nfa.labels[v] and not (equal and u == v) and len(trail) < _MOST_STEPS:
            u, v = self._parent(u, sides[0]), self._parent(v, sides[1])
            if repeats := (u, v) in trail:
                break
            trail[u, v] = None
        else:
            repeats = False
        pairs = [*trail, (u, v) if repeats else (self._parent(u, sides[0]), self._parent(v, sides[1]))]
        strings = [
            f"the {('infimum', 'supremum')[side]} string of {nfa.names[state]}"
            for state, side in zip(states, sides, strict=True)
        ]
        words = (" equals " if equal else " is below ").join(strings)
        if nfa.labels[u] != nfa.labels[v]:
            words += f" (letter {len(trail):,} of them, going back, is {nfa.letter_of(u)} and {nfa.letter_of(v)})"
        elif not equal:
            words += f" (they agree on {len(trail):,} letters or more)"
        return words, walk_edges(nfa, zip(*pairs, strict=True))


def walk_edges(nfa: NFA, walks: Iterable[Sequence[int]]) -> list[Triple]:
    """Each state of a walk is followed by a predecessor."""
    return triples(nfa, ((source, target) for walk in walks for target, source in pairwise(walk)))


def triples(nfa: NFA, edges: Iterable[Pair]) -> list[Triple]:
    """`#` loops are left out."""
    return [(nfa.names[u], nfa.letter_of(v), nfa.names[v]) for u, v in dict.fromkeys(edges) if nfa.labels[v]]


def edges_behind(nfa: NFA, pair: Pair, follows: Callable[[int, int], bool]) -> list[Triple]:
    """The edges into two states, and so on into the nearest pairs of distinct predecessors that `follows` accepts."""
    pairs, edges = [pair], list[Pair]()
    for u, v in pairs:
        sources = nfa.predecessors(u)[:_MOST_PAIRS], nfa.predecessors(v)[:_MOST_PAIRS]
        edges += [(source, state) for state, listed in zip((u, v), sources, strict=True) for source in listed]
        for x, y in product(*sources) if nfa.labels[u] == nfa.labels[v] else ():
            if len(pairs) == _MOST_PAIRS:
                break
            if x != y and follows(x, y) and (x, y) not in pairs:
                pairs.append((x, y))
    return triples(nfa, edges)


def unconfirmed() -> NoVerdict:
    return NoVerdict("the answer differs from the reference's, but no witness confirms that it is wrong")


def why_below(ranks: Ranks, u: int, v: int) -> tuple[str, list[Triple]]:
    """For states of distinct classes, the first of which is below the second."""
    if ranks.class_of[u] == ranks.class_of[v] or not ranks.replayed().all_hold(*ranks.class_of[[[u], [v]]]):
        raise unconfirmed()
    if ranks.by_class[SUPREMUM][ranks.class_of[u]] <= ranks.by_class[INFIMUM][ranks.class_of[v]]:
        return ranks.compared((u, v), (SUPREMUM, INFIMUM))
    edges = edges_behind(ranks.nfa, (u, v), lambda x, y: bool(ranks.class_of[x] != ranks.class_of[y]))
    return "no pair that precedes them has inverted letters", edges


def why_not_below(ranks: Ranks, u: int, v: int) -> tuple[str, list[Triple]]:
    nfa, evidence = ranks.nfa, ranks.replayed().evidence((u, v))
    if evidence.holds:
        raise unconfirmed()
    walks = list(zip(*evidence.pairs, strict=True))
    x, y = (walk[-1] for walk in walks)
    words = f"letter {len(walks[0]):,} of two walks to them, going back, is {nfa.letter_of(x)} and {nfa.letter_of(y)}"
    return words, walk_edges(nfa, ([*walk, int(nfa.sources[nfa.starts[walk[-1]]])] for walk in walks))
