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


def guessed_order(graph: StatedGraph, forced: Forced) -> IntArray:
    """Each class in breadth-first order. That is right for a part in which no walks join and no layer ends twice."""
    tied = _tied(forced)
    inner = forced.edges[tied[graph.sources[forced.edges]] & tied[graph.targets[forced.edges]]]
    children: dict[int, list[int]] = defaultdict(list)
    for source, target in zip(graph.sources[inner].tolist(), graph.targets[inner].tolist(), strict=True):
        children[source].append(target)
    time: dict[int, int] = {}
    _visit(np.flatnonzero(tied & (~tied[forced.earliest] | (forced.letter_of == 0))).tolist(), children, time)
    for state in np.flatnonzero(tied).tolist():
        if state not in time:
            _visit(_cycle_above(state, forced.earliest), children, time)
    times = np.zeros(graph.size, np.int32)
    times[list(time)] = list(time.values())
    return np.lexsort((times, forced.class_of)).astype(np.int32)


def _tied(forced: Forced) -> NDArray[np.bool_]:
    return np.bincount(forced.class_of)[forced.class_of] > 1


def _visit(queue: list[int], children: dict[int, list[int]], time: dict[int, int]) -> None:
    for state in queue:
        if state not in time:
            time[state] = len(time)
            queue += children.get(state, ())


def _cycle_above(state: int, parent: IntArray) -> list[int]:
    steps: dict[int, int] = {}
    while state not in steps:
        steps[state] = len(steps)
        state = int(parent[state])
    return list(steps)[steps[state] :]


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
