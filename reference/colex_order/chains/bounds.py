"""Valid chains and a valid antichain in near-linear time. On a DFA both are best, as case (c) is the whole order."""

import heapq
from collections.abc import Iterable

import numpy as np

from colex_order.construction.tables import Tables
from colex_order.encoding.contents import Contents
from colex_order.encoding.query import decide, holds
from colex_order.runtime.execution import as_array

_STEPS_A_QUERY = 64
_STEPS_A_CLASS = 8
_SPARE_STEPS = 2_000_000


class _Queries:
    """The query, within a linear budget of steps. It answers None once it cannot afford to know."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.steps = _SPARE_STEPS + _STEPS_A_CLASS * len(tables.phi)

    def below(self, u: int, v: int, most_steps: int) -> bool | None:
        tables, left, right, steps = self.tables, u, v, 1
        if u < v and tables.sup_rank[u] <= tables.inf_rank[v]:
            return True
        while left < right and steps < min(most_steps, self.steps):
            left, right, steps = tables.sup_parent[left], tables.inf_parent[right], steps + 1
        self.steps -= steps
        return None if left < right else holds(decide(tables, u, v))


def greedy_chains(contents: Contents) -> list[list[int]]:
    """The better of two sweeps: by infimum, which is best for case (c) alone, and along the extension."""
    tables = contents.views
    by_infimum = np.lexsort((as_array(tables.sup_rank), as_array(tables.inf_rank))).tolist()
    return min(_sweep(tables, by_infimum, None), _sweep(tables, range(len(by_infimum)), _Queries(tables)), key=len)


def _sweep(tables: Tables, classes: Iterable[int], queries: _Queries | None) -> list[list[int]]:
    """Put each class on the chain that ends lowest if case (c) allows, or on the chain just used if a query does."""
    chains: list[list[int]] = []
    ends: list[tuple[int, int]] = []  # the last class's supremum rank, for every chain but the one just used
    current = -1
    for index in classes:
        if current >= 0:
            last = chains[current][-1]
            if queries and queries.below(last, index, _STEPS_A_QUERY):
                chains[current].append(index)
                continue
            heapq.heappush(ends, (tables.sup_rank[last], current))
        if ends and ends[0][0] <= tables.inf_rank[index]:
            current = heapq.heappop(ends)[1]
        else:
            current = len(chains)
            chains.append([])
        chains[current].append(index)
    return chains


def greedy_antichain(contents: Contents) -> list[int]:
    """Among the classes whose intervals overlap at the busiest point, those shown to be incomparable."""
    tables, candidates = contents.views, _most_overlapping(contents.tables)
    if _walks_never_meet(contents):
        return candidates
    queries, antichain = _Queries(tables), candidates[:1]
    for v in candidates[1:]:
        if all(queries.below(u, v, queries.steps) is False for u in antichain):
            antichain.append(v)
    return antichain


def _most_overlapping(tables: Tables) -> list[int]:
    # Intervals that only touch are ordered. So a proper interval is open, and at most one point may join it.
    low, high = 2 * as_array(tables.inf_rank).astype(np.int64), 2 * as_array(tables.sup_rank).astype(np.int64)
    proper, places = low < high, int(high.max()) + 2
    depth = np.cumsum(np.bincount(low[proper] + 1, minlength=places) - np.bincount(high[proper], minlength=places))
    depth[low[~proper]] += 1
    busiest = int(depth.argmax())
    overlapping = np.append(
        np.flatnonzero((low < busiest) & (busiest < high)), np.flatnonzero(~proper & (low == busiest))[:1]
    )
    return sorted(overlapping.tolist())


def _walks_never_meet(contents: Contents) -> bool:
    """Whether no two classes of one label have one parent, which leaves case (d) for all overlapping pairs."""
    classes = np.arange(len(contents.tables.phi))
    labels = np.tile(contents.label_ends.searchsorted(classes, side="right"), 2)
    parents = np.append(as_array(contents.tables.inf_parent), as_array(contents.tables.sup_parent))
    keys, owners = labels * len(classes) + parents, np.tile(classes, 2)
    order = keys.argsort()
    return not ((np.diff(keys[order]) == 0) & (np.diff(owners[order]) != 0)).any()
