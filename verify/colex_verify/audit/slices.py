"""Which automata an audit covers, and how that is cut into units of work."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, product
from math import comb
from typing import NamedTuple

import numpy as np

from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray, as_ints, runnable, worth_compiling
from colex_verify.audit.kernels.enumeration import Rules, list_rows, row_fits

MOST_STATES = 8
MOST_NODES = 6
_BATCH = 4096
_INTERPRETED_GRAPHS = 10_000


class Unit(NamedTuple):
    """The automata with these labels whose predecessor masks start with these."""

    labels: tuple[int, ...]
    rows: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Slice:
    """The reachable forward-stable automata of 2 to `states` states, up to renaming states and letters.

    It iterates over them, each a `definitions.NFA`. `letters`, `max_transitions` and `dfa` narrow it. Raises
    `InputError` for more than 8 states, or options that do not go together.
    """

    states: int
    letters: int | None = None
    max_transitions: int | None = None
    dfa: bool = False
    unstable: bool = False
    """Those that are not forward-stable instead."""
    digraphs: bool = False
    """Instead, the unlabelled graphs of 1 to `states` nodes in which each has a predecessor, under every order."""

    def __post_init__(self) -> None:
        if not 2 <= self.states <= (most := MOST_NODES if self.digraphs else MOST_STATES):
            raise InputError(f"the number of states must be from 2 to {most}")
        if any(bound is not None and bound < 1 for bound in (self.letters, self.max_transitions)):
            raise InputError("the numbers of letters and of transitions must be positive")
        if self.digraphs and (self.letters or self.dfa or self.unstable):
            raise InputError("digraphs have no letters, so only the number of transitions can narrow them")

    @property
    def sizes(self) -> range:
        """The numbers of states that it has."""
        return range(1 if self.digraphs else 2, self.states + 1)

    @property
    def rules(self) -> Rules:
        """Its bounds, as the enumeration takes them."""
        return Rules(min(self.max_transitions or 64, 64), self.dfa, not self.unstable, self.digraphs)

    @property
    def compiled(self) -> bool:
        """Whether the slice is large enough to repay compiling."""
        edges = self.states * (self.states - (not self.digraphs))
        graphs = sum(comb(edges, count) for count in range(self.rules.most_edges + 1))
        return worth_compiling(sys.maxsize if graphs > _INTERPRETED_GRAPHS else 0)

    def units(self) -> Iterator[Unit]:
        """The parts into which its work is cut, smallest automata first."""
        for size in self.sizes:
            start = () if self.digraphs else (1,)
            for labels in self._labellings(size):
                yield from self._extended(
                    labels, start, min(size - 1, len(start) + (1 if size <= 5 - self.digraphs else 2))
                )

    def _labellings(self, size: int) -> Iterator[tuple[int, ...]]:
        if self.digraphs:
            return iter([(1,) * size])
        labellings = (tuple(accumulate((0, 1, *steps))) for steps in product((0, 1), repeat=size - 2))
        return (labels for labels in labellings if labels[-1] <= (self.letters or size))

    def _extended(self, labels: tuple[int, ...], rows: tuple[int, ...], length: int) -> Iterator[Unit]:
        if len(rows) >= length:
            yield Unit(labels, rows)
            return
        for mask in range(1, 1 << len(labels)):
            if row_fits(list(labels), [*rows, mask], len(rows), self.rules):
                yield from self._extended(labels, (*rows, mask), length)

    def batches(self, unit: Unit, compiled: bool) -> Iterator[IntArray]:
        """The unit's automata, as arrays with one automaton's predecessor masks in each row."""
        size, count = len(unit.labels), _BATCH
        labels, cursor = np.array(unit.labels, np.int32), np.zeros(size, np.int32)
        cursor[: len(unit.rows)] = unit.rows
        while count == _BATCH:
            found = np.empty(_BATCH * size, np.int32)
            run = runnable(list_rows, compiled)
            count = run(as_ints(labels), as_ints(cursor), len(unit.rows), self.rules, as_ints(found))
            yield found[: count * size].reshape(count, size)

    def __iter__(self) -> Iterator[NFA]:
        """Each automaton once, smallest first. A digraph comes as an automaton whose labels are all 1."""
        return self.listed(self.compiled)

    def listed(self, compiled: bool) -> Iterator[NFA]:
        """Its automata, enumerated by compiled or by interpreted code."""
        for unit in self.units():
            for batch in self.batches(unit, compiled):
                yield from (from_masks(unit.labels, rows) for rows in batch.tolist())


def from_masks(labels: tuple[int, ...], rows: list[int]) -> NFA:
    return NFA(labels, ([source for source in range(len(rows)) if mask >> source & 1] for mask in rows))
