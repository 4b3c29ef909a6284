"""Judges an answer by the plain definitions. Where several answers are valid, each of them passes."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations, pairwise, product
from typing import cast

import colex_order
from colex_order import definitions as plain
from colex_order.definitions import NFA, Graph
from colex_order.definitions.partitions import numbered
from colex_order.formats.native import integers
from colex_verify.certification.one_pair import refutation
from colex_verify.certification.quotients import differing_pair, quotient_by
from colex_verify.support.deadline import NoVerdict

_order = lru_cache(4)(plain.cfs_order)


class Malformed(Exception):
    """The answer does not have the task's shape."""


def judge(task: str, nfa: NFA, answer: object) -> str | None:
    """Why the answer is wrong, in the paper's terms, or None."""
    return _JUDGES[task](nfa, answer)


def _entries(value: object, size: int, what: str) -> list[object]:
    if not isinstance(value, list) or len(value) != size:
        raise Malformed(f"{what} must be a list of {size} entries")
    return value


def _integers(value: object, size: int, what: str, bound: float = math.inf) -> list[int]:
    numbers = integers(_entries(value, size, what))
    if numbers is None or not all(0 <= number < bound for number in numbers):
        raise Malformed(f"{what} must hold integers from 0" + (f" to {bound - 1}" if bound < math.inf else " up"))
    return numbers


def _judge_order(nfa: NFA, answer: object) -> str | None:
    rows = [_entries(row, len(nfa.states), "each row") for row in _entries(answer, len(nfa.states), "the matrix")]
    if not all(isinstance(cell, int) and cell in (0, 1) for row in rows for cell in row):
        raise Malformed("the matrix must hold 0 and 1")
    order = _order(nfa)
    wrong = [(u, v) for u, v in product(nfa.states, repeat=2) if rows[u][v] != ((u, v) in order)]
    if not wrong:
        return None
    u, v = min(wrong, key=lambda pair: pair in order)
    quotient = quotient_by(nfa.labels, nfa.predecessors, plain.coarsest_forward_stable_partition(nfa))
    pair, member = (quotient.class_of[u], quotient.class_of[v]), quotient.members
    verdict = f"leq({u}, {v}) must be {str((u, v) in order).lower()}"
    if pair[0] == pair[1]:
        return f"{verdict}: " + ("the order is reflexive" if u == v else "they are in one forward-stable class")
    member[pair[0]], member[pair[1]] = u, v
    why = refutation(quotient, pair, lambda x, y: bool(rows[member[x]][member[y]]), lambda index: str(member[index]))
    path = "" if (u, v) in order else "; these pairs lead back to inverted labels: " + _elided(why.witness)
    return f"{verdict} ({why.broken}): {why.reason}{path}"


def _elided(pairs: Sequence[tuple[str, str]]) -> str:
    shown = [f"({u}, {v})" for u, v in pairs]
    return ", ".join(shown if len(shown) <= 12 else [*shown[:6], "…", *shown[-6:]])


def _judge_partition(nfa: NFA, answer: object) -> str | None:
    blocks = _entries(answer, len(nfa.states), "the partition")
    if not all(type(block) in (int, str) for block in blocks):
        raise Malformed("a block must be named by an integer or a string")
    given, true = numbered(cast(list[int | str], blocks)), plain.coarsest_forward_stable_partition(nfa)
    if (pair := differing_pair(given, true)) is None:
        return None
    if true[pair[0]] == true[pair[1]]:
        return "states {} and {} are apart, but the coarsest forward-stable partition joins them".format(*pair)
    return "states {} and {} share a block, but no forward-stable partition joins them".format(*pair)


def _judge_extension(nfa: NFA, answer: object) -> str | None:
    states, order = _integers(answer, len(nfa.states), "the extension", len(nfa.states)), _order(nfa)
    if len(set(states)) < len(states):
        raise Malformed("the extension must list each state once")
    for u, v in combinations(states, 2):
        if (v, u) in order and (u, v) not in order:
            return f"{u} comes before {v}, but {v} is below {u} in the maximum co-lex order"
    return None


def _judge_intervals(nfa: NFA, answer: object) -> str | None:
    given = [rank for pair in _entries(answer, len(nfa.states), "the intervals") for rank in _entries(pair, 2, "each")]
    if not all(type(rank) is int or (type(rank) is float and math.isfinite(rank)) for rank in given):
        raise Malformed("ranks must be numbers")
    ranks, true = cast(list[float], given), [rank for pair in plain.string_ranks(nfa) for rank in pair]
    for low, high in pairwise(sorted(range(len(true)), key=true.__getitem__)):
        equal = true[low] == true[high]
        if ranks[low] != ranks[high] if equal else ranks[low] >= ranks[high]:
            strings = f"{_string(nfa, low)} {'equals' if equal else 'is below'} {_string(nfa, high)}"
            return f"{strings}, but their ranks are {ranks[low]} and {ranks[high]}"
    return None


