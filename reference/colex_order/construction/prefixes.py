"""The first letters of each infimum and supremum string, as one number.

Refinement starts from these instead of the labels. A pass here reads memory in order, where the early rounds of
refinement, which it replaces, jump about.
"""

from colex_order.graphs import Graph
from colex_order.runtime.arrays import AHEAD, Ints, interleaved, peek, prefetch, scratch

_LARGEST_KEY = 2**31 - 1


def prefix_keys(labels: Ints, predecessors: Graph, letters: int) -> tuple[Ints, int]:
    """The keys of the nodes 2u and 2u + 1, in base `letters`, and the weight of their first letter."""
    size = len(labels)
    # A pass costs a step for each edge, so it repays less on dense graphs. Small ones leave work for the audits.
    sparseness = max(size * size // len(predecessors.items) // 16, 2)
    keys, longer, weight = interleaved(labels, labels), scratch(2 * size), 1
    while weight * letters <= min(size * sparseness, _LARGEST_KEY) // letters:
        weight *= letters
        _prepend_labels(labels, predecessors, keys, weight, longer)
        keys, longer = longer, keys
    return keys, weight


def _prepend_labels(labels: Ints, predecessors: Graph, keys: Ints, weight: int, longer: Ints) -> None:
    for state in range(len(labels)):
        least, greatest = weight, 0
        for edge in range(predecessors.starts[state], predecessors.starts[state + 1]):
            prefetch(keys, 2 * peek(predecessors.items, edge + 4 * AHEAD))
            source = predecessors.items[edge]
            least, greatest = min(least, keys[2 * source]), max(greatest, keys[2 * source + 1])
        longer[2 * state] = labels[state] * weight + least
        longer[2 * state + 1] = labels[state] * weight + greatest
