"""Remembers how many more steps a set of rivals stays in conflict with the walk from a state.

A record is (state, number of rivals, depth when met, remaining steps, the rivals). Records are compared in full,
never by hash alone. The pool has a fixed size; when it is full, steps go unrecorded.
"""

from typing import NamedTuple

from colex_order.construction.pair_cache import scramble
from colex_order.runtime.arrays import Ints, scratch, zeros

UNKNOWN = -1
OPEN = -2  # recorded by the search that is still running
_STATE, _COUNT, _DEPTH, _REMAINING, _RIVALS = range(5)


class RivalMemo(NamedTuple):
    slots: Ints  # by hash: where the record starts, or 0
    pool: Ints  # entry 0 says how much is used


def new_rival_memo(size: int, edges: int) -> RivalMemo:
    pool = scratch(min(6 * (size + edges), 2**31 - 1))
    pool[0] = 1
    return RivalMemo(zeros(size + 1), pool)


def begin_search(memo: RivalMemo) -> int:
    """Make room if it is short, and give the place of the search's first record."""
    if 2 * memo.pool[0] > len(memo.pool):
        memo.pool[0] = 1
        for slot in range(len(memo.slots)):
            memo.slots[slot] = 0
    return memo.pool[0]


def end_search(memo: RivalMemo, first_record: int, last_depth: int, most: int) -> None:
    """Close the search's records, given the last depth that has a rival, or UNKNOWN if it was cut short."""
    record = first_record
    while record < memo.pool[0]:
        depth = memo.pool[record + _DEPTH]
        memo.pool[record + _REMAINING] = UNKNOWN if last_depth == UNKNOWN else min(last_depth - depth, most)
        record += _RIVALS + memo.pool[record + _COUNT]


def recall_or_record(memo: RivalMemo, state: int, rivals: Ints, count: int, marked: Ints, depth: int) -> int:
    """The remaining steps, or OPEN; or UNKNOWN, after making an open record. `marked` is all 0, and is left so."""
    code = scramble(state)
    for index in range(count):
        code ^= scramble(scramble(rivals[index]))
    slot = code % len(memo.slots)
    record = memo.slots[slot]
    if (
        record > 0
        and memo.pool[record + _REMAINING] != UNKNOWN
        and _matches(memo, record, state, rivals, count, marked)
    ):
        return memo.pool[record + _REMAINING]
    record = memo.pool[0]
    if record + _RIVALS + count <= len(memo.pool):
        memo.slots[slot] = record
        memo.pool[record + _STATE] = state
        memo.pool[record + _COUNT] = count
        memo.pool[record + _DEPTH] = depth
        memo.pool[record + _REMAINING] = OPEN
        for index in range(count):
            memo.pool[record + _RIVALS + index] = rivals[index]
        memo.pool[0] = record + _RIVALS + count
    return UNKNOWN


def _matches(memo: RivalMemo, record: int, state: int, rivals: Ints, count: int, marked: Ints) -> bool:
    if memo.pool[record + _STATE] != state or memo.pool[record + _COUNT] != count:
        return False
    for index in range(count):
        marked[rivals[index]] = 1
    shared = 0
    for index in range(count):
        shared += marked[memo.pool[record + _RIVALS + index]]
    for index in range(count):
        marked[rivals[index]] = 0
    return shared == count
