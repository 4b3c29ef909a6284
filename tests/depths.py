"""Holds the construction's phi and gamma against their definitions."""

from colex_order import definitions as plain
from colex_order.construction import stages
from colex_verify.support.shipped import flat


def sorted_classes(nfa):
    return stages.sorted_quotient(stages.ranked_from_predecessors(list(nfa.labels), flat(nfa.predecessors)))


def assert_depths_are_the_definitions(nfa, budgets=(0, 25, 10**9)):
    class_of, classes = sorted_classes(nfa)
    quotient, tables = plain.quotient(nfa, class_of), stages.walk_tables(classes)
    order = plain.maximum_colex_order(quotient)
    expected = [
        [depth(quotient, order, plain.parent_walk(parent, state)) for state in quotient.states]
        for depth, parent in ((plain.phi, tables.inf_parent), (plain.gamma, tables.sup_parent))
    ]
    for budget in budgets:
        tables = stages.build_tables(classes, budget)
        assert [tables.phi, tables.gamma] == expected
