"""The search for one pattern, a letter at a time. docs/pattern-index.md has the method.

The matches so far are the states with an end in a range of ranks, and the *carried* states, which span it. Once they
are few, the range is *folded*: its states are carried too, and it is left empty. A step is then plain simulation,
which reads memory nearly in order. If that comes to follow many edges, the search starts again and does not fold.

Every index here is in bounds for any tables that `storage` accepts, right or not.
"""

from typing import NamedTuple

from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints
from colex_order.search.pairs import pairs_below
from colex_order.search.tables import IndexTables, Items, run_length

FOUND, TOO_MANY_EDGES, NO_ROOM = range(3)
FEW_ENDS, MOST_FOLDED_EDGES = 2, 32
_ANY_NUMBER = 2**31


class Work(NamedTuple):
    """Room for one thread's searches. No entry needs a value at first."""

    carried: Ints  # at least two entries a state
    place: Ints  # by state: where it last stood in `carried`
    trail: Ints  # if it has entries: the range and the end of the carried states, after each letter
    few_ends: int  # a range is folded when it and the carried states have no more
    most_folded_edges: int


class Found(NamedTuple):
    """The ranks from `low` to before `high`, and the states `carried[first:end]`."""

    outcome: int
    low: int
    high: int
    first: int
    end: int


def search(tables: IndexTables, work: Work, letters: int, patterns: Graph, pattern: int) -> Found:
    """The outcome is `FOUND`, or `NO_ROOM` if a trail is kept and its carried states do not fit."""
    few_ends = work.few_ends
    while True:
        found = _attempt(tables, work, letters, patterns, pattern, few_ends)
        if found.outcome != TOO_MANY_EDGES:
            return found
        few_ends = 0


def _attempt(tables: IndexTables, work: Work, letters: int, patterns: Graph, pattern: int, few_ends: int) -> Found:
    states, start, most_edges = len(tables.labels), patterns.starts[pattern], _ANY_NUMBER
    low, high, first, end = 0, len(tables.charges), 0, 0
    length, stop = 0, patterns.starts[pattern + 1]
    while start + length < stop:
        label = patterns.items[start + length]
        if not 0 < label < letters or (low >= high and first == end):
            return Found(FOUND, 0, 0, 0, 0)
        following = end if len(work.trail) > 0 else (states if first == 0 else 0)
        if following + states > len(work.carried):
            return Found(NO_ROOM, 0, 0, 0, 0)
        first, end = following, _follow(tables, work, label, first, end, following, most_edges)
        if end < 0:
            return Found(TOO_MANY_EDGES, 0, 0, 0, 0)
        if low < high:
            end = _enter(tables.items, work, label, low, high, length, first, end) if length > 0 else end
            low, high = pairs_below(tables.strings, label, low), pairs_below(tables.strings, label, high)
            if _has_few_ends(tables.ends, low, high, few_ends - (end - first)):
                end = carry_range(tables.ends, work, low, high, first, end, first + states)
                high, most_edges = low, work.most_folded_edges
        if len(work.trail) > 0:
            work.trail[3 * length], work.trail[3 * length + 1], work.trail[3 * length + 2] = low, high, end
        length += 1
        if low >= high and end - first == 1 and len(work.trail) == 0:
            length = _run_along(tables, work, first, patterns.items, start + length, stop) - start
    return Found(FOUND, low, high, first, end)


def _run_along(tables: IndexTables, work: Work, only: int, labels: Ints, at: int, stop: int) -> int:
    """Move the only match on while it has one successor, with the next label. Gives the first label not read."""
    starts, targets, state = tables.successors.starts, tables.successors.items, work.carried[only]
    while at < stop and starts[state + 1] - starts[state] == 1 and tables.labels[targets[starts[state]]] == labels[at]:
        state = targets[starts[state]]
        at += 1
    work.carried[only], work.place[state] = state, only
    return at


def _has_few_ends(ends: Graph, low: int, high: int, few: int) -> bool:
    # Every rank is an end, so the first test spares most reads.
    return 0 < high - low <= few and ends.starts[high] - ends.starts[low] <= few


def is_carried(work: Work, state: int, first: int, end: int) -> bool:
    place = work.place[state]
    return first <= place < end and work.carried[place] == state


def _carry(work: Work, state: int, first: int, end: int) -> int:
    """Add the state to `carried[first:end]` unless it is there, and give the new end."""
    if is_carried(work, state, first, end):
        return end
    work.carried[end], work.place[state] = state, end
    return end + 1


def _follow(tables: IndexTables, work: Work, label: int, first: int, end: int, following: int, most_edges: int) -> int:
    """Carry the successors of the carried states, from `following` on. Gives their end, or −1 for too many edges."""
    successors, reached = tables.successors, following
    for index in range(first, end):
        state = work.carried[index]
        most_edges -= successors.starts[state + 1] - successors.starts[state]
        if most_edges < 0:
            return -1
        for edge in range(successors.starts[state], successors.starts[state + 1]):
            if tables.labels[successors.items[edge]] == label:
                reached = _carry(work, successors.items[edge], following, reached)
    return reached


def _enter(items: Items, work: Work, label: int, low: int, high: int, length: int, first: int, end: int) -> int:
    """Carry the states that the label enters from the range, and that span the next one."""
    index, stop = pairs_below(items.keys, label, low), pairs_below(items.keys, label, high)
    while index < stop:
        if items.least[index] >= length:
            index += run_length(index)
        else:
            if items.depths[index] < length:
                end = _carry(work, items.targets[index], first, end)
            index += 1
    return end


def carry_range(ends: Graph, work: Work, low: int, high: int, first: int, end: int, limit: int) -> int:
    """Carry the states with an end in the range too, until their end reaches the limit."""
    index = ends.starts[low]
    while index < ends.starts[high] and end < limit:
        end = _carry(work, ends.items[index], first, end)
        index += 1
    return end
