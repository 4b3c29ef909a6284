"""The query as the conflict search needs it: pairs whose walks run into one another share their work.

The cache has O(n) slots and forgets on collision. Forgetting costs time and never changes an answer.
"""

from typing import NamedTuple

from colex_order.construction.tables import Tables
from colex_order.runtime.arrays import Ints, scratch, zeros

_REFUTED = -1


class PairCache(NamedTuple):
    left: Ints
    right: Ints
    distance: Ints  # the steps until the pair's walks meet, or _REFUTED
    left_trail: Ints
    right_trail: Ints
    provisional: Ints  # one flag: some answer rested on phi and gamma being no larger


def new_pair_cache(size: int) -> PairCache:
    slots = size + 1
    return PairCache(zeros(slots), zeros(slots), scratch(slots), scratch(2 * size), scratch(2 * size), zeros(1))


def scramble(value: int) -> int:
    """A hash of 31 bits. Its products fit 64 bits, so interpreted and compiled code agree."""
    value = (value * 1540483477 + 374761393) & 0x7FFFFFFF
    return ((value ^ (value >> 15)) * 1274126177) & 0x7FFFFFFF


def is_below(tables: Tables, cache: PairCache, u: int, v: int) -> bool:
    """Whether `u` is below the distinct state `v`, by phi and gamma as they stand."""
    if v < u:
        return False
    if tables.sup_rank[u] <= tables.inf_rank[v]:
        return True
    steps = distance = 0
    while u < v:
        slot = _slot(cache, u, v)
        if cache.left[slot] == u and cache.right[slot] == v:
            distance = cache.distance[slot]
            break
        cache.left_trail[steps] = u
        cache.right_trail[steps] = v
        steps += 1
        u = tables.sup_parent[u]
        v = tables.inf_parent[v]
    if _answer_trail(tables, cache, steps, _REFUTED if v < u else distance) == _REFUTED:
        return False
    cache.provisional[0] = 1
    return True


def _slot(cache: PairCache, u: int, v: int) -> int:
    return scramble(scramble(u) ^ v) % len(cache.left)


def _answer_trail(tables: Tables, cache: PairCache, steps: int, distance: int) -> int:
    for step in range(steps - 1, -1, -1):
        u, v = cache.left_trail[step], cache.right_trail[step]
        if distance != _REFUTED:
            distance += 1
            if max(tables.gamma[u], tables.phi[v]) > distance:
                distance = _REFUTED
        slot = _slot(cache, u, v)
        cache.left[slot] = u
        cache.right[slot] = v
        cache.distance[slot] = distance
    return distance
