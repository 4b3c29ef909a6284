"""An audit of examples/adapters/sorter.cpp, against our own audit of the same automata. It needs a C++ compiler."""

import argparse
import resource
import shlex
from collections.abc import Iterator

from timing import COLEX, ROOT, Row, print_table, process


def _seconds(command: str) -> tuple[float, float]:
    """By the clock, and of CPU with all its processes."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    return process(command).seconds, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def rows(states: int, jobs: int) -> Iterator[Row]:
    process(f"c++ -std=c++17 -O2 {shlex.quote(str(ROOT / 'examples/adapters/sorter.cpp'))} -o sorter")
    audit = f"{COLEX} audit --states {states} --jobs {jobs}"
    runs = {"our own audit": "", "the same, with `--deep-up-to 0`": "--deep-up-to 0", "`sorter.cpp`": "-- ./sorter"}
    for options in list(runs.values())[1:]:
        process(f"{audit} --shard 1/100 {options}")  # so that the kernels are compiled
    own = None
    for name, options in runs.items():
        clock, cpu = _seconds(f"{audit} {options}")
        own = own or (clock, cpu)
        what = f"all automata of up to {states} states, `--jobs {jobs}`: {name}"
        yield what, f"{clock:.1f} s ({cpu:.1f} s of CPU)", f"{clock / own[0]:.2f} ({cpu / own[1]:.2f}) × our own audit"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=5)
    parser.add_argument("--jobs", type=int, default=1)
    print_table(rows(**vars(parser.parse_args())))
