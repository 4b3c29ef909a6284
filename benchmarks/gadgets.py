"""Searches for a family on which finding phi and gamma takes more than near-linear work. Exits with 1 if it finds one.

A gadget is one layer of states, with steps to nearby layers and a few odd edges. The search mutates gadgets at a small
size, and keeps the costliest of each niche. Those whose cost grows fastest are then tried at larger sizes. Work is
counted in steps, so a seed gives the same result on every machine.
"""

import argparse
import sys
from collections.abc import Iterable
from random import Random
from typing import NamedTuple

import numpy as np

from colex_order import NFA
from colex_order.automata.names import NumberNames
from colex_order.automata.nfa import normalise
from colex_order.automata.raw import RawAutomaton
from colex_order.construction import conflicts, stages
from colex_order.construction.walks import TAKEN
from colex_order.graphs import Graph
from colex_order.runtime.execution import as_ints, runnable, worth_compiling
from colex_verify.families import GATES_STEPS, LADDER_STEPS

INITIAL = -1
LETTERS = 3
EVERYWHERE, FIRST_HALF, SECOND_HALF = range(3)
SEARCHED_LAYERS = 48
COMPARED_LAYERS = (168, 648, 2_568)  # all 48 modulo 120, as a gadget may behave differently at each residue
FINALISTS = 3
# From the first of those sizes to the last, log n grows about 1.5 times, log² n twice, √n 4 times, and n 16 times.
MOST_GROWTH = 2.5
# Fewer steps than this count as this many, so that a gadget which is only slow to get going does not fail.
LITTLE_WORK = 5.0


class Gadget(NamedTuple):
    letters: tuple[int, ...]  # of the states of a layer
    steps: tuple[tuple[int, int, int, int], ...]  # source, target, the layers between them, and in which half
    odd_edges: tuple[tuple[int, int, int, int], ...]  # source or INITIAL, target, shift, and after 0, 1 or 2 halves


class Limits(NamedTuple):
    width: int = 5
    shift: int = 3


class Work(NamedTuple):
    steps: float  # for each class and transition
    rounds: int


ENTRANCE = ((INITIAL, 0, 0, 0),)


def everywhere(steps: Iterable[tuple[int, int, int]]) -> tuple[tuple[int, int, int, int], ...]:
    return tuple((*step, EVERYWHERE) for step in steps)


# The search starts from these too. Each is slow under some plausible order of work.
_DETOUR = [(0, 2, -1), (0, 3, 2), (1, 0, -2), (1, 0, 1), (1, 3, -1), (2, 1, -3), (2, 1, -2), (2, 1, -1), (2, 3, -2)]
KNOWN = {
    "ladder": Gadget((1, 0, 1), everywhere(LADDER_STEPS), ENTRANCE),
    "gates": Gadget((1, 0, 1), everywhere(GATES_STEPS), ENTRANCE),
    "long way round": Gadget(
        (0, 1, 1, 0),
        everywhere([*_DETOUR, (2, 3, 1), (3, 1, -1)]),
        (*ENTRANCE, (2, 1, 3, 2), (2, 3, 2, 0), (3, 3, -3, 0), (1, 3, 1, 0)),
    ),
    "sidings": Gadget(
        (1, 1, 1),
        everywhere([(0, 0, 0), (0, 0, 2), (0, 1, -1), (1, 1, -1), (1, 2, 0), (2, 1, 1)]),
        (*ENTRANCE, (1, 0, -2, 1), (2, 0, 0, 1)),
    ),
    "against the stream": Gadget(
        (0, 2, 2, 2),
        everywhere([(0, 2, 2), (1, 0, -1), (1, 0, 3), (1, 1, -1), (1, 1, 1), (2, 3, 2), (3, 1, 0)]),
        ((INITIAL, 1, 0, 0),),
    ),
}


