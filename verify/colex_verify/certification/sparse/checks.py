"""All that the method trusts, with `conditions`. Each function gives a flaw and where it is, or PASSED.

They write only to room of their own, and hold to the few constructs that `colex prove` can translate.
"""

from colex_order.runtime.arrays import Ints, zeros
from colex_verify.certification.sparse.conditions import (
    blocks_agree,
    blocks_descend,
    children_are_listed,
    drop_has_cause,
    edges_are_transitions,
    has_member,
    has_position,
    intervals_ascend,
    is_in_range,
    is_listed_child,
    is_pair,
    keeps_its_label,
    neighbours_part,
    note_sources,
    numbering_follows_ranks,
    parents_are_extreme,
    parents_are_predecessors,
    predecessors_hold,
    rank_increases,
    ranks_spell,
    transitions_are_edges,
    was_one_block,
    witness_leads_left,
)
from colex_verify.certification.sparse.records import NONE, Children, Claim, Lists, Pairs, Partition, Splits, Strings

PASSED, EMPTY_CLASS, UNSTABLE, OUT_OF_RANGE, STRAY_PARENT, BEATEN_PARENT = range(6)
SHARED_RANK, DISORDERED_RANK, REPEATED_RANK, EARLY_CLASS, BAD_EVIDENCE = range(6, 11)


def partition_flaw(partition: Partition, labels: Ints, predecessors: Lists) -> tuple[int, int]:
    """The partition is forward-stable, and its quotient has these labels and predecessors."""
    edge_from = zeros(len(labels))
    for v in range(len(labels)):
        if not has_member(partition, v):
            return EMPTY_CLASS, v
    for state in range(len(partition.labels)):
        if not keeps_its_label(partition, labels, state):
            return UNSTABLE, state
        if not transitions_are_edges(partition, predecessors, state, edge_from):
            return UNSTABLE, state
        if not edges_are_transitions(partition, predecessors, state, edge_from):
            return UNSTABLE, state
    return PASSED, NONE


def table_flaw(claim: Claim, predecessors: Lists, strings: Strings) -> tuple[int, int]:
    """The ranks and parents are right, and the numbering follows the intervals."""
    for v in range(len(claim.labels)):
        if not is_in_range(claim, strings, v):
            return OUT_OF_RANGE, v
        if not parents_are_predecessors(claim, predecessors, v):
            return STRAY_PARENT, v
    for v in range(len(claim.labels)):
        if not parents_are_extreme(claim, predecessors, v):
            return BEATEN_PARENT, v
    for v in range(len(claim.labels)):
        if not ranks_spell(claim, strings, v):
            return SHARED_RANK, v
    for rank in range(1, len(strings.letter)):
        if not rank_increases(strings, rank):
            return DISORDERED_RANK, rank
        if not neighbours_part(strings, rank):
            return REPEATED_RANK, rank
    for v in range(len(claim.labels)):
        if not numbering_follows_ranks(claim, strings, v):
            return EARLY_CLASS, v
    return PASSED, NONE


def split_flaw(claim: Claim, predecessors: Lists, splits: Splits) -> tuple[int, int]:
    """No two classes belong together: along `order` their ranks ascend, or the blocks that lead to them descend."""
    edge_from = zeros(len(claim.labels))
    for v in range(len(claim.labels)):
        if not has_position(splits, v, len(claim.labels)):
            return BAD_EVIDENCE, v
    for at in range(1, len(claim.labels)):
        u, v, last = splits.order[at - 1], splits.order[at], splits.parted[at] - 1
        if not intervals_ascend(claim, u, v, last < 0):
            return BAD_EVIDENCE, v
        if last >= 1:
            note_sources(predecessors, splits, last - 1, u, edge_from)
            if not blocks_agree(predecessors, splits, last - 1, u, v, edge_from):
                return BAD_EVIDENCE, v
        if last >= 0:
            note_sources(predecessors, splits, last, u, edge_from)
            if not was_one_block(splits, last, u, v):
                return BAD_EVIDENCE, v
            if not witness_leads_left(predecessors, splits, last, u, splits.witness[at], edge_from):
                return BAD_EVIDENCE, v
            if not blocks_descend(predecessors, splits, last, u, v, splits.witness[at], edge_from):
                return BAD_EVIDENCE, v
    return PASSED, NONE


def meeting_flaw(claim: Claim, predecessors: Lists, children: Children, pairs: Pairs) -> tuple[int, int]:
    """Every meeting pair is listed, and just those that fail are dropped."""
    for v in range(len(claim.labels)):
        if not is_listed_child(claim, children, v):
            return BAD_EVIDENCE, v
    for v in range(len(claim.labels)):
        if claim.inf_rank[v] < claim.sup_rank[v]:  # noqa: SIM102
            if not children_are_listed(claim, children, pairs, v, v):
                return BAD_EVIDENCE, v
    for index in range(len(pairs.lows)):
        u, v = pairs.lows[index], pairs.highs.items[index]
        if not is_pair(claim, pairs, index, u, v):
            return BAD_EVIDENCE, index
        if not children_are_listed(claim, children, pairs, u, v):
            return BAD_EVIDENCE, index
        if pairs.dropped[index] == 0:
            if not predecessors_hold(claim, predecessors, pairs, u, v):
                return BAD_EVIDENCE, index
        elif not drop_has_cause(claim, predecessors, pairs, index, u, v):
            return BAD_EVIDENCE, index
    return PASSED, NONE
