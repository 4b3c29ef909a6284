"""Chooses pairs of classes, with an equal share for each case of the query that can be found."""

import random
from collections.abc import Iterator

import numpy as np

from colex_order.definitions.automata import Graph, reversed_graph
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import cases_of
from colex_order.encoding.query import CASE_A
from colex_order.runtime.execution import as_array
from colex_verify.certification.quotients import Quotient

Pair = tuple[int, int]
_CANDIDATES_A_PICK = 2
_LONGEST_RUN = 200


def sample_pairs(contents: Contents, quotient: Quotient, count: int, seed: int) -> dict[Pair, int]:
    """Up to `count` pairs, each with its case. The encoding only guides the choice."""
    chance, size, wanted = random.Random(seed), quotient.size, _CANDIDATES_A_PICK * count
    candidates = [(chance.randrange(size), chance.randrange(size)) for _ in range(wanted)]
    candidates += _overlapping(contents, chance, wanted)
    candidates += _after_a_fork(quotient, chance, wanted)
    candidates += [(v, u) for u, v in candidates[wanted:]]
    chance.shuffle(candidates)
    pairs = list(dict.fromkeys(candidates))
    states = np.array(quotient.members)[np.array(pairs)]
    cases = cases_of(contents, states[:, 0], states[:, 1]).tolist()
    taken, turns = [0] * 6, []
    for case in cases:
        turns.append(taken[case] + (count if case == CASE_A else 0))
        taken[case] += 1
    return {pairs[index]: cases[index] for index in np.argsort(turns, kind="stable")[:count].tolist()}


def _overlapping(contents: Contents, chance: random.Random, count: int) -> Iterator[Pair]:
    """Pairs whose intervals overlap or just fail to, which is where case (c) ends."""
    low, high = as_array(contents.tables.inf_rank), as_array(contents.tables.sup_rank)
    by_infimum = low.argsort(kind="stable")
    firsts, ends = low[by_infimum].searchsorted(low), low[by_infimum].searchsorted(high)
    wide = np.flatnonzero(ends - firsts > 1)
    for _ in range(count):
        u = int(wide[chance.randrange(len(wide))]) if len(wide) else chance.randrange(len(low))
        yield u, int(by_infimum[min(chance.randint(int(firsts[u]), int(ends[u]) + 1), len(low) - 1)])


def _after_a_fork(quotient: Quotient, chance: random.Random, count: int) -> Iterator[Pair]:
    """Pairs that one state reaches by one string. Only their walks can meet, as in cases (e) and (f)."""
    successors = reversed_graph(quotient.predecessors)
    labels = quotient.labels
    forks = [u for u, targets in enumerate(successors) if len({labels[v] for v in targets}) < len(targets)]
    while forks and count > 0:
        count -= 1
        pair: Pair | None = (fork := chance.choice(forks), fork)
        for _ in range(chance.choice((2, 10, _LONGEST_RUN))):
            if pair and (pair := _step(labels, successors, pair, chance)):
                count -= 1
                yield pair


def _step(labels: list[int], successors: Graph, pair: Pair, chance: random.Random) -> Pair | None:
    lefts, rights = (chance.sample(successors[u], min(len(successors[u]), 30)) for u in pair)
    return next(((u, v) for u in lefts for v in rights if u != v and labels[u] == labels[v]), None)
