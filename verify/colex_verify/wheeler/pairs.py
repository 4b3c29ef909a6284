"""Orders the states within their classes so that no edges cross, by giving each pair of tied states a literal.

Two edges of a layer with four distinct ends say that their sources are in the order of their targets. Such equations
join the pairs into few Booleans, or contradict each other. What is left is to make the order transitive.
"""

import numpy as np

from colex_order.runtime.execution import IntArray
from colex_verify.support.deadline import Deadline
from colex_verify.wheeler.ties import Edges, Numbers
from colex_verify.wheeler.transitivity import Pairs, all_pairs, transitive_order


def pair_count(edges: Edges, class_at: IntArray) -> int:
    """The pairs of edges and of states that `reordered` would hold in memory."""
    places = np.union1d(edges.sources, edges.targets)
    sizes = np.concatenate([np.unique(keys, return_counts=True)[1] for keys in (edges.layers, class_at[places])])
    return int((sizes * (sizes - 1) // 2).sum())


def reordered(edges: Edges, class_at: IntArray, deadline: Deadline) -> tuple[Numbers, Numbers] | None:
    """The places that the edges touch, and the same in an order that crosses none; None if there is no such order."""
    deadline.check()
    places, ends = np.unique(np.append(edges.sources, edges.targets), return_inverse=True)
    pairs = Pairs.within(*_runs(class_at[places]))
    literals = _literals(pairs, edges.layers, *ends.astype(np.int32).reshape(2, -1))
    order = None if literals is None else transitive_order(pairs, literals, deadline)
    return None if order is None else (places, places[order])


def _runs(keys: IntArray | Numbers) -> tuple[IntArray, IntArray]:
    """For each entry, where the run of equal entries around it starts and ends."""
    bounds = np.append(np.flatnonzero(np.diff(keys, prepend=-1)), len(keys)).astype(np.int32)
    return np.repeat(bounds[:-1], np.diff(bounds)), np.repeat(bounds[1:], np.diff(bounds))


def _literals(pairs: Pairs, layers: Numbers, sources: IntArray, targets: IntArray) -> IntArray | None:
    """For each pair, the literal that says that it is swapped.

    Node 2p says that pair p is swapped, node 2p + 1 that it is not, and the equations join nodes.
    """
    from scipy.sparse import coo_array, csgraph  # slow to import, and most graphs never get here

    one, other = all_pairs(_runs(layers)[1])
    u, x, v, y = sources[one], sources[other], targets[one], targets[other]
    apart = (u != x) & (v != y)
    above = 2 * pairs.number(u, x)[apart]
    below = (2 * pairs.number(v, y) + ((u < x) != (v < y)))[apart]
    del one, other, u, x, v, y
    joins, nodes = (np.append(above, above ^ 1), np.append(below, below ^ 1)), 2 * pairs.total
    equations = coo_array((np.ones(2 * len(above), np.bool_), joins), (nodes, nodes))
    swapped, kept = csgraph.connected_components(equations, directed=False)[1].reshape(-1, 2).T
    if (swapped == kept).any():
        return None
    # One Boolean for each component and its opposite, numbered from that of pair 0, which is never swapped.
    component, negated = np.minimum(swapped, kept), swapped > kept
    booleans = np.where(component == component[0], 0, component + 1)
    return np.array(2 * booleans + (negated != negated[0]), np.int32)
