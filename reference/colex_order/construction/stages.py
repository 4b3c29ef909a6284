"""From an automaton to the tables of its query: `ranked`, then `sorted_quotient`, then `build_tables`."""

from typing import NamedTuple

from colex_order.construction.conflicts import fill_conflict_depths
from colex_order.construction.extremes import extreme_graph, string_ranks
from colex_order.construction.forward_visit import leftmost_parents, rightmost_parents
from colex_order.construction.refinement import ordered_classes, quotient
from colex_order.construction.tables import Tables
from colex_order.runtime.arrays import Graph, Ints, filled, scratch, transpose


class Ranked(NamedTuple):
    """An automaton with the ranks of its infimum and supremum strings."""

    labels: Ints
    successors: Graph
    inf_rank: Ints
    sup_rank: Ints


def ranked(labels: Ints, successors: Graph) -> Ranked:
    """The automaton, with the rank of each state's infimum and supremum string.

    They serve the lemma that sup I_u ≤ inf I_v implies u <_FS v, which is case (c) of the query.
    """
    inf_rank, sup_rank = string_ranks(labels, successors)
    return Ranked(labels, successors, inf_rank, sup_rank)


def sorted_quotient(automaton: Ranked) -> tuple[Ints, Ranked]:
    """Each state's class, and the quotient, numbered along a co-lex extension.

    The main theorem needs a forward-stable automaton, and case (b) is the lemma on pairs in an extension's order.
    The states of a class have the same strings. So the ranks carry over, and they leave refinement little to do.
    """
    class_of = ordered_classes(automaton.inf_rank, automaton.successors)
    labels, successors = quotient(automaton.labels, transpose(automaton.successors), class_of)
    inf_rank, sup_rank = scratch(len(labels)), scratch(len(labels))
    for state in range(len(class_of)):
        inf_rank[class_of[state]] = automaton.inf_rank[state]
        sup_rank[class_of[state]] = automaton.sup_rank[state]
    return class_of, Ranked(labels, successors, inf_rank, sup_rank)


def walk_tables(classes: Ranked) -> Tables:
    """The ranks and the walks of a sorted quotient; phi and gamma are still 1.

    The walks serve the corollary that one function gives all left-minimal infimum walks, and its mirror image.
    Case (d) follows them until they meet or cross.
    """
    size = len(classes.labels)
    inf_parent = leftmost_parents(extreme_graph(classes.successors, classes.inf_rank, 1))
    sup_parent = rightmost_parents(extreme_graph(classes.successors, classes.sup_rank, -1))
    return Tables(classes.inf_rank, classes.sup_rank, inf_parent, sup_parent, filled(size, 1), filled(size, 1))


def finish_tables(classes: Ranked, tables: Tables) -> None:
    """Fill in phi and gamma, the deepest conflicts, by which the main lemma tells case (e) from case (f)."""
    fill_conflict_depths(classes.labels, transpose(classes.successors), tables)


def build_tables(classes: Ranked) -> Tables:
    """The O(n) words of the main theorem, for a sorted quotient."""
    tables = walk_tables(classes)
    finish_tables(classes, tables)
    return tables


def ranked_from_predecessors(labels: Ints, predecessors: Graph) -> Ranked:
    """`ranked`, for the lists that an `NFA` keeps."""
    return ranked(labels, transpose(predecessors))
