"""Contracts on the shipped query and the small kernels, for CrossHair.

Each function takes lists, calls shipped code, and returns whether the result meets a plainly written specification.
"""

from colex_order import graphs
from colex_order.construction import extremes, forward_visit, heavy_paths, max_tree
from colex_order.construction.tables import Tables
from colex_order.encoding import query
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


def tree_finds_the_largest(old: int, new: int, second: int, third: int) -> bool:
    """
    post: _
    """
    tree, values = max_tree.new_max_tree([second, old, third]), [second, new, third]
    max_tree.set_value(tree, 1, new)
    spans = (0, 3), (1, 3), (0, 1)
    found = ((max_tree.index_below(tree, max_tree.best_entry(tree, *span)), range(*span)) for span in spans)
    return all(index in span and all(values[index] >= values[other] for other in span) for index, span in found)


def transpose_reverses_edges(cut: int, items: list[int]) -> bool:
    """
    pre: _within(items, 3, 2) and 0 <= cut <= 3
    post: _
    """
    starts, sources = map(listed, graphs.transpose(graphs.Graph([0, cut, 3], items)))
    expected = [[int(edge >= cut) for edge in range(3) if items[edge] == node] for node in range(2)]
    return [sources[starts[node] : starts[node + 1]] for node in range(2)] == expected


def extreme_graph_keeps_the_best(first: int, second: int, sign: int) -> bool:
    """
    pre: 0 <= first < 4 and 0 <= second < 4 and sign in (1, -1)
    post: _
    """
    kept = extremes.extreme_graph(graphs.Graph([0, 2, 4], [0, 1, 0, 1]), [first, second], sign)
    best = [source for source, rank in enumerate((first, second)) if sign * rank <= min(sign * first, sign * second)]
    return listed(kept.items) == best + best and kept.starts[1] == len(best)


def paths_follow_the_parents(parent: list[int]) -> bool:
    """
    pre: _within(parent, 3, 3)
    post: _
    """
    # Branching on each value at once spares the solver a question at every read.
    parent = [next(node for node in range(3) if node == value) for value in parent]
    paths, ends = heavy_paths.heavy_paths(parent), list(range(3))
    for offset in range(6):
        if ends != [heavy_paths.ancestor_on_paths(paths, node, offset) for node in range(3)]:
            return False
        ends = [parent[end] for end in ends]
    return all((paths.period[node] > 0) == (node in ends) for node in range(3))


def parents_are_predecessors(items: list[int]) -> bool:
    """
    pre: _within(items, 4, 3) and items[0] < items[1] and 0 in items and 1 in items and 2 in items
    post: _
    """
    parent, owners = forward_visit.leftmost_parents(graphs.Graph([0, 2, 3, 4], items)), (0, 0, 1, 2)
    return all(any(owners[edge] == parent[node] and items[edge] == node for edge in range(4)) for node in range(3))
