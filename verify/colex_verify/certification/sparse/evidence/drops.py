"""Finds from the transitions alone which meeting pairs fail: those that overlapping predecessors lead out of the list.

It is Tarjan's search over pairs. A component that closes holds; once a pair fails, so does every one still open.
"""

from typing import NamedTuple

import numpy as np

from colex_order.runtime.arrays import Ints, scratch, zeros
from colex_order.runtime.execution import IntArray, as_array, as_ints
from colex_verify.certification.sparse.conditions import index_of
from colex_verify.certification.sparse.evidence import budget
from colex_verify.certification.sparse.ranges import of_sides
from colex_verify.certification.sparse.records import NONE, Claim, Lists, Pairs, Sides
from colex_verify.certification.sparse.running import bounded

_HOLDS = 2**31 - 1


class _Search(NamedTuple):
    left: Ints  # by pair: with `right`, the slots of the ranked predecessors that it has come to
    right: Ints
    height: Ints  # by pair: 0 until it is opened, and then its height in `opened`, from 1
    lowest: Ints  # by pair: the least height that it leads to, or `_HOLDS`
    opened: Ints
    path: Ints


def drop_refuted(claim: Claim, predecessors: Lists, pairs: Pairs) -> tuple[Sides, int]:
    """Fills in the drops and their causes. Gives the ranked predecessors, and the steps that it took."""
    by_sup, low_edges = _ranked(predecessors, claim.sup_rank, pairs.lows)
    by_inf, high_edges = _ranked(predecessors, claim.inf_rank, pairs.highs.items)
    ranked = of_sides(Sides(by_sup, by_inf), len(claim.labels))
    if len(pairs.lows) == 0:
        return ranked, 0

    def attempt(work: int, steps: int) -> int:
        as_array(pairs.dropped).fill(0)
        return bounded(_decide_all, work)(claim, ranked, pairs, steps)

    what = f"visiting the overlapping predecessors of the {len(pairs.lows):,} meeting pairs"
    spent = budget.steps_spent(attempt, predecessors, what)
    for slots, edges in ((pairs.low_cause, low_edges), (pairs.high_cause, high_edges)):
        as_array(slots)[:] = edges[as_array(slots)]
    return ranked, spent


def _ranked(predecessors: Lists, ranks: Ints, wanted: Ints) -> tuple[Lists, IntArray]:
    """The predecessors of the wanted classes, in the order of their ranks; and the edge that each slot stands for."""
    starts, sources = as_array(predecessors.starts), as_array(predecessors.items)
    is_wanted, degrees = np.zeros(len(ranks), np.bool_), np.diff(starts)
    is_wanted[as_array(wanted)] = True
    edges = np.flatnonzero(np.repeat(is_wanted, degrees)).astype(np.int32)
    keys = np.repeat(np.flatnonzero(is_wanted) << 32, degrees[is_wanted]) | as_array(ranks)[sources[edges]]
    edges, own_starts = edges[keys.argsort(kind="stable")], np.zeros_like(starts)
    np.cumsum(degrees * is_wanted, out=own_starts[1:])
    return Lists(as_ints(own_starts), as_ints(sources[edges])), edges


def _decide_all(claim: Claim, ranked: Sides, pairs: Pairs, steps: int) -> int:
    """The steps that are left, or NONE. The causes are slots of `ranked`."""
    count = len(pairs.lows)
    search = _Search(scratch(count), scratch(count), zeros(count), scratch(count), scratch(count), scratch(count))
    for root in range(count):
        if search.height[root] == 0:
            steps = _decide(claim, ranked, pairs, search, root, steps)
            if steps < 0:
                return NONE
    return steps


def _decide(claim: Claim, ranked: Sides, pairs: Pairs, search: _Search, root: int, steps: int) -> int:
    _open(ranked, pairs, search, root, 0, 0)
    depth, opened = 1, 1
    while depth > 0 and steps >= 0:
        index, steps = search.path[depth - 1], steps - 1
        if not _comes_to_overlap(claim, ranked, pairs, search, index):
            depth, opened = depth - 1, _close(search, index, opened)
            continue
        a, b = ranked.by_sup.items[search.left[index]], ranked.by_inf.items[search.right[index]]
        earlier = index if a == b else index_of(pairs, a, b)
        if earlier == NONE or pairs.dropped[earlier] > 0:
            pairs.low_cause[index], pairs.high_cause[index] = search.left[index], search.right[index]
            pairs.dropped[index] = 1 if earlier == NONE else pairs.dropped[earlier] + 1
            depth -= 1
        elif search.height[earlier] == 0:
            _open(ranked, pairs, search, earlier, depth, opened)
            depth, opened = depth + 1, opened + 1
        else:
            if search.lowest[earlier] < search.lowest[index]:
                search.lowest[index] = search.lowest[earlier]
                pairs.low_cause[index], pairs.high_cause[index] = search.left[index], search.right[index]
            search.right[index] += 1
    for height in range(opened if depth == 0 else 0):
        _drop_along_causes(ranked, pairs, search.path, search.opened[height])
    return steps


def _open(ranked: Sides, pairs: Pairs, search: _Search, index: int, depth: int, opened: int) -> None:
    search.left[index] = ranked.by_sup.starts[pairs.lows[index] + 1] - 1
    search.right[index] = ranked.by_inf.starts[pairs.highs.items[index]]
    search.height[index] = search.lowest[index] = opened + 1
    search.path[depth] = search.opened[opened] = index


def _close(search: _Search, index: int, opened: int) -> int:
    """How many stay open."""
    if search.lowest[index] < search.height[index]:
        return opened
    for height in range(search.height[index] - 1, opened):
        search.lowest[search.opened[height]] = _HOLDS
    return search.height[index] - 1


def _comes_to_overlap(claim: Claim, ranked: Sides, pairs: Pairs, search: _Search, index: int) -> bool:
    """Moves on to the next supremum once the infima have reached this one. False if none is left above them."""
    lows, highs, v = ranked.by_sup, ranked.by_inf, pairs.highs.items[index]
    left, right = search.left[index], search.right[index]
    if right < highs.starts[v + 1] and claim.sup_rank[lows.items[left]] > claim.inf_rank[highs.items[right]]:
        return True
    left, right = left - 1, highs.starts[v]
    search.left[index], search.right[index] = left, right
    return (
        left >= lows.starts[pairs.lows[index]] and claim.sup_rank[lows.items[left]] > claim.inf_rank[highs.items[right]]
    )


def _drop_along_causes(ranked: Sides, pairs: Pairs, chain: Ints, index: int) -> None:
    """The causes of an open pair lead to the path, which has been dropped."""
    count = 0
    while pairs.dropped[index] == 0:
        chain[count], count = index, count + 1
        a, b = ranked.by_sup.items[pairs.low_cause[index]], ranked.by_inf.items[pairs.high_cause[index]]
        index = index_of(pairs, a, b)
    for at in range(count):
        pairs.dropped[chain[at]] = pairs.dropped[index] + count - at
