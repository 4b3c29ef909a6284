"""The user's names for states, in tables that cost no Python object a state."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray

Name = str | int  # an integer stands for its numeral
SENTINEL = "#"

NUMERAL = re.compile(r"0|[1-9][0-9]{0,8}")
_SEPARATOR = b"\xff"  # never occurs in UTF-8
_SCANS_BEFORE_INDEXING = 16
_NAMES_AT_ONCE = 1 << 16


def _encoded(name: str) -> bytes:
    return name.encode(errors="surrogatepass")


class TextNames:
    """Arbitrary names, joined into one block of bytes."""

    SEPARATOR = _SEPARATOR

    def __init__(self, block: bytes) -> None:
        self.block = block
        self._scans = 0

    @classmethod
    def of(cls, names: Sequence[str]) -> Self:
        return cls(_SEPARATOR.join([b"", *map(_encoded, names), b""]))

    @cached_property
    def _bounds(self) -> NDArray[np.intp]:
        return np.flatnonzero(np.frombuffer(self.block, np.uint8) == _SEPARATOR[0])

    @cached_property
    def _index(self) -> dict[bytes, int]:
        return {name: index for index, name in enumerate(self.block.split(_SEPARATOR)[1:-1])}

    def __len__(self) -> int:
        return len(self._bounds) - 1

    def __getitem__(self, index: int) -> str:
        return self.block[self._bounds[index] + 1 : self._bounds[index + 1]].decode(errors="surrogatepass")

    def __iter__(self) -> Iterator[str]:
        return (name.decode(errors="surrogatepass") for name in self.block.split(_SEPARATOR)[1:-1])

    def find(self, name: str) -> int | None:
        # One query on a large stored file should not pay for a dictionary of every name.
        self._scans += 1
        if self._scans > _SCANS_BEFORE_INDEXING:
            return self._index.get(_encoded(name))
        offset = self.block.find(_SEPARATOR + _encoded(name) + _SEPARATOR)
        return None if offset < 0 else int(self._bounds.searchsorted(offset))


@dataclass(frozen=True, eq=False)
class NumberNames:
    """Names that are plain numerals, given as strictly increasing non-negative `values`."""

    values: IntArray

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: int) -> str:
        return str(self.values[index])

    def __iter__(self) -> Iterator[str]:
        for first in range(0, len(self), _NAMES_AT_ONCE):
            yield from map(str, self.values[first : first + _NAMES_AT_ONCE].tolist())

    def find(self, name: str) -> int | None:
        if not NUMERAL.fullmatch(name) or int(name) > self.values[-1]:
            return None
        index = int(self.values.searchsorted(np.int32(name)))
        return index if self.values[index] == int(name) else None


@dataclass(frozen=True, eq=False)
class SegmentNames:
    """GFA's `SEGMENT+:OFFSET`. State 0 is `#`; oriented segment `i` holds the states `starts[i]:starts[i + 1]`."""

    segments: TextNames
    starts: IntArray
    bridges: IntArray = field(default_factory=lambda: np.zeros(0, np.int32))
    """Flat triples: a transition's source and target, and the first segment between them that is overlapped whole."""

    def __len__(self) -> int:
        return int(self.starts[-1])

    def __getitem__(self, index: int) -> str:
        if index == 0:
            return SENTINEL
        segment = int(self.starts.searchsorted(np.int32(index), side="right")) - 1
        return f"{self.segments[segment]}:{index - self.starts[segment]}"

    def __iter__(self) -> Iterator[str]:
        yield SENTINEL
        for segment, length in zip(self.segments, np.diff(self.starts).tolist(), strict=True):
            yield from (f"{segment}:{offset}" for offset in range(length))

    def find(self, name: str) -> int | None:
        if name == SENTINEL:
            return 0
        oriented, _, offset = name.rpartition(":")
        segment = self.segments.find(oriented)
        if segment is None or not NUMERAL.fullmatch(offset):
            return None
        index = int(self.starts[segment]) + int(offset)
        return index if index < self.starts[segment + 1] else None


