"""The pattern index: a letter's cost beside compiled simulation and an FM-index, and building beside `encode`.

Times are CPU times on one core. Real graphs are read from the folder in COLEX_CORPUS. The FM-index needs a C++ compiler
and sdsl-lite (Debian's libsdsl-dev). Name parts to run only those: building, lengths, limit, families, real.
"""

import os
import pickle
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import NamedTuple, TypeVar

import numpy as np
from timing import MILLION, ROOT, Row, print_table

from colex_order import NFA, InputError, PatternIndex, encode, load
from colex_order.graphs import Graph, transpose
from colex_order.runtime.arrays import Ints, filled, scratch
from colex_order.runtime.execution import as_array, as_ints, runnable
from colex_verify import generate
from colex_verify.families import FAMILIES

Result = TypeVar("Result")
Patterns = list[str] | list[list[str]]
Count = Callable[[Patterns], list[int]]

MOST_PATTERNS = 16_384
LEAST_SECONDS = 0.03
REPEATS = 5
USUAL_LENGTH = 32
LPA = "odgi/LPA.gfa"


def simulate(labels: Ints, successors: Graph, by_label: Graph, patterns: Graph) -> Ints:
    """In how many states each pattern ends. It starts from the states of the first letter."""
    states, seen_at, counts = scratch(2 * len(labels)), filled(len(labels), -1), scratch(len(patterns.starts) - 1)
    for pattern in range(len(counts)):
        label, first, end = patterns.items[patterns.starts[pattern]], 0, 0
        for index in range(by_label.starts[label], by_label.starts[label + 1]):
            states[end] = by_label.items[index]
            end += 1
        for step in range(patterns.starts[pattern] + 1, patterns.starts[pattern + 1]):
            reached = following = len(labels) - first  # the other half of `states`
            for index in range(first, end):
                for edge in range(successors.starts[states[index]], successors.starts[states[index] + 1]):
                    target = successors.items[edge]
                    if labels[target] == patterns.items[step] and seen_at[target] != step:
                        seen_at[target] = step
                        states[reached] = target
                        reached += 1
            first, end = following, reached
            if first == end:
                break
        counts[pattern] = end - first
    return counts


