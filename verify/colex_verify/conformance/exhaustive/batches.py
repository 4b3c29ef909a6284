"""Many small automata as arrays, and as requests."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import product
from random import Random
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from colex_order.runtime.execution import IntArray

Flags = NDArray[np.bool_]
Request = dict[str, Any]

_LIST_ORDERS = 24
_MOST_PATTERNS = 60


@dataclass(frozen=True, eq=False)
class Batch:
    """Automata with the same size and letters. Each has a row of labels, and a row of masks of predecessors."""

    labels: IntArray
    masks: IntArray
    compiled: bool

    def __len__(self) -> int:
        return len(self.masks)

    def __getitem__(self, chosen: list[int]) -> Self:
        return replace(self, labels=self.labels[chosen], masks=self.masks[chosen])

    @property
    def size(self) -> int:
        return int(self.masks.shape[1])

    @cached_property
    def enters(self) -> Flags:
        """At [automaton, v, u], whether u is a predecessor of v."""
        return bits(self.masks, self.size)

    @cached_property
    def patterns(self) -> list[list[int]]:
        """For `search`: every word over the letters, up to the greatest length at which they are few."""
        letters, words = range(1, int(self.labels.max()) + 1), list[list[int]]()
        for length in range(1, 2 * self.size + 1):
            if len(words) + len(letters) ** length > _MOST_PATTERNS:
                break
            words += map(list, product(letters, repeat=length))
        return words

    def renumbered(self, states: IntArray) -> Self:
        """In each automaton, `states[i]` becomes state i."""
        enters = np.take_along_axis(bits(np.take_along_axis(self.masks, states, 1), self.size), states[:, None], 2)
        return replace(self, labels=np.take_along_axis(self.labels, states, 1), masks=masks_of(enters))

    def shuffled(self, chance: np.random.Generator) -> Self:
        """The enumeration numbers the states along their labels, on which no implementation may rely."""
        states = np.tile(np.arange(self.size, dtype=np.int32), (len(self), 1))
        states[:, 1:] = chance.permuted(states[:, 1:], axis=1)
        return self.renumbered(states)

    def requests(self, task: str, first_id: int, chance: np.random.Generator) -> list[Request]:
        """They share their inner lists, so none may be changed."""
        lists = _lists(self.size)[self.masks, chance.integers(_LIST_ORDERS, size=self.masks.shape)].tolist()
        if task == "leftmost":
            return [{"id": number, "task": task, "predecessors": each} for number, each in enumerate(lists, first_id)]
        more = {"patterns": self.patterns} if task == "search" else {}
        return [
            {"id": number, "task": task, "labels": labels, "predecessors": each, **more}
            for number, (labels, each) in enumerate(zip(self.labels.tolist(), lists, strict=True), first_id)
        ]


def bits(masks: IntArray, size: int) -> Flags:
    return (masks[..., None] >> np.arange(size, dtype=np.int32) & 1).astype(np.bool_)


def masks_of(flags: Flags) -> IntArray:
    return np.packbits(flags, axis=-1, bitorder="little")[..., 0].astype(np.int32)


@cache
def _lists(size: int) -> NDArray[np.object_]:
    """For each mask, its states in several orders."""
    table, chance = np.empty((1 << size, _LIST_ORDERS), np.object_), Random(size)
    for mask, turn in np.ndindex(table.shape):
        states = [state for state in range(size) if mask >> state & 1]
        table[mask, turn] = chance.sample(states, len(states))
    return table
