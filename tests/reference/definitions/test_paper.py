"""The paper's two worked examples, and every point of docs/errata.md."""

from itertools import combinations, count, product
from random import Random

import pytest

import colex_order
from colex_order import definitions as plain
from colex_order.construction.forward_visit import leftmost_parents
from colex_order.definitions.forward_visit import forward_visit_rounds
from colex_order.definitions.relations import closure
from colex_order.encoding.query import decide
from colex_verify.audit import Slice
from colex_verify.conformance.suite import curated
from colex_verify.support.shipped import encoded, flat, tables_of
from effort import long_form
from helpers import PAPER, as_plain

# The paper counts states from 1.
NFA = as_plain(colex_order.load(PAPER))
ORDER = plain.maximum_colex_order(NFA)
INF_PARENT = [state - 1 for state in (1, 1, 2, 6, 8, 9, 6, 1, 1, 3, 7, 8, 9)]
SUP_PARENT = [state - 1 for state in (1, 13, 2, 6, 8, 9, 12, 1, 13, 4, 7, 8, 9)]
INFIMA = "# a# aa# aab# ab# ab# aab# b# b# baa# baab# bb# bb#".split()
SUPREMA = "# ab aab aab ab# ab abb# b# b baab babb# bb# b".split()
INCOMPARABLE = "2-3 2-4 2-5 2-6 2-7 3-4 3-7 5-7 6-7 9-10 9-11 9-12 9-13 10-11".split()


def string(text):
    return plain.Lasso(map("#ab".index, text[:-1]), ["#ab".index(text[-1])])


def walks(u, v):
    return plain.parent_walk(SUP_PARENT, u - 1), plain.parent_walk(INF_PARENT, v - 1)


def test_example_is_as_the_paper_says():
    assert plain.satisfies_assumptions(NFA) and plain.is_forward_stable(NFA)
    assert plain.is_colex_extension(NFA, ORDER, NFA.states)
    assert [plain.infimum_string(NFA, u) for u in NFA.states] == list(map(string, INFIMA))
    assert [plain.supremum_string(NFA, u) for u in NFA.states] == list(map(string, SUPREMA))
    for high, low in (walks(state, state) for state in range(1, 14)):
        assert plain.is_supremum_walk(NFA, high) and plain.is_right_maximal_walk(NFA, NFA.states, high)
        assert plain.is_infimum_walk(NFA, low) and plain.is_left_minimal_walk(NFA, NFA.states, low)


def test_example_order_and_width():
    encoding = colex_order.encode(colex_order.load(PAPER))
    pairs = list(combinations(range(1, 14), 2))
    assert [f"{u}-{v}" for u, v in pairs if (u - 1, v - 1) not in ORDER] == INCOMPARABLE
    assert [f"{u}-{v}" for u, v in pairs if not encoding.leq(u, v)] == INCOMPARABLE
    assert not any(encoding.leq(v, u) for u, v in pairs)
    assert plain.width(NFA.states, ORDER) == colex_order.chain_partition(encoding).upper == 3


def test_erratum_two_cells_of_the_table():
    phi, gamma = [1] * 9 + [3, 2, 1, 1], [1] * 9 + [25, 2, 1, 1]
    assert [plain.phi(NFA, ORDER, walks(u, u)[1]) for u in range(1, 14)] == phi
    assert [plain.gamma(NFA, ORDER, walks(u, u)[0]) for u in range(1, 14)] == gamma
    assert tables_of(NFA)[2:] == (INF_PARENT, SUP_PARENT, phi, gamma)


def test_erratum_the_caption_has_26_for_25():
    high, low = walks(10, 11)
    assert max(plain.gamma_j(NFA, ORDER, high, 3), plain.phi_j(NFA, ORDER, low, 3)) == 25


@pytest.mark.parametrize(
    ("u", "v", "leaf"), [(3, 5, ("c", True)), (2, 6, ("d", False)), (4, 7, ("f", True)), (10, 11, ("e", False))]
)
def test_the_captions_four_queries(u, v, leaf):
    assert plain.decision_tree(NFA, ORDER, NFA.states, *walks(u, v)) == leaf
    assert "abcdef"[decide(tables_of(NFA), u - 1, v - 1)] == leaf[0]


