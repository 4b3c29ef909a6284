"""Flat integer arrays: lists when interpreted, 32-bit arrays when compiled."""

from typing import Protocol

_POISON = -(2**31)
AHEAD = 8
"""The turns of a loop that a fetch from memory takes, roughly. Quick loops look a multiple of it ahead."""


class Ints(Protocol):
    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> int: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...


def zeros(size: int) -> Ints:
    """Compiled, this and the next two are replaced by those of `primitives`."""
    return [0] * size


def scratch(size: int) -> Ints:
    """Room that is written before it is read. Compiled, it is `numpy.empty`, and costs only the pages touched."""
    return [_POISON] * size


def prefetch(_values: Ints, _index: int) -> None:
    """Compiled, it starts fetching that entry, which need not exist. Many fetches take little longer than one."""


def peek(values: Ints, index: int) -> int:
    """For looking ahead: the entry there, or else the last."""
    return values[min(index, len(values) - 1)]


def filled(size: int, value: int) -> Ints:
    result = scratch(size)
    for index in range(size):
        result[index] = value
    return result


def prefix(values: Ints, size: int) -> Ints:
    result = scratch(size)
    for index in range(size):
        result[index] = values[index]
    return result


def interleaved(even: Ints, odd: Ints) -> Ints:
    result = scratch(2 * len(even))
    for index in range(len(even)):
        result[2 * index] = even[index]
        result[2 * index + 1] = odd[index]
    return result


def largest(values: Ints) -> int:
    result = 0
    for index in range(len(values)):
        result = max(result, values[index])
    return result
