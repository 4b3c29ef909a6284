import json
import re
import sys
from collections.abc import Iterator
from typing import Any

import click

from colex_order.support.files import write_text
from colex_verify.audit import Report, Slice, audit, merge_reports
from colex_verify.audit.reports import Failure
from colex_verify.cli.output import CHECK_FAILED, NO_VERDICT, json_option, progress_bar, say, say_json


@click.command("audit", epilog="\b\nExample:\n  colex audit --states 5 --letters 1")
@click.argument("reports", nargs=-1, metavar="[REPORT…]")
@click.option("--states", type=int, help="Check every automaton of 2 to this many states.")
@click.option("--letters", type=int, help="At most this many letters, # aside.")
@click.option("--max-transitions", type=int, help="At most this many transitions, # aside.")
@click.option("--dfa", is_flag=True, help="DFAs only.")
@click.option("--unstable", is_flag=True, help="The automata that are not forward-stable, for the quotient.")
@click.option("--digraphs", is_flag=True, help="All ordered digraphs instead, for Forward Visit.")
@click.option("--all-extensions", is_flag=True, help="Build the encoding on every co-lex extension.")
@click.option("--deep-up-to", default=4, show_default=True, help="Up to this size, add definitions, Z3 and lemmas.")
@click.option("--step-budget", type=int, help="Steps along walks before φ and γ use an index; by default both ways.")
@click.option("--shard", default="1/1", metavar="I/K", help="Run part I of K, counted from 1.")
@click.option("--report", "report_file", metavar="FILE", help="Save progress here, and resume from it.")
@click.option("--merge", is_flag=True, help="Add up the shards' REPORT files instead of running.")
@click.option("--jobs", type=click.IntRange(1, 1024), help="Worker processes; by default one for each core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
@click.option("--counterexample", default="audit-failure.json", show_default=True, help="Where a failure is written.")
@json_option
def command(reports: tuple[str, ...], merge: bool, counterexample: str, as_json: bool, **options: Any) -> None:
    """Compare the encoding, stage by stage, with the definitions on every small automaton."""
    if merge != bool(reports) or merge != (options["states"] is None):
        raise click.UsageError("give either --states N, or --merge and the reports")
    report = merge_reports(reports) if merge else _run(options)
    if merge and options["report_file"]:
        report.save(options["report_file"])
    if failure := report.findings.first_failure:
        write_text(counterexample, _as_automaton(failure))
    if as_json:
        file = counterexample if failure else None
        say_json(
            {"verdict": report.verdict, **report.findings.as_json(), "shard": report.shard, "counterexample": file}
        )
    else:
        say(*_lines(report, counterexample))
    sys.exit({"failed": CHECK_FAILED, "inconclusive": NO_VERDICT}.get(report.verdict, 0))


def _run(options: dict[str, Any]) -> Report:
    if not (shard := re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", options.pop("shard"))):
        raise click.UsageError("--shard takes I/K, as in 2/8")
    keys = "states", "letters", "max_transitions", "dfa", "unstable", "digraphs"
    automata = Slice(**{key: options.pop(key) for key in keys})
    with progress_bar() as progress:
        return audit(automata, shard=(int(shard[1]), int(shard[2])), progress=progress, **options)


def _as_automaton(failure: Failure) -> str:
    """Native JSON, which names no initial state: state 0 has no incoming edge, unless this is a digraph."""
    entered = [(state, label) for state, label in enumerate(failure.labels) if label]
    transitions = [[source, label, state] for state, label in entered for source in failure.predecessors[state]]
    return json.dumps({"states": list(range(failure.states)), "transitions": transitions}) + "\n"


def _coverage(automata: Slice) -> str:
    narrowed = {
        "DFAs only": automata.dfa,
        "not forward-stable only": automata.unstable,
        f"letters ≤ {automata.letters}": automata.letters,
        f"transitions ≤ {automata.max_transitions}": automata.max_transitions,
    }
    return ", ".join([f"exhaustive up to {automata.states} states", *filter(narrowed.get, narrowed)])


def _lines(report: Report, counterexample: str) -> Iterator[str]:
    found, things = report.findings, "digraphs" if report.plan.slice.digraphs else "automata"
    scope = _coverage(report.plan.slice) if report.shard[1] == 1 else "shard {}/{}".format(*report.shard)
    yield f"{report.verdict}: {found.automata.total():,} {things}, {found.failures:,} failures ({scope})"
    for size, count in sorted(found.automata.items()):
        yield f"  {size} states: {count:,}" + f", {found.total_orders[size]:,} with a total order" * bool(found.cases)
    if found.cases:
        yield f"  {found.encodings:,} encodings; by case: " + ", ".join(f"({c}) {found.cases[c]:,}" for c in "abcdef")
    if found.deeply_checked:
        yield f"  {found.deeply_checked:,} also went through the plain definitions and lemmas" + ", and Z3" * bool(
            found.cases
        )
    if failure := found.first_failure:
        yield f"  first failure, in {failure.check}: labels {failure.labels}, predecessors {failure.predecessors}"
        yield f"  written to {counterexample}"
