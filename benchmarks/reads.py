"""Reads from both strands of a GFA's paths, from gzipped FASTQ to GAF. Every line is replayed on the GFA's text."""

import argparse
import os
import shlex
import sys
from collections.abc import Iterator
from multiprocessing import Process
from pathlib import Path

from gaf_replay import Gfa, write_fastq
from timing import COLEX, MILLION, Cost, Row, print_table, process

LENGTH = 150


def write_reads(graph: Path, count: int) -> None:
    write_fastq(Gfa(graph.read_text()).reads(count, LENGTH), Path("reads.fq.gz"))


def shown(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s, {cost.peak_bytes / MILLION:.0f} MB"


def to_gaf(graph: Path, count: int) -> Iterator[Row]:
    writer = Process(target=write_reads, args=(graph, count))  # apart, as a command's peak counts this process's memory
    writer.start()
    writer.join()
    process(f"{COLEX} index {shlex.quote(str(graph))} -o graph.colexi")
    find = f"{COLEX} find graph.colexi --patterns reads.fq.gz"
    one_core, all_cores = process(f"{find} --gaf --jobs 1", 2), process(f"{find} --gaf > reads.gaf", 2)
    text = Gfa(graph.read_text())
    reads = text.reads(count, LENGTH)
    with open("reads.gaf") as lines:
        found = [text.replay(line, reads) for line in lines]
    if set(found) != reads.keys():
        sys.exit(f"{count - len(set(found)):,} reads have no line")
    what = f"`find --gaf`, {count:,} reads of {LENGTH} bases on {graph.stem}, {len(found):,} lines, all replayed"
    yield f"{what}; one core", shown(one_core), ""
    yield (
        f"the same on {os.cpu_count()} cores",
        shown(all_cores),
        f"{one_core.seconds / all_cores.seconds:.1f} × as quick",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "graph", nargs="?", type=Path, help="a GFA with P lines; by default odgi's LPA, in COLEX_CORPUS"
    )
    parser.add_argument("--reads", type=int, default=100_000)
    given = parser.parse_args()
    if given.graph is None and "COLEX_CORPUS" not in os.environ:
        parser.exit(0, "skipped: give a GFA, or set COLEX_CORPUS\n")
    print_table(to_gaf((given.graph or Path(os.environ["COLEX_CORPUS"], "odgi/LPA.gfa")).resolve(), given.reads))
