"""The quotient that the checker `sparse` has made, as the other methods read it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import overload

import numpy as np
from numpy.typing import NDArray

from colex_order.definitions.automata import Graph
from colex_verify.certification.sparse.checker import Classes, Numbers, checked_quotient


@dataclass(frozen=True, eq=False)
class FlatGraph(Sequence[Sequence[int]]):
    """Adjacency lists that cost no Python object until one is read."""

    starts: Numbers
    items: Numbers

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __iter__(self) -> Iterator[Sequence[int]]:
        return map(self.__getitem__, range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Sequence[int]: ...
    @overload
    def __getitem__(self, index: slice) -> Graph: ...
    def __getitem__(self, index: int | slice) -> Sequence[int] | Graph:
        if isinstance(index, slice):
            return [self[node] for node in range(len(self))[index]]
        return sorted(self.items[self.starts[index] : self.starts[index + 1]].tolist())

    def owners(self) -> Numbers:
        """For each item, the node that lists it."""
        return np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.starts))


@dataclass(frozen=True, eq=False)
class Quotient:
    classes: Classes
    class_of: Sequence[int]

    @property
    def size(self) -> int:
        return len(self.classes.labels)

    @property
    def labels(self) -> Sequence[int]:
        return self.classes.labels.data

    @property
    def members(self) -> memoryview:
        """Each class's first state."""
        return self.classes.members.data

    @cached_property
    def predecessors(self) -> FlatGraph:
        return FlatGraph(self.classes.starts, self.classes.sources)

    @cached_property
    def successors(self) -> FlatGraph:
        starts = np.append(0, np.bincount(self.classes.sources, minlength=self.size).cumsum()).astype(np.int32)
        return FlatGraph(starts, self.predecessors.owners()[self.classes.sources.argsort(kind="stable")])

    def edge_pairs(self) -> int:
        """The pairs of equally labelled edges, which is the cost of checking all pairs."""
        edges = np.bincount(self.classes.labels, np.diff(self.classes.starts))
        return int(edges @ edges)


def quotient_by(labels: Sequence[int], predecessors: Graph, class_of: Sequence[int]) -> Quotient:
    """The classes must be forward-stable, and numbered from 0 without gaps."""
    starts = np.cumsum([0, *map(len, predecessors)], dtype=np.int32)
    sources, classes = np.fromiter(chain.from_iterable(predecessors), np.int32), np.array(class_of, np.int32)
    return Quotient(checked_quotient(np.array(labels, np.int32), starts, sources, classes, max(class_of) + 1), class_of)


def differing_pair(first: Sequence[int] | Numbers, second: Sequence[int] | Numbers) -> tuple[int, int] | None:
    """Two states that exactly one of the partitions puts together."""
    one, other = _leaders(first), _leaders(second)
    state = int((one != other).argmax())
    return None if one[state] == other[state] else (int(min(one[state], other[state])), state)


def _leaders(blocks: Sequence[int] | Numbers) -> NDArray[np.intp]:
    _, firsts, numbers = np.unique(blocks, return_index=True, return_inverse=True)
    return firsts[numbers]
