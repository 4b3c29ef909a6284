"""Where patterns end, by following every transition: `definitions.pattern_ends` for millions of states."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from colex_order.automata.nfa import NFA
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints
from colex_order.runtime.execution import IntArray, Pace, as_ints

# The first letters cost the most, so the states after each are kept for the next pattern, which may share them.
KEPT_LETTERS = 8
_MATCHES_AT_ONCE = 1 << 22


class Room(NamedTuple):
    sets: Ints  # a set of states in each run of n entries
    sizes: Ints
    is_taken: Ints  # all 0 between steps
    ends: Ints  # the answers, one after another
    bounds: Ints  # pattern i's are `ends[bounds[2 * i]:bounds[2 * i + 1]]`


def slot(length: int) -> int:
    """The set that holds the states after so many letters. Past the kept ones, two sets take turns."""
    return length if length <= KEPT_LETTERS else KEPT_LETTERS + 1 + length % 2


def step(successors: Graph, labels: Ints, room: Room, length: int, letter: int) -> None:
    """From the states after `length` letters to those after one more."""
    old, new, size = slot(length) * len(labels), slot(length + 1) * len(labels), 0
    for place in range(old, old + room.sizes[slot(length)]):
        state = room.sets[place]
        for edge in range(successors.starts[state], successors.starts[state + 1]):
            target = successors.items[edge]
            if labels[target] == letter and room.is_taken[target] == 0:
                room.is_taken[target] = 1
                room.sets[new + size] = target
                size += 1
    for place in range(new, new + size):
        room.is_taken[room.sets[place]] = 0
    room.sizes[slot(length + 1)] = size


def simulate(successors: Graph, labels: Ints, patterns: Graph, order: Ints, room: Room) -> bool:
    """Whether the answers fit. Set 0 holds all states. Any order is right, and a sorted one is quick."""
    used, before, kept = 0, 0, 0
    for turn in range(len(order)):
        start = patterns.starts[order[turn]]
        length, shared = patterns.starts[order[turn] + 1] - start, 0
        while shared < min(kept, length) and patterns.items[before + shared] == patterns.items[start + shared]:
            shared += 1
        for done in range(shared, length):
            step(successors, labels, room, done, patterns.items[start + done])
        before, kept, size = start, min(length, KEPT_LETTERS), room.sizes[slot(length)]
        if used + size > len(room.ends):
            return False
        for place in range(size):
            room.ends[used + place] = room.sets[slot(length) * len(labels) + place]
        room.bounds[2 * order[turn]], room.bounds[2 * order[turn] + 1] = used, used + size
        used += size
    return True


class Simulation:
    def __init__(self, nfa: NFA) -> None:
        sources, targets = nfa.edges()
        starts = np.cumsum(np.append(0, np.bincount(sources, minlength=nfa.state_count)), dtype=np.int32)
        self._successors = Graph(as_ints(starts), as_ints(targets[sources.argsort(kind="stable")]))
        self._labels, self._pace = np.ascontiguousarray(nfa.labels), Pace()

    def ends(self, starts: IntArray, labels: IntArray) -> Iterator[IntArray]:
        """For each pattern `labels[starts[i]:starts[i + 1]]`, the states in which it ends, in no order."""
        states, count = len(self._labels), len(starts) - 1
        sets, sizes = np.empty((KEPT_LETTERS + 3) * states, np.int32), np.zeros(KEPT_LETTERS + 3, np.int32)
        sets[:states], sizes[0] = np.arange(states, dtype=np.int32), states
        ends, bounds = np.empty(max(states, _MATCHES_AT_ONCE), np.int32), np.empty(2 * count, np.int32)
        room = Room(*map(as_ints, (sets, sizes, np.zeros(states, np.int32), ends, bounds)))
        patterns, order = Graph(as_ints(starts), as_ints(labels)), as_ints(_by_first_letters(starts, labels))
        work = min(count, KEPT_LETTERS) * states + int(starts[-1] - starts[0])
        run = self._pace.runnable(simulate, work, check_bounds=True)
        fits = run(self._successors, as_ints(self._labels), patterns, order, room)
        del room, sets
        if fits:
            yield from (ends[first:end] for first, end in bounds.reshape(-1, 2).tolist())
        else:  # one pattern always fits
            del ends
            yield from self.ends(starts[: count // 2 + 1], labels)
            yield from self.ends(starts[count // 2 :], labels)


def _by_first_letters(starts: IntArray, labels: IntArray) -> IntArray:
    places = starts[:-1] + np.arange(KEPT_LETTERS)[::-1, None]
    return np.lexsort(np.append(labels, 0).take(places, mode="clip") * (places < starts[1:])).astype(np.int32)


def walk_to(nfa: NFA, pattern: list[int], end: int) -> list[int]:
    """A walk that spells the pattern and ends in that state, after the state that it leaves. There must be one."""
    layers: list[dict[int, int]] = [{end: end}]  # from a state to the next on the way
    for letter in reversed(pattern):
        entered = (state for state in layers[-1] if nfa.labels[state] == letter)
        layers.append({source: state for state in entered for source in nfa.predecessors(state)})
    walk = [min(layers[-1])]
    for layer in reversed(layers[1:]):
        walk.append(layer[walk[-1]])
    return walk
