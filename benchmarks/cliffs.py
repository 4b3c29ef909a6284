"""A seeded search for automata with few meeting pairs on which certifying costs far more than encoding.

A design is a few groups of states, and links between them. A group has 1, k or k² states, so that two groups of k can
be linked completely and still give a linear number of transitions. Each round mutates one of the slowest designs.
"""

import argparse
import time
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from timing import Row, print_table

from colex_order import NFA, encode
from colex_order.automata.names import NumberNames
from colex_order.automata.nfa import normalise
from colex_order.automata.raw import RawAutomaton
from colex_verify import Certificate, certify

Result = TypeVar("Result")
FIXED_SECONDS = 0.1
LETTERS = 4
SPELLINGS = ("one letter", "random letters", "a letter each")
LINKS = ("all", "in step", "shifted", "from the last", "to the first")


class Design(NamedTuple):
    groups: tuple[tuple[int, str, int], ...]  # the power of k, the spelling, and the first letter
    links: tuple[tuple[int, int, str], ...]

    def __str__(self) -> str:
        groups = (f"{('1', 'k', 'k²')[power]} of {spelling} {first}" for power, spelling, first in self.groups)
        return "; ".join((", ".join(groups), ", ".join("{}→{} {}".format(*link) for link in self.links)))


# Few random designs have any meeting pairs. Here group 3 is reached by two strings, and 4 and 5 are its children.
MEETING = Design(
    tuple((0, "one letter", letter) for letter in (1, 2, 1, 1, 1, 0, 3)),
    tuple((*link, "all") for link in ((0, 1), (0, 2), (1, 3), (2, 3), (3, 4), (3, 5), (0, 6), (0, 7), (6, 4), (7, 5))),
)


def _edges(sources: NDArray[np.int64], targets: NDArray[np.int64], link: str, k: int) -> NDArray[np.int64]:
    if link == "all" and len(sources) * len(targets) <= k * k:
        return np.array([np.repeat(sources, len(targets)), np.tile(targets, len(sources))])
    if link in ("from the last", "to the first"):
        return np.array(
            [sources[-1:], targets[:1]] if link == "to the first" else np.broadcast_arrays(sources[-1], targets)
        )
    steps = np.arange(max(len(sources), len(targets)))
    edges = np.array([sources[steps % len(sources)], targets[(steps + (link == "shifted")) % len(targets)]])
    return edges[:, : max(1, len(steps) - 1)] if link == "shifted" else edges