def random_walks(nfa: NFA, length: int, *, spoilt: bool = False) -> Patterns:
    """What walks back from random states spell, up to an initial state. If spoilt, the middle letter is random."""
    chance = np.random.default_rng(length)
    states, labels = chance.choice(np.flatnonzero(nfa.labels), MOST_PATTERNS), []
    for _ in range(length):
        labels.append(nfa.labels[states])
        states = nfa.sources[chance.integers(nfa.starts[states], nfa.starts[states + 1])]
    if spoilt:
        labels[length // 2] = chance.integers(1, len(nfa.letters), MOST_PATTERNS)
    patterns = [[nfa.letters[label] for label in walk if label] for walk in np.array(labels[::-1]).T.tolist()]
    return patterns if any(len(letter) > 1 for letter in nfa.letters) else list(map("".join, patterns))


def cpu_seconds(work: Callable[[], Result]) -> tuple[float, Result]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def measurable(count: Count, patterns: Patterns) -> Patterns:
    """As many of the first patterns as take a measurable time."""
    count(patterns[:1])  # loads the compiled code
    taken = 16
    while taken < len(patterns) and cpu_seconds(partial(count, patterns[:taken]))[0] < LEAST_SECONDS:
        taken *= 4
    return patterns[:taken]


def letter_cost(count: Count, patterns: Patterns) -> float:
    return cpu_seconds(partial(count, patterns))[0] / sum(map(len, patterns))


class Costs(NamedTuple):
    """Seconds a letter."""

    own: float
    simulation: float

    @property
    def gain(self) -> float:
        return self.simulation / self.own

    def row(self, what: str) -> Row:
        figures = f"{1e9 * self.own:,.1f} ns a letter, simulation {1e9 * self.simulation:,.0f} ns"
        return what, figures, f"{self.gain:,.1f}× as fast"


class Contest:
    """Both sides take the patterns as text and give a list, by the same code."""

    def __init__(self, nfa: NFA) -> None:
        self.nfa, self.index = nfa, PatternIndex(nfa)
        successors = runnable(transpose, True)(Graph(as_ints(nfa.starts), as_ints(nfa.sources)))
        starts = np.cumsum([0, *np.bincount(nfa.labels, minlength=len(nfa.letters))], dtype=np.int32)
        by_label = Graph(as_ints(starts), as_ints(nfa.labels.argsort(kind="stable").astype(np.int32)))
        self._simulate = partial(runnable(simulate, True), as_ints(nfa.labels), successors, by_label)

    def counted(self, patterns: Patterns) -> list[int]:
        return list(self.index.count_many(patterns))

    def simulated(self, patterns: Patterns) -> list[int]:
        return list(as_array(self._simulate(Graph(*map(as_ints, self.index.batch(patterns))))).tolist())

    def costs(self, patterns: Patterns) -> Costs:
        """The two take turns, as a machine's speed drifts."""
        many, few = measurable(self.counted, patterns), measurable(self.simulated, patterns)
        if self.counted(few) != self.simulated(few):
            sys.exit(f"the index and the simulation differ on {self.nfa}")
        turns = [(letter_cost(self.counted, many), letter_cost(self.simulated, few)) for _ in range(REPEATS)]
        return Costs(median(own for own, _ in turns), median(plain for _, plain in turns))


def lengths(corpus: Path | None) -> Iterator[Row]:
    makers = {f"{name}, 1 M states": partial(generate, name, states=MILLION) for name in ("pangenome", "wheeler")}
    real = {"odgi's LPA": partial(load, corpus / LPA)} if corpus else {}
    for name, make in (real | makers).items():
        contest = Contest(make())
        for length in (8, USUAL_LENGTH, 150):
            yield contest.costs(random_walks(contest.nfa, length)).row(f"{name}, {length} letters")
        spoilt = list(map("".join, random_walks(contest.nfa, USUAL_LENGTH, spoilt=True)))
        absent = [pattern for pattern, count in zip(spoilt, contest.counted(spoilt), strict=True) if count == 0]
        yield contest.costs(absent).row(f"{name}, {USUAL_LENGTH} letters that do not occur")


def limit(corpus: Path | None) -> Iterator[Row]:
    """The string is LPA's bases, one segment after another, and its patterns are pieces of it."""
    source = ROOT / "benchmarks/fm_index.cpp"
    libraries = ("-lsdsl", "-ldivsufsort", "-ldivsufsort64")
    command = ["c++", "-O3", "-DNDEBUG", "-march=native", "-o", "fm_index", str(source), *libraries]
    try:
        subprocess.run(command, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        corpus = None
    if corpus is None:
        print("the FM-index is left out: it needs COLEX_CORPUS, a C++ compiler and sdsl-lite", file=sys.stderr)
        return
    contest = Contest(nfa := load(corpus / LPA))
    text = "".join(nfa.letters[label] for label in nfa.labels[1:].tolist())
    for length in (8, USUAL_LENGTH, 150):
        starts = np.random.default_rng(0).integers(0, len(text) - length, MOST_PATTERNS).tolist()
        lines = "\n".join([text, *(text[start : start + length] for start in starts)])
        plain = float(subprocess.check_output("./fm_index", input=lines, text=True)) / (length * MOST_PATTERNS)
        own = contest.costs(random_walks(nfa, length)).own
        figures = f"{1e9 * own:,.1f} ns a letter, FM-index {1e9 * plain:,.1f} ns"
        yield (
            f"odgi's LPA beside an FM-index of as many bases, {length} letters",
            figures,
            f"{own / plain:.1f}× the time",
        )


def worst_of(what: str, automata: Iterable[tuple[str, NFA]]) -> Iterator[Row]:
    costs = {name: Contest(nfa).costs(random_walks(nfa, USUAL_LENGTH)) for name, nfa in automata}
    for name, cost in costs.items():
        print(*cost.row(name), sep="; ", file=sys.stderr)
    worst = min(costs, key=lambda name: costs[name].gain)
    _, figures, _ = costs[worst].row(worst)
    ratios = f"{costs[worst].gain:,.2f}× as fast; the median is {median(each.gain for each in costs.values()):,.1f}×"
    yield f"the worst of {len(costs)} {what}, {USUAL_LENGTH} letters: {worst}", figures, ratios


def families(_corpus: Path | None) -> Iterator[Row]:
    automata = ((name, generate(name, states=1_000 if name == "dense" else 200_000)) for name in FAMILIES)
    yield from worst_of("families at 200,000 states (dense at 1,000)", automata)


def real(corpus: Path | None) -> Iterator[Row]:
    if corpus:
        yield from worst_of("real graphs", readable_graphs(corpus))


def readable_graphs(corpus: Path) -> Iterator[tuple[str, NFA]]:
    """Those that open without options, and have a transition."""
    for path in sorted(corpus.glob("*/**/*.*")):
        with suppress(InputError):
            if (nfa := load(path)).transition_count > 0:
                yield f"{path.relative_to(corpus)}, {nfa.state_count:,} states", nfa


def store_pangenome(states: int, path: Path) -> None:
    path.write_bytes(pickle.dumps(generate("pangenome", states=states)))


def building_cost(build: Callable[[NFA], object], path: Path) -> tuple[float, int]:
    """CPU seconds, and the peak bytes of the process."""
    build(generate("pangenome", states=50_000))  # loads the compiled code
    with path.open("rb") as stream:
        nfa = pickle.load(stream)
    seconds, _ = cpu_seconds(partial(build, nfa))
    return seconds, 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def in_new_process(work: Callable[[], Result]) -> Result:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work).result()


def building(corpus: Path | None) -> Iterator[Row]:
    """First of all, as a child's peak counts what this process holds."""
    path = Path("automaton.pickle").resolve()
    for millions in (1, 10):
        in_new_process(partial(store_pangenome, millions * MILLION, path))
        (seconds, peak), (usual, usual_peak) = (
            in_new_process(partial(building_cost, build, path)) for build in (PatternIndex, encode)
        )
        ratios = f"{seconds / usual:.2f}× the time and {peak / usual_peak:.2f}× the memory of `encode`"
        yield f"building, pangenome, {millions} M states", f"{seconds:.1f} s, {peak / MILLION:,.0f} MB", ratios
    yield (
        "the file of pangenome, 1 M states",
        f"{file_size(generate('pangenome', states=MILLION)):.1f} bytes a state",
        "",
    )
    if corpus:
        sizes = [file_size(nfa) for name, nfa in readable_graphs(corpus) if ".gfa" in name and nfa.state_count > 1_000]
        what = f"the files of {len(sizes)} real pangenomes of over 1,000 states"
        yield what, f"{min(sizes):.1f} to {max(sizes):.1f} bytes a state", ""


def file_size(nfa: NFA) -> float:
    return PatternIndex(nfa).save("index.colexi") / nfa.state_count


if __name__ == "__main__":
    os.environ["COLEX_COMPILE"] = "always"
    folder = Path(os.environ["COLEX_CORPUS"]).resolve() if os.environ.get("COLEX_CORPUS") else None
    parts = {part.__name__: part for part in (building, lengths, limit, families, real)}
    print_table(*(parts[name](folder) for name in sys.argv[1:] or parts))
