"""From an automaton to its encoding: runs the stages of `construction`, and packs their tables."""

from collections.abc import Callable

import numpy as np

from colex_order.automata.limits import BYTES_PER_STATE, BYTES_PER_TRANSITION, check_memory, check_size
from colex_order.automata.names import StateNames, TextNames
from colex_order.automata.nfa import NFA
from colex_order.construction.conflicts import settle_by_index, settle_stepwise, store_depths
from colex_order.construction.stages import (
    Ranked,
    conflict_search,
    ranked_from_predecessors,
    sorted_quotient,
    usual_budget,
    walk_tables,
)
from colex_order.construction.tables import Tables
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import Encoding
from colex_order.graphs import Graph, transpose
from colex_order.runtime.execution import (
    IntArray,
    as_array,
    as_ints,
    runnable,
    worth_compiling,
)

_WORK_OF_A_JOIN = 4
_STEPS_A_UNIT_OF_WORK = 2
_INTERPRETED_STEPS = 100_000
_INDEX_BYTES_PER_CLASS = 220
_INDEX_BYTES_PER_RIVAL = 32


def encode(nfa: NFA, *, progress: Callable[[str, int, int], None] | None = None) -> Encoding:
    """Encode the CFS order of `nfa`. `progress` is told the stage, the stages done and the stages in all."""
    check_size(nfa.state_count, nfa.transition_count)
    report = progress or _unheard
    class_of, classes = _sorted_quotient(nfa, report)
    report("choosing walks and measuring conflicts", 2, 3)
    tables = Tables(*(as_ints(as_array(table)) for table in _tables(nfa, classes)))
    labels = as_array(classes.labels)
    label_ends = labels.searchsorted(np.arange(len(nfa.letters) - 1, dtype=np.int32), side="right").astype(np.int32)
    return Encoding(Contents(class_of, tables, label_ends, nfa.letters, nfa.names, nfa.fingerprint()))


def quotient_automaton(nfa: NFA) -> NFA:
    """The forward-stable quotient, its states along a co-lex extension and named after their first members."""
    class_of, classes = _sorted_quotient(nfa)
    reverse = runnable(transpose, _is_large(nfa))
    labels, predecessors = as_array(classes.labels), reverse(reverse(classes.predecessors))  # each list increasing
    members = np.unique(class_of, return_index=True)[1]
    names = StateNames(TextNames.of([nfa.names[member] for member in members.tolist()]))
    final = np.unique(class_of[nfa.final])
    return NFA(labels, as_array(predecessors.starts), as_array(predecessors.items), nfa.letters, names, final)


def _tables(nfa: NFA, classes: Ranked) -> Tables:
    """`build_tables`, call by call, so that each part is compiled only if its own work repays that."""
    large = _is_large(nfa)
    tables = runnable(walk_tables, large)(classes)
    search, budget = runnable(conflict_search, large)(classes, tables), usual_budget(classes)
    settled = False
    if not worth_compiling(_WORK_OF_A_JOIN * len(search.agenda)):
        settled = runnable(settle_stepwise, False)(search, _INTERPRETED_STEPS)
    if not settled:
        compile_it = worth_compiling(budget // _STEPS_A_UNIT_OF_WORK)
        # A small automaton's index costs less than compiling one more kernel.
        if not (large and runnable(settle_stepwise, compile_it)(search, budget)):
            _check_room_for_index(nfa, len(classes.labels), search.rival_count)
            runnable(settle_by_index, compile_it)(search)
    runnable(store_depths, large)(search.walks.depth, tables)
    return tables


def _check_room_for_index(nfa: NFA, classes: int, rivals: int) -> None:
    usual = BYTES_PER_STATE * nfa.state_count + BYTES_PER_TRANSITION * nfa.transition_count
    more = _INDEX_BYTES_PER_CLASS * classes + _INDEX_BYTES_PER_RIVAL * rivals
    check_memory(usual + more, f"{nfa.state_count:,} states with long walks")


def _unheard(_stage: str, _done: int, _total: int) -> None:
    pass


def _is_large(nfa: NFA) -> bool:
    return worth_compiling(nfa.state_count + nfa.transition_count)


def _sorted_quotient(nfa: NFA, report: Callable[[str, int, int], None] = _unheard) -> tuple[IntArray, Ranked]:
    report("ranking the strings", 0, 3)
    predecessors = Graph(as_ints(nfa.starts), as_ints(nfa.sources))
    automaton = runnable(ranked_from_predecessors, _is_large(nfa))(as_ints(nfa.labels), predecessors)
    report("sorting the states", 1, 3)
    class_of, classes = runnable(sorted_quotient, _is_large(nfa))(automaton)
    return as_array(class_of), classes
