"""Three questions about the stored walks, answered step by step, or from an index in O(log² n).

Node 2u stands for state u on the infimum side, and node 2u + 1 for u on the supremum side. Offsets count from 0.
Numba compiles a function once with `index` and once with None, so short walks never wait for the index's code.
"""

from typing import NamedTuple

from colex_order.construction.agreement import agreement, boundary_agreements
from colex_order.construction.heavy_paths import Paths, ancestor_on_paths, heavy_paths, joining_offset
from colex_order.construction.max_tree import best_entry, index_below, new_max_tree, set_value
from colex_order.construction.meetings import first_meeting, places_by_lag
from colex_order.construction.range_minima import Minima
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, scratch

NONE = -1
EXACT = 2**62
TAKEN, ALLOWED = range(2)
MOST_STEPS = 2**31 - 1


class Walks(NamedTuple):
    labels: Ints  # by state; the rest is by node
    parent: Ints
    rank: Ints
    depth: Ints  # phi or gamma
    steps: Ints  # those TAKEN, a question to the index being one, and those ALLOWED


class Index(NamedTuple):
    paths: Paths
    by_lag: Graph
    agreements: Minima
    depths: Ints  # a tree of maxima: by place, the depth there plus the place


def new_index(walks: Walks) -> Index:
    """O(n) words, in O(n log n)."""
    agreements = boundary_agreements(walks.labels, walks.parent, walks.rank)
    paths = heavy_paths(walks.parent)
    depths = scratch(len(walks.depth))
    for place in range(len(depths)):
        depths[place] = walks.depth[paths.node_at[place]] + place
    return Index(paths, places_by_lag(paths), agreements, new_max_tree(depths))


def set_depth(walks: Walks, index: Index | None, node: int, depth: int) -> None:
    walks.depth[node] = depth
    if index is not None:
        set_value(index.depths, index.paths.place[node], depth + index.paths.place[node])


def spend(walks: Walks, steps: int) -> None:
    walks.steps[TAKEN] = min(walks.steps[TAKEN] + steps, MOST_STEPS)


def allow(walks: Walks, steps: int) -> None:
    """Count from 0. MOST_STEPS never run out."""
    walks.steps[TAKEN], walks.steps[ALLOWED] = 0, steps


def has_steps(walks: Walks) -> bool:
    return walks.steps[TAKEN] <= walks.steps[ALLOWED]


def ancestor(walks: Walks, index: Index | None, node: int, offset: int) -> int:
    """The node at that offset of the walk."""
    if index is not None:
        spend(walks, 1)
        return ancestor_on_paths(index.paths, node, offset) if offset > 0 else node
    spend(walks, offset)
    for _ in range(offset):
        node = walks.parent[node]
    return node


def parting(walks: Walks, index: Index | None, one: int, other: int) -> tuple[int, bool]:
    """The first offset at which two walks are on one state, and True; or at which their labels differ, and False.

    Walks of opposite sides must spell different strings. Walks of one side may do neither, and then it is 2n − 2.
    """
    if index is not None:
        spend(walks, 1)
        return _parting_by_index(walks, index, one, other)
    offset = 0
    while one >> 1 != other >> 1 and walks.labels[one >> 1] == walks.labels[other >> 1]:
        if offset == len(walks.parent) - 2:
            break
        one, other = walks.parent[one], walks.parent[other]
        offset += 1
    spend(walks, offset)
    return offset, one >> 1 == other >> 1


def _parting_by_index(walks: Walks, index: Index, one: int, other: int) -> tuple[int, bool]:
    if walks.rank[one] != walks.rank[other]:
        agreed = agreement(index.agreements, walks.rank[one], walks.rank[other])
        offset = first_meeting(index.paths, index.by_lag, one, other, agreed) if (one ^ other) & 1 else agreed
        return offset, offset < agreed
    offset = joining_offset(index.paths, one, other)
    return (offset, True) if offset >= 0 else (len(walks.parent) - 2, False)


def reach(walks: Walks, index: Index | None, node: int, length: int, enough: int) -> tuple[int, int]:
    """The last offset in conflict with one of the walk's first `length` nodes, and that node. `length` is positive.

    Unless `enough` is EXACT, it may stop at an offset that is no smaller, and name any node.
    """
    if index is not None:
        spend(walks, 1)
        return _reach_by_index(index, node, length, enough)
    spend(walks, length)
    farthest, source = -1, node
    for offset in range(length):
        if walks.depth[node] - 1 + offset > farthest:
            farthest, source = walks.depth[node] - 1 + offset, node
        node = walks.parent[node]
    return farthest, source


def _reach_by_index(index: Index, node: int, length: int, enough: int) -> tuple[int, int]:
    paths = index.paths
    farthest, best, offset = -1, 1, 0
    while offset < length and farthest < enough:
        stretch = length - offset - paths.period[node]
        # On a cycle, the last lap outdoes the earlier ones.
        if paths.period[node] == 0 or stretch <= 0:
            place = paths.place[node]
            stretch = min(paths.end[node] - place, length - offset)
            entry = best_entry(index.depths, place, place + stretch)
            if index.depths[entry] - place - 1 + offset > farthest:
                farthest, best = index.depths[entry] - place - 1 + offset, entry
        offset += stretch
        if offset < length and farthest < enough:
            node = ancestor_on_paths(paths, node, stretch)
    if enough != EXACT:
        return farthest, node
    return farthest, paths.node_at[index_below(index.depths, best)]
