import json
import shlex
import sys
from dataclasses import asdict
from typing import Any

import click

from colex_order.errors import InputError
from colex_order.formats.common.text import decode, located, numbered_lines, read_bytes
from colex_order.support.files import write_text
from colex_verify.cli.output import CHECK_FAILED, NO_VERDICT, json_option, progress_bar, say, say_json
from colex_verify.conformance import Report, check
from colex_verify.conformance.protocol import INPUTS, TASKS, automaton_of, parse_request

_SECONDS = click.FloatRange(0, 1e5, min_open=True)


@click.command("test", context_settings={"allow_interspersed_args": False})
@click.argument("arguments", nargs=-1, required=True, metavar="-- CMD…")
@click.option("--task", type=click.Choice(TASKS), default="order", show_default=True)
@click.option("--inputs", type=click.Choice(INPUTS), default="forward-stable", show_default=True)
@click.option("--seed", type=int, default=0, show_default=True)
@click.option(
    "--budget", type=_SECONDS, default=60, show_default=True, help="Seconds after which no optional case starts."
)
@click.option("--timeout", type=_SECONDS, default=15, show_default=True, help="Seconds to wait for one reply.")
@click.option("--file", "files", metavar="IN", multiple=True, help="An automaton of your own; may be repeated.")
@click.option("--known-failures", metavar="FILE", help="Cases that may fail: a name, or a pattern with *, a line.")
@click.option("--keep-going", is_flag=True, help="List every failing case, not only the first.")
@click.option("--replay", metavar="REQUEST", help="Ask only this request: JSON, or a file that holds it.")
@click.option("--counterexample", metavar="FILE", help="Write the shrunk request here, for `colex draw`.")
@click.option("--junit", metavar="FILE", help="Write the results here as JUnit XML.")
@json_option
def command(
    arguments: tuple[str, ...],
    known_failures: str | None,
    replay: str | None,
    counterexample: str | None,
    junit: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Test another implementation. CMD reads one JSON request a line, and writes one reply a line."""
    if replay is not None:
        inline = replay.lstrip().startswith("{")
        with located("--replay" if inline else replay):
            request = parse_request(replay if inline else decode(read_bytes(replay)))
            if request.setdefault("task", options["task"]) not in TASKS:
                raise InputError(f"the task must be one of {', '.join(TASKS)}")
            options["task"], options["only"] = request["task"], automaton_of(request, str(request["task"]))
    with progress_bar() as progress:
        report = check(arguments, known_failures=_patterns(known_failures), progress=progress, **options)
    _print(report, arguments, options["timeout"], as_json)
    if junit:
        write_text(junit, report.junit())
    if counterexample and report.failures and report.failures[0].request:
        write_text(counterexample, json.dumps(report.failures[0].request) + "\n")
    sys.exit({"failed": CHECK_FAILED, "inconclusive": NO_VERDICT}.get(report.verdict, 0))


def _patterns(file: str | None) -> list[str]:
    if file is None:
        return []
    with located(file):
        lines = [line.strip() for _, line in numbered_lines(decode(read_bytes(file)))]
    return [line for line in lines if not line.startswith("#")]


def _print(report: Report, arguments: tuple[str, ...], timeout: float, as_json: bool) -> None:
    request, replay = report.failures[0].request if report.failures else None, None
    if request:
        settings = ["--inputs", report.inputs, "--timeout", f"{timeout:g}"]
        replay = shlex.join(["colex", "test", *settings, "--replay", json.dumps(request), "--", *arguments])
    if not as_json:
        say(*report.lines(), *([f"replay: {replay}"] if replay else []))
        return
    say_json(
        {
            "verdict": report.verdict,
            "cases": len(report.outcomes),
            "failures": len(report.failures),
            "counterexample": request,
            "replay": replay,
            "outcomes": report.counts,
            "unfinished": report.unfinished,
            "details": [asdict(failure) for failure in report.failures[:1]],
            "failed_cases": [failure.case for failure in report.failures],
        }
    )
