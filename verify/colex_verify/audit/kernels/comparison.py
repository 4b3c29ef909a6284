"""Compares each stage of the shipped encoding with the definitions on bit masks."""

from typing import NamedTuple

from colex_order.construction.forward_visit import leftmost_parents, rightmost_parents
from colex_order.construction.stages import (
    USUAL_BUDGET,
    Ranked,
    build_tables,
    finish_tables,
    ranked_from_predecessors,
    sorted_quotient,
)
from colex_order.construction.tables import Tables
from colex_order.encoding.query import CASE_F, decide, holds
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, zeros
from colex_verify.audit.kernels.masks import as_graph, bit_count, has, image, next_permutation
from colex_verify.audit.kernels.truth import (
    conflict_depth,
    find_classes,
    find_extreme_graph,
    find_order,
    find_string_order,
    walks_are_outermost,
)

STAGES = ("none", "quotient", "extension", "ranks", "walks", "conflicts", "query")
PASSED, QUOTIENT, EXTENSION, RANKS, WALKS, CONFLICTS, QUERY = range(7)
# The counts start with the six cases.
TOTAL_ORDERS, ENCODINGS = 6, 7


class Work(NamedTuple):
    """A forward-stable automaton along an extension, its true order, and room to compute in."""

    labels: Ints
    rows: Ints
    above: Ints
    ranks: Ints
    spare: Ints
    extreme: Ints


def new_work(size: int) -> Work:
    return Work(zeros(size), zeros(size), zeros(size), zeros(2 * size), zeros(2 * size), zeros(size))


def check_automata(labels: Ints, found: Ints, every_extension: bool, budget: int, outcomes: Ints, counts: Ints) -> None:
    """Set each automaton's outcome to PASSED, or to its first wrong stage."""
    size = len(labels)
    rows, work = zeros(size), new_work(size)
    for index in range(len(outcomes)):
        for state in range(size):
            rows[state] = found[index * size + state]
        class_of, classes = sorted_quotient(ranked_from_predecessors(labels, as_graph(rows, size, False)))
        class_labels = classes.labels
        outcome = check_classes(labels, rows, class_of, len(class_labels), work)
        if outcome == PASSED and not _is_quotient(class_labels, classes.predecessors, work):
            outcome = QUOTIENT
        if outcome == PASSED:
            counts[TOTAL_ORDERS] += int(_is_total(work, len(class_labels)))
            if every_extension:
                outcome = _check_every_extension(work, len(class_labels), budget, counts)
            else:
                outcome = _check_built(work, classes, budget, counts)
        outcomes[index] = outcome


def check_classes(labels: Ints, rows: Ints, class_of: Ints, classes: int, work: Work) -> int:
    """Check the partition and its order, and put the quotient into `work`."""
    find_classes(labels, rows, work.spare)
    used = 0
    for u in range(len(labels)):
        if not 0 <= class_of[u] < classes:
            return QUOTIENT
        used |= 1 << class_of[u]
        for v in range(u):
            if (class_of[u] == class_of[v]) != has(work.spare[u], v):
                return QUOTIENT
    if bit_count(used) != classes:
        return QUOTIENT
    for u in range(len(labels)):
        work.labels[class_of[u]] = labels[u]
        work.rows[class_of[u]] = image(rows[u], class_of)
    return PASSED if _is_extension(work, classes) else EXTENSION


def _is_extension(work: Work, size: int) -> bool:
    find_order(work.labels, work.rows, size, work.above)
    backward = 0
    for u in range(size):
        backward |= work.above[u] & ((1 << u) - 1)
    return backward == 0


def _is_total(work: Work, size: int) -> bool:
    pairs = 0
    for u in range(size):
        pairs += bit_count(work.above[u])
    return 2 * pairs == size * (size + 1)


