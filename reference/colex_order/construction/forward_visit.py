"""Forward Visit: a parent for every node, so that following parents gives leftmost walks. Linear time.

It departs from the paper's pseudocode in one point: an edge (u, v) that leaves the cycle belongs to the left graph
only if v is before u's successor on the cycle.
"""

from typing import NamedTuple

from colex_order.graphs import Graph, mirror, transpose
from colex_order.runtime.arrays import AHEAD, Ints, filled, peek, prefetch, prefix, scratch, zeros

_WHITE, _GRAY, _BLACK = range(3)
_NONE = -1


class _Visit(NamedTuple):
    graph: Graph
    parent: Ints
    colour: Ints
    cursor: Ints  # by node: the next edge for the depth-first search, so the edge before it leads to `next`
    queue: Ints  # the cycle, then the nodes that a search from it has met
    waiting: Ints  # by node of the left graph: its edges not yet passed in topological order
    distance: Ints  # by node of the left graph: its longest path from the cycle


def leftmost_parents(successors: Graph) -> Ints:
    """A parent for each node: the function of the theorem that one function gives all leftmost walks.

    Nodes are ordered by number. Each needs a predecessor, and each list of successors must be increasing.
    """
    size = len(successors.starts) - 1
    cursor = prefix(successors.starts, size)
    visit = _Visit(successors, filled(size, _NONE), zeros(size), cursor, scratch(size), zeros(size), zeros(size))
    stack = scratch(size)
    _skip_dead_ends(visit, stack)
    for root in range(size):
        if visit.colour[root] == _WHITE:
            _search_for_cycles(visit, stack, root)
    return visit.parent


def rightmost_parents(successors: Graph) -> Ints:
    mirrored = leftmost_parents(mirror(successors))
    last = len(mirrored) - 1
    parent = scratch(len(mirrored))
    for node in range(len(mirrored)):
        parent[node] = last - mirrored[last - node]
    return parent


def _skip_dead_ends(visit: _Visit, queue: Ints) -> None:
    """Blacken the nodes that lead to no cycle. The search would do only that, but wait for memory at every step."""
    predecessors, exits, tail = transpose(visit.graph), scratch(len(queue)), 0
    for node in range(len(queue)):
        exits[node] = visit.graph.starts[node + 1] - visit.graph.starts[node]
        queue[tail] = node
        tail += int(exits[node] == 0)
    head = 0
    while head < tail:
        if head + 3 * AHEAD < tail:
            prefetch(predecessors.starts, queue[head + 3 * AHEAD])
            prefetch(predecessors.items, predecessors.starts[queue[head + 2 * AHEAD]])
            prefetch(exits, predecessors.items[predecessors.starts[queue[head + AHEAD]]])
        node = queue[head]
        visit.colour[node] = _BLACK
        for edge in range(predecessors.starts[node], predecessors.starts[node + 1]):
            source = predecessors.items[edge]
            exits[source] -= 1
            if exits[source] == 0:
                queue[tail] = source
                tail += 1
        head += 1


def _search_for_cycles(visit: _Visit, stack: Ints, root: int) -> None:
    visit.colour[root] = _GRAY
    stack[0] = root
    height = 1
    while height > 0:
        node = stack[height - 1]
        if visit.colour[node] == _BLACK or visit.cursor[node] == visit.graph.starts[node + 1]:
            visit.colour[node] = _BLACK
            height -= 1
            continue
        target = visit.graph.items[visit.cursor[node]]
        visit.cursor[node] += 1
        if visit.colour[target] == _WHITE:
            visit.colour[target] = _GRAY
            stack[height] = target
            height += 1
        elif visit.colour[target] == _GRAY:
            _compute_walks(visit, node)


def _compute_walks(visit: _Visit, closing: int) -> None:
    cycle = 0
    node = closing
    while cycle == 0 or node != closing:
        visit.queue[cycle] = node
        cycle += 1
        following = visit.graph.items[visit.cursor[node] - 1]
        _adopt(visit, node, following)
        node = following
    _count_left_edges(visit, cycle)
    _measure_longest_paths(visit, cycle)
    # The left graph goes first, since it wins wherever the two overlap and nothing leads out of it.
    _adopt_breadth_first(visit, cycle, True)
    _adopt_breadth_first(visit, cycle, False)


def _adopt(visit: _Visit, parent: int, child: int) -> None:
    visit.parent[child] = parent
    visit.colour[child] = _BLACK


def _edges_end(visit: _Visit, node: int, left_only: bool) -> int:
    return visit.cursor[node] - 1 if left_only else visit.graph.starts[node + 1]


def _dequeued(visit: _Visit, head: int, tail: int) -> int:
    """The node at the queue's head. Meanwhile, what later ones need is fetched, a link of the chain at a time."""
    if head + 3 * AHEAD < tail:
        prefetch(visit.graph.starts, visit.queue[head + 3 * AHEAD])
        prefetch(visit.graph.items, visit.graph.starts[visit.queue[head + 2 * AHEAD]])
        target = peek(visit.graph.items, visit.graph.starts[visit.queue[head + AHEAD]])
        prefetch(visit.parent, target)
        prefetch(visit.waiting, target)
        prefetch(visit.distance, target)
    return visit.queue[head]


def _count_left_edges(visit: _Visit, cycle: int) -> None:
    head, tail = 0, cycle
    while head < tail:
        node = _dequeued(visit, head, tail)
        for edge in range(visit.graph.starts[node], _edges_end(visit, node, head < cycle)):
            target = visit.graph.items[edge]
            if visit.parent[target] == _NONE:
                visit.waiting[target] += 1
                if visit.waiting[target] == 1:
                    visit.queue[tail] = target
                    tail += 1
        head += 1


def _measure_longest_paths(visit: _Visit, cycle: int) -> None:
    head, tail = 0, cycle
    while head < tail:
        node = _dequeued(visit, head, tail)
        for edge in range(visit.graph.starts[node], _edges_end(visit, node, head < cycle)):
            target = visit.graph.items[edge]
            if visit.parent[target] == _NONE:
                visit.distance[target] = max(visit.distance[target], visit.distance[node] + 1)
                visit.waiting[target] -= 1
                if visit.waiting[target] == 0:
                    visit.queue[tail] = target
                    tail += 1
        head += 1


def _adopt_breadth_first(visit: _Visit, cycle: int, left: bool) -> None:
    """Along longest paths in the left graph, or else along shortest paths to all that is still without a parent."""
    head, tail = 0, cycle
    while head < tail:
        node = _dequeued(visit, head, tail)
        for edge in range(visit.graph.starts[node], _edges_end(visit, node, left and head < cycle)):
            target = visit.graph.items[edge]
            if visit.parent[target] == _NONE and (not left or visit.distance[target] == visit.distance[node] + 1):
                _adopt(visit, node, target)
                visit.queue[tail] = target
                tail += 1
        head += 1
