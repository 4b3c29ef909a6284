"""Cuts the graph of a parent function into paths, so that any walk runs along O(log n) of them.

A cycle is one path. Off the cycles, a path goes on through a node if it comes from the child with most descendants.
"""

from typing import NamedTuple

from colex_order.runtime.arrays import Ints, filled, scratch, zeros

_NONE = -1


class Paths(NamedTuple):
    """The paths lie side by side in `node_at`, each node just before its parent."""

    parent: Ints
    node_at: Ints
    place: Ints
    end: Ints  # by node: the place after the last of its path
    period: Ints  # by node: the length of its path if that is a cycle, else 0


def heavy_paths(parent: Ints) -> Paths:
    size = len(parent)
    paths = Paths(parent, scratch(size), filled(size, _NONE), scratch(size), zeros(size))
    heavy = _heavy_children(parent, paths.period)
    place = 0
    for start in range(size):
        if heavy[start] == _NONE or (paths.period[start] > 0 and paths.place[start] == _NONE):
            place = _lay_path(paths, heavy, start, place)
    return paths


def _heavy_children(parent: Ints, on_cycle: Ints) -> Ints:
    """Peels the leaves. `on_cycle` comes as 0, counts the children not yet peeled, and ends as 1 on the cycles."""
    size = len(parent)
    heavy, weight = filled(size, _NONE), filled(size, 1)
    for node in range(size):
        on_cycle[parent[node]] += 1
    for leaf in range(size):
        node = leaf
        # A later node waits for its own turn, so each is peeled once.
        while on_cycle[node] == 0 and node <= leaf:
            above = parent[node]
            weight[above] += weight[node]
            if heavy[above] == _NONE or weight[node] > weight[heavy[above]]:
                heavy[above] = node
            on_cycle[above] -= 1
            node = above
    for node in range(size):
        if on_cycle[node]:
            heavy[parent[node]] = node
    return heavy


def _lay_path(paths: Paths, heavy: Ints, start: int, first: int) -> int:
    node, end, goes_on = start, first, True
    while goes_on:
        paths.node_at[end] = node
        paths.place[node] = end
        end += 1
        goes_on = heavy[paths.parent[node]] == node and paths.parent[node] != start
        node = paths.parent[node]
    for place in range(first, end):
        paths.end[paths.node_at[place]] = end
        paths.period[paths.node_at[place]] *= end - first
    return end


def ancestor_on_paths(paths: Paths, node: int, offset: int) -> int:
    """The node that many parents on."""
    while offset >= paths.end[node] - paths.place[node]:
        end, period = paths.end[node], paths.period[node]
        offset -= end - paths.place[node]
        if period > 0:
            return paths.node_at[end - period + offset % period]
        node = paths.parent[paths.node_at[end - 1]]
    return paths.node_at[paths.place[node] + offset]


def joining_offset(paths: Paths, one: int, other: int) -> int:
    """The first offset at which two walks are on one node, or −1. They can only join as one of them changes path."""
    offset = 0
    while one != other:
        if paths.period[one] > 0:
            one, other = other, one
        if paths.period[one] > 0:
            return _NONE
        stretch = paths.end[one] - paths.place[one]
        if paths.period[other] == 0:
            stretch = min(stretch, paths.end[other] - paths.place[other])
        one, other = ancestor_on_paths(paths, one, stretch), ancestor_on_paths(paths, other, stretch)
        offset += stretch
    return offset
