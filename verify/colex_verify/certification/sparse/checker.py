"""The checks of the method, in the order in which they run. Each may rely on those before it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.runtime.execution import as_array, as_ints, runnable, worth_compiling
from colex_verify.certification.sparse import coarsest, meetings, partition, tables
from colex_verify.certification.sparse.conditions import NONE, Claim, Lists

Numbers = NDArray[np.int32]
Answers = NDArray[np.bool_]

# The budget: a fixed part, and a part that grows with the automaton.
MOST_PAIRS, PAIRS_A_CLASS = 4_000_000, 2
MOST_STEPS, STEPS_AN_EDGE = 2_000_000_000, 100
_STEPS_A_UNIT_OF_WORK = 5
_FIRST_TRY = 100_000

# What each check of `find_flaws` has found, and whether its place is a rank.
_FLAWS = (
    ("a parent of {} is none of its predecessors", False),
    ("a predecessor of {} has a more extreme rank than its parent", False),
    ("a rank of {} is also that of another string", False),
    ("a rank of {} is out of order, or follows a gap", True),
    ("a rank of {} stands for the same string as the rank before", True),
    ("{} is numbered after a class that its strings put it below", False),
)


@dataclass
class Flaw(Exception):
    """A table is wrong. `what` has a place for the name of `state`."""

    what: str
    state: int


class OverBudget(Exception):
    """Nothing is known to be wrong, but the meeting pairs are too many or too costly."""


class Classes(NamedTuple):
    """The quotient by a forward-stable partition."""

    labels: Numbers
    starts: Numbers
    sources: Numbers
    members: Numbers  # each class's first state

    @property
    def predecessors(self) -> Lists:
        return Lists(as_ints(self.starts), as_ints(self.sources))


class Meetings(NamedTuple):
    """The meeting pairs, sorted, and whether each holds."""

    lows: Numbers
    highs: Numbers
    holds: Answers


def checked_quotient(labels: Numbers, starts: Numbers, sources: Numbers, class_of: Numbers, size: int) -> Classes:
    """The automaton's quotient by `class_of`, which must be a forward-stable partition into `size` classes."""
    check_range("class_of", class_of, len(labels), size, range(len(labels)))
    members = np.full(size, len(labels), np.int32)
    np.minimum.at(members, class_of, np.arange(len(labels), dtype=np.int32))
    check_inhabited(members, len(labels))
    classes = Classes(labels[members], np.empty(size + 1, np.int32), np.empty(len(sources), np.int32), members)
    fill = runnable(partition.fill_quotient, worth_compiling((len(labels) + len(sources)) // _STEPS_A_UNIT_OF_WORK))
    predecessors = Lists(as_ints(starts), as_ints(sources))
    state = fill(as_ints(labels), predecessors, as_ints(class_of), as_ints(members), classes.predecessors)
    if state != NONE:
        raise Flaw("the class of {} is not forward-stable", state)
    return classes._replace(sources=classes.sources[: classes.starts[-1]])


def check_inhabited(members: Numbers, states: int) -> None:
    if members.max() == states:
        raise Flaw(f"class {members.argmax()} has no state", 0)


def check_range(name: str, values: Numbers, length: int, bound: int, states: Sequence[int] | Numbers) -> None:
    """Compiled code checks no index."""
    if len(values) != length:
        raise Flaw(f"{name} has {len(values):,} entries, not {length:,}", 0)
    if values.min() < 0 or values.max() >= bound:
        raise Flaw(f"{name} of {{}} is out of range", int(states[int(((values < 0) | (values >= bound)).argmax())]))


def check_ranges(classes: Classes, claim: Claim) -> None:
    size = len(classes.labels)
    for name, bound in (("inf_rank", 2 * size), ("sup_rank", 2 * size), ("inf_parent", size), ("sup_parent", size)):
        check_range(name, as_array(getattr(claim, name)), size, bound, classes.members)


def check_tables(classes: Classes, claim: Claim) -> None:
    """For tables that have passed `check_ranges`."""
    low, high, places = as_array(claim.inf_rank), as_array(claim.sup_rank), np.zeros(len(_FLAWS), np.int32)
    find = runnable(tables.find_flaws, worth_compiling(_size(classes)))
    find(claim, classes.predecessors, int(max(low.max(), high.max())) + 1, as_ints(places))
    for (what, is_rank), place in zip(_FLAWS, places.tolist(), strict=True):
        if place != NONE:
            index = np.minimum(abs(low - place), abs(high - place)).argmin() if is_rank else place
            raise Flaw(what, int(classes.members[index]))


def check_coarsest(classes: Classes, claim: Claim) -> None:
    """For tables that have passed `check_tables`. Only classes with the same two strings could be one."""
    intervals = as_array(claim.inf_rank).astype(np.int64) << 32 | as_array(claim.sup_rank)
    blocks = coarsest.refined(intervals, classes.starts, classes.sources)
    if (sizes := np.bincount(blocks)).max() > 1:
        raise Flaw("the class of {} should hold more states", int(classes.members[sizes[blocks].argmax()]))


def meeting_pairs(classes: Classes, claim: Claim) -> Meetings:
    """For tables that have passed `check_tables`."""
    size, most_steps = len(classes.labels), MOST_STEPS + STEPS_AN_EDGE * len(classes.sources)
    lows, highs, depths = _listed(classes, claim, most_steps)
    entering, leaving = np.diff(classes.starts), np.bincount(classes.sources, minlength=size)
    steps = sum(float(degrees[lows].astype(np.float64) @ degrees[highs]) for degrees in (entering, leaving))
    if steps + depths.sum(dtype=np.int64) > most_steps:
        raise OverBudget(f"checking the {len(lows):,} meeting pairs takes over {most_steps:,} steps")
    order = np.argsort(lows.astype(np.int64) * size + highs)
    lows, highs, holds = lows[order], highs[order], np.ones(len(lows), np.int32)
    starts = np.append(0, np.bincount(lows, minlength=size).cumsum()).astype(np.int32)
    targets = as_ints(np.repeat(np.arange(size, dtype=np.int32), entering))
    drop = runnable(meetings.drop_refuted, worth_compiling((_size(classes) + int(steps)) // _STEPS_A_UNIT_OF_WORK))
    drop(claim, classes.predecessors, targets, as_ints(lows), Lists(as_ints(starts), as_ints(highs)), as_ints(holds))
    return Meetings(lows, highs, holds == 1)


def _listed(classes: Classes, claim: Claim, most_steps: int) -> list[Numbers]:
    most_pairs, size = MOST_PAIRS + PAIRS_A_CLASS * len(classes.labels), len(classes.labels)
    # A small automaton may have many pairs, which shows only in listing them.
    for pairs, steps, work in ((_FIRST_TRY, _FIRST_TRY, size), (most_pairs, most_steps, most_steps)):
        lows, highs, depths = (np.empty(min(pairs, most_pairs), np.int32) for _ in range(3))
        run = runnable(meetings.list_meetings, worth_compiling(work))
        if (count := run(claim, as_ints(lows), as_ints(highs), as_ints(depths), steps)) != NONE:
            return [lows[:count], highs[:count], depths[:count]]
    raise OverBudget(f"there are over {most_pairs:,} meeting pairs, or listing them takes over {most_steps:,} steps")


def _size(classes: Classes) -> int:
    return len(classes.labels) + len(classes.sources)


def wrong_meeting(found: Meetings, query: Callable[[Numbers, Numbers], Answers]) -> tuple[int, int] | None:
    """The last check: a meeting pair of classes that the shipped query answers wrongly."""
    wrong = np.flatnonzero(query(found.lows, found.highs) != found.holds)
    return (int(found.lows[wrong[0]]), int(found.highs[wrong[0]])) if len(wrong) else None
