"""How far one automaton drives each thing that an implementation may wrongly bound."""

from itertools import combinations, product

from colex_order import definitions as plain
from colex_verify.conformance.tasks import reference_answer
from colex_verify.support.shipped import encoded


def common_prefix(nfa):
    """Ranking a letter a round takes one round more."""
    return max(reference_answer("lcp", nfa))


def refinement_rounds(nfa):
    """Those that split a block, starting from the labels."""
    blocks, rounds = nfa.labels, 0
    while True:
        keys = [(blocks[u], frozenset(blocks[source] for source in nfa.predecessors[u])) for u in nfa.states]
        if len(set(keys)) == len(set(blocks)):
            return rounds
        number = {key: index for index, key in enumerate(set(keys))}
        blocks, rounds = [number[key] for key in keys], rounds + 1


def propagation_rounds(nfa):
    """Those that drop a pair, starting from the pairs with inverted labels."""
    labels, rounds = nfa.labels, -1
    fresh = {(u, v) for u, v in product(nfa.states, repeat=2) if labels[u] > labels[v]}
    dropped = set(fresh)
    while fresh:
        later = (pair for x, y in fresh for pair in product(nfa.successors[x], nfa.successors[y]))
        fresh, rounds = {(u, v) for u, v in later if u != v and labels[u] == labels[v]} - dropped, rounds + 1
        dropped |= fresh
    return rounds


def _walks(nfa):
    """Of each query that the ranks do not settle, the pairs that it visits, up to the crossing or the meeting."""
    tables = encoded(nfa).tables
    for u, v in combinations(range(len(tables.phi)), 2):
        if tables.sup_rank[u] > tables.inf_rank[v]:
            pairs = [(u, v)]
            while u < v:
                pairs.append((u := tables.sup_parent[u], v := tables.inf_parent[v]))
            yield pairs


def walk(nfa):
    return max(map(len, _walks(nfa)), default=0)


def ending_conflict(nfa):
    tables = encoded(nfa).tables
    return max(depth for depth in (*tables.phi, *tables.gamma) if depth < 2 * len(tables.phi) - 3 or depth == 1)


def cycle(nfa):
    """The longest period of an infimum or supremum walk, the initial state's loop aside."""
    tables = encoded(nfa).tables
    walks = (
        plain.parent_walk(parent, u) for parent in (tables.inf_parent, tables.sup_parent) for u in range(len(parent))
    )
    return max((len(each.period) for each in walks if each.period != (0,)), default=0)


def augmenting_path(nfa):
    """The new links of the longest of the shortest augmenting paths that first fit, by number, leaves."""
    order, before = plain.cfs_order(nfa), {}
    above = [[v for v in nfa.states if u != v and (u, v) in order] for u in nfa.states]
    for u in nfa.states:
        before.update((v, u) for v in [v for v in above[u] if v not in before][:1])
    ends, seen, links = set(nfa.states) - set(before.values()), set(), 0
    while reached := {v for u in ends for v in above[u]} - seen:
        links += 1
        if reached - set(before):
            return links
        ends, seen = {before[v] for v in reached}, seen | reached
    return 0
