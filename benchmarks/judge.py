"""Times `colex answer` and `colex judge` against `colex encode`, as whole processes, on 1 M states."""

import argparse
import shlex
from collections.abc import Iterator
from pathlib import Path

from timing import COLEX, MILLION, Cost, Row, print_table, process

TASKS = ("intervals", "partition", "extension", "chains")


def _row(what: str, cost: Cost, encode: Cost) -> Row:
    return (
        what,
        f"{cost.seconds:.1f} s, {cost.peak_bytes / 1e6:.0f} MB",
        f"{cost.seconds / encode.seconds:.1f}× `encode`",
    )


def _encoded(file: str) -> Cost:
    process(f"{COLEX} generate bubbles --states {MILLION} -o {file}")
    return process(f"{COLEX} encode {file} -o graph.colex", 3)


def edge_list(doubling: Path | None) -> Iterator[Row]:
    encode = _encoded("graph.txt")
    yield _row("`colex encode`, bubbles, 1 M states, edge list", encode, encode)
    if doubling:
        folder = shlex.quote(str(doubling))
        process(f"{folder}/convert-format < graph.txt | {folder}/graph-sort > theirs.txt")
        cost = process(f"{COLEX} judge graph.txt theirs.txt --task intervals", 3)
        yield _row("`colex judge`, DFA-suffix-doubling's intervals: certified", cost, encode)
        process("sed '500000s/.*/7 7/' theirs.txt > wrong.txt")
        cost = process(f"{COLEX} judge graph.txt wrong.txt --task intervals", 2, status=1)
        yield _row("the same with one line altered: refuted", cost, encode)
    for task in TASKS:
        yield _row(f"`colex answer`, {task}", process(f"{COLEX} answer graph.txt --task {task} -o ours.txt"), encode)
        yield _row(f"`colex judge`, {task}", process(f"{COLEX} judge graph.txt ours.txt --task {task}", 2), encode)
    process(f"{COLEX} answer graph.txt --task intervals -o ours.csv.gz")
    cost = process(f"{COLEX} judge graph.txt ours.csv.gz --task intervals", 2)
    yield _row("`colex judge`, intervals as gzipped CSV", cost, encode)


def named_states() -> Iterator[Row]:
    encode = _encoded("graph.gfa")
    process(f"{COLEX} answer graph.gfa --task intervals -o ours.txt")
    cost = process(f"{COLEX} judge graph.gfa ours.txt --task intervals", 2)
    yield _row("`colex judge`, intervals by name, GFA", cost, encode)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--suffix-doubling", type=lambda path: Path(path).resolve(), help="a built checkout of it")
    print_table(edge_list(parser.parse_args().suffix_doubling), named_states())
