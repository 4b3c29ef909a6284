import json
import os
import shlex
import sys
import tempfile
from dataclasses import asdict
from typing import Any

import click

from colex_order.errors import InputError
from colex_order.formats.common.text import TextFile, located
from colex_order.support.files import write_text
from colex_order.support.progress import progress_bar
from colex_verify.cli.inputs import read_as_option
from colex_verify.cli.output import CHECK_FAILED, NO_VERDICT, json_option, output_file, say, say_json
from colex_verify.conformance import Failure, Report, Template, check
from colex_verify.conformance.protocol import INPUTS, automaton_of, parse_request
from colex_verify.conformance.runner import LARGEST_MAX_STATES, SECONDS_TO_SHRINK
from colex_verify.conformance.tasks import TASKS
from colex_verify.conformance.templates import SKIP_STATUS, WRITE_FORMATS

_SECONDS = click.FloatRange(0, 1e5, min_open=True)
_TASK_LINES = "\n".join(f"  {name:10} {task.summary}" for name, task in TASKS.items())
_HELP = f"""Test another implementation on thousands of automata, and shrink the first that it fails on.

With --run, the shell starts TEMPLATE once a case. {{in}} is the automaton's file, {{out}} the file for the answer, as
`colex answer` writes it, {{states}} the number of states, and {{patterns}} the file of patterns for `search`. Without
{{in}} or {{out}}, standard input or output is used. Exit status {SKIP_STATUS} skips a case.

Otherwise CMD is started once. It reads one JSON request a line, and writes one reply a line.

\b
The tasks, and their answers:
{_TASK_LINES}
"""
_EXAMPLES = """\b
Example:
  colex test --task intervals --inputs dfa --write edges --letters acgnt \\
      --run './convert-format | ./graph-sort'
  colex test --task order -- python examples/adapters/sorter.py"""


@click.command("test", help=_HELP, epilog=_EXAMPLES, context_settings={"allow_interspersed_args": False})
@click.argument("arguments", nargs=-1, metavar="(--run TEMPLATE | -- CMD…)")
@click.option(
    "--task", type=click.Choice(list(TASKS)), default="order", metavar="TASK", show_default=True, help="What to ask."
)
@click.option(
    "--inputs",
    type=click.Choice(INPUTS),
    default="forward-stable",
    show_default=True,
    help="The class of automata: path suits a suffix sorter, tree a trie sorter, and acyclic a pangenome tool.",
)
@click.option("--run", metavar="TEMPLATE", help="A shell command that reads an automaton and writes the answer.")
@click.option("--write", type=click.Choice(WRITE_FORMATS), help="The format for --run.  [default: edges]")
@click.option("--letters", help="For --run: the letters in order, as acgt or x,y,z. No case has more.")
@read_as_option
@click.option("--max-label", type=click.IntRange(1), metavar="N", help="Use no label above N, for a tool with a limit.")
@click.option(
    "--max-states",
    type=click.IntRange(1, LARGEST_MAX_STATES),
    metavar="N",
    help="Add cases of growing size, up to N states, whatever the budget.",
)
@click.option("--seed", type=int, default=0, show_default=True, help="Picks the random cases and the numberings.")
@click.option(
    "--budget", type=_SECONDS, default=60, metavar="SECONDS", show_default=True, help="Start no optional case after it."
)
@click.option(
    "--timeout", type=_SECONDS, default=15, metavar="SECONDS", show_default=True, help="How long one answer may take."
)
@click.option(
    "--shrink-budget",
    type=click.FloatRange(0, 1e5),
    default=SECONDS_TO_SHRINK,
    metavar="SECONDS",
    show_default=True,
    help="How long to shrink a failure.",
)
@click.option("--file", "files", metavar="IN", multiple=True, help="An automaton of your own; may be repeated.")
@click.option("--known-failures", metavar="FILE", help="Cases that may fail: a name, or a pattern with *, a line.")
@click.option("--keep-going", is_flag=True, help="List every failing case, not only the first.")
@click.option("--replay", metavar="REQUEST", help="Ask only this request: JSON, or a file that holds it.")
@click.option(
    "--counterexample",
    metavar="FILE",
    callback=output_file("json"),
    help="Write the shrunk request here. A long one else goes to a temporary file.",
)
@click.option("--junit", metavar="FILE", callback=output_file("xml"), help="Write the results here as JUnit XML.")
@json_option
def command(
    arguments: tuple[str, ...],
    run: str | None,
    write: str | None,
    letters: str | None,
    read_as: tuple[str, ...],
    known_failures: str | None,
    replay: str | None,
    counterexample: str | None,
    junit: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    if bool(arguments) == (run is not None):
        raise click.UsageError("give either --run TEMPLATE or -- CMD…")
    if run is None and (write, letters, read_as) != (None, None, ()):
        raise click.UsageError("--write, --letters and --read-as go with --run")
    implementation = arguments if run is None else Template(run, write or "edges", letters, read_as)
    if replay is not None:
        options |= _replayed(replay, options["task"])
    with progress_bar() as progress:
        report = check(implementation, known_failures=_patterns(known_failures), progress=progress, **options)
    failure = next((failure for failure in report.failures[:1] if failure.request), None)
    if failure and counterexample is None and failure.is_long and not as_json:
        descriptor, counterexample = tempfile.mkstemp(".json", "colex-counterexample-")
        os.close(descriptor)
    again = (
        replay_command(report.inputs, failure, implementation, options["timeout"], counterexample) if failure else None
    )
    _print(report, again, counterexample, as_json)
    if junit:
        write_text(junit, report.junit())
    if failure and counterexample:
        write_text(counterexample, failure.counterexample())
    sys.exit({"failed": CHECK_FAILED, "inconclusive": NO_VERDICT}.get(report.verdict, 0))


def _replayed(replay: str, task: str) -> dict[str, object]:
    inline = replay.lstrip().startswith("{")
    with located("--replay" if inline else replay):
        request = parse_request(replay if inline else TextFile(replay).text())
        if (task := str(request.get("task", task))) not in TASKS:
            raise InputError(f"the task must be one of {', '.join(TASKS)}")
        return {"task": task, "only": automaton_of(request, task)}


def _patterns(file: str | None) -> list[str]:
    if file is None:
        return []
    with located(file):
        lines = [line.strip() for _, line in TextFile(file).lines()]
    return [line for line in lines if line and not line.startswith("#")]


def replay_command(
    inputs: str, failure: Failure, implementation: tuple[str, ...] | Template, timeout: float, file: str | None
) -> str:
    request = file if file and failure.is_long else json.dumps(failure.request)
    words = ["colex", "test", "--inputs", inputs, "--timeout", f"{timeout:g}", "--replay", request]
    if not isinstance(implementation, Template):
        return shlex.join([*words, "--", *implementation])
    return shlex.join([*words, *implementation.arguments])


def _print(report: Report, replay: str | None, file: str | None, as_json: bool) -> None:
    if not as_json:
        say(*report.lines(f"in {file}"), *([f"replay: {replay}"] if replay else []))
        return
    if report.warning:
        click.echo(report.warning, err=True)
    say_json(
        {
            "verdict": report.verdict,
            "cases": len(report.outcomes),
            "failures": len(report.failures),
            "counterexample": report.failures[0].request if report.failures else None,
            "replay": replay,
            "largest": report.largest,
            "exhaustive": report.exhaustive,
            "skipped": report.skipped,
            "advice": report.advice,
            "outcomes": report.counts,
            "unfinished": report.unfinished,
            "details": [asdict(failure) for failure in report.failures[:1]],
            "failed_cases": [failure.case for failure in report.failures],
        }
    )
