"""Conflicts that pass the meeting of a rival's walk with the node's own: the rule t + 2 of the recurrence.

The node takes such a conflict over whole, and so lies deeper than its source. One depth-first search from nodes to
sources therefore finds the longest chain, whichever source gave the most so far. A cycle never ends.
"""

from colex_order.construction.max_tree import set_value
from colex_order.construction.recurrence import endless
from colex_order.construction.waits import Waits, is_due, raise_depth, try_rival
from colex_order.construction.walks import EXACT, NONE, Index, Walks, reach, spend
from colex_order.runtime.arrays import Ints, prefix, zeros

_UNSEEN, _ON_STACK, _FINISHED = range(3)


def pass_on(walks: Walks, index: Index, waits: Waits, stack: Ints, next_entry: Ints) -> None:
    """Apply the rule along all conflicts that pass a meeting now. The last two arguments are room, by node."""
    status = zeros(len(walks.parent))
    unfinished = Index(index.paths, index.by_lag, index.agreements, prefix(index.depths, len(index.depths)))
    for entry in range(len(waits.length)):
        node, height = waits.node[entry], 0
        if not _is_past_the_meeting(waits, entry) or status[node] != _UNSEEN:
            continue
        while node != NONE or height > 0:
            if node != NONE:
                status[node], stack[height], next_entry[node] = _ON_STACK, node, waits.starts[node]
                height += 1
            top = stack[height - 1]
            node = _next_source(walks, unfinished, waits, top, next_entry)
            if node != NONE and status[node] == _ON_STACK:
                raise_depth(walks, index, waits, top, endless(walks))
                node = NONE
            if node == NONE:
                _take_over(walks, index, waits, top)
                set_value(unfinished.depths, index.paths.place[top], 0)
                status[top], height = _FINISHED, height - 1


def _is_past_the_meeting(waits: Waits, entry: int) -> bool:
    return 0 < waits.length[entry] <= waits.offset[entry]


def _next_source(walks: Walks, unfinished: Index, waits: Waits, node: int, next_entry: Ints) -> int:
    """An unfinished node whose conflict passes one of this node's meetings, or NONE."""
    while next_entry[node] < waits.starts[node + 1]:
        entry = next_entry[node]
        if _is_past_the_meeting(waits, entry):
            farthest, source = reach(walks, unfinished, waits.rival[entry], waits.length[entry], EXACT)
            if farthest >= waits.length[entry]:
                return source
        next_entry[node] += 1
    return NONE


def _take_over(walks: Walks, index: Index, waits: Waits, node: int) -> None:
    spend(walks, 1)
    for entry in range(waits.starts[node], waits.starts[node + 1]):
        if _is_past_the_meeting(waits, entry) and is_due(walks, index, waits, entry):
            try_rival(walks, index, waits, entry)
