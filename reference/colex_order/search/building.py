"""The kernel that fills the tables of the index, from the ranks and the sorted strings."""

from colex_order.construction.range_minima import least, range_minima
from colex_order.construction.sorting import sorted_by_key
from colex_order.construction.stages import Ranked
from colex_order.graphs import Graph, bucket_starts, transpose
from colex_order.runtime.arrays import AHEAD, Ints, peek, prefetch, scratch, zeros
from colex_order.search.pairs import as_distinct_pairs, as_pairs
from colex_order.search.strings import Strings, rests_of_state
from colex_order.search.tables import IndexTables, Items, run_length


def index_tables(automaton: Ranked, strings: Strings) -> IndexTables:
    ranks = len(strings.common)
    items = _items(automaton, strings)
    ends = _ends(automaton, ranks)
    charges = _charges(automaton.inf_rank, ends, strings.common)
    successors = transpose(automaton.predecessors)
    return IndexTables(automaton.labels, successors, as_distinct_pairs(strings.rests, ranks), ends, charges, items)


def _ends(automaton: Ranked, ranks: int) -> Graph:
    inf_rank, sup_rank, starts = automaton.inf_rank, automaton.sup_rank, zeros(ranks + 1)
    for state in range(len(inf_rank)):
        starts[inf_rank[state]] += 1
        starts[sup_rank[state]] += int(inf_rank[state] != sup_rank[state])
    for rank in range(ranks):
        starts[rank + 1] += starts[rank]
    states = scratch(starts[ranks])
    for state in range(len(inf_rank) - 1, -1, -1):
        starts[inf_rank[state]] -= 1
        states[starts[inf_rank[state]]] = state
        if inf_rank[state] != sup_rank[state]:
            starts[sup_rank[state]] -= 1
            states[starts[sup_rank[state]]] = state
    return Graph(starts, states)


def _charges(inf_rank: Ints, ends: Graph, common: Ints) -> Ints:
    """A state is charged to the weakest boundary between its ends, which a range holds just if it holds them both."""
    charges, weakest, height = zeros(len(common)), scratch(len(common)), 0
    for rank in range(len(common)):
        # `weakest` holds the boundaries that are weaker than all later ones so far.
        while height > 0 and common[weakest[height - 1]] >= common[rank]:
            height -= 1
        weakest[height] = rank
        height += 1
        for end in range(ends.starts[rank], ends.starts[rank + 1]):
            prefetch(inf_rank, peek(ends.items, end + 2 * AHEAD))
            if inf_rank[ends.items[end]] < rank:
                charges[_first_above(weakest, height, inf_rank[ends.items[end]])] += 1
    for rank in range(1, len(common)):
        charges[rank] += charges[rank - 1]
    return charges


def _first_above(values: Ints, size: int, bound: int) -> int:
    low, high = 0, size - 1
    while low < high:
        middle = (low + high) >> 1
        if values[middle] > bound:
            high = middle
        else:
            low = middle + 1
    return values[low]


def _items(automaton: Ranked, strings: Strings) -> Items:
    ranks, targets, depths = _unsorted_items(automaton, strings.common)
    order, ranks = sorted_by_key(ranks)
    labels = scratch(len(order))
    for index in range(len(order)):
        labels[index] = automaton.labels[targets[order[index]]]
    starts = bucket_starts(labels, len(strings.rests.starts) - 1)
    keys, sorted_targets, sorted_depths = scratch(len(order)), scratch(len(order)), scratch(len(order))
    for index in range(len(order)):
        place = starts[labels[index] + 1]
        starts[labels[index] + 1] += 1
        keys[place] = ranks[index]
        sorted_targets[place] = targets[order[index]]
        sorted_depths[place] = depths[order[index]]
    pairs = as_pairs(Graph(starts, keys), len(strings.common))
    return Items(pairs, sorted_targets, sorted_depths, _least_of_runs(sorted_depths))


def _unsorted_items(automaton: Ranked, common: Ints) -> tuple[Ints, Ints, Ints]:
    """The rank, the target and the depth of each. A first pass only counts them."""
    ranks, targets = scratch(0), scratch(0)
    count = _list_items(automaton, ranks, targets)
    ranks, targets, depths = scratch(count), scratch(count), scratch(count)
    _list_items(automaton, ranks, targets)
    minima, low, high = range_minima(common), 0, 0
    for index in range(count):
        if index == 0 or targets[index] != targets[index - 1]:
            low, high = rests_of_state(automaton, targets[index])
        depths[index] = max(least(minima, low + 1, ranks[index] + 1), least(minima, ranks[index] + 1, high + 1))
    return ranks, targets, depths


def _list_items(automaton: Ranked, ranks: Ints, targets: Ints) -> int:
    predecessors, count = automaton.predecessors, 0
    for state in range(len(automaton.labels)):
        if predecessors.starts[state + 1] - predecessors.starts[state] == 1:
            continue
        low, high = rests_of_state(automaton, state)
        for edge in range(predecessors.starts[state], predecessors.starts[state + 1]):
            source = predecessors.items[edge]
            for side in range(1 + int(automaton.inf_rank[source] != automaton.sup_rank[source])):
                end = automaton.sup_rank[source] if side else automaton.inf_rank[source]
                if low < end < high:
                    if count < len(ranks):
                        ranks[count], targets[count] = end, state
                    count += 1
    return count


def _least_of_runs(depths: Ints) -> Ints:
    result = scratch(len(depths))
    for index in range(len(depths) - 1, -1, -1):
        result[index], half = depths[index], 1
        while half < run_length(index) and index + half < len(depths):
            result[index] = min(result[index], result[index + half])
            half *= 2
    return result
