"""What `certify` and `width` cost beside `encode`, as whole processes."""

import argparse
import json
import os
import random
import shlex
from collections.abc import Iterator
from pathlib import Path

from timing import COLEX, MILLION, Cost, Row, print_table, process

FAMILIES = ("pangenome", "bubbles", "de-bruijn", "random", "wheeler")
REAL_GRAPHS = ("odgi/LPA.gfa", "hla-zoo/A-3105.seqwish.gfa")


def compared(what: str, file: str, repeats: int, *, width: bool = False) -> Iterator[Row]:
    encoding = process(f"{COLEX} encode {file} -o out.colex", repeats)

    def row(command: str, cost: Cost, found: str) -> Row:
        ratios = (
            f"{cost.seconds / encoding.seconds:.1f}× the time of `encode`, {cost.peak_bytes / encoding.peak_bytes:.1f}×"
        )
        return (
            f"`{command}`, {what}",
            f"{cost.seconds:.1f} s, {cost.peak_bytes / 1e6:,.0f} MB; {found}",
            f"{ratios} its memory",
        )

    cost = process(f"{COLEX} certify {file} --json > verdict.json", repeats)
    result = json.loads(Path("verdict.json").read_text())
    meetings = f", {result['meeting_pairs']:,} meeting pairs" if result["method"] == "sparse" else ""
    yield row("certify", cost, f"{result['verdict']} by `{result['method']}`{meetings}")
    if width:
        cost = process(f"{COLEX} width {file} > width.txt", repeats)
        yield row("width", cost, Path("width.txt").read_text().partition("\n")[0])


def families(states: int) -> Iterator[Row]:
    for family in FAMILIES:
        process(f"{COLEX} generate {family} --states {states} -o graph.txt")
        small = states <= MILLION
        yield from compared(f"{family}, {states / MILLION:g} M states", "graph.txt", 2 if small else 1, width=small)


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
    folder = os.environ.get("COLEX_CORPUS")
    real = real_graphs(Path(folder).resolve() if folder else None)
    print_table(real, many_letters(), *map(families, parser.parse_args().states))
