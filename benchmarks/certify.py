"""What `certify` and `width` cost beside `encode`, as whole processes."""

import argparse
import json
import os
import random
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from timing import COLEX, MILLION, ROOT, Cost, Row, print_table, process

FAMILIES = ("pangenome", "bubbles", "de-bruijn", "random", "wheeler")
LONG_OR_WIDE = ("copies", "hub")  # few meeting pairs, but with long walks or many predecessors
REAL_GRAPHS = ("odgi/LPA.gfa", "hla-zoo/A-3105.seqwish.gfa")


def _row(what: str, cost: Cost, encoding: Cost, found: str) -> Row:
    time, memory = cost.seconds / encoding.seconds, cost.peak_bytes / encoding.peak_bytes
    ratios = f"{time:.1f}× the time of `encode`, {memory:.1f}× its memory"
    return what, f"{cost.seconds:.1f} s, {cost.peak_bytes / 1e6:,.0f} MB; {found}", ratios


def compared(what: str, file: str, repeats: int, *, width: bool = False) -> Iterator[Row]:
    encoding = process(f"{COLEX} encode {file} -o out.colex", repeats)
    cost = process(f"{COLEX} certify {file} --json > verdict.json", repeats)
    result = json.loads(Path("verdict.json").read_text())
    meetings = f", {result['meeting_pairs']:,} meeting pairs" if result["method"] == "sparse" else ""
    yield _row(f"`certify`, {what}", cost, encoding, f"{result['verdict']} by `{result['method']}`{meetings}")
    if width:
        cost = process(f"{COLEX} width {file} > width.txt", repeats)
        yield _row(f"`width`, {what}", cost, encoding, Path("width.txt").read_text().partition("\n")[0])


def families(states: int) -> Iterator[Row]:
    for family in FAMILIES:
        process(f"{COLEX} generate {family} --states {states} -o graph.txt")
        small = states <= MILLION
        yield from compared(f"{family}, {states / MILLION:g} M states", "graph.txt", 2 if small else 1, width=small)


def long_or_wide(states: int) -> Iterator[Row]:
    for family in LONG_OR_WIDE:
        process(f"{COLEX} generate {family} --states {states} -o graph.txt")
        what = f"{family}, {states / MILLION:g} M states"
        yield from compared(what, "graph.txt", 2)
        process(shlex.join([sys.executable, str(ROOT / "benchmarks" / "wrong_phi.py"), "graph.txt", "wrong.colex"]))
        encoding = process(f"{COLEX} encode graph.txt -o out.colex")
        cost = process(f"{COLEX} certify graph.txt --claim wrong.colex --json > verdict.json", 2, status=1)
        result = json.loads(Path("verdict.json").read_text())
        found = f"{result['verdict']}, with a witness of {len(result['refutation']['witness']):,} pairs"
        yield _row(f"`certify --claim`, {what}, one φ wrong", cost, encoding, found)


def many_letters() -> Iterator[Row]:
    """Every state but the initial one is entered by every letter, so it splits into 256."""
    chance = random.Random(0)
    moves = [[chance.randrange(51), letter, state] for state in range(1, 51) for letter in range(256) for _ in range(6)]
    Path("letters.json").write_text(json.dumps({"initial": 0, "transitions": moves}))
    yield from compared("51 states over 256 letters, 19 M transitions once split", "letters.json", 2)


def real_graphs(corpus: Path | None) -> Iterator[Row]:
    for name in REAL_GRAPHS if corpus else ():
        yield from compared(name, shlex.quote(f"{corpus}/{name}"), 3, width=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, nargs="*", default=[MILLION, 10 * MILLION])
    parser.add_argument("--only-long-or-wide", action="store_true", help=f"measure only {' and '.join(LONG_OR_WIDE)}")
    options, folder = parser.parse_args(), os.environ.get("COLEX_CORPUS")
    usual = [real_graphs(Path(folder).resolve() if folder else None), many_letters(), *map(families, options.states)]
    print_table(long_or_wide(min(options.states)), *([] if options.only_long_or_wide else usual))
