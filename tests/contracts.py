"""Contracts on the shipped query and the small kernels, for CrossHair.

Each function takes lists, calls shipped code, and returns whether the result meets a plainly written specification.
"""

from colex_order.construction import conflicts, extremes, forward_visit, pair_cache
from colex_order.construction.tables import Tables
from colex_order.encoding import query
from colex_order.runtime import arrays
from colex_verify.support.shipped import listed


def _within(values: list[int], size: int, bound: int) -> bool:
    return len(values) == size and all(0 <= value < bound for value in values)


def _tree(tables: Tables, u: int, v: int) -> int:
    """The decision tree on whole walks."""
    if u >= v or tables.sup_rank[u] <= tables.inf_rank[v]:
        return query.CASE_A if u == v else query.CASE_B if u > v else query.CASE_C
    high, low = [u], [v]
    for j in range(2, 2 * len(tables.phi)):
        high.append(tables.sup_parent[high[-1]])
        low.append(tables.inf_parent[low[-1]])
        if high[-1] > low[-1]:
            return query.CASE_D
        if high[-1] == low[-1]:
            reached = any(tables.gamma[high[i]] + i >= j or tables.phi[low[i]] + i >= j for i in range(j - 1))
            return query.CASE_E if reached else query.CASE_F
    return query.NO_CASE


def query_is_the_tree(
    ranks: list[int], inf_parent: list[int], sup_parent: list[int], phi: list[int], gamma: list[int], u: int, v: int
) -> bool:
    """
    pre: _within(inf_parent, 3, 3) and _within(sup_parent, 3, 3) and len(phi) == len(gamma) == len(ranks) == 3
    pre: 0 <= u < 3 and 0 <= v < 3
    post: _
    """
    tables = Tables([0, 0, 0], ranks, inf_parent, sup_parent, phi, gamma)
    return query.decide(tables, u, v) == _tree(tables, u, v)


def cached_query_agrees(inf_parent: list[int], sup_parent: list[int], phi: list[int], gamma: list[int]) -> bool:
    """
    pre: _within(inf_parent, 3, 2) and _within(sup_parent, 3, 3) and len(phi) == len(gamma) == 3
    pre: inf_parent[0] == inf_parent[1] == 0
    post: _
    """
    tables, cache = Tables([0, 0, 0], [1, 1, 1], inf_parent, sup_parent, phi, gamma), pair_cache.new_pair_cache(3)
    return all(pair_cache.is_below(tables, cache, 1, 2) == query.holds(query.decide(tables, 1, 2)) for _ in range(2))


def transpose_reverses_edges(cut: int, items: list[int]) -> bool:
    """
    pre: _within(items, 3, 2) and 0 <= cut <= 3
    post: _
    """
    starts, sources = map(listed, arrays.transpose(arrays.Graph([0, cut, 3], items)))
    expected = [[int(edge >= cut) for edge in range(3) if items[edge] == node] for node in range(2)]
    return [sources[starts[node] : starts[node + 1]] for node in range(2)] == expected


def extreme_graph_keeps_the_best(first: int, second: int, sign: int) -> bool:
    """
    pre: 0 <= first < 4 and 0 <= second < 4 and sign in (1, -1)
    post: _
    """
    kept = extremes.extreme_graph(arrays.Graph([0, 2, 4], [0, 1, 0, 1]), [first, second], sign)
    degrees = [kept.starts[1], kept.starts[2] - kept.starts[1]]
    return degrees == [2 * (sign * first <= sign * second), 2 * (sign * second <= sign * first)]


def cycles_are_found(parent: list[int]) -> bool:
    """
    pre: _within(parent, 4, 4)
    post: _
    """
    ends, returns = list(range(4)), [False] * 4
    for _ in range(4):
        ends = [parent[end] for end in ends]
        returns = [returns[state] or ends[state] == state for state in range(4)]
    return [flag > 0 for flag in listed(conflicts.on_cycle(parent))] == returns


def parents_are_predecessors(items: list[int]) -> bool:
    """
    pre: _within(items, 4, 3) and items[0] < items[1] and 0 in items and 1 in items and 2 in items
    post: _
    """
    parent, owners = forward_visit.leftmost_parents(arrays.Graph([0, 2, 3, 4], items)), (0, 0, 1, 2)
    return all(any(owners[edge] == parent[node] and items[edge] == node for edge in range(4)) for node in range(3))
