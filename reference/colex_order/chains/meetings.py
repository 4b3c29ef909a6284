"""The ordered pairs of classes whose intervals overlap: those of case (f), listed from the tables alone."""

import numpy as np

from colex_order.construction.tables import Tables
from colex_order.encoding.contents import Contents
from colex_order.graphs import places_by_key
from colex_order.runtime.arrays import Ints, scratch
from colex_order.runtime.execution import IntArray, as_ints, runnable, worth_compiling

MOST_PAIRS, PAIRS_A_CLASS = 4_000_000, 2
_STEPS_A_PAIR = 50
_FIRST_TRY = 20_000
_TOO_MANY = -1


def ordered_meetings(contents: Contents) -> tuple[IntArray, IntArray] | None:
    """The lower and the higher class of each such pair, or None if they are too many."""
    size = len(contents.tables.phi)
    labels = contents.label_ends.searchsorted(np.arange(size, dtype=np.int32), side="right").astype(np.int32)
    most = MOST_PAIRS + PAIRS_A_CLASS * size
    # A small order may have many pairs, which shows only in listing them.
    for room, work in ((min(_FIRST_TRY, most), size), (most, most)):
        lows, highs = np.empty(room, np.int32), np.empty(room, np.int32)
        run = runnable(list_ordered_meetings, worth_compiling(work))
        count = run(contents.tables, as_ints(labels), as_ints(lows), as_ints(highs), _STEPS_A_PAIR * (room + size))
        if count != _TOO_MANY:
            return lows[:count], highs[:count]
    return None


def list_ordered_meetings(tables: Tables, labels: Ints, lows: Ints, highs: Ints, most_steps: int) -> int:
    """One step back from such a pair is another, or the state where the walks meet. So they grow from those states."""
    size, distances = len(labels), scratch(len(lows))
    sup_children, inf_children = places_by_key(tables.sup_parent), places_by_key(tables.inf_parent)
    count, index = 0, -size
    while index < count:
        x, y, distance = index + size, index + size, 1
        if index >= 0:
            x, y, distance = lows[index], highs[index], distances[index] + 1
        index += 1
        if tables.sup_rank[x] <= tables.inf_rank[y]:
            continue
        first, end = inf_children.starts[y], inf_children.starts[y + 1]
        for left in range(sup_children.starts[x], sup_children.starts[x + 1]):
            u = sup_children.items[left]
            while first < end and inf_children.items[first] <= u:
                first += 1
                most_steps -= 1
            right = first
            while right < end and labels[inf_children.items[right]] == labels[u]:
                v = inf_children.items[right]
                right += 1
                if max(tables.gamma[u], tables.phi[v]) <= distance:
                    if count == len(lows):
                        return _TOO_MANY
                    lows[count], highs[count], distances[count] = u, v, distance
                    count += 1
            most_steps -= 1 + right - first
            if most_steps < 0:
                return _TOO_MANY
    return count
