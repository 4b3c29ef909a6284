"""Holds the Wheeler decision, its checker and the pattern index to their definitions, on all small cases.

Run it as `python -m colex_verify.audit.questions`.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, chain, combinations, combinations_with_replacement, permutations, product
from typing import TypeVar

import click
import numpy as np

from colex_order import NFA
from colex_order import definitions as plain
from colex_order.automata.names import NumberNames, StateNames
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints
from colex_order.runtime.execution import Pace, as_ints
from colex_order.search import PatternIndex
from colex_order.search.stepping import FEW_ENDS, MOST_FOLDED_EDGES
from colex_verify.audit.kernels.search import COUNT, LIST, NOTHING, WALK, Questions, check_searches
from colex_verify.audit.slices import Slice, from_masks
from colex_verify.support.deadline import NoVerdict
from colex_verify.wheeler.checking import order_fault
from colex_verify.wheeler.decision import decide
from colex_verify.wheeler.graphs import StatedGraph

Case = TypeVar("Case")

# As shipped; never; and early, with a new start likely.
_FOLDINGS = (FEW_ENDS, MOST_FOLDED_EDGES, 0, 0, 5, 3)
_ANSWERS = {COUNT: "count", LIST: "list of matches", WALK: "walk"}


class AuditFailure(Exception):
    """The efficient code and the definition disagree."""


def labelled_graphs(nodes: int, letters: int, most_edges: int) -> Iterator[plain.LabelledGraph]:
    """Every set of labelled edges, loops included, under every numbering."""
    for size in range(1, nodes + 1):
        edges = list(product(range(size), range(letters), range(size)))
        for count in range(min(most_edges, len(edges)) + 1):
            yield from (plain.LabelledGraph(size, chosen) for chosen in combinations(edges, count))


def consistent_graphs(nodes: int, letters: int, most_edges: int) -> Iterator[plain.LabelledGraph]:
    """Every graph in which no two letters enter a node, at least once: nodes go by letter, then by in-degree."""
    for size in range(1, nodes + 1):
        kinds = [(0, 0), *product(range(letters), range(1, size + 1))]
        for shape in combinations_with_replacement(kinds, size):
            used = {letter for letter, degree in shape if degree}
            if sum(degree for _, degree in shape) <= most_edges and used == set(range(len(used))):
                for lists in product(*(combinations(range(size), degree) for _, degree in shape)):
                    yield plain.LabelledGraph(size, [(u, shape[v][0], v) for v in range(size) for u in lists[v]])


def small_automata(states: int, letters: int, most_edges: int) -> Iterator[plain.NFA]:
    """Every reachable automaton, forward-stable or not."""
    for unstable in (False, True):
        yield from Slice(states=states, letters=letters, max_transitions=most_edges, unstable=unstable)


def as_stated(graph: plain.LabelledGraph) -> StatedGraph:
    sources, labels, targets = np.array(graph.edges, np.int32).reshape(-1, 3).T
    names = StateNames(NumberNames(np.arange(graph.size, dtype=np.int32)))
    return StatedGraph(names, tuple(map(str, range(labels.max(initial=0) + 1))), sources, labels, targets)


def check_decision(graph: plain.LabelledGraph) -> str:
    """Gives the kind of answer."""
    found = decide(as_stated(graph))
    if isinstance(found, np.ndarray):
        _require(plain.is_wheeler_order(graph, found.tolist()), f"{found.tolist()} is no Wheeler order")
        return "Wheeler"
    _require(plain.wheeler_order(graph) is None, "the graph is Wheeler")
    return type(found).__name__


def check_checker(graph: plain.LabelledGraph) -> str:
    """On every order of the nodes."""
    stated, is_wheeler = as_stated(graph), False
    for order in permutations(range(graph.size)):
        is_right = plain.is_wheeler_order(graph, order)
        _require((order_fault(stated, order) is None) == is_right, f"the checker is wrong about {order}")
        is_wheeler |= is_right
    return "Wheeler" if is_wheeler else "not Wheeler"


def check_search(nfa: plain.NFA) -> str:
    """Through the public class, with a pattern for every set of states reached and every next letter."""
    patterns: list[tuple[int, ...]] = [()]
    expected, seen = [], set()
    for pattern in patterns:
        expected.append(ends := tuple(sorted(plain.pattern_ends(nfa, pattern))))
        if ends not in seen:
            seen.add(ends)
            patterns += [(*pattern, label) for label in range(1, max(nfa.labels) + 2)]
    index = PatternIndex(NFA.from_predecessors(nfa.labels, nfa.predecessors))
    answers = zip(patterns, expected, index.find_labels(patterns), index.count_many(patterns), strict=True)
    for pattern, ends, found, count in answers:
        _require((tuple(found), count) == (ends, len(ends)), f"{pattern} ends in {ends}, not in {count}: {found}")
    return f"width {index.width}"


def all_patterns(letters: int, length: int) -> Questions:
    patterns = [each for size in range(length + 1) for each in product(range(1, letters + 1), repeat=size)]
    number = {pattern: index for index, pattern in enumerate(patterns)}
    graph = Graph(_ints(accumulate(map(len, patterns), initial=0)), _ints(chain.from_iterable(patterns)))
    return Questions(graph, _ints(number[pattern[:-1]] for pattern in patterns), letters + 1, _ints(_FOLDINGS))


def _ints(values: Iterable[int]) -> Ints:
    return as_ints(np.fromiter(values, np.int32))


def audit_index(states: int, letters: int, most_edges: int, length: int) -> Counter[str]:
    """The index's kernels on every reachable automaton, with all patterns over its letters up to that length."""
    kinds: Counter[str] = Counter()
    check = Pace().runnable(check_searches, check_bounds=True)
    for unstable in (False, True):
        automata = Slice(states=states, letters=letters, max_transitions=most_edges, unstable=unstable)
        for unit in automata.units():
            questions = all_patterns(max(unit.labels), length)
            for batch in automata.batches(unit, automata.compiled):
                found = check(_ints(unit.labels), as_ints(batch.ravel()), questions)
                if found.wrong != NOTHING:
                    first, end = (questions.patterns.starts[found.pattern + side] for side in (0, 1))
                    pattern = [int(questions.patterns.items[index]) for index in range(first, end)]
                    nfa = from_masks(unit.labels, batch[found.automaton].tolist())
                    raise AuditFailure(f"{nfa}: the pattern {pattern} gets a wrong {_ANSWERS[found.wrong]}")
                kinds.update({"with items": found.with_items, "without": len(batch) - found.with_items})
    _require(kinds.total() > 0, "there was no case")
    return kinds


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise AuditFailure(complaint)


