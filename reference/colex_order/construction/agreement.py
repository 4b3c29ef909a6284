"""For how many letters two of the ranked strings agree: O(n log n) to prepare, and constant time to ask.

Boundary r lies between the ranks r and r + 1. Two strings agree as far as the neighbours at the weakest boundary
between them. Neighbours with one first letter agree for one letter more than their rests, so a breadth-first search
from the boundaries between letters reaches every boundary, through the span of boundaries between its two rests.
"""

from colex_order.construction.max_tree import best_entry, index_below, new_max_tree, set_value
from colex_order.construction.range_minima import Minima, least, range_minima
from colex_order.graphs import Graph, places_by_key
from colex_order.runtime.arrays import Ints, largest, scratch, zeros


def boundary_agreements(labels: Ints, parent: Ints, rank: Ints) -> Minima:
    """For how many letters the two sides of each boundary agree. Node i spells `labels[i >> 1]`, then its parent."""
    strings = largest(rank) + 1
    letter, rest = scratch(strings), scratch(strings)
    for node in range(len(rank)):
        letter[rank[node]] = labels[node >> 1]
        rest[rank[node]] = rank[parent[node]]
    agreed, queue, tail = zeros(strings), scratch(strings), 0
    by_rest = places_by_key(rest)
    span_ends = zeros(strings)
    for index in range(strings):
        boundary = by_rest.items[index]
        if boundary + 1 < strings and letter[boundary] == letter[boundary + 1]:
            span_ends[index] = rest[boundary + 1]
        else:
            queue[tail] = boundary
            tail += 1
    _search(by_rest, new_max_tree(span_ends), queue, tail, agreed)
    return range_minima(agreed)


def _search(by_rest: Graph, unreached_ends: Ints, queue: Ints, tail: int, agreed: Ints) -> None:
    head = 0
    while head < tail:
        known = queue[head]
        started = by_rest.starts[known + 1]
        entry = best_entry(unreached_ends, 0, started) if started > 0 else 0
        if started > 0 and unreached_ends[entry] > known:
            index = index_below(unreached_ends, entry)
            set_value(unreached_ends, index, 0)
            queue[tail] = by_rest.items[index]
            agreed[queue[tail]] = agreed[known] + 1
            tail += 1
        else:
            head += 1


def agreement(boundaries: Minima, one: int, other: int) -> int:
    """The letters that the strings of two distinct ranks share."""
    return least(boundaries, min(one, other), max(one, other))
