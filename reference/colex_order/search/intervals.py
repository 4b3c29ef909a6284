"""The search kernel: from one interval of each chain to the next, a letter at a time.

Classes are numbered by their *place* in the chains, laid end to end. A *bundle* is the edges of one letter from one
chain to one chain. By the second axiom they do not cross, so sorted by source they are sorted by target too: those
that leave an interval are a run, and its ends bound their targets. The classes in which a pattern ends are convex,
so what lies between the bounds of all the runs into a chain belongs to the answer. An interval that fewer
edges leave than its chain has bundles takes its bounds from those edges, as most bundles would miss it.
"""

from typing import NamedTuple

from colex_order.runtime.arrays import Graph, Ints, prefix, scratch, zeros


class Bundles(NamedTuple):
    """The edges between classes, sorted by source chain, letter, target chain, source and target."""

    chain_starts: Ints  # by chain: its first place
    first_bundle: Ints  # by chain: the first bundle that leaves it
    letter: Ints  # by bundle
    target_chain: Ints  # by bundle
    first_edge: Ints  # by bundle
    sources: Ints  # by edge: a place
    targets: Ints  # by edge: a place
    successors: Graph  # the same edges, by place
    label_at: Ints  # by place
    chain_at: Ints  # by place


class _Intervals(NamedTuple):
    first: Ints  # by chain
    end: Ints  # by chain; 0 if its interval is empty
    chains: Ints  # those whose interval is not


def search_patterns(bundles: Bundles, patterns: Graph) -> Graph:
    """For each list of labels, the first and the end place of each interval in which it ends."""
    width, count = len(bundles.chain_starts) - 1, len(patterns.starts) - 1
    current = _Intervals(scratch(width), zeros(width), scratch(width))
    following = _Intervals(scratch(width), zeros(width), scratch(width))
    starts, bounds = zeros(count + 1), scratch(2 * width * count)
    for pattern in range(count):
        active = _select_all(bundles, current)
        for index in range(patterns.starts[pattern], patterns.starts[pattern + 1]):
            active = _step(bundles, current, active, patterns.items[index], following)
            current, following = following, current
        starts[pattern + 1] = _move_out(current, active, bounds, starts[pattern])
    return Graph(starts, prefix(bounds, starts[count]))


def _select_all(bundles: Bundles, intervals: _Intervals) -> int:
    for chain in range(len(intervals.chains)):
        intervals.first[chain] = bundles.chain_starts[chain]
        intervals.end[chain] = bundles.chain_starts[chain + 1]
        intervals.chains[chain] = chain
    return len(intervals.chains)


def _step(bundles: Bundles, current: _Intervals, active: int, letter: int, following: _Intervals) -> int:
    """Fill `following`, which is empty, and empty `current`. Gives the number of intervals."""
    reached = 0
    for index in range(active):
        chain = current.chains[index]
        first, end = current.first[chain], current.end[chain]
        low = _first_at_least(bundles.letter, bundles.first_bundle[chain], bundles.first_bundle[chain + 1], letter)
        high = _first_at_least(bundles.letter, low, bundles.first_bundle[chain + 1], letter + 1)
        if bundles.successors.starts[end] - bundles.successors.starts[first] < high - low:
            reached = _follow_edges(bundles, letter, first, end, following, reached)
        else:
            for bundle in range(low, high):
                reached = _follow_bundle(bundles, bundle, first, end, following, reached)
        current.end[chain] = 0
    return reached


def _follow_bundle(bundles: Bundles, bundle: int, first: int, end: int, following: _Intervals, reached: int) -> int:
    low = _first_at_least(bundles.sources, bundles.first_edge[bundle], bundles.first_edge[bundle + 1], first)
    high = _first_at_least(bundles.sources, low, bundles.first_edge[bundle + 1], end)
    if low == high:
        return reached
    return _widen(following, reached, bundles.target_chain[bundle], bundles.targets[low], bundles.targets[high - 1] + 1)


def _follow_edges(bundles: Bundles, letter: int, first: int, end: int, following: _Intervals, reached: int) -> int:
    for edge in range(bundles.successors.starts[first], bundles.successors.starts[end]):
        target = bundles.successors.items[edge]
        if bundles.label_at[target] == letter:
            reached = _widen(following, reached, bundles.chain_at[target], target, target + 1)
    return reached


def _widen(intervals: _Intervals, count: int, chain: int, first: int, end: int) -> int:
    if intervals.end[chain] == 0:
        intervals.first[chain] = first
        intervals.end[chain] = end
        intervals.chains[count] = chain
        return count + 1
    intervals.first[chain] = min(intervals.first[chain], first)
    intervals.end[chain] = max(intervals.end[chain], end)
    return count


def _move_out(intervals: _Intervals, active: int, bounds: Ints, filled: int) -> int:
    for index in range(active):
        chain = intervals.chains[index]
        bounds[filled + 2 * index] = intervals.first[chain]
        bounds[filled + 2 * index + 1] = intervals.end[chain]
        intervals.end[chain] = 0
    return filled + 2 * active


def _first_at_least(values: Ints, low: int, high: int, wanted: int) -> int:
    while low < high:
        middle = (low + high) >> 1
        if values[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return low
