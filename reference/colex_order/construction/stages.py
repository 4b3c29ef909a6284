"""From an automaton to the tables of its query: `ranked`, then `sorted_quotient`, then `build_tables`."""

from typing import NamedTuple

from colex_order.construction.conflicts import Search, new_search, settle_by_index, settle_stepwise, store_depths
from colex_order.construction.extremes import extreme_graph, string_ranks
from colex_order.construction.forward_visit import leftmost_parents, rightmost_parents
from colex_order.construction.quotient import class_predecessors, classes_of_ranks, gathered, members
from colex_order.construction.refinement import ordered_classes
from colex_order.construction.tables import Tables
from colex_order.graphs import Graph, transpose
from colex_order.runtime.arrays import Ints, filled

USUAL_BUDGET = -1


class Ranked(NamedTuple):
    """An automaton with the ranks of its infimum and supremum strings."""

    labels: Ints
    predecessors: Graph
    inf_rank: Ints
    sup_rank: Ints


def ranked_from_predecessors(labels: Ints, predecessors: Graph) -> Ranked:
    """The automaton, with the rank of each state's infimum and supremum string.

    They serve the lemma that sup I_u ≤ inf I_v implies u <_FS v, which is case (c) of the query.
    """
    inf_rank, sup_rank = string_ranks(labels, predecessors)
    return Ranked(labels, predecessors, inf_rank, sup_rank)


def ranked(labels: Ints, successors: Graph) -> Ranked:
    return ranked_from_predecessors(labels, transpose(successors))


def sorted_quotient(automaton: Ranked) -> tuple[Ints, Ranked]:
    """Each state's class, and the quotient, numbered along a co-lex extension.

    The main theorem needs a forward-stable automaton, and case (b) is the lemma on pairs in an extension's order.
    The states of a class have the same strings. So the ranks carry over, and they leave refinement little to do.
    """
    class_of = classes_of_ranks(automaton.inf_rank)
    if len(class_of) == 0:
        class_of = ordered_classes(automaton.inf_rank, transpose(automaton.predecessors))
    member = members(class_of)
    labels, predecessors = (
        gathered(automaton.labels, member),
        class_predecessors(automaton.predecessors, class_of, member),
    )
    inf_rank, sup_rank = gathered(automaton.inf_rank, member), gathered(automaton.sup_rank, member)
    return class_of, Ranked(labels, predecessors, inf_rank, sup_rank)


def walk_tables(classes: Ranked) -> Tables:
    """The ranks and the walks of a sorted quotient; phi and gamma are still 1.

    The walks serve the corollary that one function gives all left-minimal infimum walks, and its mirror image.
    Case (d) follows them until they meet or cross.
    """
    size = len(classes.labels)
    lowest = extreme_graph(classes.predecessors, classes.inf_rank, 1)
    inf_parent = lowest.items if len(lowest.items) == size else leftmost_parents(transpose(lowest))
    highest = extreme_graph(classes.predecessors, classes.sup_rank, -1)
    sup_parent = highest.items if len(highest.items) == size else rightmost_parents(transpose(highest))
    return Tables(classes.inf_rank, classes.sup_rank, inf_parent, sup_parent, filled(size, 1), filled(size, 1))


def conflict_search(classes: Ranked, tables: Tables) -> Search:
    return new_search(classes.labels, classes.predecessors, tables)


def usual_budget(classes: Ranked) -> int:
    """About the steps along the walks that take as long as building their index."""
    return 50_000 + 8 * (len(classes.labels) + len(classes.predecessors.items))


def finish_tables(classes: Ranked, tables: Tables, budget: int = USUAL_BUDGET) -> None:
    """Fill in phi and gamma, the deepest conflicts, by which the main lemma tells case (e) from case (f).

    The walks are followed step by step until `budget` steps are spent, and then through an index.
    """
    search = conflict_search(classes, tables)
    if not settle_stepwise(search, usual_budget(classes) if budget == USUAL_BUDGET else budget):
        settle_by_index(search)
    store_depths(search.walks.depth, tables)


def build_tables(classes: Ranked, budget: int = USUAL_BUDGET) -> Tables:
    """The O(n) words of the main theorem, for a sorted quotient."""
    tables = walk_tables(classes)
    finish_tables(classes, tables, budget)
    return tables
