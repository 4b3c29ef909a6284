"""Searches for a family on which finding phi and gamma takes more than near-linear work. Exits with 1 if it finds one.

A gadget is one layer of states, with steps to nearby layers and a few odd edges. Each climb mutates a gadget towards
more work at a small size, and then compares its work a state at two larger sizes. Work is counted in steps, so a seed
gives the same result on every machine.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from colex_order import NFA
from colex_order.automata.names import NumberNames
from colex_order.automata.nfa import normalise
from colex_order.automata.raw import RawAutomaton
from colex_order.construction import conflicts, stages
from colex_order.construction.walks import TAKEN
from colex_order.runtime.arrays import Graph
from colex_order.runtime.execution import as_ints, runnable
from colex_verify.families import GATES_STEPS, LADDER_STEPS

INITIAL = -1
LETTERS = 3
CLIMBING_LAYERS, COMPARED_LAYERS = 40, (160, 2_560)
# Between those sizes, a factor of log n grows about 1.5 times, of log² n twice, of √n 4 times, and of n 16 times.
MOST_GROWTH = 2.5
# Less work than this, for each state and transition, is counted as this. It cannot hide growth for long.
LITTLE_WORK = 5.0


class Gadget(NamedTuple):
    letters: tuple[int, ...]  # of the states of a layer
    steps: tuple[tuple[int, int, int], ...]  # source, target, and by how many layers the target is further on
    odd_edges: tuple[tuple[int, int, int, int], ...]  # source or INITIAL, target, shift, and where: 0, 1 or 2 halves


class Limits(NamedTuple):
    width: int
    shift: int


class Work(NamedTuple):
    steps_a_part: float  # a part is a class or a transition between classes
    rounds: int


ENTRANCE = ((INITIAL, 0, 0, 0),)
KNOWN = {
    name: Gadget((1, 0, 1), tuple(steps), ENTRANCE)
    for name, steps in (("ladder", LADDER_STEPS), ("gates", GATES_STEPS))
}


def automaton(gadget: Gadget, layers: int) -> NFA:
    states = 1 + np.arange(layers * len(gadget.letters), dtype=np.int32).reshape(layers, -1).T
    edges = []
    for source, target, shift in gadget.steps:
        leaving = np.arange(max(-shift, 0), layers - max(shift, 0))
        edges.append(np.array([states[source, leaving], states[target, leaving + shift]]))
    for source, target, shift, where in gadget.odd_edges:
        low = (layers - 1 - abs(shift)) * where // 2
        start = 0 if source == INITIAL else states[source, low + max(-shift, 0)]
        edges.append(np.array([[start], [states[target, low + max(shift, 0)]]], np.int32))
    sources, targets = np.concatenate(edges, axis=1)
    letters = np.array([0, *gadget.letters * layers], np.int32)
    names = NumberNames(np.arange(len(letters), dtype=np.int32))
    return normalise(RawAutomaton(names, list("acg"), sources, letters[targets], targets))


def work(gadget: Gadget, layers: int, compiled: bool = True) -> Work:
    """Of the rounds. The sweeps before them are left out, as their steps are limited."""
    nfa = automaton(gadget, layers)
    predecessors = Graph(as_ints(nfa.starts), as_ints(nfa.sources))
    ranked = runnable(stages.ranked_from_predecessors, compiled)(as_ints(nfa.labels), predecessors)
    classes = runnable(stages.sorted_quotient, compiled)(ranked)[1]
    search = runnable(stages.conflict_search, compiled)(classes, runnable(stages.walk_tables, compiled)(classes))
    rounds = runnable(conflicts.settle_by_index, compiled)(search)
    # A gadget that merges into few classes has little to show, so it is not let off with a small divisor.
    parts = max(len(classes.labels) + len(classes.predecessors.items), 2 * layers)
    return Work(int(search.walks.steps[TAKEN]) / parts, rounds)


def random_step(chance: Random, width: int, limits: Limits) -> tuple[int, int, int]:
    return chance.randrange(width), chance.randrange(width), chance.randint(-limits.shift, limits.shift)


def random_gadget(chance: Random, limits: Limits) -> Gadget:
    width = chance.randint(2, limits.width)
    letters = tuple(chance.choice([1, 1, chance.randrange(LETTERS)]) for _ in range(width))
    return Gadget(letters, tuple(random_step(chance, width, limits) for _ in range(3 * width)), ENTRANCE)


def mutated(gadget: Gadget, chance: Random, limits: Limits) -> Gadget:
    letters, steps, odd_edges = list(gadget.letters), list(gadget.steps), list(gadget.odd_edges)
    source, target, shift = random_step(chance, len(letters), limits)
    change = chance.choice(["add", "add", "drop", "drop", "shift", "turn", "letter", "state", "odd", "even"])
    if change == "add":
        steps.append((source, target, shift))
    elif change in ("drop", "shift", "turn") and steps:
        old = steps.pop(chance.randrange(len(steps)))
        steps += {"drop": [], "shift": [(*old[:2], shift)], "turn": [(old[0], target, old[2])]}[change]
    elif change == "letter":
        letters[target] = chance.randrange(LETTERS)
    elif change == "state" and len(letters) < limits.width:
        steps += [(source, len(letters), shift), (len(letters), target, chance.randint(-1, 1))]
        letters.append(chance.choice(letters))
    elif change == "odd":
        odd_edges.append((chance.choice([INITIAL, source]), target, shift, chance.randrange(3)))
    elif change == "even" and len(odd_edges) > 1:
        odd_edges.pop(chance.randrange(len(odd_edges)))
    if not any(edge[0] == INITIAL for edge in odd_edges):
        return gadget
    return Gadget(tuple(letters), tuple(sorted(set(steps))), tuple(odd_edges))


def climb(chance: Random, limits: Limits, mutations: int, measure: Callable[[Gadget], Work]) -> Gadget:
    """Some climbs prize rounds, which show growth before the steps do."""
    gadget = chance.choice([*KNOWN.values(), *(random_gadget(chance, limits) for _ in range(4))])
    price_of_a_round, best = chance.choice([0, 5, 50]), 0.0
    for _ in range(mutations):
        candidate = gadget
        for _ in range(chance.randint(1, 3)):
            candidate = mutated(candidate, chance, limits)
        steps, rounds = measure(candidate)
        score = steps + price_of_a_round * rounds - len(candidate.odd_edges) / 10
        if score >= 0.98 * best:
            gadget, best = candidate, score
    return gadget


def growth(small: Work, large: Work) -> float:
    return max(large.steps_a_part, LITTLE_WORK) / max(small.steps_a_part, LITTLE_WORK)


def searched(seed: int, climbs: int, mutations: int, limits: Limits) -> Iterator[tuple[Gadget, Work, Work]]:
    for number in range(climbs):
        gadget = climb(Random(f"{seed} {number}"), limits, mutations, lambda found: work(found, CLIMBING_LAYERS))
        small, large = (work(gadget, layers) for layers in COMPARED_LAYERS)
        yield gadget, small, large


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--climbs", type=int, default=40)
    parser.add_argument("--mutations", type=int, default=500, help="of each climb")
    parser.add_argument("--width", type=int, default=5, help="the most states of a layer")
    parser.add_argument("--shift", type=int, default=3, help="the most layers that a step spans")
    options = parser.parse_args()
    limits = Limits(options.width, options.shift)
    for gadget, small, large in searched(options.seed, options.climbs, options.mutations, limits):
        print(
            f"{small.steps_a_part:.0f} to {large.steps_a_part:.0f} steps, {small.rounds} to {large.rounds} rounds",
            flush=True,
        )
        if growth(small, large) > MOST_GROWTH:
            print(f"failed: the work grows {growth(small, large):.1f} times on {gadget}")
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
