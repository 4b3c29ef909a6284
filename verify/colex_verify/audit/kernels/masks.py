"""Small graphs as one bit mask of predecessors for each node."""

from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, scratch


def has(mask: int, node: int) -> bool:
    return (mask >> node) & 1 == 1


def bit_count(mask: int) -> int:
    total = 0
    while mask:
        mask &= mask - 1
        total += 1
    return total


def sources_of(rows: Ints, mask: int) -> int:
    """The predecessors of a set."""
    sources = node = 0
    while mask:
        if mask & 1:
            sources |= rows[node]
        mask >>= 1
        node += 1
    return sources


def image(mask: int, mapping: Ints) -> int:
    result = node = 0
    while mask:
        result |= (mask & 1) << mapping[node]
        mask >>= 1
        node += 1
    return result


def as_graph(rows: Ints, size: int, reverse: bool) -> Graph:
    """The lists of predecessors, or of successors if `reverse`."""
    edges = 0
    for node in range(size):
        edges += bit_count(rows[node])
    starts, items = scratch(size + 1), scratch(edges)
    starts[0] = edges = 0
    for node in range(size):
        for other in range(size):
            if has(rows[other], node) if reverse else has(rows[node], other):
                items[edges] = other
                edges += 1
        starts[node + 1] = edges
    return Graph(starts, items)


def next_permutation(values: Ints, first: int, end: int) -> bool:
    """Step a range to its next permutation; after the last, return to the first and give False."""
    pivot = end - 2
    while pivot >= first and values[pivot] > values[pivot + 1]:
        pivot -= 1
    if pivot >= first:
        larger = end - 1
        while values[larger] < values[pivot]:
            larger -= 1
        values[pivot], values[larger] = values[larger], values[pivot]
    low, high = max(pivot + 1, first), end - 1
    while low < high:
        values[low], values[high] = values[high], values[low]
        low += 1
        high -= 1
    return pivot >= first
