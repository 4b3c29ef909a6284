"""From a forward-stable automaton, numbered along a co-lex extension, to the tables of its query."""

from colex_order.arrays import Graph, Ints, filled, transpose
from colex_order.encoding.conflicts import fill_conflict_depths
from colex_order.encoding.extremes import extreme_graph, string_ranks
from colex_order.encoding.forward_visit import leftmost_parents, rightmost_parents
from colex_order.encoding.query import Tables
from colex_order.encoding.refinement import ordered_classes, quotient


def sorted_quotient(labels: Ints, predecessors: Graph) -> tuple[Ints, Ints, Graph]:
    """Each state's class, then the labels and the successors of the classes."""
    class_of = ordered_classes(labels, transpose(predecessors))
    class_labels, successors = quotient(labels, predecessors, class_of)
    return class_of, class_labels, successors


def walk_tables(labels: Ints, successors: Graph) -> Tables:
    """The ranks and the walks; phi and gamma are still 1."""
    inf_rank, sup_rank = string_ranks(labels, successors)
    inf_parent = leftmost_parents(extreme_graph(successors, inf_rank, 1))
    sup_parent = rightmost_parents(extreme_graph(successors, sup_rank, -1))
    return Tables(inf_rank, sup_rank, inf_parent, sup_parent, filled(len(labels), 1), filled(len(labels), 1))


def finish_tables(labels: Ints, successors: Graph, tables: Tables) -> None:
    fill_conflict_depths(labels, transpose(successors), tables)


def build_tables(labels: Ints, successors: Graph) -> Tables:
    tables = walk_tables(labels, successors)
    finish_tables(labels, successors, tables)
    return tables
