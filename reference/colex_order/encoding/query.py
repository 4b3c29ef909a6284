"""The query: the paper's decision tree, in one pass over two walks."""

from colex_order.construction.tables import Tables
from colex_order.runtime.arrays import Ints

CASE_A, CASE_B, CASE_C, CASE_D, CASE_E, CASE_F = range(6)
NO_CASE = 6  # the tables belong to no automaton


def decide(tables: Tables, u: int, v: int) -> int:
    """The case of the decision tree that settles whether `u` is at most `v`."""
    if u == v:
        return CASE_A
    if v < u:
        return CASE_B
    if tables.sup_rank[u] <= tables.inf_rank[v]:
        return CASE_C
    step = 1
    deepest = 0
    while u < v and step < 2 * len(tables.phi) - 1:
        deepest = max(deepest, tables.gamma[u] + step - 1, tables.phi[v] + step - 1)
        u = tables.sup_parent[u]
        v = tables.inf_parent[v]
        step += 1
    if u < v:
        return NO_CASE
    if v < u:
        return CASE_D
    if deepest >= step:
        return CASE_E
    return CASE_F


def holds(case: int) -> bool:
    """Whether that case answers true."""
    return case in (CASE_A, CASE_C, CASE_F)


def decide_pairs(tables: Tables, class_of: Ints, lefts: Ints, rights: Ints, cases: Ints) -> None:
    """Fill `cases` with the case of each pair of states."""
    for index in range(len(cases)):
        cases[index] = decide(tables, class_of[lefts[index]], class_of[rights[index]])