def test_forward_visit_example():
    edges = "2-6 6-2 2-11 2-5 11-9 5-11 5-3 9-5 3-4 5-7 7-5 9-13 7-4 7-13 4-15 4-10"
    edges += " 13-15 15-8 10-8 1-9 12-16 16-1 16-9 12-14 14-12"
    pairs = [tuple(map(int, edge.split("-"))) for edge in edges.split()]
    graph = [[u - 1 for u, v in pairs if v == node] for node in range(1, 17)]
    drawn = [node - 1 for node in (16, 6, 5, 3, 7, 2, 5, 10, 11, 4, 5, 14, 7, 12, 4, 12)]
    from_node_2 = forward_visit_rounds(graph, range(16), roots=[1])[0]
    assert [{node + 1 for node in part} for part in (from_node_2.cycle, from_node_2.left, from_node_2.right)] == [
        {5, 7},
        {3, 4},
        {11, 13},
    ]
    assert plain.forward_visit(graph, range(16), roots=[1]) == drawn
    assert plain.gives_leftmost_walks(graph, range(16), drawn)
    assert plain.gives_leftmost_walks(graph, range(16), leftmost_parents(flat(plain.NFA([1] * 16, graph).successors)))


def test_erratum_forward_visit_as_printed():
    graph = [[2], [0, 2], [0], [0, 1]]
    assert plain.forward_visit(graph, range(4), as_printed=True) == [2, 2, 0, 1]
    assert not plain.is_leftmost_walk(graph, range(4), plain.parent_walk([2, 2, 0, 1], 3))
    assert plain.gives_leftmost_walks(graph, range(4), plain.forward_visit(graph, range(4)))


def violations(graph, parent):
    """The nodes at which a walk is joined from an earlier node."""
    beside = closure([(u, u) for u in range(len(graph))], lambda pair: [(parent[pair[0]], y) for y in graph[pair[1]]])
    return {own for own, other in beside if other < own and parent[own] in graph[other]}


@long_form
def test_printed_walks_lose_only_at_a_node_with_two_predecessors_on_its_cycle():
    """The step of the errata's argument that the printed version never makes `leq` wrong."""
    chance = Random(0)
    four = [nfa.predecessors for nfa in Slice(states=4, digraphs=True).listed(False) if len(nfa.states) == 4]
    larger = [[chance.sample(range(size), chance.randint(1, 2)) for _ in range(size)] for size in [5, 6, 7, 8] * 3000]
    failing = []
    for graph in four + larger:
        parent = plain.forward_visit(graph, range(len(graph)), as_printed=True)
        if losers := violations(graph, parent):
            failing.append(len(graph))
        for node in losers:
            walk = plain.parent_walk(parent, node)
            assert walk.prefix == (node,) and len(set(walk.period) & set(graph[node])) >= 2
    assert (len(four), failing.count(4)) == (50_625, 16) and len(failing) > 30


def test_erratum_not_every_node_is_on_a_cycle():
    graph = [[0], [0]]
    assert 1 not in closure(graph[1], graph.__getitem__)
    assert plain.forward_visit(graph, range(2)) == [0, 0]


def refutations(nfa, u, v, length):
    for to_u, to_v in product(plain.walks_to(nfa.predecessors, u, length), plain.walks_to(nfa.predecessors, v, length)):
        labels = [[nfa.labels[state] for state in walk] for walk in (to_u, to_v)]
        if (
            all(x != y for x, y in zip(to_u, to_v, strict=True))
            and labels[0][:-1] == labels[1][:-1]
            and labels[0] > labels[1]
        ):
            yield to_u, to_v


def meetings():
    """Instances of the main lemma's premises among the hard cases, with their refutations of up to five steps."""
    for listed in (nfa for nfa in curated().values() if nfa.labels[0] == 0 and len(nfa.states) < 10):
        nfa = plain.quotient(listed, encoded(listed).class_of)
        tables = tables_of(nfa)
        for u, v in combinations(nfa.states, 2):
            if "abcdef"[decide(tables, u, v)] == "e":
                high, low = plain.parent_walk(tables.sup_parent, u), plain.parent_walk(tables.inf_parent, v)
                j = next(j for j in count(2) if high.at(j) == low.at(j))
                yield from (
                    (nfa, high, low, j, *pair) for length in range(2, 6) for pair in refutations(nfa, u, v, length)
                )


def test_erratum_main_lemma_labels_are_not_bounded_position_by_position():
    assert any(
        nfa.labels[state] < nfa.labels[low.at(i)] or nfa.labels[to_u[i - 1]] > nfa.labels[high.at(i)]
        for nfa, high, low, _, to_u, to_v in meetings()
        for i, state in enumerate(to_v, 1)
    )


def test_erratum_main_lemma_a_refutation_may_be_on_the_walk_at_the_meeting():
    assert any(to_u[j - 1] == high.at(j) for _, high, _, j, to_u, _ in meetings())
