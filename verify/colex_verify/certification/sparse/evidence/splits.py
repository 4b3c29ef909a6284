"""The coarsest forward-stable partition, and the record of how its blocks came apart, in O(m log n) steps.

A round cuts the blocks by each block that changed in the round before, in the order of their numbers. Those that it
leads to go to the left. A block's largest part keeps its number, so only the edges out of the others are visited.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.runtime.arrays import Ints, scratch, zeros
from colex_order.runtime.execution import as_array, as_ints
from colex_verify.certification.sparse.evidence.lists import holders
from colex_verify.certification.sparse.records import Claim, Lists, Splits
from colex_verify.certification.sparse.running import bounded, size_of


class _Spans(NamedTuple):
    """Of the order."""

    first: Ints
    end: Ints


class _Parts(NamedTuple):
    """The blocks as they are cut within a round."""

    of: Ints  # by class
    spans: _Spans
    block: Ints
    marked: Ints  # how many of its classes
    touched: Ints  # the parts with a marked class
    counts: Ints  # of the parts, and of those touched


class _Tallies(NamedTuple):
    """How many edges lead from a block to a class. Those edges share a tally."""

    of: Ints  # by edge
    values: Ints
    moving: Ints  # by class: how many of its edges come from the new block at hand
    latest: Ints  # by class: their tally


def find(claim: Claim, predecessors: Lists) -> Splits:
    """Only classes with the same two strings could be one."""
    return refinement(as_array(claim.inf_rank).astype(np.int64) << 32 | as_array(claim.sup_rank), predecessors)


def refinement(keys: NDArray[np.integer], predecessors: Lists) -> Splits:
    """Splits the blocks of equal keys by their predecessors' blocks, until none splits."""
    size, order = len(keys), keys.argsort().astype(np.int32)
    is_first = np.append(True, np.diff(keys[order]) != 0)
    del keys  # this is the peak of the checker's memory
    parent, born, position, parted, witness = (np.zeros(size, np.int32) for _ in range(5))
    position[order] = np.arange(size, dtype=np.int32)
    block = (is_first.cumsum(dtype=np.int32) - 1)[position]
    splits = Splits(*map(as_ints, (parent, born, block, position, order, parted, witness)))
    if not is_first.all():
        is_tied = ~(is_first & np.append(is_first[1:], True))[position]
        bounded(_refine, size_of(predecessors))(_leaving(predecessors, is_tied), splits)
    return splits


def _leaving(predecessors: Lists, is_tied: NDArray[np.bool_]) -> Lists:
    """Each class's successors, as far as they share a block."""
    degrees, sources = np.diff(as_array(predecessors.starts)), as_array(predecessors.items)
    edges = holders(as_ints(sources[np.repeat(is_tied, degrees)]), len(degrees), size_of(predecessors))
    targets = np.repeat(np.flatnonzero(is_tied).astype(np.int32), degrees[is_tied])
    return Lists(edges.starts, as_ints(targets[as_array(edges.items)]))


def _refine(leaving: Lists, splits: Splits) -> None:
    size, edges = len(splits.order), len(leaving.items)
    blocks, before = _Spans(zeros(size), zeros(size)), scratch(size)
    parts = _first_parts(splits, blocks)
    tallies = _Tallies(scratch(edges), zeros(size + edges), zeros(size), zeros(size))
    for edge in range(edges):
        tallies.of[edge] = leaving.items[edge]
        tallies.values[leaving.items[edge]] += 1
    first, end, time, tally_count = 0, parts.counts[0], 1, size
    while first < end < size:
        for block in range(first, end):
            for at in range(blocks.first[block], blocks.end[block]):
                before[at] = splits.order[at]  # marking moves the classes about
        for block in range(first, end):
            span = blocks.first[block], blocks.end[block]
            tally_count = _mark_losers(leaving, splits, parts, tallies, before, span, tally_count, time > 1)
            if block + 1 == end or splits.parent[block + 1] != splits.parent[block]:
                _cut(splits, parts, time, splits.parent[block], False)
        for block in range(first, end):
            for at in range(blocks.first[block], blocks.end[block]):
                for edge in range(leaving.starts[before[at]], leaving.starts[before[at] + 1]):
                    _mark(splits, parts, leaving.items[edge], True)
            _cut(splits, parts, time, block, True)
        first, end = end, parts.counts[0]
        _number_blocks(splits, parts, blocks, first, end, time)
        time += 1
    for v in range(size):
        splits.block[v] = parts.block[parts.of[v]]