def automaton(gadget: Gadget, layers: int) -> NFA:
    states = 1 + np.arange(layers * len(gadget.letters), dtype=np.int32).reshape(layers, -1).T
    edges = []
    for source, target, shift, half in gadget.steps:
        first = max(-shift, layers // 2 if half == SECOND_HALF else 0)
        end = min(layers - shift, layers // 2 if half == FIRST_HALF else layers)
        edges.append(np.array([states[source, first:end], states[target, first + shift : end + shift]]))
    for source, target, shift, halves in gadget.odd_edges:
        low = (layers - 1 - abs(shift)) * halves // 2
        start = 0 if source == INITIAL else states[source, low + max(-shift, 0)]
        edges.append(np.array([[start], [states[target, low + max(shift, 0)]]], np.int32))
    sources, targets = np.concatenate(edges, axis=1)
    letters = np.array([0, *gadget.letters * layers], np.int32)
    names = NumberNames(np.arange(len(letters), dtype=np.int32))
    return normalise(RawAutomaton(names, list("acg"), sources, letters[targets], targets))


def work(gadget: Gadget, layers: int) -> Work:
    """Of the rounds. The sweeps that `encode` tries before them are left out, as their steps are limited."""
    nfa, compiled = automaton(gadget, layers), worth_compiling(sys.maxsize)
    predecessors = Graph(as_ints(nfa.starts), as_ints(nfa.sources))
    ranked = runnable(stages.ranked_from_predecessors, compiled)(as_ints(nfa.labels), predecessors)
    classes = runnable(stages.sorted_quotient, compiled)(ranked)[1]
    search = runnable(stages.conflict_search, compiled)(classes, runnable(stages.walk_tables, compiled)(classes))
    rounds = runnable(conflicts.settle_by_index, compiled)(search)
    # A gadget of which little is reached would otherwise look costly.
    size = max(len(classes.labels) + len(classes.predecessors.items), 2 * layers)
    return Work(int(search.walks.steps[TAKEN]) / size, rounds)


def random_step(chance: Random, width: int, limits: Limits) -> tuple[int, int, int, int]:
    half = chance.choice([*[EVERYWHERE] * 6, FIRST_HALF, SECOND_HALF])
    return chance.randrange(width), chance.randrange(width), chance.randint(-limits.shift, limits.shift), half


def random_gadget(chance: Random, limits: Limits) -> Gadget:
    width = chance.randint(2, limits.width)
    letters = tuple(chance.choice([1, 1, chance.randrange(LETTERS)]) for _ in range(width))
    return Gadget(letters, tuple(random_step(chance, width, limits) for _ in range(3 * width)), ENTRANCE)


def mutated(gadget: Gadget, chance: Random, limits: Limits) -> Gadget:
    letters, steps, odd_edges = list(gadget.letters), list(gadget.steps), list(gadget.odd_edges)
    source, target, shift, half = random_step(chance, len(letters), limits)
    change = chance.choice(["add", "add", "drop", "drop", "shift", "turn", "letter", "state", "odd", "even"])
    if change == "add":
        steps.append((source, target, shift, half))
    elif change in ("drop", "shift", "turn") and steps:
        old = steps.pop(chance.randrange(len(steps)))
        steps += {"drop": [], "shift": [(*old[:2], shift, old[3])], "turn": [(old[0], target, *old[2:])]}[change]
    elif change == "letter":
        letters[target] = chance.randrange(LETTERS)
    elif change == "state" and len(letters) < limits.width:
        steps += [(source, len(letters), shift, half), (len(letters), target, chance.randint(-1, 1), half)]
        letters.append(chance.choice(letters))
    elif change == "odd":
        odd_edges.append((chance.choice([INITIAL, source]), target, shift, chance.randrange(3)))
    elif change == "even":
        odd_edges.pop(chance.randrange(len(odd_edges)))
    is_entered = any(edge[0] == INITIAL for edge in odd_edges)
    return Gadget(tuple(letters), tuple(sorted(set(steps))), tuple(odd_edges)) if is_entered else gadget


def costliest(chance: Random, limits: Limits, trials: int) -> list[Gadget]:
    """One for each niche of rounds, width and density. Rounds show growth before steps do, so they are preferred."""
    best: dict[tuple[int, int, int], tuple[float, Gadget]] = {}
    fresh = [*KNOWN.values(), *(random_gadget(chance, limits) for _ in range(trials // 8))]
    for trial in range(trials):
        if trial < len(fresh):
            gadget = fresh[trial]
        else:
            gadget = best[max(chance.choices(list(best), k=2))][1]
            for _ in range(chance.randint(1, 3)):
                gadget = mutated(gadget, chance, limits)
        steps, rounds = work(gadget, SEARCHED_LAYERS)
        niche, score = (rounds, len(gadget.letters), min(len(gadget.steps) // 4, 6)), steps - len(gadget.odd_edges) / 10
        if niche not in best or score >= 0.99 * best[niche][0]:
            best[niche] = score, gadget
    return [gadget for _, gadget in best.values()]


def growth(small: Work, large: Work) -> float:
    return max(large.steps, LITTLE_WORK) / max(small.steps, LITTLE_WORK)


def finalists(gadgets: Iterable[Gadget]) -> list[Gadget]:
    """Those whose steps grow fastest, and those with the most rounds."""
    tried = [(gadget, work(gadget, SEARCHED_LAYERS), work(gadget, COMPARED_LAYERS[0])) for gadget in gadgets]
    by_steps = sorted(tried, key=lambda found: -growth(*found[1:]))
    by_rounds = sorted(tried, key=lambda found: -found[2].rounds)
    return list(dict.fromkeys(gadget for gadget, _, _ in by_steps[:FINALISTS] + by_rounds[:FINALISTS]))


def stays_near_linear(gadget: Gadget) -> bool:
    """Prints what it measures, and stops at the first size that fails."""
    found: list[Work] = []
    for layers in COMPARED_LAYERS:
        found.append(work(gadget, layers))
        print(f"{layers:,} layers: {found[-1].steps:.0f} steps, {found[-1].rounds} rounds", end="; ")
        if growth(found[0], found[-1]) > MOST_GROWTH:
            print(f"FAILED on {gadget}")
            return False
    print(f"growth {growth(found[0], found[-1]):.1f}", flush=True)
    return True


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2], help="one search for each")
    parser.add_argument("--trials", type=int, default=10_000, help="the gadgets that a search tries")
    parser.add_argument("--width", type=int, default=Limits().width, help="the most states of a layer")
    parser.add_argument("--shift", type=int, default=Limits().shift, help="the most layers that a step spans")
    options = parser.parse_args(arguments)
    if options.trials < 1 or options.width < 2 or not 1 <= options.shift < SEARCHED_LAYERS // 2:
        parser.error(f"it takes a trial, a width of 2 or more, and a shift from 1 to {SEARCHED_LAYERS // 2 - 1}")
    for seed in options.seeds:
        gadgets = costliest(Random(seed), Limits(options.width, options.shift), options.trials)
        print(f"seed {seed}: {options.trials:,} gadgets, {len(gadgets)} niches; steps for each class and transition")
        if not all(map(stays_near_linear, finalists(gadgets))):
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
