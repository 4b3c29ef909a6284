"""Circular lists over numbered items. An item is in one list at a time, which may hold just itself."""

from typing import NamedTuple

from colex_order.runtime.arrays import Ints, scratch


class Rings(NamedTuple):
    after: Ints
    before: Ints


def lone_items(count: int) -> Rings:
    rings = Rings(scratch(count), scratch(count))
    for item in range(count):
        rings.after[item] = rings.before[item] = item
    return rings


def move_after(rings: Rings, item: int, head: int) -> None:
    """Take the item out of its list, and put it after `head`. With itself as the head, it is left alone."""
    after, before = rings.after, rings.before
    after[before[item]], before[after[item]] = after[item], before[item]
    following = item if head == item else after[head]
    after[head], before[item], after[item], before[following] = item, head, following, item