def audit(cases: Iterable[Case], check: Callable[[Case], str]) -> Counter[str]:
    """How many cases there were of each kind. The first that fails raises `AuditFailure`."""
    kinds: Counter[str] = Counter()
    for case in cases:
        try:
            kinds[check(case)] += 1
        except (AuditFailure, NoVerdict) as error:
            raise AuditFailure(f"{case}: {error}") from error
    _require(kinds.total() > 0, "there was no case")
    return kinds


@click.command()
@click.argument("subject", type=click.Choice(("wheeler", "checker", "search", "index")))
@click.option("--states", type=click.IntRange(2, 7), required=True)
@click.option("--letters", type=click.IntRange(1, 7), default=2, show_default=True)
@click.option("--max-transitions", type=click.IntRange(1, 64), default=64)
@click.option("--consistent", is_flag=True, help="Only graphs in which no two letters enter a state.")
@click.option("--length", type=click.IntRange(1, 12), default=4, show_default=True, help="Of the patterns of `index`.")
def main(subject: str, states: int, letters: int, max_transitions: int, consistent: bool, length: int) -> None:
    """Check SUBJECT against its definition on every case of up to that size."""
    try:
        if subject == "index":
            kinds = audit_index(states, letters, max_transitions, length)
        elif subject == "search":
            kinds = audit(small_automata(states, letters, max_transitions), check_search)
        else:
            graphs = (consistent_graphs if consistent else labelled_graphs)(states, letters, max_transitions)
            kinds = audit(graphs, check_decision if subject == "wheeler" else check_checker)
    except AuditFailure as failure:
        sys.exit(f"{subject} fails: {failure}")
    counts = ", ".join(f"{kind} {count:,}" for kind, count in sorted(kinds.items()))
    click.echo(f"{subject}: no failure in {kinds.total():,} cases ({counts})")


if __name__ == "__main__":
    main()
