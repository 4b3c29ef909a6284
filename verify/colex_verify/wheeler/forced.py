"""What every Wheeler order of a graph must do, in O(m log n): it keeps the forward-stable classes in one order.

Refinement starts from the states in the order of their letters, and puts u before v only if u has a predecessor in an
earlier block than one of v's. A Wheeler order must do the same, or two edges would cross. So the earliest predecessor
of u and the latest of v were parted before u and v were, and following those leads back to two different letters.
"""

from dataclasses import dataclass

import numpy as np

from colex_order.construction.refinement import ordered_classes
from colex_order.graphs import Graph
from colex_order.runtime.execution import IntArray, as_array, as_ints, runnable, worth_compiling
from colex_verify.wheeler.graphs import StatedGraph
from colex_verify.wheeler.reasons import Incomparable, TwoLetters, Walks

# One refinement is about a fifth of an encoding's work.
_ITEMS_PER_UNIT_OF_WORK = 5


@dataclass(frozen=True, eq=False)
class Forced:
    """The classes of a graph in which no two letters enter one state. A state with no predecessor is its own."""

    letter_of: IntArray  # 0 if no edge enters the state, else its label + 1
    class_of: IntArray
    earliest: IntArray  # by state: a predecessor in the earliest class
    latest: IntArray
    edges: IntArray  # the graph's edges by source and target, each once

    def walks(self, first: int, second: int) -> Walks:
        """Why `first` comes before `second`. Its class must be earlier, or that of one of its predecessors."""
        letter_of, earliest, latest = self.letter_of.data, self.earliest.data, self.latest.data
        walks = [(first, second)]
        while letter_of[first] == letter_of[second] and len(walks) <= len(letter_of):
            first, second = earliest[first], latest[second]
            walks.append((first, second))
        return walks


def two_letters(graph: StatedGraph) -> TwoLetters | None:
    one_edge = np.empty(graph.size, np.int32)
    one_edge[graph.targets] = np.arange(len(graph.targets))
    clashes = np.flatnonzero(graph.labels != graph.labels[one_edge[graph.targets]])
    return TwoLetters(int(clashes[0]), int(one_edge[graph.targets[clashes[0]]])) if len(clashes) else None


def forced_order(graph: StatedGraph) -> Forced:
    letter_of = np.zeros(graph.size, np.int32)
    letter_of[graph.targets] = graph.labels + 1
    loops = np.flatnonzero(letter_of == 0).astype(np.int32)
    keys = np.append(graph.sources, loops).astype(np.int64) << 32 | np.append(graph.targets, loops)
    keys, edges = np.unique(keys, return_index=True)
    sources, targets = (keys >> 32).astype(np.int32), keys.astype(np.int32)
    starts = np.append(0, np.cumsum(np.bincount(sources, minlength=graph.size))).astype(np.int32)
    refine = runnable(ordered_classes, worth_compiling((graph.size + len(keys)) // _ITEMS_PER_UNIT_OF_WORK))
    class_of = as_array(refine(as_ints(letter_of), Graph(as_ints(starts), as_ints(targets))))
    ranked = class_of[sources].astype(np.int64) << 32 | sources
    earliest, latest = np.full(graph.size, np.iinfo(np.int64).max), np.zeros(graph.size, np.int64)
    np.minimum.at(earliest, targets, ranked)
    np.maximum.at(latest, targets, ranked)
    stated = edges[edges < len(graph.sources)].astype(np.int32)
    return Forced(letter_of, class_of, earliest.astype(np.int32), latest.astype(np.int32), stated)


def incomparable(forced: Forced) -> Incomparable | None:
    """Two states whose edges cross, whatever the order within the classes. If any do, two neighbours do."""
    states = forced.class_of.argsort(kind="stable")
    left, right = states[:-1], states[1:]
    crossed = forced.class_of[forced.latest[left]] > forced.class_of[forced.earliest[right]]
    found = np.flatnonzero(crossed & (forced.letter_of[left] == forced.letter_of[right]))
    if len(found) == 0:
        return None
    u, v = int(left[found[0]]), int(right[found[0]])
    return Incomparable(forced.walks(u, v), forced.walks(v, u))
