"""What must be true of one class, edge, rank or pair. No function here has a loop."""

from typing import NamedTuple

from colex_order.runtime.arrays import Ints

NONE = -1


class Lists(NamedTuple):
    """List `i` is `items[starts[i]:starts[i + 1]]`."""

    starts: Ints
    items: Ints


class Claim(NamedTuple):
    """The labels of the classes, and the tables that are claimed for them."""

    labels: Ints
    inf_rank: Ints
    sup_rank: Ints
    inf_parent: Ints
    sup_parent: Ints


class Strings(NamedTuple):
    """By rank: its string's first letter, the rank of the rest, and evidence that it is not the string before."""

    letter: Ints
    rest: Ints
    height: Ints


def parents_are_extreme(claim: Claim, v: int, source: int) -> bool:
    """This predecessor of v beats neither of v's parents."""
    return (
        claim.inf_rank[claim.inf_parent[v]] <= claim.inf_rank[source]
        and claim.sup_rank[source] <= claim.sup_rank[claim.sup_parent[v]]
    )


def rank_spells(strings: Strings, rank: int, label: int, parent_rank: int) -> bool:
    """A rank stands for one string: a class's label, then its parent's string."""
    return strings.letter[rank] == label and strings.rest[rank] == parent_rank


def rank_increases(strings: Strings, rank: int) -> bool:
    """The rank before this one is in use, and has a smaller letter or else a smaller rest."""
    if strings.letter[rank - 1] == strings.letter[rank]:
        return strings.rest[rank - 1] < strings.rest[rank]
    return NONE < strings.letter[rank - 1] < strings.letter[rank]


def stays_adjacent(strings: Strings, rank: int) -> bool:
    """This rank and the one before have one letter, and their rests are neighbours again."""
    return strings.letter[rank - 1] == strings.letter[rank] and strings.rest[rank - 1] + 1 == strings.rest[rank]


def neighbours_part(strings: Strings, rank: int) -> bool:
    """Two neighbouring ranks do not stay adjacent for ever.

    That makes all the strings distinct: while two agree, the gap between their ranks never shrinks, and it is bounded.
    """
    return not stays_adjacent(strings, rank) or 0 <= strings.height[strings.rest[rank]] < strings.height[rank]


def overlaps(claim: Claim, u: int, v: int) -> bool:
    """The ranks alone do not show that u is at most v."""
    return u != v and claim.sup_rank[u] > claim.inf_rank[v]