def _string(nfa: NFA, item: int) -> str:
    state, side = divmod(item, 2)
    string = (plain.infimum_string, plain.supremum_string)[side](nfa, state)
    prefix, period = (" ".join(str(letter or "#") for letter in part) for part in (string.prefix, string.period))
    return f"{('inf', 'sup')[side]} I_{state} = {prefix} ({period})^ω".replace("=  ", "= ")


def _not_outermost(graph: Graph, nodes: Sequence[int], parent: list[int], where: str, kind: str) -> str | None:
    for node, source in enumerate(parent):
        if source not in graph[node]:
            return f"the parent of {node} is {source}, but {source} → {node} is no edge of {where}"
    if plain.gives_leftmost_walks(graph, nodes, parent):
        return None
    walks = (plain.parent_walk(parent, node) for node in range(len(graph)))
    walk = next(walk for walk in walks if not plain.is_leftmost_walk(graph, nodes, walk))
    own, rival = _beaten(graph, nodes, walk)
    return f"the walk {own} is not {kind} in {where}: the walk {rival} meets it at {own[-1]}, from {rival[-2]}"


def _beaten(graph: Graph, nodes: Sequence[int], walk: plain.Lasso) -> tuple[list[int], list[int]]:
    """The shortest start of the walk, and another walk that joins it from an earlier node."""
    place, rivals, length = {node: index for index, node in enumerate(nodes)}, {walk.at(1): [walk.at(1)]}, 1
    while True:
        for end, rival in rivals.items():
            if place[end] < place[walk.at(length)] and walk.at(length + 1) in graph[end]:
                return list(walk.first(length + 1)), [*rival, walk.at(length + 1)]
        rivals = {source: [*rival, source] for end, rival in rivals.items() for source in graph[end]}
        length += 1


def _judge_leftmost(nfa: NFA, answer: object) -> str | None:
    parent = _integers(answer, len(nfa.states), "p", len(nfa.states))
    return _not_outermost(nfa.predecessors, nfa.states, parent, "the graph", "leftmost")


def _judge_encoding(nfa: NFA, answer: object) -> str | None:
    size, keys = len(nfa.states), ("extension", "inf_parent", "sup_parent", "phi", "gamma")
    if not isinstance(answer, dict):
        raise Malformed(f"the answer must be an object with the keys {', '.join(keys)}")
    extension, inf_parent, sup_parent = (_integers(answer.get(key), size, key, size) for key in keys[:3])
    phi, gamma = (_integers(answer.get(key), size, key) for key in keys[3:])
    if problem := (
        _judge_extension(nfa, extension)
        or _not_outermost(plain.infimum_graph(nfa), extension, inf_parent, "the infimum graph", "leftmost")
        or _not_outermost(plain.supremum_graph(nfa), extension[::-1], sup_parent, "the supremum graph", "rightmost")
    ):
        return problem
    for name, depth, parent, given in (("φ", plain.phi, inf_parent, phi), ("γ", plain.gamma, sup_parent, gamma)):
        for state in nfa.states:
            if given[state] != (true := depth(nfa, _order(nfa), plain.parent_walk(parent, state))):
                return f"{name}({state}) is {given[state]}, but on the walk given the deepest conflict makes it {true}"
    return None


def _judge_chains(nfa: NFA, answer: object) -> str | None:
    chains = [chain for chain in map(integers, answer) if chain] if isinstance(answer, list) else []
    if chains != answer or sorted(state for chain in chains for state in chain) != list(nfa.states):
        raise Malformed("the chains must be non-empty lists that hold each state once")
    order = _order(nfa)
    for u, v in (pair for chain in chains for pair in combinations(chain, 2)):
        if (u, v) not in order and (v, u) not in order:
            return f"states {u} and {v} share a chain, but are incomparable"
    # The reference's chains and antichain are evidence only once the definitions have accepted them.
    best = colex_order.chain_partition(
        colex_order.encode(colex_order.NFA.from_predecessors(nfa.labels, nfa.predecessors))
    )
    antichain, fewest = list(map(int, best.antichain)), [list(map(int, chain)) for chain in best.chains]
    if not (
        best.exact and plain.is_antichain(order, antichain) and all(plain.is_chain(order, each) for each in fewest)
    ):
        raise NoVerdict("the reference's own chain partition fails the definitions")
    return (
        None if len(chains) == len(antichain) else f"there are {len(chains)} chains, but the width is {len(antichain)}"
    )


_JUDGES: dict[str, Callable[[NFA, object], str | None]] = {
    "order": _judge_order,
    "partition": _judge_partition,
    "extension": _judge_extension,
    "intervals": _judge_intervals,
    "leftmost": _judge_leftmost,
    "encoding": _judge_encoding,
    "chains": _judge_chains,
}
