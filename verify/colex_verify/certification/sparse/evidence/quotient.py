"""The quotient's edges."""

from colex_order.runtime.arrays import zeros
from colex_verify.certification.sparse.records import Lists, Partition


def fill_quotient(partition: Partition, quotient: Lists) -> None:
    """Give each class the classes of its member's predecessors, once each."""
    arcs, members, listed_for = partition.predecessors, partition.members, zeros(len(partition.members))
    quotient.starts[0] = edges = 0
    for index in range(len(members)):
        for arc in range(arcs.starts[members[index]], arcs.starts[members[index] + 1]):
            source = partition.class_of[arcs.items[arc]]
            if listed_for[source] != index + 1:
                listed_for[source] = index + 1
                quotient.items[edges] = source
                edges += 1
        quotient.starts[index + 1] = edges
