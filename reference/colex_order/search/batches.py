"""Many patterns at once, on flat arrays: runs the kernels of `matching` in pieces of bounded size."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from colex_order.automata.limits import check_memory
from colex_order.errors import InputError
from colex_order.graphs import Graph
from colex_order.runtime.execution import IntArray, Pace, as_ints, runnable, worth_compiling
from colex_order.search.matching import Backward, backward_tables, match_patterns, walk_patterns
from colex_order.search.stepping import FEW_ENDS, MOST_FOLDED_EDGES, Work
from colex_order.search.tables import IndexTables

_NUMBERS_AT_ONCE = 1 << 22
_MOST_CARRIED = 2**31 - 1
_BYTES_A_NUMBER = 4
_ITEMS_PER_UNIT_OF_WORK = 10


class Batch(NamedTuple):
    """Patterns by number: pattern `i` is `labels[starts[i]:starts[i + 1]]`. Both are arrays of `numpy.int32`.

    A label is a place in the index's `letters`. A pattern with 0, or with a label that is no place, matches nothing.
    """

    starts: IntArray
    labels: IntArray


class Matches(NamedTuple):
    """The answers to consecutive patterns of a batch, from the pattern numbered `first`.

    Pattern `first + i` has `counts[i]` matches in all, and lists the increasing state numbers
    `states[starts[i]:starts[i + 1]]`. If walks were asked for, `walks[walk_starts[i]:walk_starts[i + 1]]` holds one
    for each of these in turn: a state for each letter, of which the last is the match.
    """

    first: int
    counts: IntArray
    starts: IntArray
    states: IntArray
    walks: IntArray
    walk_starts: np.typing.NDArray[np.int64]

    def walks_of(self, index: int) -> IntArray:
        """The walks of pattern `first + index`, with a row for each listed match."""
        walks, rows = self.walks[self.walk_starts[index] : self.walk_starts[index + 1]], self.starts[index : index + 2]
        count = int(rows[1] - rows[0])
        return walks.reshape(count, len(walks) // max(count, 1))


@dataclass(frozen=True, eq=False)
class Searcher:
    """Each call has room of its own, so threads may share one."""

    tables: IndexTables  # of NumPy arrays
    letters: int
    pace: Pace = field(default_factory=Pace)

    @cached_property
    def backward(self) -> Backward:
        size = len(self.tables.labels) + len(self.tables.successors.items)
        return runnable(backward_tables, worth_compiling(size))(self.tables)

    def counts(self, batch: Batch) -> IntArray:
        batch = _checked(batch)
        counts = np.empty(len(batch.starts) - 1, np.int32)
        self._match(batch, counts, _graph(_room(0), _room(0)))
        return counts

    def matches(self, batch: Batch, limit: int | None, with_walks: bool) -> Iterator[Matches]:
        if limit is not None and limit < 0:
            raise InputError("the limit on matches must not be negative")
        batch = _checked(batch)
        counts = self.counts(batch)
        listed = counts if limit is None else np.minimum(counts, min(limit, len(self.tables.labels)))
        steps = listed * np.diff(batch.starts).astype(np.int64) * with_walks
        before, first = np.cumsum(np.append(0, listed + steps)), 0
        while first < len(counts):
            end = max(first + 1, int(before.searchsorted(before[first] + _NUMBERS_AT_ONCE, side="right")) - 1)
            piece = Batch(batch.starts[first : end + 1], batch.labels)
            starts, states = self._listed(piece, listed[first:end])
            walk_starts = np.cumsum(np.append(0, steps[first:end]))
            walks = self._walks(piece, _graph(starts, states), int(walk_starts[-1]))
            yield Matches(first, counts[first:end], starts, states, walks, walk_starts)
            first = end

    def _listed(self, batch: Batch, sizes: IntArray) -> tuple[IntArray, IntArray]:
        starts = np.cumsum(np.append(0, sizes), dtype=np.int32)
        states = np.zeros(starts[-1], np.int32)
        self._match(batch, sizes, _graph(starts, states))
        keys = np.repeat(np.arange(len(sizes), dtype=np.int64) << 32, sizes) | states
        keys.sort()
        return starts, keys.astype(np.int32)

    def _match(self, batch: Batch, counts: IntArray, listed: Graph) -> None:
        run = self.pace.runnable(match_patterns, self._work(batch) + len(listed.items))
        run(
            self.tables,
            self._room(2 * len(self.tables.labels), 0),
            self.letters,
            _graph(*batch),
            as_ints(counts),
            listed,
        )

    def _walks(self, batch: Batch, listed: Graph, steps: int) -> IntArray:
        if steps == 0:
            return _room(0)
        longest = int(np.diff(batch.starts).max())
        carried = 2 * len(self.tables.labels) + longest
        while True:
            check_memory(_BYTES_A_NUMBER * (steps + carried + 3 * longest), "the walks of a pattern")
            if carried > _MOST_CARRIED:
                raise InputError("a pattern's prefixes have too many matches to give its walks")
            walks, work = _room(steps), self._room(carried, 3 * longest)
            run = self.pace.runnable(walk_patterns, self._work(batch) + steps)
            if run(self.tables, self.backward, work, self.letters, _graph(*batch), listed, as_ints(walks)):
                break
            carried *= 2
        if walks.min() < 0:
            raise InputError("the index is inconsistent: a match has no walk; build it again")
        return walks

    def _room(self, carried: int, trail: int) -> Work:
        rooms = (as_ints(_room(size)) for size in (carried, len(self.tables.labels), trail))
        return Work(next(rooms), next(rooms), next(rooms), FEW_ENDS, MOST_FOLDED_EDGES)

    def _work(self, batch: Batch) -> int:
        """Roughly. Only items start the carrying of many states."""
        return int(batch.starts[-1] - batch.starts[0]) + len(self.tables.items.targets) // _ITEMS_PER_UNIT_OF_WORK


def _room(size: int) -> IntArray:
    return np.empty(size, np.int32)


def _graph(starts: IntArray, items: IntArray) -> Graph:
    return Graph(as_ints(starts), as_ints(items))


def _checked(batch: Batch) -> Batch:
    """Compiled code checks no index, and is cached for one type of array."""
    if not all(isinstance(part, np.ndarray) and part.dtype == np.int32 and part.ndim == 1 for part in batch):
        raise InputError("a batch is two flat arrays of numpy.int32")
    starts, labels = (np.require(part, requirements=("C", "A", "W")) for part in batch)
    if len(starts) == 0 or starts[0] < 0 or starts[-1] > len(labels) or (starts[1:] < starts[:-1]).any():
        raise InputError("the starts of a batch must never decrease, and must lie within its labels")
    return Batch(starts, labels)
