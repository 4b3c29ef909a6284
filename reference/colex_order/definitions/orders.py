"""Co-lex orders, preceding pairs, the maximum order and its extensions."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations, product

from colex_order.definitions.automata import NFA
from colex_order.definitions.partitions import coarsest_forward_stable_partition, quotient
from colex_order.definitions.relations import Pair, Relation, closure, is_partial_order, partial_orders


def respects_labels(nfa: NFA, order: Relation) -> bool:
    """Axiom 1: u ≤ v implies λ(u) ≤ λ(v)."""
    return all(nfa.labels[u] <= nfa.labels[v] for u, v in order)


def propagates_backward(nfa: NFA, order: Relation) -> bool:
    """Axiom 2: if u < v are entered by one letter from u' and v', then u' ≤ v'."""
    return all(
        sources in order
        for u, v in order
        if u != v and nfa.labels[u] == nfa.labels[v]
        for sources in product(nfa.predecessors[u], nfa.predecessors[v])
    )


def is_colex_order(nfa: NFA, order: Relation) -> bool:
    """Co-lex order: a partial order that respects labels and propagates to predecessors."""
    return respects_labels(nfa, order) and propagates_backward(nfa, order) and is_partial_order(nfa.states, order)


@cache
def _all_partial_orders(size: int) -> list[Relation]:
    return list(partial_orders(size))


def union_of_colex_orders(nfa: NFA) -> Relation:
    """Maximum co-lex order, literally: the union of all co-lex orders. For up to five states or so."""
    return {pair for order in _all_partial_orders(len(nfa.states)) if is_colex_order(nfa, order) for pair in order}


def preceding_pairs(nfa: NFA, u: int, v: int) -> set[Pair]:
    """Preceding pairs of distinct u and v: the ends of two walks that never meet, and agree in label until then."""

    def one_step_back(pair: Pair) -> list[Pair]:
        if nfa.labels[pair[0]] != nfa.labels[pair[1]]:
            return []
        return [(x, y) for x, y in product(nfa.predecessors[pair[0]], nfa.predecessors[pair[1]]) if x != y]

    return closure([(u, v)], one_step_back)


def maximum_colex_order(nfa: NFA) -> Relation:
    """Maximum co-lex order of a forward-stable NFA: the pairs that no pair with inverted labels precedes. O(m²)."""

    def one_step_forward(pair: Pair) -> list[Pair]:
        targets = product(nfa.successors[pair[0]], nfa.successors[pair[1]])
        return [(x, y) for x, y in targets if x != y and nfa.labels[x] == nfa.labels[y]]

    pairs = {(u, v) for u in nfa.states for v in nfa.states}
    return pairs - closure([(u, v) for u, v in pairs if nfa.labels[u] > nfa.labels[v]], one_step_forward)


def cfs_order(nfa: NFA) -> Relation:
    """CFS order of any NFA: states compare as their blocks do in the maximum co-lex order of the quotient."""
    block = coarsest_forward_stable_partition(nfa)
    order = maximum_colex_order(quotient(nfa, block))
    return {(u, v) for u, v in product(nfa.states, repeat=2) if (block[u], block[v]) in order}


def is_colex_extension(nfa: NFA, order: Relation, extension: Sequence[int]) -> bool:
    """Co-lex extension: a total order of the states that contains the maximum co-lex order `order`."""
    place = {state: index for index, state in enumerate(extension)}
    return sorted(extension) == list(nfa.states) and all(place[u] <= place[v] for u, v in order)


def colex_extensions(nfa: NFA) -> Iterator[tuple[int, ...]]:
    """Every co-lex extension of a forward-stable NFA. It takes factorial time."""
    order = maximum_colex_order(nfa)
    return (extension for extension in permutations(nfa.states) if is_colex_extension(nfa, order, extension))
