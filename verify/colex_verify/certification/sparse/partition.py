"""The partition is forward-stable, and gives this quotient."""

from colex_order.runtime.arrays import Ints, scratch, zeros
from colex_verify.certification.sparse.conditions import NONE, Lists


def fill_quotient(labels: Ints, predecessors: Lists, class_of: Ints, members: Ints, quotient: Lists) -> int:
    """Give each class the classes of its member's predecessors, once each. Returns a state that differs, or NONE."""
    listed_for = zeros(len(members))
    quotient.starts[0] = edges = 0
    for index in range(len(members)):
        for edge in range(predecessors.starts[members[index]], predecessors.starts[members[index] + 1]):
            source = class_of[predecessors.items[edge]]
            if listed_for[source] != index + 1:
                listed_for[source] = index + 1
                quotient.items[edges] = source
                edges += 1
        quotient.starts[index + 1] = edges
    marks = zeros(len(members))
    for state in range(len(labels)):
        member = members[class_of[state]]
        if state != member and not (
            same_label(labels, state, member) and same_sources(predecessors, class_of, quotient, state, marks)
        ):
            return state
    return NONE


def same_label(labels: Ints, state: int, member: int) -> bool:
    return labels[state] == labels[member]


def same_sources(predecessors: Lists, class_of: Ints, quotient: Lists, state: int, marks: Ints) -> bool:
    """Whether the classes of the state's predecessors are just those listed for its class."""
    wanted, met = state + 1, -state - 1
    first, end = quotient.starts[class_of[state]], quotient.starts[class_of[state] + 1]
    for edge in range(first, end):
        marks[quotient.items[edge]] = wanted
    missing = end - first
    for edge in range(predecessors.starts[state], predecessors.starts[state + 1]):
        source = class_of[predecessors.items[edge]]
        if marks[source] == wanted:
            marks[source] = met
            missing -= 1
        elif marks[source] != met:
            return False
    return missing == 0


def holders(keys: Ints, size: int) -> Lists:
    """For each key below `size`, the places that hold it, in increasing order."""
    starts, items = zeros(size + 1), scratch(len(keys))
    for place in range(len(keys)):
        starts[keys[place]] += 1
    for key in range(size):
        starts[key + 1] += starts[key]
    for place in range(len(keys) - 1, -1, -1):
        starts[keys[place]] -= 1
        items[starts[keys[place]]] = place
    return Lists(starts, items)
