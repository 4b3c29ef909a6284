"""Searches that the checks call. The proof knows only that they write nothing."""

from colex_order.runtime.arrays import Ints
from colex_verify.certification.sparse.records import NONE, Lists


def scan(lists: Lists, owner: int, item: int) -> int:
    for slot in range(lists.starts[owner], lists.starts[owner + 1]):
        if lists.items[slot] == item:
            return slot
    return NONE


def seek(lists: Lists, owner: int, item: int) -> int:
    """In an increasing list, the first slot that holds this item or a larger one; or else its end."""
    first, end = lists.starts[owner], lists.starts[owner + 1]
    while first < end:
        middle = (first + end) // 2
        first, end = (middle + 1, end) if lists.items[middle] < item else (first, middle)
    return first


def seek_key(lists: Lists, keys: Ints, owner: int, key: int) -> int:
    """In a list whose items' keys never fall, the first slot with this key or a larger one; or else its end."""
    first, end = lists.starts[owner], lists.starts[owner + 1]
    while first < end:
        middle = (first + end) // 2
        first, end = (middle + 1, end) if keys[lists.items[middle]] < key else (first, middle)
    return first
