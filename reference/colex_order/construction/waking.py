"""Lets a value that rose wake the rivals that wait for it nearby, so that a rise can travel far within one round."""

from typing import NamedTuple

from colex_order.construction.rings import move_after
from colex_order.construction.waits import Waits, stretch, try_rival
from colex_order.construction.walks import Index, Walks, spend
from colex_order.graphs import Graph, places_by_key
from colex_order.runtime.arrays import Ints, scratch

_HOPS_A_ROUND = 4


class Waking(NamedTuple):
    children: Graph  # by node: those whose parent it is
    wakes: Ints  # by node: how often it may still be woken in this round
    level: Ints  # room for the descendants of a node at one distance, and for those at the next
    next_level: Ints


def new_waking(parent: Ints) -> Waking:
    return Waking(places_by_key(parent), scratch(len(parent)), scratch(len(parent)), scratch(len(parent)))


def wake(walks: Walks, index: Index, waits: Waits, waking: Waking, round_number: int) -> None:
    """Empty the queue of risen nodes. Later rounds look further, and wake a node more often.

    Without a limit, values that follow a moving front, or creep round a cycle, would be woken for every step.
    """
    head = len(walks.parent)
    for node in range(head):
        waking.wakes[node] = round_number
    while waits.risen.before[head] != head:
        risen = waits.risen.before[head]
        move_after(waits.risen, risen, risen)
        level, next_level, count, hop = waking.level, waking.next_level, 1, 0
        level[0] = risen
        while count > 0 and hop < _HOPS_A_ROUND * round_number:
            for position in range(count):
                _wake_at(walks, index, waits, waking.wakes, level[position], hop, walks.depth[risen] - 1 + hop)
            count = _descend(waking.children, level, count, next_level)
            level, next_level, hop = next_level, level, hop + 1


def _wake_at(walks: Walks, index: Index, waits: Waits, wakes: Ints, start: int, hop: int, farthest: int) -> None:
    """On the walk from `start`, the node at offset `hop` has a conflict that reaches the offset `farthest`."""
    nodes, after, looks = len(walks.parent), waits.watchers.after, 1
    watcher = after[start]
    while watcher != start:
        entry, opposite = (watcher - nodes) >> 1, (watcher - nodes) & 1
        watcher, looks = after[watcher], looks + 1  # now, as trying the rival may move its watcher
        length, threshold = stretch(waits, entry, opposite)
        if hop < length and farthest >= threshold and wakes[waits.node[entry]] > 0:
            wakes[waits.node[entry]] -= 1
            try_rival(walks, index, waits, entry)
    spend(walks, looks)


def _descend(children: Graph, level: Ints, count: int, next_level: Ints) -> int:
    found = 0
    for position in range(count):
        for child in range(children.starts[level[position]], children.starts[level[position] + 1]):
            next_level[found] = children.items[child]
            found += 1
    return found
