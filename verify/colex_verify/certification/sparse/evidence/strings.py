"""What each rank spells."""

from colex_order.runtime.arrays import scratch, zeros
from colex_verify.certification.sparse.conditions import stays_adjacent
from colex_verify.certification.sparse.ranges import rank_count
from colex_verify.certification.sparse.records import Claim, Lists, Strings
from colex_verify.certification.sparse.running import bounded, size_of


def find(claim: Claim, predecessors: Lists) -> Strings:
    return bounded(_spelt, size_of(predecessors))(claim, rank_count(claim))


def _spelt(claim: Claim, ranks: int) -> Strings:
    strings, least = Strings(scratch(ranks), zeros(ranks), zeros(ranks), scratch(len(claim.labels))), ranks
    for v in range(len(claim.labels)):
        strings.letter[claim.inf_rank[v]] = strings.letter[claim.sup_rank[v]] = claim.labels[v]
        strings.rest[claim.inf_rank[v]] = claim.inf_rank[claim.inf_parent[v]]
        strings.rest[claim.sup_rank[v]] = claim.sup_rank[claim.sup_parent[v]]
    for v in range(len(claim.labels) - 1, -1, -1):
        strings.least_sup[v] = least = min(least, claim.sup_rank[v])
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
