"""GAF, the Graph Alignment Format: the walks of exact matches, as paths through a GFA's segments."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.automata.names import SegmentNames, StateNames, TextNames
from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray

_NOT_IN_A_PATH = re.compile(rb"[<>\x00-\x20\x7f]")
_TURNED = str.maketrans("<>", "><")
_UNKNOWN_QUALITY = 255


class Alignment(NamedTuple):
    """A read is the bases `start:end` of the path, whose `length` counts each overlap once."""

    steps: list[str]  # as `>NAME` or `<NAME`
    length: int
    start: int
    end: int

    def turned(self) -> "Alignment":
        """The same bases, read on the other strand."""
        steps = [step.translate(_TURNED) for step in reversed(self.steps)]
        return Alignment(steps, self.length, self.length - self.end, self.length - self.start)

    def line(self, read: str, matches: int) -> str:
        """The twelve columns; then no edits, the CIGAR, the differences, and the read's number of matches in all."""
        size, path = self.end - self.start, "".join(self.steps)
        return (
            f"{read}\t{size}\t0\t{size}\t+\t{path}\t{self.length}\t{self.start}\t{self.end}\t{size}\t{size}\t"
            f"{_UNKNOWN_QUALITY}\tNM:i:0\tcg:Z:{size}=\tcs:Z::{size}\tnh:i:{matches}\n"
        )


class Paths:
    """Turns walks into alignments. Raises `InputError` unless the names are a GFA's, and can stand in a path."""

    def __init__(self, names: StateNames) -> None:
        if not isinstance(table := names.table, SegmentNames):
            raise InputError("GAF names segments, so it needs a GFA or its index; --walks gives walks in any automaton")
        if found := _NOT_IN_A_PATH.search(block := table.segments.block):
            name = table.segments[block.count(TextNames.SEPARATOR, 0, found.start()) - 1][:-1]
            raise InputError(f"a path of GAF cannot name segment {name[:40]!r}, as it holds {found[0].decode()!r}")
        self._table, self._origins = table, names.origins
        self._is_last = np.zeros(len(table), np.bool_)
        self._is_last[table.starts[1:] - 1] = True
        rows = table.bridges[: len(table.bridges) // 3 * 3].reshape(-1, 3).tolist()
        self._bridges = {(source, target): segment for source, target, segment in rows}

    def alignments(self, walks: IntArray, lengths: NDArray[np.integer]) -> Iterator[Alignment]:
        """One for each walk. They stand one after another, and none is empty."""
        bases, starts = walks if self._origins is None else self._origins[walks], self._table.starts
        bounds = np.append(0, np.cumsum(lengths))
        opens_step = np.roll(self._is_last[bases], 1)
        opens_step[bounds[:-1]] = True
        places = np.flatnonzero(opens_step)
        segments, runs = starts.searchsorted(bases[places], side="right") - 1, places.searchsorted(bounds)
        before = bases[bounds[:-1]] - starts[segments[runs[:-1]]]
        after = starts[segments[runs[1:] - 1] + 1] - 1 - bases[bounds[1:] - 1]
        distinct, which = np.unique(segments, return_inverse=True)
        steps = np.array(list(map(self._step, distinct.tolist())), object)[which].tolist()
        columns = pairwise(runs.tolist()), before.tolist(), (before + lengths).tolist(), after.tolist()
        for (first, stop), start, end, rest in zip(*columns, strict=True):
            path = steps[first:stop]
            if self._bridges:
                path = self._bridged(path, bases, places[first + 1 : stop])
            yield Alignment(path, end + rest, start, end)

    def _step(self, segment: int) -> str:
        name = self._table.segments[segment]
        return ("<" if name.endswith("-") else ">") + name[:-1]

    def _bridged(self, steps: Sequence[str], bases: IntArray, places: NDArray[np.intp]) -> list[str]:
        """The path with the segments that are overlapped whole, in which the walk has no state."""
        path = [steps[0]]
        for step, source, target in zip(steps[1:], bases[places - 1].tolist(), bases[places].tolist(), strict=True):
            passed = set()
            while (segment := self._bridges.get((source, target))) is not None:
                if segment in passed or not 0 <= segment < len(self._table.segments):
                    raise InputError("the index is inconsistent: a link is no way between segments; build it again")
                passed.add(segment)
                path.append(self._step(segment))
                source = int(self._table.starts[segment + 1]) - 1
            path.append(step)
        return path
