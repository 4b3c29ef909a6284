"""What certification returns."""

from dataclasses import dataclass
from typing import Literal

Verdict = Literal["certified", "refuted", "sampled", "inconclusive"]


@dataclass(frozen=True)
class Refutation:
    """A pair of states on which the claim is wrong, or one state twice if only a table is known to be."""

    pair: tuple[str, str]
    broken: str
    """`axiom 1`, `axiom 2`, `antisymmetry`, `transitivity`, `maximality`, `quotient` or `table`."""
    reason: str
    witness: tuple[tuple[str, str], ...] = ()
    """For a pair too many, the pairs along two walks back to inverted labels. For a missing pair, those it needs;
    if they are very many, only those that overlap."""


@dataclass(frozen=True)
class Certificate:
    """What `certify` found, by which `method`, on a quotient of so many `classes`. True only if it is `certified`."""

    verdict: Verdict
    method: str
    classes: int
    pairs: int = 0
    """How many ordered pairs of classes were checked."""
    strict_pairs: int | None = None
    """Once certified, how many pairs of distinct classes are ordered."""
    cases: dict[str, int] | None = None
    """How many of a sample's pairs each case of the query decided."""
    skipped: int = 0
    """Sampled pairs whose check was too long. They are not counted in `pairs`."""
    refutation: Refutation | None = None
    """Once refuted, the witness. It has been replayed against the automaton."""
    reason: str | None = None
    """Why there is no verdict, or why another method took over from `sparse`."""
    meeting_pairs: int | None = None
    """How many pairs the method `sparse` had to look at one by one."""
    maximum: bool = True
    """False if the question was only whether the claim is a co-lex order."""

    def __bool__(self) -> bool:
        return self.verdict == "certified"
