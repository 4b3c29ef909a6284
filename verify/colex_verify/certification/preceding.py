"""Decides a pair by the definition: it holds unless a pair with inverted labels precedes it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints
from colex_order.runtime.execution import Pace, as_ints
from colex_verify.certification.quotients import Quotient
from colex_verify.support.deadline import NoVerdict

Pair = tuple[int, int]
_HOLDS, _TOO_LONG = -1, -2
_STEP_LIMITS = (10_000, 1_000_000, 50_000_000)


@dataclass(frozen=True)
class Evidence:
    holds: bool
    pairs: list[Pair]
    """If it holds, the preceding pairs; if not, the path from the pair to one with inverted labels."""


class _Met(NamedTuple):
    """Pairs in the order in which they were met, which makes them a queue, and a hash table over them."""

    lows: Ints
    highs: Ints
    came_from: Ints
    slots: Ints  # 0, or 1 + the number of a pair. They are a power of two, and at most half are used.


class Search:
    """Breadth-first searches of up to `most_steps` each. Up to `most_kept` pairs that hold are not searched again."""

    def __init__(self, quotient: Quotient, most_steps: int, most_kept: int = 0) -> None:
        self._classes, self._most_steps, self._most_kept = quotient.classes, most_steps, most_kept
        room = min(most_steps + most_kept + 1, quotient.size**2)
        self._pairs, self._slots = np.zeros((3, room), np.int32), np.zeros(2 << room.bit_length(), np.int32)
        self._pace, self._kept = Pace(), 0

    def holds(self, pair: Pair) -> bool | None:
        """None if it takes too many steps."""
        outcome, _ = self._run(pair)
        return None if outcome == _TOO_LONG else outcome == _HOLDS

    def evidence(self, pair: Pair) -> Evidence | None:
        """It leaves out the pairs that were kept from earlier searches."""
        first, (outcome, count) = self._kept, self._run(pair, self._most_steps)
        if outcome == _TOO_LONG:
            return None
        path = list(range(first, count)) if outcome == _HOLDS else [outcome]
        while outcome != _HOLDS and path[-1] != first:
            path.append(int(self._pairs[2, path[-1]]))
        lows, highs = self._pairs[:2, sorted(path)].tolist()
        return Evidence(outcome == _HOLDS, list(zip(lows, highs, strict=True)))

    def _run(self, pair: Pair, work: int = 0) -> tuple[int, int]:
        labels, starts, sources = map(as_ints, (self._classes.labels, self._classes.starts, self._classes.sources))
        met, run = (
            _Met(*map(as_ints, (*self._pairs, self._slots))),
            self._pace.runnable(search_back, work, check_bounds=True),
        )
        limits = self._most_steps, self._kept, self._most_kept
        outcome, count, self._kept = run(labels, Graph(starts, sources), met, (int(pair[0]), int(pair[1])), *limits)
        return outcome, count


def confirmed(quotient: Quotient, pair: Pair) -> Evidence:
    # Nearly all searches are short, and need little room.
    for most_steps in _STEP_LIMITS:
        if evidence := Search(quotient, most_steps).evidence(pair):
            return evidence
    raise NoVerdict("a check failed, but the witness that would confirm it is too long to find")


def search_back(
    labels: Ints, predecessors: Graph, met: _Met, pair: Pair, steps: int, kept: int, most_kept: int
) -> tuple[int, int, int]:
    """The number of a pair with inverted labels, `_HOLDS` or `_TOO_LONG`; how many pairs were met; how many stay."""
    starts, sources = predecessors
    head, count, outcome = kept, _added(met, kept, pair[0], pair[1], kept), _HOLDS
    while head < count and outcome == _HOLDS:
        u, v = met.lows[head], met.highs[head]
        if labels[u] > labels[v]:
            outcome = head
        elif labels[u] == labels[v] and u != v:
            steps -= (starts[u + 1] - starts[u]) * (starts[v + 1] - starts[v])
            if steps < 0:
                outcome = _TOO_LONG
                break
            for left in range(starts[u], starts[u + 1]):
                for right in range(starts[v], starts[v + 1]):
                    if sources[left] != sources[right]:
                        count = _added(met, count, sources[left], sources[right], head)
        head += 1
    if outcome == _HOLDS and count <= most_kept:
        return outcome, count, count
    # Last first, so that each is still found where it was put.
    for number in range(count - 1, kept - 1, -1):
        met.slots[_slot(met, met.lows[number], met.highs[number])] = 0
    return outcome, count, kept


def _added(met: _Met, count: int, u: int, v: int, came_from: int) -> int:
    """The count, after adding the pair if it is new."""
    slot = _slot(met, u, v)
    if met.slots[slot] > 0:
        return count
    met.lows[count], met.highs[count], met.came_from[count], met.slots[slot] = u, v, came_from, count + 1
    return count + 1


def _slot(met: _Met, u: int, v: int) -> int:
    """Where the pair is, or else would be put. Nearby pairs are met together, so they get nearby slots."""
    mixed = ((u >> 2) * 2_654_435_761 + (v >> 2) * 2_246_822_519) & 0xFFFFFFFF
    slot = (((mixed ^ mixed >> 15) * 1_597_334_677 >> 24) + 4 * (u & 3) + (v & 3)) & (len(met.slots) - 1)
    while met.slots[slot] > 0 and (met.lows[met.slots[slot] - 1] != u or met.highs[met.slots[slot] - 1] != v):
        slot = (slot + 1) & (len(met.slots) - 1)
    return slot
