"""What a proof returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

Verdict = Literal["proved", "refuted", "inconclusive"]


@dataclass(frozen=True)
class Theorem:
    """A proved statement, in words. `rests_on` names each `Assumption` that it uses, however indirectly."""

    name: str
    statement: str
    rests_on: tuple[str, ...]


@dataclass(frozen=True)
class Assumption:
    """A statement that the proof takes as given. `checked_by` says how it is tried instead."""

    name: str
    kind: str
    """`definition`; `hypothesis`, about the automaton and the tables given; `check`, that the checker has passed; or
    `audited`, a fact about the construction that no theorem uses."""
    statement: str
    checked_by: str


@dataclass(frozen=True)
class Counterexample:
    """An automaton numbered along an extension, its walks, and a pair that is answered wrongly."""

    labels: Sequence[int]
    predecessors: Sequence[Sequence[int]]
    inf_parent: Sequence[int]
    sup_parent: Sequence[int]
    pair: tuple[int, int]


@dataclass(frozen=True)
class ProofResult:
    """What a proof gave. It is true only if the verdict is `proved`.

    Otherwise `reason` says why not, and `refuted` comes with a `counterexample`.
    """

    verdict: Verdict
    theorems: list[Theorem] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    reason: str | None = None
    counterexample: Counterexample | None = None
    audited: list[Assumption] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.verdict == "proved"
