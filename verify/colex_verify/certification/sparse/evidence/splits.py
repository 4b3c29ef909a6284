"""The coarsest forward-stable partition, and the record of how its blocks came apart."""

import struct
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.runtime.execution import as_ints
from colex_verify.certification.sparse.records import Splits

Numbers = NDArray[np.int32]
_MANY = 40  # predecessors, from which NumPy is quicker than a set


class _Split(NamedTuple):
    time: int
    parts: list[int]  # their blocks, in order; one of them keeps the number of the whole
    witnesses: list[int]  # between each two


History = dict[int, list[_Split]]


@dataclass(frozen=True)
class _Graph:
    starts: Numbers
    sources: Numbers
    block_of: Numbers

    def entered_from(self, state: int) -> bytes:
        """The blocks of its predecessors. Of two such keys, the smaller has the least block that is in just one."""
        sources = self.sources[self.starts[state] : self.starts[state + 1]]
        if len(sources) < _MANY:
            leading = sorted(set(self.block_of[sources].tolist()))
            return struct.pack(f">{len(leading)}ii", *leading, -1)
        ordered = np.sort(self.block_of.take(sources))
        return bytes(ordered[:-1][ordered[:-1] != ordered[1:]].astype(">i4").data) + struct.pack(">ii", ordered[-1], -1)

    def tied_successors(self, moved: list[int]) -> Iterable[int]:
        """All the successors of these states that share a block, and perhaps others."""
        if not moved:
            return []
        if 16 * len(moved) < len(self.block_of):
            first, targets = self._successors
            return {target for state in moved for target in targets[first[state] : first[state + 1]]}
        has_moved = np.zeros(len(self.block_of), np.bool_)
        has_moved[moved] = True
        entered = np.logical_or.reduceat(has_moved[self.sources], self.starts[:-1])
        return list(np.flatnonzero(entered & self._tied()).tolist())

    def _tied(self) -> NDArray[np.bool_]:
        tied: NDArray[np.bool_] = (np.bincount(self.block_of) > 1)[self.block_of]
        return tied

    @cached_property
    def _successors(self) -> tuple[memoryview, memoryview]:
        tied, degrees = self._tied(), np.diff(self.starts)
        sources, targets = self.sources[np.repeat(tied, degrees)], np.repeat(np.flatnonzero(tied), degrees[tied])
        first = np.append(0, np.bincount(sources, minlength=len(tied)).cumsum())
        return first.data, targets.astype(np.int32)[sources.argsort()].data


def refined(keys: NDArray[np.integer], starts: Numbers, sources: Numbers) -> Numbers:
    """Each state's block, once the blocks of equal keys are split by their predecessors' blocks until none splits."""
    return refinement(keys, starts, sources)[0]


def refinement(keys: NDArray[np.integer], starts: Numbers, sources: Numbers) -> tuple[Numbers, History]:
    """Only states that share a block cost any Python.

    They are looked at again when a predecessor has changed block, and a block's largest part keeps its number.
    """
    _, numbers, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    graph, unused = _Graph(starts, sources, numbers.astype(np.int32)), count(len(sizes))
    stale: Iterable[int] = np.flatnonzero(sizes[numbers] > 1).tolist()
    block_of, blocks, history, time = graph.block_of.data, defaultdict[int, set[int]](set), History(), 0
    for state in stale:
        blocks[block_of[state]].add(state)
    while stale:
        moved, time = list[int](), time + 1
        for block, parts in _parts(graph, blocks, stale).items():
            keys_in_order, largest = sorted(parts), max(parts.values(), key=len)
            names = [block if parts[key] is largest else next(unused) for key in keys_in_order]
            for name, key in zip(names, keys_in_order, strict=True):
                blocks[name] = parts[key]
                for state in parts[key] if name != block else ():
                    block_of[state] = name
                    moved.append(state)
            if len(parts) > 1:
                witnesses = [_least_difference(*pair) for pair in pairwise(keys_in_order)]
                history.setdefault(block, []).append(_Split(time, names, witnesses))
        stale = graph.tied_successors(moved)
    return graph.block_of, history


def _parts(graph: _Graph, blocks: dict[int, set[int]], stale: Iterable[int]) -> dict[int, dict[bytes, set[int]]]:
    """For each block with stale states, its states by the blocks that lead to them. Those not stale still agree."""
    parts: dict[int, dict[bytes, set[int]]] = defaultdict(lambda: defaultdict(set))
    block_of = graph.block_of.data
    for state in stale:
        if len(blocks[block_of[state]]) > 1:
            parts[block_of[state]][graph.entered_from(state)].add(state)
    for block, changed in parts.items():
        blocks[block].difference_update(*changed.values())
        if others := blocks[block]:
            others.add(state := others.pop())  # unlike `iter`, this does not scan the emptied slots each time
            changed[graph.entered_from(state)] = others
    return parts


def _least_difference(left: bytes, right: bytes) -> int:
    at = next(at for at in range(0, len(left), 4) if left[at : at + 4] != right[at : at + 4])
    return int.from_bytes(left[at : at + 4])


def recorded(block_of: Numbers, history: History) -> Splits:
    """For a refinement that has ended with one state a block."""
    parent, born, order, parted, witness = (np.zeros(len(block_of), np.int32) for _ in range(5))
    for block, splits in history.items():
        for split in splits:
            for part in set(split.parts) - {block}:
                parent[part], born[part] = block, split.time
    # The first blocks are numbered along their keys, and each takes as many places as it had states.
    rows = {block: list(_in_order(history, block, 0, 0)) for block in history if born[block] == 0}
    sizes = (born == 0).astype(np.int32)
    sizes[list(rows)] = list(map(len, rows.values()))
    places = sizes.cumsum(dtype=np.int32) - sizes
    for first, parts in rows.items():
        for at, (block, time, cause) in enumerate(parts, int(places[first])):
            places[block], parted[at], witness[at] = at, time, cause
    position = places[block_of]
    order[position] = np.arange(len(block_of), dtype=np.int32)
    return Splits(*map(as_ints, (parent, born, block_of, position, order, parted, witness)))


def _in_order(history: History, block: int, time: int, witness: int) -> Iterator[tuple[int, int, int]]:
    """A block's last parts, each with the time and witness of the split before it. The depth is logarithmic."""
    after: list[tuple[int, int, int]] = []
    for split in history.get(block, ()):
        before = [(time, witness), *((split.time, each) for each in split.witnesses)]
        parts, own = [(part, *cut) for part, cut in zip(split.parts, before, strict=True)], split.parts.index(block)
        for part in parts[:own]:
            yield from _in_order(history, *part)
        time, witness = before[own]
        after += parts[:own:-1]
    yield block, time, witness
    for part in reversed(after):
        yield from _in_order(history, *part)
