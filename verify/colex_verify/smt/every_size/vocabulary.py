"""The symbols that the proof speaks of. `axioms` gives them their meaning."""

from dataclasses import dataclass
from typing import TypeVar

from colex_verify.smt.every_size.terms import BOOL, INT, STATE, Symbol, Term, equal, variables

Item = TypeVar("Item")

w, x, y, z, w1, x1, y1 = variables("w x y z w1 x1 y1", STATE)
a, b, c, d, h, i, j, k, r = variables("a b c d h i j k r", INT)

n = Symbol("n", INT)()  # the number of states
edge = Symbol("edge", BOOL)  # from, to
label = Symbol("label", INT)
place = Symbol("place", INT)  # a state's number, from 0 to n − 1
numbered = Symbol("numbered", STATE)  # the state at a place
le = Symbol("le", BOOL)  # the maximum co-lex order
refuted_within = Symbol("refuted_within", BOOL)  # k, x, y: a pair with inverted labels precedes (x, y) by ≤ k steps
refuted = Symbol("refuted", BOOL)

agree = Symbol("agree", BOOL)  # the two walks have equal labels at positions 1 to i
apart = Symbol("apart", BOOL)  # the supremum walk is before the infimum walk at positions 1 to i
overlap = Symbol("overlap", BOOL)()  # sup I_u > inf I_v
contested = Symbol("contested", BOOL)  # a conflict from an earlier position reaches position j
deepest = Symbol("deepest", INT)  # the larger of γ^(i + 1) and φ^(i + 1)

same = Symbol("same", BOOL)  # d, a, b: two nodes, each a state and a side, spell the same first d letters
repeats = Symbol("repeats", BOOL)  # d, r: node r spells the same first d letters as an earlier one
kinds = Symbol("kinds", INT)  # d, r: how many of the first r nodes do not repeat


@dataclass(frozen=True)
class Side:
    """The supremum walk to u, or the infimum walk to v. Each lemma about one is proved again for the other."""

    name: str

    @property
    def at(self) -> Symbol:
        """The walk: a function from positions to states."""
        return Symbol(f"{self.name}_walk", STATE)

    @property
    def parent(self) -> Symbol:
        """A function from states to states, which gives the walk."""
        return Symbol(f"{self.name}_parent", STATE)

    @property
    def along(self) -> Symbol:
        """i, x: some walk to the same state has this walk's first i labels, and is at x at position i."""
        return Symbol(f"{self.name}_along", BOOL)

    @property
    def rival(self) -> Symbol:
        """k, i, x: some walk leaves this one at position k, avoids it with equal labels, and is at x at position i."""
        return Symbol(f"{self.name}_rival", BOOL)

    @property
    def departed(self) -> Symbol:
        """i, x: x is a rival at position i, from some position."""
        return Symbol(f"{self.name}_departed", BOOL)

    @property
    def conflict(self) -> Symbol:
        """k, i: position i is in conflict with the part of the walk from position k."""
        return Symbol(f"{self.name}_conflict", BOOL)

    @property
    def depth(self) -> Symbol:
        """k: γ or φ of the part of the walk from position k."""
        return Symbol(f"{self.name}_depth", INT)

    @property
    def opposite(self) -> "Side":
        return INF if self == SUP else SUP

    def ordered(self, other: Item, own: Item) -> tuple[Item, Item]:
        """The two, the one that should be smaller first: a supremum walk is above the others."""
        return (other, own) if self == SUP else (own, other)

    def within(self, other: Term, own: Term) -> Term:
        low, high = self.ordered(other, own)
        return low <= high


SUP, INF = SIDES = Side("sup"), Side("inf")
u, v = SUP.at(1), INF.at(1)


def alike(first: Term, second: Term) -> Term:
    return equal(label(first), label(second))


def is_place(number: Term) -> Term:
    return (number >= 0) & (number < n)


def meet_at(position: Term) -> Term:
    """The premises of the main lemma."""
    return overlap & (position > 1) & apart(position - 1) & equal(SUP.at(position), INF.at(position))
