"""What judging other implementations in bulk needs. The automata are of one size, and stand one after the other."""

from colex_order.runtime.arrays import Ints, zeros
from colex_verify.audit.kernels.masks import has, image
from colex_verify.audit.kernels.truth import (
    conflict_depth,
    find_classes,
    find_extreme_graph,
    find_order,
    find_string_order,
    walks_are_outermost,
)


def _load(values: Ints, index: int, part: Ints) -> None:
    for place in range(len(part)):
        part[place] = values[index * len(part) + place]


def find_orders(size: int, all_labels: Ints, all_rows: Ints, all_above: Ints) -> None:
    """For each state, the states that it is at most, in the order of the forward-stable quotient."""
    labels, rows, alike, leader, above = zeros(size), zeros(size), zeros(size), zeros(size), zeros(size)
    for index in range(len(all_rows) // size):
        _load(all_labels, index, labels)
        _load(all_rows, index, rows)
        find_classes(labels, rows, alike)
        for u in range(size):
            leader[u] = 0
            while not has(alike[u], leader[u]):
                leader[u] += 1
        for u in range(size):
            rows[u] = image(rows[u], leader)
        find_order(labels, rows, size, above)
        for u in range(size):
            all_above[index * size + u] = 0
            for v in range(size):
                all_above[index * size + u] |= int(has(above[leader[u]], leader[v])) << v


def find_ranks(size: int, all_labels: Ints, all_rows: Ints, all_ranks: Ints) -> None:
    """For each automaton, how many strings are below each infimum string, and then below each supremum string."""
    labels, rows, ranks, keys = zeros(size), zeros(size), zeros(2 * size), zeros(2 * size)
    for index in range(len(all_rows) // size):
        _load(all_labels, index, labels)
        _load(all_rows, index, rows)
        find_string_order(labels, rows, size, ranks, keys)
        for item in range(2 * size):
            all_ranks[index * 2 * size + item] = ranks[item]


def check_parents(size: int, all_rows: Ints, all_parents: Ints, right: Ints) -> None:
    """Whether the parents give leftmost walks."""
    rows, parent, spare = zeros(size), zeros(size), zeros(size)
    for index in range(len(right)):
        _load(all_rows, index, rows)
        _load(all_parents, index, parent)
        right[index] = int(walks_are_outermost(rows, size, parent, False, spare))


def check_side(
    size: int, all_labels: Ints, all_rows: Ints, supremum: bool, all_parents: Ints, depths: Ints, right: Ints
) -> None:
    """Whether one side's walks and conflict depths are right, in automata that are numbered along an extension."""
    labels, rows, parent, above, extreme = zeros(size), zeros(size), zeros(size), zeros(size), zeros(size)
    ranks, spare = zeros(2 * size), zeros(2 * size)
    for index in range(len(right)):
        _load(all_labels, index, labels)
        _load(all_rows, index, rows)
        _load(all_parents, index, parent)
        find_order(labels, rows, size, above)
        find_string_order(labels, rows, size, ranks, spare)
        find_extreme_graph(rows, size, ranks, supremum, extreme)
        right[index] = int(walks_are_outermost(extreme, size, parent, supremum, spare))
        for u in range(size):
            if depths[index * size + u] != conflict_depth(labels, rows, size, above, parent, supremum, u):
                right[index] = 0
