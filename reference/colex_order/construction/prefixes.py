"""The first letters of each infimum or supremum string, as one number.

Refinement starts from these instead of the labels. A pass here reads memory in order, where the early rounds of
refinement, which it replaces, jump about.
"""

from colex_order.runtime.arrays import Graph, Ints, largest, prefix, scratch


def prefix_keys(labels: Ints, successors: Graph, sign: int) -> Ints:
    """Infimum strings for sign 1, supremum strings for -1. As many letters as stay below 2n, and at least one."""
    size, letters = len(labels), max(largest(labels) + 1, 2)
    keys, best, weight = prefix(labels, size), scratch(size), letters
    while weight * letters <= 2 * size:
        for state in range(size):
            best[state] = weight
        for source in range(size):
            for edge in range(successors.starts[source], successors.starts[source + 1]):
                best[successors.items[edge]] = min(best[successors.items[edge]], sign * keys[source])
        for state in range(size):
            keys[state] = labels[state] * weight + sign * best[state]
        weight *= letters
    return keys
