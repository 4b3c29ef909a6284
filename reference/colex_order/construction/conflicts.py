"""Phi and gamma: the least solution of the recurrence, in O(n + m) memory.

Only nodes with a rival can exceed 1. Plain sweeps, step by step along the walks, settle most automata in linear time.
One that takes longer gets an index and `rounds`, which start from the values found so far.
"""

from typing import NamedTuple

from colex_order.construction.recurrence import depth_by_rival, endless, is_rival
from colex_order.construction.rounds import run_rounds
from colex_order.construction.tables import Tables
from colex_order.construction.waits import new_waits
from colex_order.construction.walks import MOST_STEPS, NONE, Walks, allow, has_steps, new_index, spend
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, filled, interleaved, prefix, scratch, zeros

_STEPS_OF_AN_EDGE = 4


class Search(NamedTuple):
    """The values so far. The computation can stop, and go on compiled or with an index."""

    walks: Walks
    predecessors: Graph
    agenda: Ints  # the nodes that have a rival, along the extension; NONE for one that is known to be final
    rival_count: int


def new_search(labels: Ints, predecessors: Graph, tables: Tables) -> Search:
    nodes = 2 * len(labels)
    parent = interleaved(tables.inf_parent, tables.sup_parent)
    walks = Walks(labels, parent, interleaved(tables.inf_rank, tables.sup_rank), filled(nodes, 1), zeros(2))
    listed, count, rivals = scratch(nodes), 0, 0
    for node in range(nodes):
        parent[node], before = 2 * parent[node] + (node & 1), rivals
        for edge in range(predecessors.starts[node >> 1], predecessors.starts[(node >> 1) + 1]):
            rivals += int(is_rival(walks, node, predecessors.items[edge]))
        if rivals > before:
            listed[count] = node
            count += 1
    return Search(walks, predecessors, prefix(listed, count), rivals)


def settle_stepwise(search: Search, steps: int) -> bool:
    """Go on for about so many steps along the walks. True if the values are final."""
    walks, agenda, grew = search.walks, search.agenda, True
    allow(walks, min(steps, MOST_STEPS - 1))
    while grew:
        grew = False
        spend(walks, len(agenda))
        for position in range(len(agenda)):
            node = agenda[position]
            if node != NONE:
                before = walks.depth[node]
                may_rise = _try_rivals(walks, search.predecessors, node)
                if not has_steps(walks):
                    return False
                agenda[position] = node if may_rise else NONE
                grew = grew or walks.depth[node] > before
    return True


def _try_rivals(walks: Walks, predecessors: Graph, node: int) -> bool:
    """Whether the node's value still waits on others."""
    waits = False
    for edge in range(predecessors.starts[node >> 1], predecessors.starts[(node >> 1) + 1]):
        spend(walks, _STEPS_OF_AN_EDGE)
        if is_rival(walks, node, predecessors.items[edge]) and has_steps(walks):
            walks.depth[node], _, length = depth_by_rival(walks, None, node, 2 * predecessors.items[edge] + (node & 1))
            if walks.depth[node] == endless(walks):
                return False
            waits = waits or length > 0
    return waits


def settle_by_index(search: Search) -> int:
    """Make the values final. Returns the number of rounds."""
    walks = search.walks
    allow(walks, MOST_STEPS)
    index = new_index(walks)
    waits = new_waits(walks, search.predecessors, search.agenda, search.rival_count)
    return run_rounds(walks, index, waits, search.predecessors)


def store_depths(depth: Ints, tables: Tables) -> None:
    deepest = 2 * len(tables.phi) - 1
    for state in range(len(tables.phi)):
        tables.phi[state] = min(depth[2 * state], deepest)
        tables.gamma[state] = min(depth[2 * state + 1], deepest)
