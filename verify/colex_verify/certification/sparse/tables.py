"""The ranks and parents are right, and the numbering follows the intervals. A check gives where it fails, or NONE."""

from colex_order.runtime.arrays import Ints, zeros
from colex_verify.certification.sparse.conditions import (
    NONE,
    Claim,
    Lists,
    Strings,
    neighbours_part,
    overlaps,
    parents_are_extreme,
    rank_increases,
    rank_spells,
    stays_adjacent,
)


def find_flaws(claim: Claim, predecessors: Lists, ranks: int, places: Ints) -> None:
    """`ranks` is one more than the largest rank."""
    strings = _spelt(claim, ranks)
    places[0] = stray_parent(claim, predecessors)
    places[1] = beaten_parent(claim, predecessors)
    places[2] = misspelt_class(claim, strings)
    places[3] = disordered_rank(strings)
    places[4] = repeated_rank(strings)
    places[5] = late_class(claim)


def stray_parent(claim: Claim, predecessors: Lists) -> int:
    for v in range(len(claim.labels)):
        has_inf_parent = has_sup_parent = False
        for edge in range(predecessors.starts[v], predecessors.starts[v + 1]):
            has_inf_parent |= predecessors.items[edge] == claim.inf_parent[v]
            has_sup_parent |= predecessors.items[edge] == claim.sup_parent[v]
        if not (has_inf_parent and has_sup_parent):
            return v
    return NONE


def beaten_parent(claim: Claim, predecessors: Lists) -> int:
    for v in range(len(claim.labels)):
        for edge in range(predecessors.starts[v], predecessors.starts[v + 1]):
            if not parents_are_extreme(claim, v, predecessors.items[edge]):
                return v
    return NONE


def misspelt_class(claim: Claim, strings: Strings) -> int:
    for v in range(len(claim.labels)):
        if not rank_spells(strings, claim.inf_rank[v], claim.labels[v], claim.inf_rank[claim.inf_parent[v]]):
            return v
        if not rank_spells(strings, claim.sup_rank[v], claim.labels[v], claim.sup_rank[claim.sup_parent[v]]):
            return v
    return NONE


def disordered_rank(strings: Strings) -> int:
    for rank in range(1, len(strings.letter)):
        if not rank_increases(strings, rank):
            return rank
    return NONE


def repeated_rank(strings: Strings) -> int:
    for rank in range(1, len(strings.letter)):
        if not neighbours_part(strings, rank):
            return rank
    return NONE


def late_class(claim: Claim) -> int:
    """Every class overlaps each earlier one. Of the later classes, it is enough to try one of least supremum."""
    u = len(claim.labels) - 1
    for v in range(len(claim.labels) - 2, -1, -1):
        if not overlaps(claim, u, v):
            return u
        if claim.sup_rank[v] < claim.sup_rank[u]:
            u = v
    return NONE


def _spelt(claim: Claim, ranks: int) -> Strings:
    """The evidence that the checks above go on. A mistake here can only make them fail."""
    strings = Strings(zeros(ranks), zeros(ranks), zeros(ranks))
    for rank in range(ranks):
        strings.letter[rank] = NONE
    for v in range(len(claim.labels)):
        strings.letter[claim.inf_rank[v]] = strings.letter[claim.sup_rank[v]] = claim.labels[v]
        strings.rest[claim.inf_rank[v]] = claim.inf_rank[claim.inf_parent[v]]
        strings.rest[claim.sup_rank[v]] = claim.sup_rank[claim.sup_parent[v]]
    for start in range(1, ranks):
        rank, length = start, 0
        while rank > 0 and strings.height[rank] == 0 and stays_adjacent(strings, rank):
            strings.height[rank] = 1
            rank, length = strings.rest[rank], length + 1
        base, rank = strings.height[rank], start
        for height in range(base + length, base, -1):
            strings.height[rank] = height
            rank = strings.rest[rank]
    return strings
