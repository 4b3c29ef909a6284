"""From an automaton to the tables of its query."""

from typing import NamedTuple

from colex_order.arrays import Graph, Ints, filled, scratch, transpose
from colex_order.encoding.conflicts import fill_conflict_depths
from colex_order.encoding.extremes import extreme_graph, string_ranks
from colex_order.encoding.forward_visit import leftmost_parents, rightmost_parents
from colex_order.encoding.query import Tables
from colex_order.encoding.refinement import ordered_classes, quotient


class Ranked(NamedTuple):
    """An automaton with the ranks of its infimum and supremum strings."""

    labels: Ints
    successors: Graph
    inf_rank: Ints
    sup_rank: Ints


def ranked(labels: Ints, successors: Graph) -> Ranked:
    inf_rank, sup_rank = string_ranks(labels, successors)
    return Ranked(labels, successors, inf_rank, sup_rank)


def sorted_quotient(automaton: Ranked) -> tuple[Ints, Ranked]:
    """Each state's class, and the quotient, numbered along a co-lex extension.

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
    """The ranks and the walks of a sorted quotient; phi and gamma are still 1."""
    size = len(classes.labels)
    inf_parent = leftmost_parents(extreme_graph(classes.successors, classes.inf_rank, 1))
    sup_parent = rightmost_parents(extreme_graph(classes.successors, classes.sup_rank, -1))
    return Tables(classes.inf_rank, classes.sup_rank, inf_parent, sup_parent, filled(size, 1), filled(size, 1))


def finish_tables(classes: Ranked, tables: Tables) -> None:
    fill_conflict_depths(classes.labels, transpose(classes.successors), tables)


def build_tables(classes: Ranked) -> Tables:
    tables = walk_tables(classes)
    finish_tables(classes, tables)
    return tables


def ranked_from_predecessors(labels: Ints, predecessors: Graph) -> Ranked:
    return ranked(labels, transpose(predecessors))
