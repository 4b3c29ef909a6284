"""Runs the shipped kernels, interpreted, on an automaton of the definitions."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, chain

from colex_order import graphs
from colex_order.construction.stages import build_tables, ranked, sorted_quotient
from colex_order.construction.tables import Tables
from colex_order.definitions import NFA, Graph
from colex_order.encoding.query import decide, holds
from colex_order.runtime import arrays


def flat(graph: Graph) -> graphs.Graph:
    return graphs.Graph([0, *accumulate(map(len, graph))], list(chain.from_iterable(graph)))


def listed(values: arrays.Ints) -> list[int]:
    return [values[index] for index in range(len(values))]


@dataclass(frozen=True)
class Encoded:
    class_of: Sequence[int]
    tables: Tables

    def matrix(self) -> list[list[int]]:
        """`leq` of every pair of states, in 0 and 1."""
        return [[int(holds(decide(self.tables, u, v))) for v in self.class_of] for u in self.class_of]


def encoded(nfa: NFA) -> Encoded:
    rank = {label: index for index, label in enumerate(sorted(set(nfa.labels)))}
    class_of, classes = sorted_quotient(ranked([rank[label] for label in nfa.labels], flat(nfa.successors)))
    return Encoded(listed(class_of), build_tables(classes))


def tables_of(nfa: NFA) -> Tables:
    """For a forward-stable automaton whose numbering is the co-lex extension to use."""
    return build_tables(ranked(list(nfa.labels), flat(nfa.successors)))
