"""The cost of a letter in the pattern index, against the width and against simulation. Both run compiled.

LPA is read from the folder in COLEX_CORPUS.
"""

import os
import random
import sys
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from timing import MILLION, Row, call, print_table

from colex_order import NFA, PatternIndex, encode, load
from colex_order.runtime.arrays import Graph, Ints, filled, scratch, transpose
from colex_order.runtime.execution import as_array, as_ints, runnable
from colex_verify import generate

PATTERNS = {8: 100, 32: 100, 1_000: 100}  # how many of each length


def simulate(labels: Ints, successors: Graph, by_label: Graph, patterns: Graph) -> Ints:
    """In how many states each pattern ends. It starts from the states of the first letter."""
    current, following, seen_at = scratch(len(labels)), scratch(len(labels)), filled(len(labels), -1)
    counts = scratch(len(patterns.starts) - 1)
    for pattern in range(len(counts)):
        first, size = patterns.items[patterns.starts[pattern]], 0
        for index in range(by_label.starts[first], by_label.starts[first + 1]):
            current[size] = by_label.items[index]
            size += 1
        for step in range(patterns.starts[pattern] + 1, patterns.starts[pattern + 1]):
            reached = 0
            for index in range(size):
                for edge in range(successors.starts[current[index]], successors.starts[current[index] + 1]):
                    target = successors.items[edge]
                    if labels[target] == patterns.items[step] and seen_at[target] != step:
                        seen_at[target] = step
                        following[reached] = target
                        reached += 1
            current, following, size = following, current, reached
        counts[pattern] = size
    return counts


def walks(nfa: NFA, length: int, count: int) -> list[list[int]]:
    """The labels of random walks, which are shorter if they start at the initial state."""
    chance, patterns = random.Random(0), list[list[int]]()
    while len(patterns) < count:
        state, labels = chance.randrange(nfa.state_count), list[int]()
        while len(labels) < length and nfa.labels[state] > 0:
            labels.append(int(nfa.labels[state]))
            state = chance.choice(nfa.predecessors(state))
        patterns += [labels[::-1]] if labels else []
    return patterns


def as_graph(lengths: list[int], items: object) -> Graph:
    return Graph(as_ints(np.cumsum([0, *lengths], dtype=np.int32)), as_ints(np.asarray(items, np.int32)))


def compared(name: str, nfa: NFA) -> Iterator[Row]:
    start = time.perf_counter()
    index = PatternIndex(nfa)
    building = time.perf_counter() - start
    successors = runnable(transpose, True)(Graph(as_ints(nfa.starts), as_ints(nfa.sources)))
    by_label = as_graph(np.bincount(nfa.labels).tolist(), nfa.labels.argsort(kind="stable"))
    for length, count in PATTERNS.items():
        patterns = walks(nfa, length, count)
        flat = as_graph(list(map(len, patterns)), np.concatenate(patterns))
        simulation = partial(runnable(simulate, True), as_ints(nfa.labels), successors, by_label, flat)
        search = partial(counted, index, ["".join(nfa.letters[label] for label in walk) for walk in patterns])
        if search() != as_array(simulation()).tolist():
            sys.exit(f"the index and the simulation differ on {name}")
        own, plain, letters = call(search, 2), call(simulation, 2), len(flat.items)
        payback = (
            f"repays building after {building * count / (plain - own):,.0f} patterns" if own < plain else "never pays"
        )
        yield (
            f"{name}, width {index.width:,}, patterns of {letters / count:,.0f} letters",
            f"{1e6 * own / letters:,.2f} µs a letter, simulation {1e6 * plain / letters:,.2f} µs",
            f"{plain / own:,.2f}× as fast; {payback}",
        )


def counted(index: PatternIndex, patterns: list[str]) -> list[int]:
    return list(index.count_many(patterns))


def rows(corpus: Path | None) -> Iterator[Row]:
    os.environ["COLEX_COMPILE"] = "always"
    small = generate("pangenome", states=1_000)
    PatternIndex(small, encode(small)).count("")  # so that no row pays for loading the compiled code
    yield from compared("wheeler, 1 M states", generate("wheeler", states=MILLION))
    for family in ("wheeler", "pangenome"):
        yield from compared(f"{family}, 200,000 states", generate(family, states=200_000))
    if corpus:
        yield from compared("odgi's LPA, 206,264 states", load(corpus / "odgi/LPA.gfa"))


if __name__ == "__main__":
    folder = os.environ.get("COLEX_CORPUS")
    print_table(rows(Path(folder).resolve() if folder else None))
