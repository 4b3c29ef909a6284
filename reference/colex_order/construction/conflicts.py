"""Phi and gamma, in O(n + m) memory.

A state's walk is followed together with its *rivals*: the ends of the walks that left it at once, spell the same
letters, have not touched it since, and are in conflict with it. Conflicts are closed under prefixes, so a rival out
of conflict is dropped, and the depth sought is the last one with a rival.

Conflict is defined by the order, which the query gets from phi and gamma. Both start at 1 and are recomputed until
they stop growing. Too small a value can only hide a conflict, so no value overshoots. None falls short either: by the
main lemma, a pair refuted at some depth rests on conflicts that are refuted at a smaller one.
"""

from typing import NamedTuple

from colex_order.construction.pair_cache import PairCache, is_below, new_pair_cache
from colex_order.construction.rival_memo import (
    OPEN,
    UNKNOWN,
    RivalMemo,
    begin_search,
    end_search,
    new_rival_memo,
    recall_or_record,
)
from colex_order.construction.tables import Tables
from colex_order.runtime.arrays import Graph, Ints, prefix, scratch, zeros


class _Side(NamedTuple):
    """The infimum or the supremum half of the tables."""

    is_infimum: bool
    parent: Ints
    rank: Ints
    depth: Ints
    on_cycle: Ints


class _Search(NamedTuple):
    labels: Ints
    predecessors: Graph
    tables: Tables
    cache: PairCache
    rivals: Ints
    candidates: Ints
    marked: Ints


def fill_conflict_depths(labels: Ints, predecessors: Graph, tables: Tables) -> None:
    """Raise `tables.phi` and `tables.gamma`, which hold 1 throughout, to their values."""
    size = len(labels)
    joins = _joins_ancestors_first(labels, predecessors)
    if len(joins) == 0:
        return
    infimum = _Side(True, tables.inf_parent, tables.inf_rank, tables.phi, on_cycle(tables.inf_parent))
    supremum = _Side(False, tables.sup_parent, tables.sup_rank, tables.gamma, on_cycle(tables.sup_parent))
    settled = False
    while not settled:
        search = _Search(labels, predecessors, tables, new_pair_cache(size), scratch(size), scratch(size), zeros(size))
        inf_memo = new_rival_memo(size, len(predecessors.items))
        sup_memo = new_rival_memo(size, len(predecessors.items))
        grown = 0
        for index in range(len(joins)):
            grown += _raise_depth(search, infimum, inf_memo, joins[index])
            grown += _raise_depth(search, supremum, sup_memo, joins[index])
        settled = grown == 0 or not search.cache.provisional[0]


def _is_join(labels: Ints, predecessors: Graph, state: int) -> bool:
    """Whether two predecessors share a label. They are neighbours then, since an extension sorts by label."""
    for edge in range(predecessors.starts[state] + 1, predecessors.starts[state + 1]):
        if labels[predecessors.items[edge - 1]] == labels[predecessors.items[edge]]:
            return True
    return False


def _joins_ancestors_first(labels: Ints, predecessors: Graph) -> Ints:
    """The states that can have a rival. In this order, one round finds every value of an acyclic automaton."""
    size = len(labels)
    joins, stack, seen, cursor = scratch(size), scratch(size), zeros(size), prefix(predecessors.starts, size)
    count = 0
    for root in range(size):
        if seen[root] or not _is_join(labels, predecessors, root):
            continue
        seen[root] = height = 1
        stack[0] = root
        while height > 0:
            state = stack[height - 1]
            if cursor[state] < predecessors.starts[state + 1]:
                source = predecessors.items[cursor[state]]
                cursor[state] += 1
                if not seen[source]:
                    seen[source] = 1
                    stack[height] = source
                    height += 1
            else:
                height -= 1
                if _is_join(labels, predecessors, state):
                    joins[count] = state
                    count += 1
    return prefix(joins, count)


def on_cycle(parent: Ints) -> Ints:
    """1 for the states to which their own walk returns: those with a child left once all leaves are peeled."""
    children = zeros(len(parent))
    for state in range(len(parent)):
        children[parent[state]] += 1
    for leaf in range(len(parent)):
        state = leaf
        while children[state] == 0 and state <= leaf:
            children[state] = -1
            state = parent[state]
            children[state] -= 1
    for state in range(len(parent)):
        children[state] = max(children[state], 0)
    return children


def _raise_depth(search: _Search, side: _Side, memo: RivalMemo, start: int) -> int:
    """Recompute one value; gives 1 if it grew."""
    deepest = 2 * len(search.labels) - 1
    if side.depth[start] == deepest:
        return 0
    first_record = begin_search(memo)
    search.rivals[0] = state = start
    count = depth = 1
    remaining = UNKNOWN
    while remaining == UNKNOWN and depth < deepest:
        state = side.parent[state]
        count = _advance_rivals(search, side, state, count)
        if count == 0:
            remaining = 0
        else:
            depth += 1
            remaining = _remaining_steps(search, side, memo, state, count, depth)
    end_search(memo, first_record, UNKNOWN if remaining == UNKNOWN else depth + remaining, deepest)
    depth = deepest if remaining == UNKNOWN else min(depth + remaining, deepest)
    if depth <= side.depth[start]:
        return 0
    side.depth[start] = depth
    return 1


def _advance_rivals(search: _Search, side: _Side, state: int, count: int) -> int:
    """Replace the rivals by those of their predecessors that are rivals of `state`."""
    predecessors = search.predecessors
    candidates = 0
    for index in range(count):
        rival = search.rivals[index]
        for edge in range(predecessors.starts[rival], predecessors.starts[rival + 1]):
            source = predecessors.items[edge]
            if source != state and search.labels[source] == search.labels[state] and not search.marked[source]:
                search.marked[source] = 1
                search.candidates[candidates] = source
                candidates += 1
    count = 0
    for index in range(candidates):
        source = search.candidates[index]
        search.marked[source] = 0
        low, high = (state, source) if side.is_infimum else (source, state)
        if not is_below(search.tables, search.cache, low, high):
            search.rivals[count] = source
            count += 1
    return count


def _remaining_steps(search: _Search, side: _Side, memo: RivalMemo, state: int, count: int, depth: int) -> int:
    """How much longer these rivals last, if that is known without walking on; 2n stands for no end."""
    endless = 2 * len(search.labels)
    if side.on_cycle[state]:
        for index in range(count):
            rival = search.rivals[index]
            # Two cycles that spell one string bring this pair back for ever, and never touch.
            if side.on_cycle[rival] and side.rank[rival] == side.rank[state]:
                return endless
    remaining = recall_or_record(memo, state, search.rivals, count, search.marked, depth)
    return endless if remaining == OPEN else remaining
