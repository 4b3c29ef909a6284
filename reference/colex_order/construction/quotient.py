"""The automaton of the classes."""

from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, filled, largest, prefix, scratch, zeros


def classes_of_ranks(ranks: Ints) -> Ints:
    """The states numbered by rank. It has no entries if two states share a rank, and refinement is needed."""
    before = zeros(largest(ranks) + 2)
    for state in range(len(ranks)):
        before[ranks[state] + 1] = 1
    for rank in range(1, len(before)):
        before[rank] += before[rank - 1]
    return gathered(before, ranks) if before[len(before) - 1] == len(ranks) else scratch(0)


def members(class_of: Ints) -> Ints:
    """One state of each class."""
    member = scratch(largest(class_of) + 1)
    for state in range(len(class_of)):
        member[class_of[state]] = state
    return member


def gathered(values: Ints, indexes: Ints) -> Ints:
    result = scratch(len(indexes))
    for place in range(len(indexes)):
        result[place] = values[indexes[place]]
    return result


def class_predecessors(predecessors: Graph, class_of: Ints, member: Ints) -> Graph:
    """Each class's distinct predecessors, in no order. By stability, any one member shows them."""
    size, sources = len(member), gathered(class_of, predecessors.items)
    # Fetched apart from their use, many of these reads can wait for memory at once.
    firsts, ends = gathered(predecessors.starts, member), scratch(size)
    for target in range(size):
        ends[target] = predecessors.starts[member[target] + 1]
    starts, items, last_target, edges = zeros(size + 1), scratch(len(sources)), filled(size, -1), 0
    for target in range(size):
        for edge in range(firsts[target], ends[target]):
            if last_target[sources[edge]] != target:
                last_target[sources[edge]] = target
                items[edges] = sources[edge]
                edges += 1
        starts[target + 1] = edges
    return Graph(starts, prefix(items, edges))
