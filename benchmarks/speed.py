"""Prints the speed of building and querying. Every ratio compares figures of this one run."""

import argparse
import os
import shlex
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from timing import COLEX, MILLION, ROOT, Cost, Row, call, print_table, process

CHROMOSOME = 50 * MILLION


def generated(family: str, states: int, suffix: str = "txt") -> str:
    file = f"{family}-{states}.{suffix}"
    if not os.path.exists(file):
        process(f"{COLEX} generate {family} --states {states} -o {file}")
    return file


def encoding(file: str, repeats: int) -> Cost:
    return process(f"{COLEX} encode {file} -o out.colex", repeats)


def spelt(cost: Cost) -> str:
    return f"{cost.seconds:.2f} s, {cost.peak_bytes / 1e6:.0f} MB"


def other_tools(doubling: Path | None, refinement: Path | None) -> Iterator[tuple[str, Cost]]:
    if doubling:
        folder, file = shlex.quote(str(doubling)), generated("bubbles", MILLION)
        yield "DFA-suffix-doubling", process(f"{folder}/convert-format < {file} | {folder}/graph-sort", 5)
    if refinement:
        file = generated("bubbles", MILLION, "inter")
        script = shlex.join([sys.executable, str(refinement / "partition_refinement.py")])
        cost = process(f"{script} --intervals --intermediate {file}")
        if len(Path(file).with_suffix(".intervals").read_text().splitlines()) != MILLION:
            sys.exit("--intervals did not rank every state")
        yield "partition refinement, `--intervals`", cost


def whole_processes(doubling: Path | None, refinement: Path | None) -> Iterator[Row]:
    edges, gfa = (encoding(generated("bubbles", MILLION, suffix), 5) for suffix in ("txt", "gfa"))
    yield "`colex encode`, bubbles, 1 M states, edge list", spelt(edges), ""
    yield "the same, GFA", spelt(gfa), ""
    for name, cost in other_tools(doubling, refinement):
        ratios = f"{cost.seconds / edges.seconds:.1f}× our edge list, {cost.seconds / gfa.seconds:.1f}× our GFA"
        yield f"{name}, the same automaton", spelt(cost), ratios
    large = encoding(generated("bubbles", 10 * MILLION), 1)
    measured = f"{large.seconds:.1f} s, {large.peak_bytes / (10 * MILLION):.0f} bytes a state"
    yield "`colex encode`, bubbles, 10 M states", measured, f"{large.seconds / edges.seconds:.1f}× the time of 1 M"
    yield "its stored file, names included", f"{os.path.getsize('out.colex') / (10 * MILLION):.1f} bytes a state", ""
    yield "`colex leq` on that file", f"{process(f'{COLEX} leq out.colex 5 9999999', 3).seconds:.2f} s", ""
    example = shlex.quote(str(ROOT / "examples/paper.json"))
    yield "`colex leq`, the paper's example", f"{process(f'{COLEX} leq {example} 10 11', 5).seconds:.2f} s", ""
    usual, small = encoding(generated("pangenome", MILLION), 3), encoding(generated("combs", 10_000), 3)
    yield "`colex encode`, pangenome, 1 M states", spelt(usual), ""
    yield "`colex encode`, combs, 10,000 states", spelt(small), f"{small.seconds / usual.seconds:.2f}× that pangenome"


def first_run(corpus: Path | None) -> Iterator[Row]:
    if corpus:
        file = shlex.quote(str(next(corpus.glob("odgi/LPA.gfa*"))))
        command = f"COLEX_CACHE=empty {COLEX} certify {file}"
        cold, warm = process(command).seconds, process(command, 3).seconds
        measured = f"{cold:.1f} s, and then {warm:.2f} s"
        yield "`colex certify`, odgi's LPA, with an empty cache", measured, f"{cold / warm:.1f}× a warm run"


def queries_and_baselines() -> Iterator[Row]:
    # Imported late: a child's peak memory counts what this process held when it started the child.
    import numpy as np

    from colex_order import encode
    from colex_verify import generate
    from colex_verify.certification.quadratic import maximum_order
    from colex_verify.certification.quotients import quotient_by
    from colex_verify.support.deadline import NEVER

    stored = encode(generate("bubbles", states=MILLION))
    pairs = np.random.default_rng(0).integers(0, MILLION, (10 * MILLION, 2), np.int32)
    rate = len(pairs) / call(lambda: stored.leq_many(pairs, by_index=True)) / MILLION
    yield "`leq_many`, random pairs, 1 M states", f"{rate:.0f} M queries a second", ""
    nfa = generate("bubbles", states=30_000)
    quotient = quotient_by(nfa.labels.tolist(), nfa.predecessor_lists(), range(nfa.state_count))
    quadratic, own = call(lambda: maximum_order(quotient, NEVER), 1), call(lambda: encode(nfa))
    yield "the quadratic algorithm, compiled, 30,000 states", f"{quadratic:.1f} s", f"{quadratic / own:.0f}× `encode`"
    matrix, size = nfa.state_count**2 // 8, encode(nfa).save("baseline.colex")
    yield "its n² bit matrix", f"{matrix / 1e6:.0f} MB", f"{matrix / size:.0f}× the stored file"


def families() -> Iterator[Row]:
    from colex_order import encode
    from colex_verify.families import FAMILIES, generate

    usual = call(partial(encode, generate("pangenome", states=MILLION)))
    for family in FAMILIES:
        # Both sizes of `dense` have about as many transitions as the others have states.
        sizes = (333, 1_053) if family == "dense" else (MILLION // 10, MILLION)
        small, large = (call(partial(encode, generate(family, states=size)), 2) for size in sizes)
        ratios = f"{large / usual:.1f}× pangenome, {large / small:.0f}× the smaller"
        yield f"`encode`, {family}, {sizes[0]:,} and {sizes[1]:,} states", f"{small:.2f} s and {large:.2f} s", ratios


def chromosome(states: int) -> Iterator[Row]:
    """`certify` exits with 0 for a sample too, so the method is named."""
    file = generated("pangenome", states)
    for what, command in (
        ("encode", f"encode {file} -o out.colex"),
        ("certify", f"certify {file} --claim out.colex --method sparse"),
    ):
        cost = process(f"{COLEX} {command}")
        measured = f"{cost.seconds:.0f} s, {cost.peak_bytes / states:.0f} bytes a state"
        yield f"`colex {what}`, pangenome, {states / MILLION:g} M states", measured, ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for option in ("--suffix-doubling", "--partition-refinement"):
        parser.add_argument(option, type=lambda path: Path(path).resolve(), help="a built checkout of that tool")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--families-only", action="store_true")
    only.add_argument("--commands-only", action="store_true")
    only.add_argument("--chromosome", nargs="?", type=int, const=CHROMOSOME, metavar="STATES", help="only that run")
    options = parser.parse_args()
    corpus = Path(os.environ["COLEX_CORPUS"]).resolve() if os.environ.get("COLEX_CORPUS") else None
    commands = whole_processes(options.suffix_doubling, options.partition_refinement), first_run(corpus)
    if options.chromosome:
        print_table(chromosome(options.chromosome))
    elif options.families_only:
        print_table(families())
    else:
        print_table(*commands, *(() if options.commands_only else (queries_and_baselines(), families())))


if __name__ == "__main__":
    main()
