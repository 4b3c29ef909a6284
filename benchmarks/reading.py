"""How quickly each format is read, against a list of numbered edges that holds the same automaton."""

import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from timing import COLEX, MILLION, Row, print_table, process

LOAD = """import sys, time
from colex_order import load
start = time.process_time()
load(sys.argv[1])
print(time.process_time() - start)"""


def row(what: str, file: str, seconds: float, peak: int, base: float) -> Row:
    size = f"{Path(file).stat().st_size / MILLION:.0f} MB"
    return (
        f"`load`, {what}, {size}",
        f"{seconds:.2f} s, {peak / MILLION:.0f} MB",
        f"{seconds / base:.1f} × the edge list",
    )


def load(file: str) -> tuple[float, int]:
    """The processor seconds of `load` alone, at its quickest, and the peak memory of the process."""
    cost = process(f"{shlex.join([sys.executable, '-c', LOAD, file])} >> {file}.seconds", repeats=3)
    return min(map(float, Path(f"{file}.seconds").read_text().split())), cost.peak_bytes


def formats() -> Iterator[Row]:
    for file, format in ("in.txt", "edges"), ("in.inter", "inter"), ("in.dot", "wheeler-dot"), ("in.csv", "csv"):
        process(f"{COLEX} generate wheeler --states {2 * MILLION // 3} --to {format} -o {file}")
    process("(echo '# a comment'; echo from to letter; cat in.txt; echo '# the end') > commented.txt")
    process(f"{COLEX} generate pangenome --states {MILLION} -o in.gfa")
    base, peak = load("in.txt")
    yield row("1 M transitions as an edge list", "in.txt", base, peak, base)
    for what, file in (
        ("the same with comments and a header", "commented.txt"),
        ("the same as CSV", "in.csv"),
        ("the same as `.inter`", "in.inter"),
        ("the same as the Wheeler tools' DOT", "in.dot"),
        ("`pangenome` of 1 M states as GFA", "in.gfa"),
    ):
        yield row(what, file, *load(file), base)


if __name__ == "__main__":
    print_table(formats())