NameTable = TextNames | NumberNames | SegmentNames


def _names_at(table: NameTable, indexes: IntArray) -> list[str]:
    if isinstance(table, NumberNames):
        return list(map(str, table.values[indexes].tolist()))
    if isinstance(table, TextNames):
        return list(map(table.__getitem__, indexes.tolist()))
    segments = table.starts.searchsorted(indexes, side="right") - 1
    oriented = {segment: table.segments[segment] for segment in set(segments.tolist()) - {-1}}
    places = zip(segments.tolist(), (indexes - table.starts[segments]).tolist(), strict=True)
    return [SENTINEL if segment < 0 else f"{oriented[segment]}:{offset}" for segment, offset in places]


@dataclass(frozen=True, eq=False)
class StateNames:
    """The names of a normal form's states, some of the user's having been dropped or split.

    State `i` comes from `table[origins[i]]`; `origins` never decreases, and is None if nothing changed. States that
    share an origin are copies, named `NAME/LETTER`, where the letter is `suffixes[labels[i]]`.
    """

    table: NameTable
    origins: IntArray | None = None
    labels: IntArray | None = None
    suffixes: Sequence[str] = ()

    def __len__(self) -> int:
        return len(self.table if self.origins is None else self.origins)

    def __iter__(self) -> Iterator[str]:
        return iter(self.table) if self.origins is None else self._changed_names(self.origins)

    def _changed_names(self, origins: IntArray) -> Iterator[str]:
        state = 0
        for name, copies in zip(self.table, np.bincount(origins).tolist(), strict=False):
            if copies == 1 or self.labels is None:
                yield from [name] * copies
            else:
                yield from (f"{name}/{self.suffixes[label]}" for label in self.labels[state : state + copies])
            state += copies

    def __getitem__(self, state: int) -> str:
        state = range(len(self))[state]
        origin = state if self.origins is None else int(self.origins[state])
        if self.labels is None or len(self._states_from(origin)) == 1:
            return self.table[origin]
        return f"{self.table[origin]}/{self.suffixes[self.labels[state]]}"

    def at(self, states: IntArray) -> list[str]:
        """The names of many states, far quicker than one at a time."""
        distinct, which = np.unique(states, return_inverse=True)
        origins = distinct if self.origins is None else self.origins[distinct]
        names = _names_at(self.table, origins)
        if self.origins is not None and self.labels is not None:
            copies = self.origins.searchsorted(origins, side="right") - self.origins.searchsorted(origins)
            for place in np.flatnonzero(copies > 1).tolist():
                names[place] += f"/{self.suffixes[self.labels[distinct[place]]]}"
        return list(np.array(names, object)[which].tolist())

    def index(self, name: str) -> int:
        """The state of that name; an `InputError` says why there is none."""
        origin = self.table.find(name)
        states = range(0) if origin is None else self._states_from(origin)
        if len(states) == 1:
            return states[0]
        if states:
            copies = ", ".join(repr(self[state]) for state in states)
            raise InputError(f"state {name!r} is entered by several letters and was split: ask for one of {copies}")
        if (copy := self._find_copy(name)) is not None:
            return copy
        if origin is not None:
            raise InputError(f"state {name!r} was dropped as unreachable (--unreachable keep keeps it)")
        raise InputError(f"no state is named {name!r}")

    def _states_from(self, origin: int) -> range:
        if self.origins is None:
            return range(origin, origin + 1)
        return range(*self.origins.searchsorted(np.array([origin, origin + 1], np.int32)))

    def _find_copy(self, name: str) -> int | None:
        origins = (self.table.find(name[: slash.start()]) for slash in re.finditer("/", name))
        candidates = (state for origin in origins if origin is not None for state in self._states_from(origin))
        return next((state for state in candidates if self[state] == name), None)
