"""`colex wheeler` on a million states or, with --toolkit, against the Wheeler Graph Toolkit's recogniser."""

import argparse
import os
import random
import re
import resource
import shlex
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from timing import COLEX, MILLION, Row, print_table, process

FAMILIES = ("GT_vs_WGT/*", "SMT_vs_RHSMT/*", "RHPer_vs_RHSMT/RandomG/controlled_random/*", "RHPer_vs_RHSMT/*/d-nfa")
OUR_STATUSES = {0: True, 1: False}
THEIR_STATUSES = {1: True, 255: False}


class Run(NamedTuple):
    wheeler: bool | None
    seconds: float  # of CPU


def run(command: list[str], statuses: Mapping[int, bool], cap: int) -> Run:
    child = subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (cap, cap)),
    )
    _, outcome, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(outcome)
    return Run(statuses.get(child.returncode), usage.ru_utime + usage.ru_stime)


def selection(graphs: Path, each: int, seed: int) -> Iterator[Path]:
    """So many graphs of each family, at random, and the densest random graph."""
    chance = random.Random(seed)
    for family in sorted(folder for pattern in FAMILIES for folder in graphs.glob(pattern) if folder.is_dir()):
        yield from chance.sample(sorted(family.rglob("*.dot")), each)
    yield graphs / "RHPer_vs_RHSMT/RandomG/controlled_random/exp3/2000_40000_20/1.dot"


def against_the_toolkit(toolkit: Path, each: int, seed: int, cap: int) -> Iterator[Row]:
    runs = []
    for graph in selection(toolkit / "data/graph", each, seed):
        integers = ["-i"] if "RandomG" in str(graph.relative_to(toolkit)) else []
        theirs = run([str(toolkit / "recognizer/recognizer"), str(graph), "-b", *integers], THEIR_STATUSES, cap)
        ours = run([*shlex.split(COLEX), "wheeler", str(graph)], OUR_STATUSES, cap)
        if {ours.wheeler, theirs.wheeler} == {True, False}:
            sys.exit(f"the verdicts differ on {graph}")
        runs.append((ours, theirs))
    decided = [sum(pair[side].wheeler is not None for pair in runs) for side in (0, 1)]
    missed = sum(ours.wheeler is None and theirs.wheeler is not None for ours, theirs in runs)
    what = f"{len(runs)} of the toolkit's graphs, decided in {cap} s of CPU each"
    yield what, f"`colex wheeler` {decided[0]}, the toolkit {decided[1]}", f"{missed} by the toolkit alone"
    for name, slow in (("over a second, stopped at the cap", True), ("less", False)):
        if chosen := [pair for pair in runs if (pair[1].seconds > 1) == slow]:
            own, other = (sum(pair[side].seconds for pair in chosen) for side in (0, 1))
            what = f"the {len(chosen)} on which the toolkit takes {name}"
            yield what, f"{own:.1f} s, the toolkit {other:.1f} s", f"the toolkit takes {other / own:.1f}× our time"


def contradictions(toolkit: Path) -> Iterator[Row]:
    """The recogniser's result files hold a verdict, the nodes (0 after a time-out), a time and a path."""
    from colex_verify import decide_wheeler

    verdicts = defaultdict(set)
    for results in (toolkit / "benchmark/unit_test").rglob("*.txt"):
        if results.name != "GT_out.txt":  # of another recogniser
            for verdict, name in re.findall(r"^(-?1)\t[1-9]\d*\t\S+\t\S*?graph/(\S+)$", results.read_text(), re.M):
                verdicts[name].add(verdict)
    found = [decide_wheeler(toolkit / "data/graph" / name).wheeler for name in verdicts if len(verdicts[name]) > 1]
    what = f"the {len(found)} graphs with contradictory published verdicts"
    yield what, f"{found.count(True)} are Wheeler, {found.count(False)} are not", ""


def at_scale() -> Iterator[Row]:
    for family, status in (("wheeler", 0), ("pangenome", 1)):
        process(f"{COLEX} generate {family} --states {MILLION} -o graph.txt")
        cost = process(f"{COLEX} wheeler graph.txt", 2, status=status)
        encoding = process(f"{COLEX} encode graph.txt -o graph.colex", 2)
        measured = f"{cost.seconds:.1f} s, {cost.peak_bytes / 1e6:.0f} MB"
        yield f"`colex wheeler`, {family}, 1 M states", measured, f"{cost.seconds / encoding.seconds:.1f}× `encode`"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--toolkit", type=lambda path: Path(path).resolve(), help="a built checkout of the toolkit")
    parser.add_argument("--each", type=int, default=1, help="graphs of each of its families")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cap", type=int, default=10, help="seconds of CPU for one graph")
    options = parser.parse_args()
    if toolkit := options.toolkit:
        print_table(against_the_toolkit(toolkit, options.each, options.seed, options.cap), contradictions(toolkit))
    else:
        print_table(at_scale())


if __name__ == "__main__":
    main()
