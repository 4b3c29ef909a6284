"""Gets the evidence for each check, checks its range, and runs the check. They stand in the order of running.

A step returns only if its check has passed. It cannot tell whether the claim or the evidence was at fault.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.errors import InputError
from colex_order.runtime.arrays import Ints
from colex_order.runtime.execution import as_array, as_ints
from colex_verify.certification.sparse import checks, ranges
from colex_verify.certification.sparse.evidence import meetings, quotient, splits, strings
from colex_verify.certification.sparse.evidence.budget import OverBudget
from colex_verify.certification.sparse.records import Claim, Lists, Pairs, Partition
from colex_verify.certification.sparse.running import bounded, size_of
from colex_verify.support.deadline import NoVerdict

Numbers = NDArray[np.int32]
Answers = NDArray[np.bool_]

# `colex prove` sets this, to try its statements on what each check was really given.
GIVEN: ContextVar[dict[str, tuple[object, ...]]] = ContextVar("given")


class CheckFailed(NoVerdict):
    """It leaves no verdict, unless a witness against the claim is then found and replayed."""


class Classes(NamedTuple):
    """The quotient by a forward-stable partition."""

    labels: Numbers
    starts: Numbers
    sources: Numbers
    members: Numbers  # a state of each class

    @property
    def predecessors(self) -> Lists:
        return Lists(as_ints(self.starts), as_ints(self.sources))


@contextmanager
def checking(what: str) -> Iterator[None]:
    """Whatever goes wrong in a step fails it: in finding evidence, in a range, or in the check."""
    try:
        yield
    except (InputError, MemoryError, OverBudget):
        raise
    except Exception as error:
        raise CheckFailed(f"the check of {what} fails ({str(error) or type(error).__name__})") from error


def _require(check: Callable[..., tuple[int, int]], work: int, *arguments: object) -> None:
    code, at = bounded(check, work)(*arguments)
    if code != checks.PASSED:
        raise ValueError(f"{check.__name__}, at {at}")
    GIVEN.get({})[check.__name__] = arguments


@checking("the partition")
def checked_quotient(labels: Numbers, starts: Numbers, sources: Numbers, class_of: Numbers, size: int) -> Classes:
    """The automaton's quotient by `class_of`, which must be a forward-stable partition into `size` classes."""
    arcs, classes = Lists(as_ints(starts), as_ints(sources)), ranges.within(as_ints(class_of), len(labels), size)
    partition = ranges.of_partition(
        Partition(as_ints(labels), arcs, classes, quotient.first_states(classes, size)), size
    )
    letters, edges = quotient.find(partition)
    letters, edges = ranges.of_labels(letters, size), ranges.of_lists(edges, size)
    _require(checks.partition_flaw, size_of(arcs), partition, letters, edges)
    return Classes(*map(as_array, (letters, edges.starts, edges.items, partition.members)))


@checking("the ranks and parents")
def checked_tables(classes: Classes, tables: tuple[Ints, ...]) -> Claim:
    """The tables, in the order of `Claim`. Their ranks and parents must be right, and the rest in range."""
    claim, edges = ranges.of_claim(Claim(as_ints(classes.labels), *tables)), classes.predecessors
    _require(checks.table_flaw, size_of(edges), claim, edges, ranges.of_strings(strings.find(claim, edges), claim))
    return claim


@checking("the coarsest partition")
def check_coarsest(classes: Classes, claim: Claim) -> None:
    """For a claim from `checked_tables`."""
    size, edges = len(classes.labels), classes.predecessors
    _require(checks.split_flaw, size_of(edges), claim, edges, ranges.of_splits(splits.find(claim, edges), size))


@checking("the meeting pairs")
def checked_pairs(classes: Classes, claim: Claim) -> Pairs:
    """For a claim from `checked_tables`. It raises `OverBudget`."""
    size, edges = len(classes.labels), classes.predecessors
    found = meetings.find(claim, edges)
    children, ranked = ranges.of_sides(found.children, size), ranges.of_sides(found.ranked, size)
    pairs = ranges.of_pairs(found.pairs, size, len(edges.items))
    _require(checks.meeting_flaw, found.work, claim, edges, children, ranked, pairs)
    return pairs


@checking("the query")
def check_query(claim: Claim, pairs: Pairs) -> None:
    """For pairs from `checked_pairs`."""
    _require(checks.query_flaw, len(pairs.lows), claim, pairs)
