"""Lists by key."""

from colex_order.runtime.arrays import Ints, scratch, zeros
from colex_order.runtime.execution import as_array, as_ints
from colex_verify.certification.sparse.records import Lists
from colex_verify.certification.sparse.running import bounded


def holders(keys: Ints, size: int, work: int) -> Lists:
    """For each key below `size`, the places that hold it, in increasing order."""
    read_only = as_array(keys).view()
    read_only.setflags(write=False)  # so that one compiled form serves every caller
    starts, items = bounded(_holders, work)(as_ints(read_only), size)
    return Lists(as_ints(as_array(starts)), as_ints(as_array(items)))


def _holders(keys: Ints, size: int) -> tuple[Ints, Ints]:
    starts, items = zeros(size + 1), scratch(len(keys))
    for place in range(len(keys)):
        starts[keys[place]] += 1
    for key in range(size):
        starts[key + 1] += starts[key]
    for place in range(len(keys) - 1, -1, -1):
        starts[keys[place]] -= 1
        items[starts[keys[place]]] = place
    return starts, items
