"""Lists the meeting pairs."""

from typing import NamedTuple

import numpy as np

from colex_order.runtime.arrays import Ints
from colex_order.runtime.execution import as_array, as_ints
from colex_verify.certification.sparse.conditions import length
from colex_verify.certification.sparse.evidence import budget
from colex_verify.certification.sparse.evidence.drops import drop_refuted
from colex_verify.certification.sparse.evidence.lists import holders
from colex_verify.certification.sparse.evidence.lookups import seek_key
from colex_verify.certification.sparse.ranges import of_sides
from colex_verify.certification.sparse.records import NONE, Claim, Lists, Pairs, Sides
from colex_verify.certification.sparse.running import bounded, size_of

_FULL = -2


class Meetings(NamedTuple):
    children: Sides
    ranked: Sides
    pairs: Pairs
    work: int  # of finding them, and so of checking them


class _Queue(NamedTuple):
    lows: Ints
    highs: Ints
    steps: Ints
    used: Ints  # one entry: how many pairs


def find(claim: Claim, predecessors: Lists) -> Meetings:
    size, work = len(claim.labels), size_of(predecessors)
    children = of_sides(Sides(holders(claim.sup_parent, size, work), holders(claim.inf_parent, size, work)), size)
    pairs, listing = _listed(claim, predecessors, children)
    ranked, deciding = drop_refuted(claim, predecessors, pairs)
    return Meetings(children, ranked, pairs, max(work, listing, deciding))


def _listed(claim: Claim, predecessors: Lists, children: Sides) -> tuple[Pairs, int]:
    """The pairs, sorted and with none dropped, and the steps that listing them took."""
    size, most = len(claim.labels), budget.most_pairs(predecessors)
    queue = _Queue(*(as_ints(np.empty(room, np.int32)) for room in (most, most, most, 1)))

    def attempt(work: int, steps: int) -> int:
        if (left := bounded(_list_meetings, work)(claim, children, queue, steps)) == _FULL:
            raise budget.OverBudget(f"there are over {most:,} meeting pairs")
        return left

    spent = budget.steps_spent(attempt, predecessors, "listing the meeting pairs")
    lows, highs, steps = (as_array(values)[: queue.used[0]] for values in queue[:3])
    order = np.argsort(lows.astype(np.int64) * size + highs)
    starts = np.append(0, np.bincount(lows, minlength=size).cumsum()).astype(np.int32)
    listed = as_ints(lows[order]), Lists(as_ints(starts), as_ints(highs[order])), as_ints(steps[order])
    return Pairs(*listed, *(as_ints(np.zeros_like(lows)) for _ in range(3))), spent


def _list_meetings(claim: Claim, children: Sides, queue: _Queue, steps_left: int) -> int:
    """One step back from a meeting pair is another, or a pair (w, w) with inf w < sup w. So they grow from those."""
    size, queue.used[0] = len(claim.labels), 0
    index = -size
    while index < queue.used[0]:
        x, y, steps = index + size, index + size, 0
        if index >= 0:
            x, y, steps = queue.lows[index], queue.highs[index], queue.steps[index]
        index += 1
        if claim.sup_rank[x] > claim.inf_rank[y]:
            steps_left = _add_children(claim.labels, children, queue, x, y, steps + 1, steps_left)
            if steps_left < 0:
                return steps_left
    return steps_left


def _add_children(labels: Ints, children: Sides, queue: _Queue, x: int, y: int, steps: int, steps_left: int) -> int:
    """The steps that are left, NONE or `_FULL`."""
    swapped = length(children.by_sup, x) > length(children.by_inf, y)
    few, many = (children.by_inf, children.by_sup) if swapped else (children.by_sup, children.by_inf)
    own, other = (y, x) if swapped else (x, y)
    for left in range(few.starts[own], few.starts[own + 1]):
        u = few.items[left]
        for right in range(seek_key(many, labels, other, labels[u]), seek_key(many, labels, other, labels[u] + 1)):
            v, at = many.items[right], queue.used[0]
            if u != v:
                if at == len(queue.lows):
                    return _FULL
                queue.lows[at], queue.highs[at] = (v, u) if swapped else (u, v)
                queue.steps[at], queue.used[0] = steps, at + 1
                steps_left -= 1
        steps_left -= 1
        if steps_left < 0:
            return NONE
    return steps_left
