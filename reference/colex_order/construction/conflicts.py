"""Phi and gamma: the order in which the recurrence is applied, in O(n + m) memory.

Only nodes with a rival can exceed 1. A value that is wanted is computed first, so one round finds all values unless
they need one another. Then they rise, round by round, to the least solution.
"""

from typing import NamedTuple

from colex_order.construction.creeping import stop_creeping
from colex_order.construction.recurrence import (
    ASKED,
    GREW,
    NONE,
    WANTED,
    Recurrence,
    endless,
    is_rival,
    raise_by_rival,
    unseen,
)
from colex_order.construction.tables import Tables
from colex_order.construction.walks import Index, Walks, new_index, set_depth, spend
from colex_order.runtime.arrays import Graph, Ints, filled, interleaved, prefix, scratch, zeros

ROUNDS, _NEXT, _FINISHED, _HEIGHT = range(4)
_STEPS_OF_AN_EDGE = 4


class Search(NamedTuple):
    """All the state of the computation, so that it can stop, and go on compiled or with an index."""

    at: Recurrence
    predecessors: Graph
    agenda: Ints  # the nodes that have a rival, along the extension
    finished: Ints  # the same, as the first round finished them
    stack: Ints  # pairs: a node that waits for the one above it, and the edge that it has come to
    open: Ints  # by node: 1 if its value rests on others, which may still rise
    counts: Ints


def new_search(labels: Ints, predecessors: Graph, tables: Tables) -> Search:
    nodes = 2 * len(labels)
    parent = interleaved(tables.inf_parent, tables.sup_parent)
    walks = Walks(labels, parent, interleaved(tables.inf_rank, tables.sup_rank), filled(nodes, 1), zeros(1))
    listed, count = scratch(nodes), 0
    for node in range(nodes):
        parent[node] = 2 * parent[node] + (node & 1)
        for edge in range(predecessors.starts[node >> 1], predecessors.starts[(node >> 1) + 1]):
            if is_rival(walks, node, predecessors.items[edge]):
                walks.depth[node] = unseen(walks)
                listed[count] = node
                count += 1
                break
    counts = zeros(_HEIGHT + 1)
    counts[ROUNDS] = 1
    at = Recurrence(walks, zeros(GREW + 1), scratch(nodes), zeros(nodes))
    return Search(at, predecessors, prefix(listed, count), scratch(count), scratch(2 * count), zeros(nodes), counts)


def settle_stepwise(search: Search, steps: int) -> bool:
    """Go on for about so many steps along the walks. True if the values are final."""
    search.at.walks.budget[0] = min(steps, 2**31 - 1)
    return len(search.agenda) == 0 or _settle(search, None)


def settle_by_index(search: Search) -> None:
    search.at.walks.budget[0] = 1  # of which an index spends nothing
    _settle(search, new_index(search.at.walks))


def _settle(search: Search, index: Index | None) -> bool:
    walks, counts = search.at.walks, search.counts
    while walks.budget[0] > 0:
        if counts[_HEIGHT] > 0:
            _take_edge(search, index)
        elif counts[_NEXT] < len(search.agenda):
            node = _in_turn(search, counts[ROUNDS], counts[_NEXT])
            counts[_NEXT] += 1
            if search.open[node] if counts[ROUNDS] > 1 else walks.depth[node] == unseen(walks):
                _start(search, index, node)
        elif search.at.flags[GREW]:
            stop_creeping(search.at, index, search.finished, search.open)
            counts[ROUNDS] += 1
            counts[_NEXT] = search.at.flags[GREW] = 0
            if index is None:
                spend(walks, len(search.agenda))
        else:
            return True
    return False


def _in_turn(search: Search, round_number: int, position: int) -> int:
    """A chain of values that need one another takes one round in its own order, so the rounds try four orders."""
    if round_number & 1 == 0:
        position = len(search.agenda) - 1 - position
    return search.finished[position] if round_number & 2 else search.agenda[position]


def _start(search: Search, index: Index | None, node: int) -> None:
    if search.at.walks.depth[node] == unseen(search.at.walks):
        set_depth(search.at.walks, index, node, 1)
    height = search.counts[_HEIGHT]
    search.stack[height], search.stack[height + 1] = node, search.predecessors.starts[node >> 1]
    search.counts[_HEIGHT] = height + 2
    search.open[node] = 0


def _take_edge(search: Search, index: Index | None) -> None:
    """Do the next edge of the top node. It is done again if it wanted an unseen value, or ran out of steps."""
    at, counts = search.at, search.counts
    top = counts[_HEIGHT] - 2
    node, edge = search.stack[top], search.stack[top + 1]
    is_endless = at.walks.depth[node] == endless(at.walks)
    if is_endless or edge == search.predecessors.starts[(node >> 1) + 1]:
        counts[_HEIGHT] = top
        if is_endless:
            search.open[node] = 0
        if counts[ROUNDS] == 1:
            search.finished[counts[_FINISHED]] = node
            counts[_FINISHED] += 1
        return
    at.flags[WANTED], at.flags[ASKED] = NONE, 0
    if is_rival(at.walks, node, search.predecessors.items[edge]):
        raise_by_rival(at, index, node, 2 * search.predecessors.items[edge] + (node & 1))
    search.open[node] |= at.flags[ASKED]
    if at.flags[WANTED] != NONE:
        _start(search, index, at.flags[WANTED])
    elif at.walks.budget[0] > 0:
        search.stack[top + 1] += 1
    if index is None:
        spend(at.walks, _STEPS_OF_AN_EDGE)


def store_depths(depth: Ints, tables: Tables) -> None:
    deepest = 2 * len(tables.phi) - 1
    for state in range(len(tables.phi)):
        tables.phi[state] = min(depth[2 * state], deepest)
        tables.gamma[state] = min(depth[2 * state + 1], deepest)
