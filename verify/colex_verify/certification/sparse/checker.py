"""Finds the evidence for each check, and runs the check. They stand in the order in which they must run."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.runtime.execution import as_array, as_ints, runnable, worth_compiling
from colex_verify.certification.sparse import checks
from colex_verify.certification.sparse.evidence import meetings, quotient, splits, strings
from colex_verify.certification.sparse.records import NONE, Children, Claim, Lists, Pairs, Partition
from colex_verify.support.deadline import NoVerdict

Numbers = NDArray[np.int32]
Answers = NDArray[np.bool_]

# The budget: a fixed part, and a part that grows with the automaton.
MOST_PAIRS, PAIRS_A_CLASS = 4_000_000, 2
MOST_STEPS, STEPS_AN_EDGE = 2_000_000_000, 100
_STEPS_A_UNIT_OF_WORK = 5
_FIRST_TRY = 100_000

_FLAWS = {
    checks.UNSTABLE: "the class of {} is not forward-stable",
    checks.STRAY_PARENT: "a parent of {} is none of its predecessors",
    checks.BEATEN_PARENT: "a predecessor of {} has a more extreme rank than its parent",
    checks.SHARED_RANK: "a rank of {} is also that of another string",
    checks.DISORDERED_RANK: "a rank of {} is out of order, or follows a gap",
    checks.REPEATED_RANK: "a rank of {} stands for the same string as the rank before",
    checks.EARLY_CLASS: "{} is numbered before a class that its strings put below it",
}

# `colex prove` sets this, to try its statements on what each check was really given.
GIVEN: ContextVar[dict[str, tuple[object, ...]]] = ContextVar("given")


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
    partition = Partition(as_ints(labels), Lists(as_ints(starts), as_ints(sources)), *map(as_ints, (class_of, members)))
    large = worth_compiling((len(labels) + len(sources)) // _STEPS_A_UNIT_OF_WORK)
    runnable(quotient.fill_quotient, large)(partition, classes.predecessors)
    classes = classes._replace(sources=classes.sources[: classes.starts[-1]])
    flaw, state = _run(checks.partition_flaw, large, partition, as_ints(classes.labels), classes.predecessors)
    if flaw:
        raise Flaw(_FLAWS[flaw], state)
    for checked in classes:
        checked.setflags(write=False)
    return classes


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
    low, high, large = as_array(claim.inf_rank), as_array(claim.sup_rank), _is_large(classes)
    spelt = runnable(strings.spelt, large)(claim, int(max(low.max(), high.max())) + 1)
    flaw, at = _run(checks.table_flaw, large, claim, classes.predecessors, spelt)
    if flaw in (checks.DISORDERED_RANK, checks.REPEATED_RANK):
        at = int(np.minimum(abs(low - at), abs(high - at)).argmin())
    if flaw:
        raise Flaw(_FLAWS[flaw], int(classes.members[at]))


def check_coarsest(classes: Classes, claim: Claim) -> None:
    """For tables that have passed `check_tables`. Only classes with the same two strings could be one."""
    intervals = as_array(claim.inf_rank).astype(np.int64) << 32 | as_array(claim.sup_rank)
    blocks, history = splits.refinement(intervals, classes.starts, classes.sources)
    if (sizes := np.bincount(blocks)).max() > 1:
        raise Flaw("the class of {} should hold more states", int(classes.members[sizes[blocks].argmax()]))
    _run(checks.split_flaw, _is_large(classes), claim, classes.predecessors, splits.recorded(blocks, history))


def meeting_pairs(classes: Classes, claim: Claim) -> Meetings:
    """For tables that have passed `check_tables`."""
    size, most_steps = len(classes.labels), MOST_STEPS + STEPS_AN_EDGE * len(classes.sources)
    children = _children(classes, claim)
    lows, highs, depths = _listed(classes, claim, children, most_steps)
    entering, leaving = np.diff(classes.starts), np.bincount(classes.sources, minlength=size)
    steps = sum(float(degrees[lows].astype(np.float64) @ degrees[highs]) for degrees in (entering, leaving))
    if steps + depths.sum(dtype=np.int64) > most_steps:
        raise OverBudget(f"checking the {len(lows):,} meeting pairs takes over {most_steps:,} steps")
    order = np.argsort(lows.astype(np.int64) * size + highs)
    lows, highs, dropped, causes = lows[order], highs[order], np.zeros_like(lows), np.zeros((2, len(lows)), np.int32)
    starts = np.append(0, np.bincount(lows, minlength=size).cumsum()).astype(np.int32)
    pairs = Pairs(as_ints(lows), Lists(as_ints(starts), as_ints(highs)), as_ints(dropped), *map(as_ints, causes))
    targets = as_ints(np.repeat(np.arange(size, dtype=np.int32), entering))
    large = _is_large(classes) or worth_compiling(int(steps) // _STEPS_A_UNIT_OF_WORK)
    runnable(meetings.drop_refuted, large)(claim, classes.predecessors, targets, pairs)
    _run(checks.meeting_flaw, large, claim, classes.predecessors, children, pairs)
    return Meetings(lows, highs, dropped == 0)


def _children(classes: Classes, claim: Claim) -> Children:
    holders, size = runnable(meetings.holders, _is_large(classes)), len(classes.labels)
    label_starts = classes.labels.searchsorted(np.arange(classes.labels.max() + 2, dtype=np.int32)).astype(np.int32)
    found = (holders(parents, size) for parents in (claim.sup_parent, claim.inf_parent))
    by_sup, by_inf = (Lists(*(as_ints(as_array(values)) for values in lists)) for lists in found)
    return Children(by_sup, by_inf, as_ints(label_starts))


def _listed(classes: Classes, claim: Claim, children: Children, most_steps: int) -> list[Numbers]:
    most_pairs, size = MOST_PAIRS + PAIRS_A_CLASS * len(classes.labels), len(classes.labels)
    # A small automaton may have many pairs, which shows only in listing them.
    for pairs, steps, work in ((_FIRST_TRY, _FIRST_TRY, size), (most_pairs, most_steps, most_steps)):
        lows, highs, depths = (np.empty(min(pairs, most_pairs), np.int32) for _ in range(3))
        run = runnable(meetings.list_meetings, worth_compiling(work))
        if (count := run(claim, children, as_ints(lows), as_ints(highs), as_ints(depths), steps)) != NONE:
            return [lows[:count], highs[:count], depths[:count]]
    raise OverBudget(f"there are over {most_pairs:,} meeting pairs, or listing them takes over {most_steps:,} steps")


def _is_large(classes: Classes) -> bool:
    return worth_compiling(len(classes.labels) + len(classes.sources))


def _run(check: Callable[..., tuple[int, int]], compile_it: bool, *arguments: object) -> tuple[int, int]:
    """A flaw of the claim and its place, or PASSED. Any other flaw is the checker's own, and leaves no verdict."""
    flaw, at = runnable(check, compile_it)(*arguments)
    if flaw and flaw not in _FLAWS:
        raise NoVerdict(f"the checker's own evidence fails {check.__name__}, at {at}")
    GIVEN.get({})[check.__name__] = arguments
    return flaw, at


def wrong_meeting(found: Meetings, query: Callable[[Numbers, Numbers], Answers]) -> tuple[int, int] | None:
    """The last check: a meeting pair of classes that the shipped query answers wrongly."""
    wrong = np.flatnonzero(query(found.lows, found.highs) != found.holds)
    return (int(found.lows[wrong[0]]), int(found.highs[wrong[0]])) if len(wrong) else None
