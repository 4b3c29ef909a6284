"""The quotient."""

import numpy as np

from colex_order.runtime.arrays import Ints, zeros
from colex_order.runtime.execution import as_array, as_ints
from colex_verify.certification.sparse.records import Lists, Partition
from colex_verify.certification.sparse.running import bounded, size_of


def first_states(class_of: Ints, size: int) -> Ints:
    """Each class's first state."""
    firsts = np.full(size, len(class_of), np.int32)
    np.minimum.at(firsts, as_array(class_of), np.arange(len(class_of), dtype=np.int32))
    return as_ints(firsts)


def find(partition: Partition) -> tuple[Ints, Lists]:
    """The labels and predecessors of the classes."""
    arcs, firsts = partition.predecessors, as_array(partition.members)
    starts, sources = np.empty(len(firsts) + 1, np.int32), np.empty(len(arcs.items), np.int32)
    bounded(_fill, size_of(arcs))(partition, Lists(as_ints(starts), as_ints(sources)))
    return as_ints(as_array(partition.labels)[firsts]), Lists(as_ints(starts), as_ints(sources[: starts[-1]]))


def _fill(partition: Partition, quotient: Lists) -> None:
    """Give each class the classes of its member's predecessors, once each."""
    arcs, firsts, listed_for = partition.predecessors, partition.members, zeros(len(partition.members))
    quotient.starts[0] = edges = 0
    for index in range(len(firsts)):
        for arc in range(arcs.starts[firsts[index]], arcs.starts[firsts[index] + 1]):
            source = partition.class_of[arcs.items[arc]]
            if listed_for[source] != index + 1:
                listed_for[source] = index + 1
                quotient.items[edges] = source
                edges += 1
        quotient.starts[index + 1] = edges
