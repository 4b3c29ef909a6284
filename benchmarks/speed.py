"""Prints the table of docs/performance.md. Every ratio compares figures of this one run."""

import argparse
import math
import os
import shlex
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from timing import COLEX, MILLION, ROOT, Cost, Row, call, print_table, process

# The families whose work is quadratic in their states need smaller sizes.
SMALLER_SIZE = {"dense": 1_000, "combs": 3_000}
TRACED_SIZE = {"dense": 50, "combs": 300}


def lines_run(work: Callable[[], object]) -> int:
    """The lines of Python that it takes, interpreted: a measure of work that no cache affects."""
    count = 0

    def trace(*_: object) -> Any:
        nonlocal count
        count += 1
        return trace

    os.environ["COLEX_COMPILE"] = "never"
    sys.settrace(trace)
    work()
    sys.settrace(None)
    os.environ["COLEX_COMPILE"] = "always"
    return count


def other_tools(doubling: Path | None, refinement: Path | None) -> Iterator[tuple[str, Cost]]:
    if doubling:
        folder = shlex.quote(str(doubling))
        yield "DFA-suffix-doubling", process(f"{folder}/convert-format < small.txt | {folder}/graph-sort", 5)
    if refinement:
        process(f"{COLEX} generate bubbles --states {MILLION} -o small.inter")
        script = shlex.join([sys.executable, str(refinement / "partition_refinement.py")])
        cost = process(f"{script} --intervals --intermediate small.inter")
        if len(Path("small.intervals").read_text().splitlines()) != MILLION:
            sys.exit("--intervals did not rank every state")
        yield "partition refinement, `--intervals`", cost


def whole_processes(doubling: Path | None, refinement: Path | None) -> Iterator[Row]:
    own = []
    for kind, suffix in (("edge list", "txt"), ("GFA", "gfa")):
        for name, states in (("small", MILLION), ("large", 10 * MILLION)):
            process(f"{COLEX} generate bubbles --states {states} -o {name}.{suffix}")
        small = process(f"{COLEX} encode small.{suffix} -o small.colex", 5)
        large = process(f"{COLEX} encode large.{suffix} -o large.colex", 2)
        own.append(small.seconds)
        stored = Path("large.colex").stat().st_size / (10 * MILLION)
        pair = "5 9999999" if suffix == "txt" else "1+:0 800000+:0"
        yield (
            f"`colex encode`, bubbles, 1 M states, {kind}",
            f"{small.seconds:.1f} s, {small.peak_bytes / 1e6:.0f} MB",
            "",
        )
        growth = f"{large.seconds / small.seconds:.1f}× the time of 1 M"
        yield (
            "the same, 10 M states",
            f"{large.seconds:.0f} s, {large.peak_bytes / (10 * MILLION):.0f} bytes a state",
            growth,
        )
        yield "its stored file, names included", f"{stored:.1f} bytes a state", ""
        yield "`colex leq` on that file", f"{process(f'{COLEX} leq large.colex {pair}', 3).seconds:.2f} s", ""
    for name, cost in other_tools(doubling, refinement):
        ratios = f"{cost.seconds / own[0]:.1f}× our edge list, {cost.seconds / own[1]:.1f}× our GFA"
        yield f"{name}, 1 M states", f"{cost.seconds:.1f} s, {cost.peak_bytes / 1e6:.0f} MB", ratios
    example = shlex.quote(str(ROOT / "examples/paper.json"))
    yield "`colex leq`, the paper's example", f"{process(f'{COLEX} leq {example} 10 11', 5).seconds:.2f} s", ""
    process(f"{COLEX} generate random --states 300 -o sparse.json")
    yield "`colex certify`, Z3, random, 300 states", f"{process(f'{COLEX} certify sparse.json').seconds:.1f} s", ""
    if corpus := os.environ.get("COLEX_CORPUS"):
        cost = process(f"{COLEX} certify {shlex.quote(corpus)}/odgi/DRB1-3123.gfa", 2)
        yield (
            "`colex certify`, all pairs of odgi's DRB1-3123",
            f"{cost.seconds:.0f} s, {cost.peak_bytes / 1e6:.0f} MB",
            "",
        )


def queries_and_baselines() -> Iterator[Row]:
    # Imported late: a child's peak memory counts what this process held when it started the child.
    import numpy as np

    from colex_order import encode
    from colex_verify import generate
    from colex_verify.certification.quadratic import maximum_order
    from colex_verify.certification.quotients import quotient_by
    from colex_verify.support.deadline import NEVER

    encoding = encode(generate("bubbles", states=MILLION))
    pairs = np.random.default_rng(0).integers(0, MILLION, (10 * MILLION, 2), np.int32)
    rate = len(pairs) / call(lambda: encoding.leq_many(pairs, by_index=True)) / MILLION
    yield "`leq_many`, random pairs, 1 M states", f"{rate:.0f} M queries a second", ""
    nfa = generate("bubbles", states=30_000)
    quotient = quotient_by(nfa.labels.tolist(), nfa.predecessor_lists(), range(nfa.state_count))
    quadratic, own = call(lambda: maximum_order(quotient, NEVER), 2), call(lambda: encode(nfa))
    yield "the quadratic algorithm, compiled, 30,000 states", f"{quadratic:.1f} s", f"{quadratic / own:.0f}× `encode`"
    matrix, stored = nfa.state_count**2 // 8, encode(nfa).save("baseline.colex")
    yield "its n² bit matrix", f"{matrix / 1e6:.0f} MB", f"{matrix / stored:.0f}× the stored file"


def families() -> Iterator[Row]:
    from functools import partial

    from colex_order import encode
    from colex_verify.families import FAMILIES, generate

    os.environ["COLEX_COMPILE"] = "always"
    for family in FAMILIES:
        small, large = (generate(family, states=factor * SMALLER_SIZE.get(family, MILLION)) for factor in (1, 10))
        times = call(partial(encode, small)), call(partial(encode, large), 1)
        work = [nfa.transition_count * math.log(nfa.state_count) for nfa in (small, large)]
        what = f"`encode`, {family}, {small.state_count:,} and {large.state_count:,} states"
        traced = (generate(family, states=factor * TRACED_SIZE.get(family, 1_000)) for factor in (1, 10))
        lines = [lines_run(partial(encode, nfa)) for nfa in traced]
        growth = (f"{more / less:.0f}×" for less, more in (times, work, lines))
        yield what, "{:.2f} s and {:.2f} s".format(*times), "time {}, m log n {}, steps {}".format(*growth)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for option in ("--suffix-doubling", "--partition-refinement"):
        parser.add_argument(option, type=lambda path: Path(path).resolve(), help="a built checkout of that tool")
    parser.add_argument("--families-only", action="store_true")
    options = parser.parse_args()
    parts = [whole_processes(options.suffix_doubling, options.partition_refinement), queries_and_baselines()]
    print_table(*([] if options.families_only else parts), families())


if __name__ == "__main__":
    main()
