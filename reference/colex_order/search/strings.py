"""The distinct infimum and supremum strings in order: each one's letter and rest, and the common prefixes.

Boundary b lies between the ranks b − 1 and b. Neighbours with one first letter agree for one letter more than their
rests, which agree as far as the weakest boundary between them. So a breadth-first search from the boundaries between
letters reaches each boundary when it first *cuts* between those two rests.
"""

from typing import NamedTuple

from colex_order.automata.limits import check_size
from colex_order.automata.nfa import NFA
from colex_order.construction.stages import Ranked, ranked_from_predecessors
from colex_order.graphs import Graph, places_by_key
from colex_order.runtime.arrays import AHEAD, Ints, largest, peek, prefetch, scratch, zeros
from colex_order.runtime.execution import IntArray, as_array, as_ints, runnable, worth_compiling


class Strings(NamedTuple):
    rests: Graph  # item t is the rank of string t without its first letter; the lists are those of the first letters
    common: Ints  # by rank: the letters shared with the string before


def common_prefixes(nfa: NFA) -> IntArray:
    """For the distinct infimum and supremum strings in order, each one's common prefix with the one before, or 0."""
    return as_array(runnable(sorted_strings, is_large(nfa))(ranks_of(nfa), len(nfa.letters)).common)


def is_large(nfa: NFA) -> bool:
    return worth_compiling(nfa.state_count + nfa.transition_count)


def ranks_of(nfa: NFA) -> Ranked:
    check_size(nfa.state_count, nfa.transition_count)
    predecessors = Graph(as_ints(nfa.starts), as_ints(nfa.sources))
    return runnable(ranked_from_predecessors, is_large(nfa))(as_ints(nfa.labels), predecessors)


def sorted_strings(automaton: Ranked, letters: int) -> Strings:
    rests = _rests(automaton, letters)
    return Strings(rests, _common_prefixes(rests))


def rests_of_state(automaton: Ranked, state: int) -> tuple[int, int]:
    """The ranks that continue the state's infimum and supremum string: the extremes of its predecessors'."""
    predecessors = automaton.predecessors
    low, high = 2 * len(automaton.labels), 0
    for edge in range(predecessors.starts[state], predecessors.starts[state + 1]):
        source = predecessors.items[edge]
        low, high = min(low, automaton.inf_rank[source]), max(high, automaton.sup_rank[source])
    return low, high


def _rests(automaton: Ranked, letters: int) -> Graph:
    starts, rest = zeros(letters + 1), scratch(largest(automaton.sup_rank) + 1)
    for state in range(len(automaton.labels)):
        low, high = rests_of_state(automaton, state)
        rest[automaton.inf_rank[state]] = low
        rest[automaton.sup_rank[state]] = high
        after = automaton.labels[state] + 1
        starts[after] = max(starts[after], automaton.sup_rank[state] + 1)
    for label in range(letters):
        starts[label + 1] = max(starts[label + 1], starts[label])
    return Graph(starts, rest)


def _common_prefixes(rests: Graph) -> Ints:
    """A boundary's `mark` is 0 until it is reached, then minus one more than its value, and the opposite once cut."""
    rest, size = rests.items, len(rests.items)
    by_rest, mark, queue, tail = places_by_key(rest), zeros(size + 1), scratch(size), 0
    mark[0] = mark[size] = 1
    for label in range(len(rests.starts)):
        if mark[rests.starts[label]] == 0:
            tail = _reach(mark, queue, tail, rests.starts[label], -1)
    for head in range(size - 1):
        if head + 3 * AHEAD < tail:
            _prefetch(by_rest, rest, mark, queue[head + AHEAD], queue[head + 2 * AHEAD], queue[head + 3 * AHEAD])
        tail = _cut(by_rest, rest, mark, queue, tail, queue[head])
    for boundary in range(size):
        queue[boundary] = mark[boundary] - 1
    return queue


def _prefetch(by_rest: Graph, rest: Ints, mark: Ints, soon: int, later: int, last: int) -> None:
    prefetch(mark, last)
    prefetch(by_rest.starts, last)
    prefetch(by_rest.items, by_rest.starts[later])
    longer = peek(by_rest.items, by_rest.starts[soon])
    prefetch(mark, longer)
    prefetch(rest, longer)


def _reach(mark: Ints, queue: Ints, tail: int, boundary: int, value: int) -> int:
    mark[boundary] = value
    queue[tail] = boundary
    return tail + 1


def _cut(by_rest: Graph, rest: Ints, mark: Ints, queue: Ints, tail: int, cut: int) -> int:
    """Two rests that no earlier cut parted lie in the piece that this one halves, so its smaller half shows them."""
    value, width = mark[cut] - 1, 1
    mark[cut] = -mark[cut]
    while mark[cut - width] <= 0 and mark[cut + width] <= 0:
        width += 1
    is_below = mark[cut - width] > 0
    first = cut - width if is_below else cut
    for index in range(by_rest.starts[first], by_rest.starts[first + width]):
        boundary = by_rest.items[index] + int(is_below)
        if mark[boundary] == 0 and rest[boundary - 1] < cut <= rest[boundary]:
            tail = _reach(mark, queue, tail, boundary, value)
    return tail
