"""Holds the shipped kernels of the pattern index to simulation on bit masks: counts, lists and walks."""

from typing import NamedTuple

from colex_order.construction.stages import ranked_from_predecessors
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, scratch, zeros
from colex_order.search.building import index_tables
from colex_order.search.matching import Backward, backward_tables, match_patterns, walk_patterns
from colex_order.search.stepping import Work
from colex_order.search.strings import sorted_strings
from colex_order.search.tables import IndexTables
from colex_verify.audit.kernels.masks import as_graph, bit_count, has

NOTHING, COUNT, LIST, WALK = range(4)


class Questions(NamedTuple):
    patterns: Graph  # the empty one is first, and each other comes after its prefixes
    prefix_of: Ints  # by pattern: the one without its last letter
    letters: int  # the sentinel included
    foldings: Ints  # pairs of `few_ends` and `most_folded_edges`, each of which is tried


class Finding(NamedTuple):
    wrong: int  # NOTHING, or what is
    automaton: int
    pattern: int
    with_items: int  # how many of the automata have any


def check_searches(labels: Ints, masks: Ints, questions: Questions) -> Finding:
    """`masks` holds the predecessor masks of one automaton after another."""
    size, rows, with_items = len(labels), scratch(len(labels)), 0
    for automaton in range(len(masks) // size):
        for state in range(size):
            rows[state] = masks[automaton * size + state]
        ranked = ranked_from_predecessors(labels, as_graph(rows, size, False))
        tables = index_tables(ranked, sorted_strings(ranked, questions.letters))
        wrong, pattern = _check_index(labels, rows, tables, questions)
        if wrong != NOTHING:
            return Finding(wrong, automaton, pattern, with_items)
        with_items += int(len(tables.items.targets) > 0)
    return Finding(NOTHING, 0, 0, with_items)


def _simulated(labels: Ints, rows: Ints, questions: Questions) -> Ints:
    """By pattern, the mask of the states in which it ends."""
    ends = zeros(len(questions.prefix_of))
    ends[0] = (1 << len(labels)) - 1
    for pattern in range(1, len(ends)):
        letter = questions.patterns.items[questions.patterns.starts[pattern + 1] - 1]
        for state in range(len(labels)):
            if labels[state] == letter and rows[state] & ends[questions.prefix_of[pattern]]:
                ends[pattern] |= 1 << state
    return ends


def _check_index(labels: Ints, rows: Ints, tables: IndexTables, questions: Questions) -> tuple[int, int]:
    size, patterns, ends = len(labels), questions.patterns, _simulated(labels, rows, questions)
    longest, backward = len(patterns.items) - patterns.starts[len(ends) - 1], backward_tables(tables)
    for index in range(0, len(questions.foldings), 2):
        few, most = questions.foldings[index], questions.foldings[index + 1]
        work, counts = Work(scratch(2 * size), zeros(size), scratch(0), few, most), scratch(len(ends))
        match_patterns(tables, work, questions.letters, patterns, counts, Graph(scratch(0), scratch(0)))
        listed = Graph(zeros(len(ends) + 1), zeros(size * len(ends)))
        for pattern in range(len(ends)):
            if counts[pattern] != bit_count(ends[pattern]):
                return COUNT, pattern
            listed.starts[pattern + 1] = listed.starts[pattern] + counts[pattern]
        match_patterns(tables, work, questions.letters, patterns, counts, listed)
        wrong = _wrongly_listed(listed, ends)
        if wrong >= 0:
            return LIST, wrong
        work = Work(scratch(longest * size), zeros(size), scratch(3 * longest), few, most)
        wrong = _wrongly_walked(labels, rows, tables, backward, work, questions, listed)
        if wrong >= 0:
            return WALK, wrong
    return NOTHING, 0


def _wrongly_listed(listed: Graph, ends: Ints) -> int:
    for pattern in range(len(ends)):
        found = 0
        for index in range(listed.starts[pattern], listed.starts[pattern + 1]):
            found |= 1 << listed.items[index]
        if found != ends[pattern]:
            return pattern
    return -1


def _wrongly_walked(
    labels: Ints, rows: Ints, tables: IndexTables, backward: Backward, work: Work, questions: Questions, listed: Graph
) -> int:
    patterns, at = questions.patterns, 0
    walks = scratch(len(labels) * len(patterns.items))
    if not walk_patterns(tables, backward, work, questions.letters, patterns, listed, walks):
        return 0
    for pattern in range(1, len(listed.starts) - 1):
        for match in range(listed.starts[pattern], listed.starts[pattern + 1]):
            for index in range(patterns.starts[pattern], patterns.starts[pattern + 1]):
                if not 0 <= walks[at] < len(labels) or labels[walks[at]] != patterns.items[index]:
                    return pattern
                if index > patterns.starts[pattern] and not has(rows[walks[at]], walks[at - 1]):
                    return pattern
                at += 1
            if walks[at - 1] != listed.items[match]:
                return pattern
    return -1
