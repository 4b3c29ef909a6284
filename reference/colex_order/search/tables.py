"""What building fills, and a search reads. docs/pattern-index.md has the method."""

from typing import NamedTuple

from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints
from colex_order.search.pairs import Pairs


class Items(NamedTuple):
    """One for each edge u → v and each end of u that is strictly between the rests of v's two ends."""

    keys: Pairs  # the label of v, and the rank of that end
    targets: Ints  # v
    depths: Ints  # the longer of that end's common prefixes with the two rests
    least: Ints  # entry i: the least of the `run_length(i)` depths from i on


class IndexTables(NamedTuple):
    labels: Ints
    successors: Graph
    strings: Pairs  # by rank: the first letter and the rest
    ends: Graph  # by rank: the states of which it is the infimum or the supremum string
    charges: Ints  # by rank: the states with two ends that are charged to the boundary below it, or to a lower one
    items: Items


def run_length(index: int) -> int:
    """The largest power of two that divides the index, as in a Fenwick tree; 1 for 0."""
    return max(index & -index, 1)
