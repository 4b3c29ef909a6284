"""Prints the time and memory of `encode` and `certify` beside those of another checkout, such as a release's."""

import argparse
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from speed import generated, spelt
from timing import MILLION, ROOT, Row, print_table, process


def colex_of(checkout: Path) -> str:
    sources = f"PYTHONPATH={checkout / 'reference'}:{checkout / 'verify'}"
    return shlex.join(["env", sources, sys.executable, "-m", "colex_verify.cli"])


def rows(other: Path, family: str, states: int, repeats: int) -> Iterator[Row]:
    checkouts = colex_of(ROOT), colex_of(other)
    for name, options in ("encode", "-o out.colex"), ("certify", "--method sparse"):
        for colex in checkouts:  # so that compiling is not timed
            process(f"{colex} {name} {generated(family, min(states, MILLION))} {options}")
        commands = [f"{colex} {name} {generated(family, states)} {options}" for colex in checkouts]
        ours, theirs = map(min, zip(*(map(process, commands) for _ in range(repeats)), strict=True))
        ratios = f"{ours.seconds / theirs.seconds:.2f}× its time, {ours.peak_bytes / theirs.peak_bytes:.2f}× its memory"
        yield f"`{name}`, {family}, {states / MILLION:g} M states", f"{spelt(ours)}; the other {spelt(theirs)}", ratios


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=lambda path: Path(path).resolve(), help="it must run in this environment")
    parser.add_argument("--family", default="pangenome")
    parser.add_argument("--states", type=int, default=10 * MILLION)
    parser.add_argument("--repeats", type=int, default=2)
    options = parser.parse_args()
    print_table(rows(options.checkout, options.family, options.states, options.repeats))


if __name__ == "__main__":
    main()
