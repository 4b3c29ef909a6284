"""All that the method trusts, with `conditions`. Each function gives FAILED and where, or PASSED.

They write only to room of their own, and hold to the few constructs that `colex prove` can translate.
"""

from colex_order.runtime.arrays import Ints, zeros
from colex_verify.certification.sparse.conditions import (
    blocks_agree,
    blocks_descend,
    children_are_listed,
    drop_has_cause,
    edges_are_transitions,
    has_its_limit,
    has_member,
    has_position,
    intervals_ascend,
    is_in_range,
    is_listed_child,
    is_pair,
    is_ranked,
    keeps_its_label,
    neighbours_part,
    note_sources,
    numbering_follows_ranks,
    parents_are_extreme,
    parents_are_predecessors,
    predecessors_hold,
    query_agrees,
    rank_increases,
    ranks_spell,
    transitions_are_edges,
    walks_meet,
    was_one_block,
    witness_leads_left,
)
from colex_verify.certification.sparse.records import NONE, Claim, Lists, Pairs, Partition, Sides, Splits, Strings

PASSED, FAILED = range(2)


def partition_flaw(partition: Partition, labels: Ints, predecessors: Lists) -> tuple[int, int]:
    """The partition is forward-stable, and its quotient has these labels and predecessors."""
    edge_from = zeros(len(labels))
    for v in range(len(labels)):
        if not has_member(partition, v):
            return FAILED, v
    for state in range(len(partition.labels)):
        if not keeps_its_label(partition, labels, state):
            return FAILED, state
        if not transitions_are_edges(partition, predecessors, state, edge_from):
            return FAILED, state
        if not edges_are_transitions(partition, predecessors, state, edge_from):
            return FAILED, state
    return PASSED, NONE


def table_flaw(claim: Claim, predecessors: Lists, strings: Strings) -> tuple[int, int]:
    """The ranks and parents are right, and the numbering follows the intervals."""
    for v in range(len(claim.labels)):
        if not is_in_range(claim, strings, v):
            return FAILED, v
        if not parents_are_predecessors(claim, predecessors, v):
            return FAILED, v
        if not parents_are_extreme(claim, predecessors, v):
            return FAILED, v
        if not ranks_spell(claim, strings, v):
            return FAILED, v
        if not numbering_follows_ranks(claim, strings, v):
            return FAILED, v
    for rank in range(1, len(strings.letter)):
        if not rank_increases(strings, rank):
            return FAILED, rank
        if not neighbours_part(strings, rank):
            return FAILED, rank
    return PASSED, NONE


def split_flaw(claim: Claim, predecessors: Lists, splits: Splits) -> tuple[int, int]:
    """No two classes belong together: along `order` their ranks ascend, or the blocks that lead to them descend."""
    edge_from = zeros(len(claim.labels))
    for v in range(len(claim.labels)):
        if not has_position(splits, v, len(claim.labels)):
            return FAILED, v
    for at in range(1, len(claim.labels)):
        u, v, last = splits.order[at - 1], splits.order[at], splits.parted[at] - 1
        if not intervals_ascend(claim, u, v, last < 0):
            return FAILED, v
        if last >= 1:
            note_sources(predecessors, splits, last - 1, u, edge_from)
            if not blocks_agree(predecessors, splits, last - 1, u, v, edge_from):
                return FAILED, v
        if last >= 0:
            note_sources(predecessors, splits, last, u, edge_from)
            if not was_one_block(splits, last, u, v):
                return FAILED, v
            if not witness_leads_left(predecessors, splits, last, u, splits.witness[at], edge_from):
                return FAILED, v
            if not blocks_descend(predecessors, splits, last, u, v, splits.witness[at], edge_from):
                return FAILED, v
    return PASSED, NONE


def meeting_flaw(claim: Claim, predecessors: Lists, children: Sides, ranked: Sides, pairs: Pairs) -> tuple[int, int]:
    """Just the meeting pairs are listed, and just those that fail are dropped."""
    slot_of = zeros(len(claim.labels))
    for v in range(len(claim.labels)):
        if not is_listed_child(claim, children, v):
            return FAILED, v
        if not is_ranked(predecessors, ranked.by_sup, claim.sup_rank, v, slot_of):
            return FAILED, v
        if not is_ranked(predecessors, ranked.by_inf, claim.inf_rank, v, slot_of):
            return FAILED, v
        if claim.inf_rank[v] < claim.sup_rank[v]:  # noqa: SIM102
            if not children_are_listed(claim.labels, children, pairs, v, v):
                return FAILED, v
    for index in range(len(pairs.lows)):
        u, v = pairs.lows[index], pairs.highs.items[index]
        if not is_pair(claim, pairs, index, u, v):
            return FAILED, index
        if not walks_meet(claim, pairs, index, u, v):
            return FAILED, index
        if not children_are_listed(claim.labels, children, pairs, u, v):
            return FAILED, index
        if pairs.dropped[index] == 0:
            if not predecessors_hold(claim, ranked, pairs, u, v):
                return FAILED, index
        elif not drop_has_cause(claim, predecessors, pairs, index, u, v):
            return FAILED, index
    return PASSED, NONE


def query_flaw(claim: Claim, pairs: Pairs) -> tuple[int, int]:
    """The query answers each meeting pair, and true just if it is kept."""
    if not has_its_limit(claim):
        return FAILED, NONE
    for index in range(len(pairs.lows)):
        if not query_agrees(claim, pairs, index, pairs.lows[index], pairs.highs.items[index]):
            return FAILED, index
    return PASSED, NONE