def _first_parts(splits: Splits, blocks: _Spans) -> _Parts:
    size = len(splits.order)
    parts = _Parts(splits.block, _Spans(zeros(size), zeros(size)), scratch(size), zeros(size), scratch(size), zeros(2))
    for at in range(size):
        block = splits.block[splits.order[at]]
        if block == parts.counts[0]:
            blocks.first[block] = parts.spans.first[block] = at
            parts.block[block], parts.counts[0] = block, block + 1
        blocks.end[block] = parts.spans.end[block] = at + 1
    return parts


def _mark_losers(
    leaving: Lists,
    splits: Splits,
    parts: _Parts,
    tallies: _Tallies,
    before: Ints,
    span: tuple[int, int],
    tally_count: int,
    had_block: bool,
) -> int:
    """Tallies a new block's edges, and marks those to which its old block leads no more. Gives the count of tallies."""
    for at in range(span[0], span[1]):
        for edge in range(leaving.starts[before[at]], leaving.starts[before[at] + 1]):
            tallies.moving[leaving.items[edge]] += 1
    for at in range(span[0], span[1]):
        for edge in range(leaving.starts[before[at]], leaving.starts[before[at] + 1]):
            v, old = leaving.items[edge], tallies.of[edge]
            if tallies.moving[v] == tallies.values[old]:
                tallies.latest[v] = old
                if had_block:
                    _mark(splits, parts, v, False)
            elif tallies.moving[v] > 0:
                tallies.values[old] -= tallies.moving[v]
                tallies.values[tally_count], tallies.latest[v] = tallies.moving[v], tally_count
                tally_count += 1
            tallies.moving[v], tallies.of[edge] = 0, tallies.latest[v]
    return tally_count


def _mark(splits: Splits, parts: _Parts, v: int, leftward: bool) -> None:
    """Moves the class to those that are marked, at one end of its part."""
    part, at = parts.of[v], splits.position[v]
    free = parts.spans.first[part] + parts.marked[part] if leftward else parts.spans.end[part] - 1 - parts.marked[part]
    if at >= free if leftward else at <= free:
        other = splits.order[free]
        splits.order[at], splits.position[other] = other, at
        splits.order[free], splits.position[v] = v, free
        if parts.marked[part] == 0:
            parts.touched[parts.counts[1]] = part
            parts.counts[1] += 1
        parts.marked[part] += 1


def _cut(splits: Splits, parts: _Parts, time: int, witness: int, leftward: bool) -> None:
    """Makes a new part of the marked classes of each part, unless they are all of it."""
    spans = parts.spans
    for index in range(parts.counts[1]):
        part, new = parts.touched[index], parts.counts[0]
        first, end = spans.first[part], spans.end[part]
        cut = first + parts.marked[part] if leftward else end - parts.marked[part]
        parts.marked[part] = 0
        if first < cut < end:
            left, right = (new, part) if leftward else (part, new)
            spans.first[left], spans.end[left], spans.first[right], spans.end[right] = first, cut, cut, end
            for at in range(spans.first[new], spans.end[new]):
                parts.of[splits.order[at]] = new
            parts.block[new] = splits.parent[new] = parts.block[part]
            splits.parted[cut], splits.witness[cut], parts.counts[0] = time, witness, new + 1
    parts.counts[1] = 0


def _number_blocks(splits: Splits, parts: _Parts, blocks: _Spans, first: int, end: int, time: int) -> None:
    """Makes a block of each part, the new ones numbered along the blocks that they left."""
    _sort(splits.parent, first, end)
    new = first
    while new < end:
        old = splits.parent[new]
        at, last, largest = blocks.first[old], blocks.end[old], _largest_part(splits, parts, blocks, old)
        while at < last:
            part, block = parts.of[splits.order[at]], old
            if part != largest:
                block, splits.born[new], new = new, time, new + 1
            parts.block[part], blocks.first[block], blocks.end[block] = block, at, parts.spans.end[part]
            at = parts.spans.end[part]


def _largest_part(splits: Splits, parts: _Parts, blocks: _Spans, block: int) -> int:
    at, largest, most = blocks.first[block], 0, 0
    while at < blocks.end[block]:
        part = parts.of[splits.order[at]]
        if parts.spans.end[part] - at > most:
            largest, most = part, parts.spans.end[part] - at
        at = parts.spans.end[part]
    return largest


def _sort(values: Ints, first: int, end: int) -> None:
    """Shell's method."""
    gap = end - first
    while gap > 1:
        gap = max(1, gap * 4 // 9)
        for start in range(first + gap, end):
            value, at = values[start], start
            while at - gap >= first and values[at - gap] > value:
                values[at], at = values[at - gap], at - gap
            values[at] = value
