import json
import re
import shlex
import sys
from collections.abc import Iterator
from typing import Any

import click
from click.core import ParameterSource

from colex_order.support.files import write_text
from colex_order.support.progress import progress_bar
from colex_verify.audit import Report, Slice, audit, merge_reports
from colex_verify.audit.reports import Auditee, Failure
from colex_verify.cli.inputs import read_as_option
from colex_verify.cli.output import CHECK_FAILED, NO_VERDICT, json_option, output_file, say, say_json
from colex_verify.conformance import results
from colex_verify.conformance.tasks import TASKS
from colex_verify.conformance.templates import WRITE_FORMATS, Template

_EXAMPLES = """\b
Examples:
  colex audit --states 5 --letters 1
  colex audit --states 5 --task order -- ./sorter
  colex audit --states 4 --dfa --task intervals --letters acgt --run './ranker {in}'"""
_FAILURE_FILE = "audit-failure.json"
_FOR_OTHERS = ("task", "run", "seed", "keep_going")


@click.command("audit", epilog=_EXAMPLES)
@click.argument("arguments", nargs=-1, metavar="[--run TEMPLATE | -- CMD… | --merge REPORT…]")
@click.option("--states", type=int, help="Check every automaton of 2 to this many states.")
@click.option("--letters", metavar="K", help="At most this many letters, # aside. For --run also the letters, as acgt.")
@click.option("--max-transitions", type=int, help="At most this many transitions, # aside.")
@click.option("--dfa", is_flag=True, help="DFAs only.")
@click.option("--unstable", is_flag=True, help="The automata that are not forward-stable, for the quotient.")
@click.option("--digraphs", is_flag=True, help="All ordered digraphs instead, for Forward Visit.")
@click.option(
    "--task", type=click.Choice(list(TASKS)), metavar="TASK", help="What to ask, as in `colex test`.  [default: order]"
)
@click.option("--run", metavar="TEMPLATE", help="A shell command that reads an automaton and writes the answer.")
@click.option("--write", type=click.Choice(WRITE_FORMATS), help="The format for --run.  [default: edges]")
@read_as_option
@click.option(
    "--timeout",
    type=click.FloatRange(0, 1e5, min_open=True),
    default=15,
    metavar="SECONDS",
    show_default=True,
    help="How long one answer may take.",
)
@click.option("--seed", default=0, show_default=True, help="Picks how the requests number their states.")
@click.option("--keep-going", is_flag=True, help="Do not stop after 20 crashes or 2 hangs.")
@click.option("--all-extensions", is_flag=True, help="Build our encoding on every co-lex extension.")
@click.option(
    "--deep-up-to",
    default=4,
    show_default=True,
    help="Up to this size, add the plain definitions; for our encoding also Z3 and lemmas.",
)
@click.option("--step-budget", type=int, help="Steps along walks before φ and γ use an index; by default both ways.")
@click.option("--shard", default="1/1", metavar="I/K", help="Run part I of K, counted from 1.")
@click.option(
    "--report",
    "report_file",
    metavar="FILE",
    callback=output_file("json"),
    help="Save progress here, and resume from it.",
)
@click.option("--merge", is_flag=True, help="Add up the shards' REPORT files instead of running.")
@click.option("--jobs", type=click.IntRange(1, 1024), help="Worker processes; by default one for each core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
@click.option(
    "--counterexample",
    metavar="FILE",
    callback=output_file("json"),
    help=f"Where a failure is written.  [default: {_FAILURE_FILE}]",
)
@json_option
def command(arguments: tuple[str, ...], merge: bool, counterexample: str | None, as_json: bool, **options: Any) -> None:
    """Check our encoding, or another implementation, on every small automaton.

    By default each stage of our encoding is compared with the definitions. With CMD or --run, which are as in
    `colex test`, every automaton is put to that implementation instead.
    """
    if merge != (options["states"] is None) or (merge and not arguments):
        raise click.UsageError("give either --states N, or --merge and the reports")
    if (merge or not (arguments or options["run"] is not None)) and _any_for_others():
        raise click.UsageError("--task, --seed and --keep-going go with CMD or --run, and none of them with --merge")
    report = merge_reports(arguments) if merge else _run(arguments, options)
    if merge and options["report_file"]:
        report.save(options["report_file"])
    if report.plan.auditee:
        _tell_of_another(report, report.plan.auditee, counterexample or _FAILURE_FILE, options["timeout"], as_json)
    else:
        _tell_of_our_own(report, counterexample or _FAILURE_FILE, as_json)
    sys.exit({"failed": CHECK_FAILED, "inconclusive": NO_VERDICT}.get(report.verdict, 0))


def _any_for_others() -> bool:
    return any(click.get_current_context().get_parameter_source(key) != ParameterSource.DEFAULT for key in _FOR_OTHERS)


def _run(arguments: tuple[str, ...], options: dict[str, Any]) -> Report:
    if not (shard := re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", options.pop("shard"))):
        raise click.UsageError("--shard takes I/K, as in 2/8")
    count, spelling = _letters(options.pop("letters"))
    template = _template(arguments, options.pop("run"), options.pop("write"), spelling, options.pop("read_as"))
    options["digraphs"] |= options["task"] == "leftmost"
    narrowed = {key: options.pop(key) for key in ("states", "max_transitions", "dfa", "unstable", "digraphs")}
    automata = Slice(letters=len(template.alphabet) if template and template.alphabet else count, **narrowed)
    with progress_bar() as progress:
        part = int(shard[1]), int(shard[2])
        return audit(automata, template or arguments or None, shard=part, progress=progress, **options)


def _letters(given: str | None) -> tuple[int | None, str | None]:
    """Their number, or their spelling."""
    try:
        return None if given is None else int(given), None
    except ValueError:
        return None, given


def _template(
    arguments: tuple[str, ...], run: str | None, write: str | None, letters: str | None, read_as: tuple[str, ...]
) -> Template | None:
    if arguments and run is not None:
        raise click.UsageError("give either --run TEMPLATE or -- CMD…")
    if run is None and (write, letters, read_as) != (None, None, ()):
        raise click.UsageError("--write, --read-as, and --letters that is not a number, go with --run")
    return None if run is None else Template(run, write or "edges", letters, read_as)


def _tell_of_our_own(report: Report, counterexample: str, as_json: bool) -> None:
    if failure := report.findings.first_failure:
        write_text(counterexample, _as_automaton(failure))
    if as_json:
        file = counterexample if failure else None
        say_json(
            {"verdict": report.verdict, **report.findings.as_json(), "shard": report.shard, "counterexample": file}
        )
    else:
        say(*_lines(report, counterexample))


def _tell_of_another(report: Report, auditee: Auditee, file: str, timeout: float, as_json: bool) -> None:
    first = report.findings.first_failure
    failure = results.Failure(**first.details) if first and first.details else None
    replay = _replay(report, auditee, failure, file, timeout) if failure and auditee.arguments else None
    if as_json:
        found = {"verdict": report.verdict, "task": auditee.task, **report.findings.as_json(own=False)}
        where = {"counterexample": failure and failure.request, "counterexample_file": failure and file}
        say_json({**found, "shard": report.shard, **where, "replay": replay})
    else:
        say(*_lines_of_another(report, auditee))
        if failure:
            say(*failure.lines(f"in {file}"), *([f"replay: {replay}"] if replay else []))
    if failure:
        write_text(file, failure.counterexample())


def _replay(report: Report, auditee: Auditee, failure: results.Failure, file: str, timeout: float) -> str:
    options = ["--inputs", "any" if report.plan.slice.unstable else "forward-stable", "--timeout", f"{timeout:g}"]
    request = file if failure.is_long else json.dumps(failure.request)
    return shlex.join(["colex", "test", *options, "--replay", request, *auditee.arguments])


def _lines_of_another(report: Report, auditee: Auditee) -> Iterator[str]:
    found, automata = report.findings, report.plan.slice
    skipped = f", {found.skipped:,} skipped" * bool(found.skipped)
    yield f"{report.verdict}: task {auditee.task}: {_counts(report)}{skipped} ({_scope(report)})"
    yield from (f"  {size} states: {count:,}" for size, count in sorted(found.automata.items()))
    if found.stopped:
        yield "  it gave no answer too often; --keep-going goes on"
    elif report.verdict == "inconclusive":
        yield "  no automaton was answered, and that is not a pass"
    elif found.skipped > found.automata.total():
        yield "  over half were skipped; --dfa or --letters may narrow the slice to what it takes"
    if report and auditee.task in ("partition", "wheeler") and not automata.unstable:
        yield "  this slice leaves out the hard cases of this task, which --unstable has"


def _as_automaton(failure: Failure) -> str:
    """Native JSON, which names no initial state: state 0 has no incoming edge, unless this is a digraph."""
    entered = [(state, label) for state, label in enumerate(failure.labels) if label]
    transitions = [[source, label, state] for state, label in entered for source in failure.predecessors[state]]
    return json.dumps({"states": list(range(failure.states)), "transitions": transitions}) + "\n"


def _counts(report: Report) -> str:
    found, things = report.findings, "digraphs" if report.plan.slice.digraphs else "automata"
    return f"{found.automata.total():,} {things}, {found.failures:,} failures"


def _scope(report: Report) -> str:
    automata, found = report.plan.slice, report.findings
    if report.shard[1] > 1:
        return "shard {}/{}".format(*report.shard) + ", stopped early" * found.stopped
    extent = "stopped early, on the way" if found.stopped else "not exhaustive," if found.skipped else "exhaustive"
    narrowed = {
        "DFAs only": automata.dfa,
        "not forward-stable only": automata.unstable,
        f"letters ≤ {automata.letters}": automata.letters,
        f"transitions ≤ {automata.max_transitions}": automata.max_transitions,
    }
    return ", ".join([f"{extent} up to {automata.states} states", *filter(narrowed.get, narrowed)])


def _lines(report: Report, counterexample: str) -> Iterator[str]:
    found = report.findings
    yield f"{report.verdict}: {_counts(report)} ({_scope(report)})"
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
