"""The kernels that count and list the matches of many patterns, and give their walks."""

from typing import NamedTuple

from colex_order.graphs import Graph, transpose
from colex_order.runtime.arrays import Ints, filled, zeros
from colex_order.search.stepping import FOUND, Found, Work, carry_range, is_carried, search
from colex_order.search.tables import IndexTables


class Backward(NamedTuple):
    """What a step back reads. It follows from the tables, and is not stored."""

    predecessors: Graph
    inf_rank: Ints
    sup_rank: Ints


def match_patterns(tables: IndexTables, work: Work, letters: int, patterns: Graph, counts: Ints, listed: Graph) -> None:
    """Fill in each pattern's count; or, if `listed` has any lists, those with as many of its matches as they take."""
    only_counts = len(listed.starts) == 0
    for pattern in range(len(counts)):
        if only_counts or listed.starts[pattern] < listed.starts[pattern + 1]:
            found = search(tables, work, letters, patterns, pattern)
            if only_counts:
                counts[pattern] = _count(tables, found)
            else:
                _list(tables, work, found, listed, pattern)


def _count(tables: IndexTables, found: Found) -> int:
    count = found.end - found.first
    if found.low < found.high:
        count += tables.ends.starts[found.high] - tables.ends.starts[found.low]
        count -= tables.charges[found.high - 1] - tables.charges[found.low]
    return max(0, min(count, len(tables.labels)))


def _list(tables: IndexTables, work: Work, found: Found, listed: Graph, pattern: int) -> None:
    start, wanted = listed.starts[pattern], listed.starts[pattern + 1] - listed.starts[pattern]
    end = carry_range(tables.ends, work, found.low, found.high, found.first, found.end, found.first + wanted)
    for index in range(min(wanted, end - found.first)):
        listed.items[start + index] = work.carried[found.first + index]


def backward_tables(tables: IndexTables) -> Backward:
    inf_rank, sup_rank, ends = filled(len(tables.labels), -1), zeros(len(tables.labels)), tables.ends
    for rank in range(len(ends.starts) - 1):
        for index in range(ends.starts[rank], ends.starts[rank + 1]):
            state = ends.items[index]
            sup_rank[state] = rank
            if inf_rank[state] < 0:
                inf_rank[state] = rank
    return Backward(transpose(tables.successors), inf_rank, sup_rank)


def walk_patterns(
    tables: IndexTables, backward: Backward, work: Work, letters: int, patterns: Graph, listed: Graph, walks: Ints
) -> bool:
    """Fill `walks` with one for each listed match in turn. Gives False if `work.carried` has too little room.

    A step for which the tables have no predecessor gets −1, as do all before it.
    """
    start = 0
    for pattern in range(len(listed.starts) - 1):
        length = patterns.starts[pattern + 1] - patterns.starts[pattern]
        count = listed.starts[pattern + 1] - listed.starts[pattern]
        if length == 0 or count == 0:
            continue
        if search(tables, work, letters, patterns, pattern).outcome != FOUND:
            return False
        for index in range(count):
            walks[start + (index + 1) * length - 1] = listed.items[listed.starts[pattern] + index]
        for offset in range(length - 2, -1, -1):
            found = _recalled(work, offset)
            for index in range(count):
                at = start + index * length + offset
                walks[at] = _matching_predecessor(backward, work, found, walks[at + 1])
        start += count * length
    return True


def _recalled(work: Work, offset: int) -> Found:
    """What the search had after the letter at that offset."""
    first, end = work.trail[3 * offset - 1] if offset > 0 else 0, work.trail[3 * offset + 2]
    for index in range(first, end):
        work.place[work.carried[index]] = index
    return Found(FOUND, work.trail[3 * offset], work.trail[3 * offset + 1], first, end)


def _matching_predecessor(backward: Backward, work: Work, found: Found, state: int) -> int:
    if state >= 0:
        for edge in range(backward.predecessors.starts[state], backward.predecessors.starts[state + 1]):
            source = backward.predecessors.items[edge]
            if (
                is_carried(work, source, found.first, found.end)
                or found.low <= backward.inf_rank[source] < found.high
                or found.low <= backward.sup_rank[source] < found.high
            ):
                return source
    return -1
