"""Relations, partial orders and width."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence, Set
from itertools import combinations, pairwise, product
from typing import TypeVar

Pair = tuple[int, int]
Relation = Set[Pair]
Item = TypeVar("Item", bound=Hashable)


def closure(seeds: Iterable[Item], neighbours: Callable[[Item], Iterable[Item]]) -> set[Item]:
    """The smallest set that holds the seeds and, with each item, its neighbours."""
    found = set(seeds)
    waiting = list(found)
    while waiting:
        for item in neighbours(waiting.pop()):
            if item not in found:
                found.add(item)
                waiting.append(item)
    return found


def is_partial_order(elements: Collection[int], order: Relation) -> bool:
    """Partial order: reflexive, antisymmetric and transitive."""
    reflexive = all((u, u) in order for u in elements)
    antisymmetric = all(u == v or (v, u) not in order for u, v in order)
    return reflexive and antisymmetric and all((u, w) in order for u, v in order for w in elements if (v, w) in order)


def partial_orders(size: int) -> Iterator[Relation]:
    """Every partial order on `range(size)`, among 3 ** (size choose 2) candidates."""
    diagonal = [(u, u) for u in range(size)]
    for choice in product(*([(u, v), (v, u), (u, u)] for u, v in combinations(range(size), 2))):
        if is_partial_order(range(size), order := frozenset([*diagonal, *choice])):
            yield order


def is_chain(order: Relation, elements: Sequence[int]) -> bool:
    """Chain: each element is at most the next."""
    return all(pair in order for pair in pairwise(elements))


def is_antichain(order: Relation, elements: Collection[int]) -> bool:
    """Antichain: no two elements are comparable."""
    return not any((u, v) in order or (v, u) in order for u, v in combinations(elements, 2))


def width(elements: Collection[int], order: Relation) -> int:
    """Width: the size of a largest antichain. It takes exponential time."""
    sizes = range(len(elements), -1, -1)
    return next(size for size in sizes if any(is_antichain(order, chosen) for chosen in combinations(elements, size)))
