"""What a proof returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

Verdict = Literal["proved", "refuted", "inconclusive"]


@dataclass(frozen=True)
class Theorem:
    name: str
    statement: str
    rests_on: tuple[str, ...]


@dataclass(frozen=True)
class Assumption:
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
    """True only if the verdict is `proved`."""

    verdict: Verdict
    theorems: list[Theorem] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    reason: str | None = None
    counterexample: Counterexample | None = None
    audited: list[Assumption] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.verdict == "proved"
