"""Builds a position automaton (Glushkov's) from the parts of an expression, in the order in which they are written."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from colex_order.automata.limits import check_size
from colex_order.automata.names import NumberNames
from colex_order.automata.raw import RawAutomaton
from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray

_NONE = np.zeros(0, np.int32)
_MOST_IDLE_STEPS = 20_000_000


class Part(NamedTuple):
    """The states in which a part's words may start and end, and whether one of its words is empty."""

    first: IntArray = _NONE
    last: IntArray = _NONE
    nullable: bool = True


class Mark(NamedTuple):
    """How much had been built when a part began."""

    states: int
    edges: int
    letter_runs: int
    edge_runs: int


class Positions:
    """State 0 is initial, and each other state is one occurrence of one letter. Sizes are checked before growing."""

    def __init__(self) -> None:
        self._states, self._edges, self._idle_steps = 1, 0, 0
        self._code_points: list[IntArray] = []
        self._pairs: list[IntArray] = []  # each a row of sources and a row of targets

    def mark(self) -> Mark:
        return Mark(self._states, self._edges, len(self._code_points), len(self._pairs))

    def count_idle(self, steps: int) -> None:
        """Work that leaves no state or edge, which the size limits would not see."""
        self._idle_steps += steps
        if self._idle_steps > _MOST_IDLE_STEPS:
            what = "the letters and transitions that the expression writes out and drops again, as under {0},"
            raise InputError(f"{what} exceed the limit of {_MOST_IDLE_STEPS:,}")

    def one_of(self, code_points: IntArray) -> Part:
        states = np.arange(self._states, self._states + len(code_points), dtype=np.int32)
        self._grow(len(states), 0)
        self._code_points.append(code_points)
        return Part(states, states, False)

    def either(self, parts: Sequence[Part]) -> Part:
        firsts, lasts, nullables = zip(*parts, strict=True)
        return Part(np.concatenate(firsts), np.concatenate(lasts), any(nullables))

    def in_turn(self, parts: Iterable[Part]) -> Part:
        whole = Part()
        for part in parts:
            if part.nullable and len(part.first) == len(part.last) == 0:
                continue  # it would change nothing, and cost a copy of the whole
            if len(part.first) == 0 or len(whole.last) == 0:
                self.count_idle(len(whole.last) + len(whole.first))  # no new edge pays for the copies below
            self._join(whole.last, part.first)
            first = np.append(whole.first, part.first) if whole.nullable else whole.first
            last = np.append(whole.last, part.last) if part.nullable else part.last
            whole = Part(first, last, whole.nullable and part.nullable)
        return whole

    def repeated(self, start: Mark, body: Part, least: int, most: int | None) -> Part:
        """`body` is all that was built since `start`. x{2,4} becomes xx(x(x)?)?, and x{2,} becomes xx+."""
        size, copies = self._states - start.states, max(least, 1) if most is None else most
        if size == 0 or copies == 0:
            self.count_idle(size + self._edges - start.edges)
            self._states, self._edges = start.states, start.edges
            del self._code_points[start.letter_runs :], self._pairs[start.edge_runs :]
            return Part(nullable=body.nullable or least == 0)
        joins = (copies * (copies - 1) // 2 if body.nullable else copies - 1) * len(body.last) * len(body.first)
        self._grow((copies - 1) * size, (copies - 1) * (self._edges - start.edges) + joins)
        shifts = np.arange(copies, dtype=np.int32)[:, None] * np.int32(size)
        firsts, lasts = body.first + shifts, body.last + shifts
        if copies > 1:
            self._copy(start, shifts[1:])
        if joins:
            before, after = np.triu_indices(copies, 1) if body.nullable else (np.s_[:-1], np.s_[1:])
            self._pairs.append(_products(lasts[before], firsts[after]))
        if most is None:
            self._join(lasts[-1], firsts[-1])
        if body.nullable:
            return Part(firsts.ravel(), lasts.ravel(), True)
        return Part(body.first, lasts[max(least, 1) - 1 :].ravel(), least == 0)

    def finish(self, whole: Part) -> RawAutomaton:
        initial = np.zeros(1, np.int32)
        self._join(initial, whole.first)
        sources, targets = np.concatenate(self._pairs, axis=1)
        edges = np.sort(sources.astype(np.int64) << 32 | targets)
        edges = edges[np.diff(edges, prepend=-1) > 0]
        sources, targets = (edges >> 32).astype(np.int32), edges.astype(np.int32)
        code_points, labels = np.unique(np.concatenate([_NONE, *self._code_points]), return_inverse=True)
        letters = list(map(chr, code_points.tolist()))
        return RawAutomaton(
            names=NumberNames(np.arange(self._states, dtype=np.int32)),
            letters=letters,
            sources=sources,
            labels=labels.astype(np.int32)[targets - 1],
            targets=targets,
            initial=initial,
            final=np.append(initial, whole.last) if whole.nullable else whole.last,
            alphabet=letters,  # so that ε is a letter like any other
        )

    def _grow(self, states: int, edges: int) -> None:
        self._states += states
        self._edges += edges
        if states + edges > 1 or (self._states + self._edges) % 4096 == 0:
            check_size(self._states, self._edges)

    def _join(self, sources: IntArray, targets: IntArray) -> None:
        self._grow(0, len(sources) * len(targets))
        self._pairs.append(_products(sources[None], targets[None]))

    def _copy(self, start: Mark, shifts: IntArray) -> None:
        self._code_points.append(np.tile(np.concatenate(self._code_points[start.letter_runs :]), len(shifts)))
        if inner := self._pairs[start.edge_runs :]:
            self._pairs.append((np.concatenate(inner, axis=1)[:, None] + shifts).reshape(2, -1))


def _products(sources: IntArray, targets: IntArray) -> IntArray:
    """Every edge from a row of `sources` to the same row of `targets`."""
    pairs = np.empty((2, len(sources), sources.shape[1], targets.shape[1]), np.int32)
    pairs[0], pairs[1] = sources[:, :, None], targets[:, None]
    return pairs.reshape(2, -1)