def automaton(design: Design, k: int) -> NFA:
    """State 0 is the first group."""
    sizes = [1, *(k**power for power, _, _ in design.groups)]
    states = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
    letters = [np.zeros(1, np.int64)]
    for (_, spelling, first), size in zip(design.groups, sizes[1:], strict=True):
        varied = (
            np.random.default_rng(first).integers(0, LETTERS, size),
            LETTERS + first % 2 + 2 * (np.arange(size) // k),
        )
        letters.append((np.full(size, first), *varied)[SPELLINGS.index(spelling)])
    edges = np.hstack([_edges(states[source], states[target], link, k) for source, target, link in design.links])
    sources, targets = edges.astype(np.int32)
    names, alphabet = (
        NumberNames(np.arange(sum(sizes), dtype=np.int32)),
        [f"{at:06}" for at in range(2 * k + 2 + LETTERS)],
    )
    return normalise(RawAutomaton(names, alphabet, sources, np.concatenate(letters).astype(np.int32)[targets], targets))


def mutated(design: Design, chance: Random) -> Design:
    groups, links = list(design.groups), list(design.links)
    group = chance.choice((0, 0, 1, 2)), chance.choice(SPELLINGS[:1] * 2 + SPELLINGS), chance.randrange(LETTERS)
    move = chance.random()
    if move < 0.25 and len(groups) < 12:
        # A new group is often a copy, and is chained so that its states differ.
        model, new = chance.randint(0, len(groups)), len(groups) + 1
        groups.append(groups[model - 1] if model and chance.random() < 0.5 else group)
        links += [(new if source == model else source, new, link) for source, target, link in links if target == model]
        links += [(chance.randrange(new), new, chance.choice(LINKS))] + [(new, new, "shifted")] * (groups[-1][0] > 0)
    elif move < 0.5:
        at = chance.randint(1, len(groups))
        groups[at - 1] = (chance.randrange(3), *chance.choice((group, groups[at - 1]))[1:])
        links += [(at, at, "shifted")] * (groups[at - 1][0] > 0 and chance.random() < 0.7)
    elif move < 0.6 and len(links) > 1:
        links.pop(chance.randrange(len(links)))
    else:
        links.append((chance.randint(0, len(groups)), chance.randint(1, len(groups)), chance.choice(LINKS)))
    return Design(tuple(groups), tuple(dict.fromkeys(links)))


def _timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """The quicker of two runs, as the first may load compiled code."""
    times = []
    for _ in range(2):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return result, min(times)


def cost(design: Design, k: int) -> tuple[float, Row] | None:
    """None if it is small, or has more than two meeting pairs a state."""
    small = automaton(design, 12)
    if small.state_count < 12**2 or (certify(small, method="sparse").meeting_pairs or 0) > 2 * small.state_count:
        return None
    nfa = automaton(design, k)
    score, result, row = _measured(str(design), nfa)
    too_many = (result.meeting_pairs or 0) > 2 * nfa.state_count or "there are over" in (result.reason or "")
    return None if too_many else (score, row)


def _measured(what: str, nfa: NFA) -> tuple[float, Certificate, Row]:
    """The score allows for a fixed cost, or the search would only find what is quick to encode."""
    encoding, encoding_time = _timed(lambda: encode(nfa))
    result, checking_time = _timed(lambda: certify(nfa, encoding, samples=1))
    sizes = f"{nfa.state_count:,} states, {nfa.transition_count:,} transitions"
    found = f"{checking_time:.2f} s; {result.verdict}; {sizes}, {result.meeting_pairs or 0:,} meeting pairs"
    ratio = f"{1 + checking_time / encoding_time:.1f}× the CPU time of `encode`"
    return checking_time / (encoding_time + FIXED_SECONDS), result, (what, found, ratio)


def _blocks(k: int, deep: bool) -> NFA:
    """Each of k low states meets each of k high ones. They precede as many again, or else have k children each."""
    moves = [("s", "b", "one"), ("s", "c", "two"), ("one", "m", "w"), ("two", "m", "w")]
    for side, letter in (("low", "a"), ("high", "y")):
        for at in range(k):
            row, own = f"{side} row {at}", f"{side} {at}"
            moves += [(f"{side} row {at - 1}" if at else "s", letter, row), (row, "n", own), ("w", "n", own)]
            if deep:
                moves += [(row, "o", f"{own} on"), *((f"{side} {other}", "o", f"{own} on") for other in range(k))]
            else:
                moves += [(own, f"z {child:05} {side}", f"{own} {child}") for child in range(k)]
    return NFA.from_transitions(moves, "s")


def known() -> Iterator[Row]:
    """The two costs that are not linear in the meeting pairs."""
    for what, deep, sizes in (("overlapping predecessors", True, (50, 100)), ("children", False, (200, 400))):
        for k in sizes:
            yield _measured(f"k² meeting pairs with many {what}, k = {k}", _blocks(k, deep))[2]


def slowest(rounds: int, k: int, seed: int) -> Iterator[Row]:
    chance, found = Random(seed), dict[Design, tuple[float, Row]]()
    for _ in range(rounds):
        leaders = sorted(found, key=found.__getitem__)[-8:]
        design = chance.choice(leaders) if leaders and chance.random() < 0.5 else MEETING
        for _ in range(chance.randint(4, 12) if design is MEETING else chance.randint(1, 3)):
            design = mutated(design, chance)
        if design not in found and (measured := cost(design, k)):
            found[design] = measured
    meeting = sum(", 0 meeting pairs" not in row[1] for _, row in found.values())
    yield f"designs with few meeting pairs, of {rounds:,} tried", f"{len(found):,}; {meeting:,} have some", ""
    yield from (row for _, row in sorted(found.values(), reverse=True)[:5])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=300)
    parser.add_argument("-k", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    print_table(known(), slowest(**vars(parser.parse_args())))
