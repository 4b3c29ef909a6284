"""What a task consists of, and what the tasks share."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Generic, Protocol, TypeVar

from colex_order import NFA, Encoding
from colex_order import definitions as plain
from colex_order.automata.names import StateNames
from colex_order.automata.raw import RawAutomaton
from colex_order.formats.native import integers
from colex_verify.conformance.answers.evidence import Finding
from colex_verify.conformance.answers.layouts import Layout
from colex_verify.conformance.answers.listings import Listing
from colex_verify.support import shipped
from colex_verify.support.deadline import Deadline
from colex_verify.support.questions import Question

Graph = TypeVar("Graph")


class Malformed(Exception):
    """The answer does not have the task's shape."""


class Source(Protocol):
    """A user's automaton, in whichever form a task needs."""

    def raw(self) -> RawAutomaton: ...

    def automaton(self) -> NFA: ...

    def encoding(self) -> Encoding: ...


@dataclass(frozen=True)
class AtScale(Generic[Graph]):
    """The task for `colex answer` and `colex judge`."""

    layout: Layout
    solve: Callable[[Source, Deadline], tuple[StateNames, Any]]
    """The protocol's answer, with arrays for its lists of numbers."""
    load: Callable[[Source], Graph]
    """What `refute` looks at. It has `names` and `letters`."""
    refute: Callable[[Graph, Listing, Deadline], Finding | None]
    """For a listing with each state once, or none. It rests on checked facts alone, or raises `NoVerdict`."""
    certifies: str


@dataclass(frozen=True)
class Task:
    summary: str
    reference: Callable[[Question], object]
    """The shipped code's answer."""
    judge: Callable[[Question, object], str | None]
    """Why an answer is wrong, by the plain definitions, or None. Where several are valid, each of them passes."""
    comparison: str = "property"
    """How the vectors tell their reader to judge."""
    at_scale: AtScale[Any] | None = None
    from_text: Callable[[str], object] | None = None
    """Reads plain text, for a task that has such a form but no `at_scale`. It comes first."""


def normal_form(source: Source) -> NFA:
    return source.automaton()


# The tasks are asked about one automaton in turn, and about many answers.
true_order = lru_cache(4)(plain.cfs_order)
true_blocks = lru_cache(4)(plain.coarsest_forward_stable_partition)
encoded = lru_cache(4)(shipped.encoded)


def loaded(nfa: plain.NFA) -> NFA:
    return NFA.from_predecessors(nfa.labels, nfa.predecessors)


def entries(value: object, size: int, what: str) -> list[object]:
    if not isinstance(value, list) or len(value) != size:
        raise Malformed(f"{what} must be a list of {size} entries")
    return value


def naturals(value: object, size: int, what: str, bound: float = math.inf) -> list[int]:
    numbers = integers(entries(value, size, what))
    if numbers is None or not all(0 <= number < bound for number in numbers):
        raise Malformed(f"{what} must hold integers from 0" + (f" to {bound - 1}" if bound < math.inf else " up"))
    return numbers


def permutation(value: object, size: int, what: str) -> list[int]:
    if len(set(states := naturals(value, size, what, size))) < size:
        raise Malformed(f"{what} must list each state once")
    return states


def elided(items: list[str], separator: str = ", ") -> str:
    return separator.join(items if len(items) <= 12 else [*items[:6], "…", *items[-6:]])
