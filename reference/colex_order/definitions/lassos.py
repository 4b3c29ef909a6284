"""Infinite strings and walks that end in a repeating part, held exactly."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import total_ordering
from typing import TypeVar

Item = TypeVar("Item", bound=Hashable)


@total_ordering
@dataclass(frozen=True, init=False)
class Lasso:
    """`prefix`, then `period` for ever. Both are made as short as can be, so equal sequences are equal objects."""

    prefix: tuple[int, ...]
    period: tuple[int, ...]

    def __init__(self, prefix: Iterable[int], period: Iterable[int]) -> None:
        start, loop = list(prefix), tuple(period)
        if not loop:
            raise ValueError("the period must not be empty")
        loop = next(loop[:size] for size in range(1, len(loop) + 1) if loop[size:] + loop[:size] == loop)
        while start and start[-1] == loop[-1]:
            loop = (start.pop(), *loop[:-1])
        object.__setattr__(self, "prefix", tuple(start))
        object.__setattr__(self, "period", loop)

    def at(self, position: int) -> int:
        """The item at `position`, counted from 1 as in the paper."""
        if position <= len(self.prefix):
            return self.prefix[position - 1]
        return self.period[(position - 1 - len(self.prefix)) % len(self.period)]

    def first(self, length: int) -> tuple[int, ...]:
        """The first `length` items."""
        return (self.prefix + self.period * (length // len(self.period) + 1))[:length]

    def from_position(self, position: int) -> "Lasso":
        """What is left from that position on."""
        length = position - 1 + len(self.prefix)
        items = self.first(length + len(self.period))
        return Lasso(items[position - 1 : length], items[length:])

    def mapped(self, function: Callable[[int], int]) -> "Lasso":
        """The sequence of the function's values."""
        return Lasso(map(function, self.prefix), map(function, self.period))

    def __lt__(self, other: "Lasso") -> bool:
        """Lexicographic order. By Fine and Wilf, sequences that agree this far agree for ever."""
        length = max(len(self.prefix), len(other.prefix)) + len(self.period) + len(other.period)
        return self.first(length) < other.first(length)


def iterate(start: Item, step: Callable[[Item], Item], value: Callable[[Item], int]) -> Lasso:
    """The values of start, step(start), and so on, where only finitely many items can occur."""
    place: dict[Item, int] = {}
    while start not in place:
        place[start] = len(place)
        start = step(start)
    values = [value(item) for item in place]
    return Lasso(values[: place[start]], values[place[start] :])