def _is_quotient(labels: Ints, predecessors: Graph, work: Work) -> bool:
    for u in range(len(labels)):
        row = 0
        for edge in range(predecessors.starts[u], predecessors.starts[u + 1]):
            row |= 1 << predecessors.items[edge]
        listed = predecessors.starts[u + 1] - predecessors.starts[u]
        if labels[u] != work.labels[u] or row != work.rows[u] or listed != bit_count(row):
            return False
    return True


def _check_built(work: Work, classes: Ranked, budget: int, counts: Ints) -> int:
    """Small automata never spend the usual budget of steps, so with that the index is tried as well."""
    tables = build_tables(classes, budget)
    outcome, size = check_tables(work, tables, counts), len(tables.phi)
    if outcome == PASSED and budget == USUAL_BUDGET:
        again = Tables(tables.inf_rank, tables.sup_rank, tables.inf_parent, tables.sup_parent, zeros(size), zeros(size))
        finish_tables(classes, again, 0)
        for u in range(size):
            if again.phi[u] != tables.phi[u] or again.gamma[u] != tables.gamma[u]:
                return CONFLICTS
    return outcome


def _check_every_extension(work: Work, size: int, budget: int, counts: Ints) -> int:
    other, place = new_work(size), zeros(size)
    for state in range(size):
        place[state] = state
    outcome, more = PASSED, True
    while more and outcome == PASSED:
        for state in range(size):
            other.labels[place[state]] = work.labels[state]
            other.rows[place[state]] = image(work.rows[state], place)
        if _is_extension(other, size):
            classes = ranked_from_predecessors(other.labels, as_graph(other.rows, size, False))
            outcome = _check_built(other, classes, budget, counts)
        more = next_permutation(place, 1, size)
    return outcome


def check_tables(work: Work, tables: Tables, counts: Ints) -> int:
    size = len(tables.phi)
    counts[ENCODINGS] += 1
    if not _ranks_agree(work, tables, size):
        return RANKS
    if not (_walks_agree(work, tables.inf_parent, False) and _walks_agree(work, tables.sup_parent, True)):
        return WALKS
    if not (
        _depths_agree(work, tables.inf_parent, tables.phi, False)
        and _depths_agree(work, tables.sup_parent, tables.gamma, True)
    ):
        return CONFLICTS
    for u in range(size):
        for v in range(size):
            case = decide(tables, u, v)
            if case > CASE_F or holds(case) != has(work.above[u], v):
                return QUERY
            counts[case] += 1
    return PASSED


def _ranks_agree(work: Work, tables: Tables, size: int) -> bool:
    find_string_order(work.labels, work.rows, size, work.ranks, work.spare)
    taken = 0
    for item in range(2 * size):
        taken |= 1 << work.ranks[item]
    for item in range(2 * size):
        rank = tables.inf_rank[item] if item < size else tables.sup_rank[item - size]
        if rank != bit_count(taken & ((1 << work.ranks[item]) - 1)):
            return False
    return True


def _walks_agree(work: Work, parent: Ints, supremum: bool) -> bool:
    find_extreme_graph(work.rows, len(parent), work.ranks, supremum, work.extreme)
    return walks_are_outermost(work.extreme, len(parent), parent, supremum, work.spare)


def _depths_agree(work: Work, parent: Ints, depths: Ints, supremum: bool) -> bool:
    wrong = 0
    for u in range(len(parent)):
        wrong |= depths[u] ^ conflict_depth(work.labels, work.rows, len(parent), work.above, parent, supremum, u)
    return wrong == 0


def check_digraphs(size: int, found: Ints, outcomes: Ints) -> None:
    rows, spare = zeros(size), zeros(size)
    for index in range(len(outcomes)):
        for node in range(size):
            rows[node] = found[index * size + node]
        successors = as_graph(rows, size, True)
        left = walks_are_outermost(rows, size, leftmost_parents(successors), False, spare)
        right = walks_are_outermost(rows, size, rightmost_parents(successors), True, spare)
        outcomes[index] = PASSED if left and right else WALKS
