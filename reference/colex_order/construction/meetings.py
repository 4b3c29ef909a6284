"""The first offset at which an infimum walk and a supremum walk are on one state, in O(log² n).

The two walks run along O(log n) pairs of heavy paths. On one pair their places keep a fixed *lag*, and so they can
only meet in a state whose own two nodes have that lag: one binary search. Where a walk circles, the lag counts modulo
its period. If both do, it is the shorter period; strings of periods a and b that differ do so within a + b letters,
so the longer cycle is passed at most three times.
"""

from colex_order.construction.heavy_paths import Paths, ancestor_on_paths
from colex_order.graphs import Graph, bucket_starts
from colex_order.runtime.arrays import scratch


def places_by_lag(paths: Paths) -> Graph:
    """For each lag, the states whose two nodes have it, as the increasing places of their leaders."""
    size = len(paths.place) // 2
    lags, places, count = scratch(size), scratch(size), 0
    for place in range(2 * size):
        node = paths.node_at[place]
        if _leads(paths, node, node ^ 1):
            lags[count], places[count] = _lag(paths, node, node ^ 1), place
            count += 1
    starts, items = bucket_starts(lags, 4 * size), scratch(size)
    for index in range(size):
        items[starts[lags[index] + 1]] = places[index]
        starts[lags[index] + 1] += 1
    return Graph(starts, items)


def _leads(paths: Paths, node: int, other: int) -> bool:
    """Of two nodes of opposite sides, the one on the shorter cycle follows, and the other leads."""
    own, others = paths.period[node], paths.period[other]
    return node & 1 == 0 if own == others else own == 0 or 0 < others < own


def _lag(paths: Paths, leader: int, follower: int) -> int:
    """Unchanged as both step along their paths. With the leader's place, it tells the follower's."""
    difference, period = paths.place[follower] - paths.place[leader], paths.period[follower]
    if period > 0:
        return paths.end[follower] - 1 - difference % period
    return len(paths.place) + difference % len(paths.place)


def first_meeting(paths: Paths, by_lag: Graph, one: int, other: int, agreed: int) -> int:
    """The offset, or `agreed` if it is no smaller. The two nodes' strings must differ at offset `agreed`."""
    offset = 0
    while offset < agreed:
        leader, follower = (one, other) if _leads(paths, one, other) else (other, one)
        place = paths.place[leader]
        stretch = paths.end[leader] - place
        if paths.period[follower] == 0:
            stretch = min(stretch, paths.end[follower] - paths.place[follower])
        ahead = _next_place(by_lag, _lag(paths, leader, follower), place, place + stretch) - place
        if ahead < stretch:
            return min(offset + ahead, agreed)
        offset += stretch
        if offset < agreed:
            one, other = ancestor_on_paths(paths, one, stretch), ancestor_on_paths(paths, other, stretch)
    return agreed


def _next_place(by_lag: Graph, lag: int, place: int, otherwise: int) -> int:
    low, high = by_lag.starts[lag], by_lag.starts[lag + 1]
    while low < high:
        middle = (low + high) >> 1
        if by_lag.items[middle] < place:
            low = middle + 1
        else:
            high = middle
    return by_lag.items[low] if low < by_lag.starts[lag + 1] else otherwise
