"""What the forced order leaves open: the order within each class of several states, which are *tied*.

No two states being incomparable, all the predecessors of such a class lie in one class. So only edges that leave one
class by one letter, a *layer*, can still cross, and the classes form trees and cycles, or *parts*, that are
independent of each other.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.runtime.execution import IntArray
from colex_verify.wheeler.forced import Forced
from colex_verify.wheeler.graphs import StatedGraph
from colex_verify.wheeler.reasons import Unorderable

Numbers = NDArray[np.int64]
_EDGES_IN_A_BATCH = 2_000


class Edges(NamedTuple):
    """Edges that leave tied states. Their ends are given as places in an order of the states that obeys the classes."""

    numbers: Numbers  # in the graph
    layers: Numbers
    sources: Numbers
    targets: Numbers

    def only(self, chosen: NDArray[np.bool_] | Numbers) -> "Edges":
        return Edges(*(column[chosen] for column in self))


def tied_cycles(forced: Forced) -> list[list[int]]:
    """The cycles that `earliest` runs through among tied states, backwards. A state that no edge enters is one."""
    states = np.flatnonzero(_tied(forced))
    unseen, cycles = dict(zip(states.tolist(), forced.earliest[states].tolist(), strict=True)), []
    for state in states.tolist():
        walk = []
        while state in unseen:
            walk.append(state)
            state = unseen.pop(state)
        if state in walk:
            cycles.append(walk[walk.index(state) :])
    return cycles


def winding(graph: StatedGraph, forced: Forced, cycles: list[list[int]]) -> Unorderable | None:
    """A cycle that passes twice through a class: each state would precede the next of its class, all the way round."""
    class_of = forced.class_of.data
    for cycle in sorted(cycles, key=len):
        if (period := len({class_of[state] for state in cycle})) < len(cycle):
            chosen = np.flatnonzero(graph.sources == forced.earliest[graph.targets])
            edge_into = np.zeros(graph.size, np.int32)
            edge_into[graph.targets[chosen]] = chosen
            edges = edge_into[cycle[::-1]]
            return Unorderable(np.stack([edges, np.roll(edges, -period)], axis=1).tolist(), [])
    return None


def guessed_order(graph: StatedGraph, forced: Forced, cycles: list[list[int]]) -> IntArray:
    """Each class in breadth-first order. That is right for a part whose layers each lead to one class, as a forest."""
    tied = _tied(forced)
    inner = forced.edges[tied[graph.sources[forced.edges]] & tied[graph.targets[forced.edges]]]
    children: dict[int, list[int]] = defaultdict(list)
    for source, target in zip(graph.sources[inner].tolist(), graph.targets[inner].tolist(), strict=True):
        children[source].append(target)
    time: dict[int, int] = {}
    for queue in [np.flatnonzero(tied & ~tied[forced.earliest]).tolist(), *map(list, cycles)]:
        for state in queue:
            if state not in time:
                time[state] = len(time)
                queue += children.get(state, ())
    times = np.zeros(graph.size, np.int32)
    times[list(time)] = list(time.values())
    return np.lexsort((times, forced.class_of)).astype(np.int32)


def _tied(forced: Forced) -> NDArray[np.bool_]:
    return np.bincount(forced.class_of)[forced.class_of] > 1


def crossed_parts(graph: StatedGraph, forced: Forced, order: IntArray) -> Iterator[Edges]:
    """The edges of each part in which the order makes two cross, sorted, the smallest parts first and in batches."""
    place, class_at = order.argsort(), forced.class_of[order].astype(np.int64)
    numbers = forced.edges[_tied(forced)[graph.sources[forced.edges]]].astype(np.int64)
    sources, targets = place[graph.sources[numbers]], place[graph.targets[numbers]]
    edges = Edges(numbers, class_at[sources] << 32 | graph.labels[numbers], sources, targets)
    edges = edges.only(np.lexsort((edges.targets, edges.sources, edges.layers)))
    crossed = np.flatnonzero((np.diff(edges.layers) == 0) & (np.diff(edges.targets) < 0))
    if len(crossed) == 0:
        return
    parts = _parts(forced)[class_at[edges.sources]]
    chosen = np.flatnonzero(np.isin(parts, parts[crossed]))
    chosen = chosen[np.lexsort((parts[chosen], np.bincount(parts)[parts[chosen]]))]
    first = 0
    ends = [*(np.flatnonzero(np.diff(parts[chosen])) + 1).tolist(), len(chosen)]
    for end, next_end in zip(ends, [*ends[1:], None], strict=True):
        if next_end is None or next_end - first > _EDGES_IN_A_BATCH:
            yield edges.only(chosen[first:end])
            first = end


def _parts(forced: Forced) -> IntArray:
    """For each class, the smallest class on the cycle above it, a root counting as a loop. By pointer doubling."""
    tied = _tied(forced)
    states = np.flatnonzero(tied & tied[forced.earliest])
    smallest = np.arange(int(forced.class_of.max()) + 1, dtype=np.int32)
    above = smallest.copy()
    above[forced.class_of[states]] = forced.class_of[forced.earliest[states]]
    for _ in range(len(states).bit_length()):
        smallest, above = np.minimum(smallest, smallest[above]), above[above]
    return smallest[above]
