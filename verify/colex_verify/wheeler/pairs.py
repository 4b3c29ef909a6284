"""Orders the states within their classes so that no edges cross. This is the NP-hard step.

Two edges of a layer with four distinct ends say that their sources are in the order of their targets. Such equations
join the pairs of tied states into few Booleans. What is left is transitivity: Z3 is given the triangles that its last
answer made cyclic, until there is none.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from colex_order.runtime.execution import IntArray
from colex_verify.support.deadline import Deadline
from colex_verify.wheeler.clauses import Clauses
from colex_verify.wheeler.ties import Edges, Numbers

_TRIANGLES_A_STATE = 4


class _Pairs(NamedTuple):
    """The pairs u < v of states of one class, numbered from 1. Pair 0 stands for all that have their order already."""

    first: Numbers  # by state: the first of its class
    end: Numbers
    offset: Numbers  # by state u: the number of the pair (u, v), less v

    def number(self, u: Numbers, v: Numbers) -> Numbers:
        low, high = np.minimum(u, v), np.maximum(u, v)
        return np.where(high < self.end[low], self.offset[low] + high, 0)


def pair_count(edges: Edges, class_at: IntArray) -> int:
    """The pairs of edges and of states that `reordered` would hold in memory."""
    places = np.union1d(edges.sources, edges.targets)
    sizes = np.concatenate([np.unique(keys, return_counts=True)[1] for keys in (edges.layers, class_at[places])])
    return int((sizes * (sizes - 1) // 2).sum())


def reordered(edges: Edges, class_at: IntArray, deadline: Deadline) -> tuple[Numbers, Numbers] | None:
    """The places that the edges touch, and the same in an order that crosses none; None if there is no such order."""
    places, ends = np.unique(np.append(edges.sources, edges.targets), return_inverse=True)
    first, end = _runs(class_at[places])
    states = np.arange(len(places))
    pairs = _Pairs(first, end, np.cumsum(end - states - 1) - end + 1)
    deadline.check()
    literals = _literals(pairs, edges.layers, *ends.reshape(2, -1))
    ranks = None if literals is None else _transitive_ranks(pairs, literals, deadline)
    return None if ranks is None else (places, places[np.lexsort((ranks, first))])


def _runs(keys: IntArray | Numbers) -> tuple[Numbers, Numbers]:
    """For each entry, where the run of equal entries around it starts and ends."""
    bounds = np.append(np.flatnonzero(np.diff(keys, prepend=-1)), len(keys))
    return np.repeat(bounds[:-1], np.diff(bounds)), np.repeat(bounds[1:], np.diff(bounds))


def _all_pairs(end: Numbers) -> tuple[Numbers, Numbers]:
    """Every i < j < end[i], in order."""
    counts = end - np.arange(len(end)) - 1
    low = np.repeat(np.arange(len(end)), counts)
    return low, np.arange(len(low)) + (end - np.cumsum(counts))[low]


def _literals(pairs: _Pairs, layers: Numbers, sources: Numbers, targets: Numbers) -> Numbers | None:
    """For each pair, the literal that says that it is swapped: 2b for the Boolean b, 2b + 1 for its negation.

    Node 2p says that pair p is swapped, node 2p + 1 that it is not, and the equations join nodes. Boolean 0 is false.
    """
    one, other = _all_pairs(_runs(layers)[1])
    apart = (sources[one] != sources[other]) & (targets[one] != targets[other])
    one, other = one[apart], other[apart]
    crossed = (sources[one] < sources[other]) != (targets[one] < targets[other])
    above = 2 * pairs.number(sources[one], sources[other])
    below = 2 * pairs.number(targets[one], targets[other]) + crossed
    nodes = 2 * (int(pairs.offset[-1]) + len(pairs.offset))
    joins = np.append(above, above ^ 1).astype(np.int32), np.append(below, below ^ 1).astype(np.int32)
    component = connected_components(coo_array((np.ones(len(joins[0]), np.bool_), joins), (nodes, nodes)), False)[1]
    swapped, kept = component.astype(np.int64).reshape(-1, 2).T
    if (swapped == kept).any():
        return None
    return 2 * np.unique(np.minimum(swapped, kept), return_inverse=True)[1] + (swapped > kept)


def _transitive_ranks(pairs: _Pairs, literals: Numbers, deadline: Deadline) -> Numbers | None:
    """For each state, how many of its class come before it. A tournament has no cycle if it follows those counts."""
    low, high = _all_pairs(pairs.end)
    clauses, values = Clauses(), np.zeros(int(literals.max()) // 2 + 1, np.bool_)
    chance = np.random.default_rng(0)
    while True:
        swapped = values[literals[1:] >> 1] != literals[1:] & 1
        early, late = np.where(swapped, high, low), np.where(swapped, low, high)
        ranks = np.bincount(late, minlength=len(pairs.end))
        wrong = np.flatnonzero(ranks[early] >= ranks[late])
        if len(wrong) == 0:
            return ranks
        for pair in chance.permutation(wrong)[: _TRIANGLES_A_STATE * len(ranks)].tolist():
            deadline.check()
            clauses.add(_broken_triangle(pairs, literals, values, int(early[pair]), int(late[pair])))
        if (true := clauses.solve(deadline)) is None:
            return None
        values[:] = False
        values[true] = True


def _broken_triangle(pairs: _Pairs, literals: Numbers, values: NDArray[np.bool_], u: int, v: int) -> list[int]:
    """u is before v, but no fewer states are before u. So one of them is after v: forbid that cycle."""

    def before(x: Numbers, y: Numbers) -> Numbers:
        return literals[pairs.number(x, y)] ^ (x < y)

    others = np.arange(pairs.first[u], pairs.end[u])
    others = others[(others != u) & (others != v)]
    us, vs = np.full_like(others, u), np.full_like(others, v)
    cycles = np.stack([before(us, vs), before(vs, others), before(others, us)])
    closed = np.flatnonzero((values[cycles >> 1] != cycles & 1).all(axis=0))
    return list((cycles[:, closed[len(closed) // 2]] ^ 1).tolist())
