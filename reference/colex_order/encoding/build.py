"""Runs the stages on an automaton."""

from collections.abc import Callable

import numpy as np

from colex_order.arrays import Graph, transpose
from colex_order.encoding.contents import Contents
from colex_order.encoding.query import Tables
from colex_order.encoding.stages import finish_tables, sorted_quotient, walk_tables
from colex_order.encoding.structure import Encoding
from colex_order.execution import as_array, as_ints, runnable, worth_compiling
from colex_order.limits import check_size
from colex_order.names import IntArray, StateNames, TextNames
from colex_order.nfa import NFA


def encode(nfa: NFA, *, progress: Callable[[str, int, int], None] | None = None) -> Encoding:
    """Encode the CFS order of `nfa`. `progress` is told the stage, the stages done and the stages in all."""
    check_size(nfa.state_count, nfa.transition_count)
    report = progress or (lambda _stage, _done, _total: None)
    compile_it = _is_large(nfa)
    report("sorting the states", 0, 3)
    class_of, labels, successors = _sorted_quotient(nfa)
    report("ranking the strings", 1, 3)
    walks = runnable(walk_tables, compile_it)(as_ints(labels), successors)
    tables = Tables(*(as_ints(as_array(table)) for table in walks))
    report("measuring conflicts", 2, 3)
    runnable(finish_tables, compile_it)(as_ints(labels), successors, tables)
    label_ends = labels.searchsorted(np.arange(len(nfa.letters) - 1, dtype=np.int32), side="right").astype(np.int32)
    return Encoding(Contents(class_of, tables, label_ends, nfa.letters, nfa.names, nfa.fingerprint()))


def quotient_automaton(nfa: NFA) -> NFA:
    """The forward-stable quotient, its states along a co-lex extension and named after their first members."""
    class_of, labels, successors = _sorted_quotient(nfa)
    predecessors = runnable(transpose, _is_large(nfa))(successors)
    members = np.unique(class_of, return_index=True)[1]
    names = StateNames(TextNames.of([nfa.names[member] for member in members.tolist()]))
    final = np.unique(class_of[nfa.final])
    return NFA(labels, as_array(predecessors.starts), as_array(predecessors.items), nfa.letters, names, final)


def _is_large(nfa: NFA) -> bool:
    return worth_compiling(nfa.state_count + nfa.transition_count)


def _sorted_quotient(nfa: NFA) -> tuple[IntArray, IntArray, Graph]:
    predecessors = Graph(as_ints(nfa.starts), as_ints(nfa.sources))
    class_of, labels, successors = runnable(sorted_quotient, _is_large(nfa))(as_ints(nfa.labels), predecessors)
    return as_array(class_of), as_array(labels), Graph(*(as_ints(as_array(part)) for part in successors))
