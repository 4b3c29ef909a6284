"""A smallest chain partition and a largest antichain of an interval order with a few more pairs.

Each class covers a span of a line, and is below every class that starts at or after its end. Without more pairs, the
width is the greatest number of spans over one point. *Linking* a pair u < v whose spans overlap joins them into one
span, and so lowers that number along the overlap. The best links come from a flow that runs down the line, through
the room that is left below the greatest number, and along links. Only the classes of those pairs take part in it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from colex_order.runtime.execution import IntArray

Mask = NDArray[np.bool_]
Indexes = NDArray[np.intp]
_GREEDY_ROUNDS = 16


class _Line(NamedTuple):
    """Class `v` covers the places from `starts[v]` up to, but without, `ends[v]`."""

    starts: Indexes
    ends: Indexes
    lows: IntArray
    highs: IntArray

    def depths(self, linked: Mask) -> Indexes:
        """How many spans cover each place, once these pairs are linked."""
        places = int(self.ends.max()) + 1
        opened = np.bincount(np.delete(self.starts, self.highs[linked]), minlength=places)
        return np.cumsum(opened - np.bincount(np.delete(self.ends, self.lows[linked]), minlength=places))


def chains_of_spans(
    inf_rank: IntArray, sup_rank: IntArray, lows: IntArray, highs: IntArray
) -> tuple[list[list[int]], list[int]]:
    """The classes are numbered along an extension; `lows[i] < highs[i]` are the ordered pairs that overlap."""
    # Intervals that only touch are ordered, and a class with one string still needs a place of its own.
    proper = inf_rank < sup_rank
    line = _Line(2 * inf_rank.astype(np.intp) + proper, 2 * np.maximum(inf_rank, sup_rank).astype(np.intp), lows, highs)
    line.ends[~proper] += 1
    linked = _greedy_links(line)
    depths, wanted = line.depths(linked), 1
    while True:
        network = _Network(line, linked, depths.max() - depths, wanted)
        if (better := network.relinked()) is None:
            break
        # A flow with a cycle may overfill the places that the network leaves out. A single path cannot.
        if (lower := line.depths(better)).max() < depths.max():
            linked, depths, wanted = better, lower, min(8 * wanted, int(lower.max()))
        elif wanted > 1:
            wanted = 1
        else:
            break
    return _chains(line, linked), network.antichain()


def _greedy_links(line: _Line) -> Mask:
    """The longest overlaps first. This leaves the flow little to do, and its paths along the line are long."""
    linked, taken = np.zeros(len(line.lows), np.bool_), np.zeros((2, len(line.starts)), np.bool_)
    free = np.argsort(line.starts[line.highs] - line.ends[line.lows], kind="stable")
    for _ in range(_GREEDY_ROUNDS):
        chosen = free
        for classes in (line.lows, line.highs):
            chosen = chosen[np.sort(np.unique(classes[chosen], return_index=True)[1])]
        linked[chosen] = taken[0, line.lows[chosen]] = taken[1, line.highs[chosen]] = True
        free = free[~taken[0, line.lows[free]] & ~taken[1, line.highs[free]]]
    return linked


class _Network:
    """What is left for a flow of up to `wanted`. Places with room for all of it merge into one node, a *stretch*."""

    def __init__(self, line: _Line, linked: Mask, room: Indexes, wanted: int) -> None:
        self.line, self.linked = line, linked
        tight = np.flatnonzero(room < wanted)
        self.stretch_of = np.append(0, np.cumsum(room < wanted))
        self.lows, low_of = np.unique(line.lows, return_inverse=True)
        self.highs, high_of = np.unique(line.highs, return_inverse=True)
        stretches = np.arange(len(tight) + 1)
        self.exits = len(stretches) + np.arange(len(self.lows))
        self.entries = len(stretches) + len(self.lows) + np.arange(len(self.highs))
        self.links = self.exits[low_of], self.entries[high_of]
        self.source = len(stretches) + len(self.lows) + len(self.highs)
        arcs = [
            (np.array([self.source]), stretches[-1:], np.array([wanted])),
            (stretches[1:], stretches[:-1], room[tight]),
            (stretches[:-1], stretches[1:], np.full(len(tight), wanted)),
            _unit_arcs(self.stretch_of[line.ends[self.lows]], self.exits, low_of[linked]),
            _unit_arcs(*self.links, np.flatnonzero(linked)),
            _unit_arcs(self.entries, self.stretch_of[line.starts[self.highs]], high_of[linked]),
        ]
        tails, heads, capacities = (np.concatenate(column).astype(np.int32) for column in zip(*arcs, strict=True))
        self.graph = csr_array((capacities, (tails, heads)), shape=(self.source + 1, self.source + 1))
        self.graph.eliminate_zeros()

    def relinked(self) -> Mask | None:
        """The links after a maximum flow, or None if nothing flows."""
        result = csgraph.maximum_flow(self.graph, self.source, 0)
        return self.linked ^ (result.flow[self.links] != 0) if result.flow_value else None

    def antichain(self) -> list[int]:
        """König's: where nothing flows, the classes whose end the source reaches, but not their start."""
        reached = np.zeros(self.source + 1, np.bool_)
        reached[csgraph.breadth_first_order(self.graph, self.source, return_predecessors=False)] = True
        at_end, at_start = reached[self.stretch_of[self.line.ends]], reached[self.stretch_of[self.line.starts]]
        at_end[self.lows] = reached[self.exits]
        at_start[self.highs] |= reached[self.entries]
        return list(np.flatnonzero(at_end & ~at_start).tolist())


def _unit_arcs(tails: Indexes, heads: Indexes, used: Indexes) -> tuple[Indexes, Indexes, Indexes]:
    """An arc that a link uses can only be undone, so it is turned round."""
    new_tails, new_heads = tails.copy(), heads.copy()
    new_tails[used], new_heads[used] = heads[used], tails[used]
    return new_tails, new_heads, np.ones(len(tails), np.intp)


def _chains(line: _Line, linked: Mask) -> list[list[int]]:
    """Each joined span continues the chain that has ended last, which keeps neighbours together."""
    size, lows, highs = len(line.starts), line.lows[linked], line.highs[linked]
    firsts, lasts = np.delete(np.arange(size), highs), np.delete(np.arange(size), lows)
    events = np.append(line.ends[lasts], line.starts[firsts]).argsort(kind="stable")
    opens = events >= len(lasts)
    # As with brackets: among the events at one depth, each end is followed by the start that takes its place.
    by_depth = (depths := np.cumsum(np.where(opens, 1, -1)) - opens).argsort(kind="stable")
    classes = np.append(lasts, firsts)[events[by_depth]]
    continued = ~opens[by_depth[:-1]] & (np.diff(depths[by_depth]) == 0)
    earlier, later = classes[:-1][continued], classes[1:][continued]
    following = np.arange(size, dtype=np.int32)
    following[lows], following[earlier] = highs, later
    steps = csr_array((np.ones(size), following, np.arange(size + 1, dtype=np.int32)), shape=(size, size))
    _, chain_of = csgraph.connected_components(steps, directed=False)
    chains = np.split(chain_of.argsort(kind="stable"), np.bincount(chain_of).cumsum()[:-1])
    return sorted(chain.tolist() for chain in chains)
