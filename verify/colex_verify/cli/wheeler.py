import sys
from collections.abc import Iterator
from dataclasses import asdict

import click

from colex_order.formats.common.text import located
from colex_verify.cli.caveats import say_if_about_a_regex
from colex_verify.cli.inputs import Source, reads_input
from colex_verify.cli.output import CHECK_FAILED, NO_VERDICT, json_option, say, say_json, tell
from colex_verify.wheeler.verdicts import Precedence, WheelerVerdict, verdict_within

_HEADINGS = {True: "Wheeler", False: "not Wheeler", None: "no verdict"}
_MOST_EDGES = 40
_MOST_WALKS = 6
_MOST_STEPS = 12


@click.command("wheeler", epilog="\b\nExample:\n  colex wheeler graph.dot --timeout 60")
@reads_input
@click.option(
    "--timeout", type=click.FloatRange(0), metavar="SECONDS", help="Give up, with no verdict, after this time."
)
@json_option
def command(source: Source, timeout: float | None, as_json: bool) -> None:
    """Say whether the graph is Wheeler, with an order or a reason.

    The question is about the graph as its file states it: no state is split, dropped or merged, and states that no
    edge enters come first. Exit status: 0 Wheeler; 1 not Wheeler; 3 no verdict.
    """
    if source.unreachable == "drop":
        raise click.UsageError("the question is about the whole graph; `colex convert --unreachable drop` writes less")
    if source.reading.get("initial"):
        tell("notice: a Wheeler order starts with the states that no edge enters, whichever are initial")
    with located(source.file):
        verdict = verdict_within(timeout, source.raw)
    if as_json:
        say_json(vars(verdict) | {"walks": list(map(asdict, verdict.walks))})
    else:
        say(*_lines(verdict))
    say_if_about_a_regex(source, as_json)
    sys.exit({True: 0, False: CHECK_FAILED, None: NO_VERDICT}[verdict.wheeler])


def _lines(verdict: WheelerVerdict) -> Iterator[str]:
    yield f"{_HEADINGS[verdict.wheeler]}: {verdict.reason}"
    if verdict.order:
        yield "  " + ", ".join(verdict.order)
    yield from (f"  {source} -{letter}-> {target}" for source, letter, target in verdict.edges[:_MOST_EDGES])
    for walks in verdict.walks[:_MOST_WALKS]:
        yield from _precedence_lines(walks)
    if len(verdict.edges) > _MOST_EDGES or len(verdict.walks) > _MOST_WALKS:
        yield "  … --json gives the rest"


def _precedence_lines(walks: Precedence) -> Iterator[str]:
    (first, second), (small, large) = (walks.earlier[0], walks.later[0]), walks.start_letters
    start = f"no edge enters {first}" if small is None else f"{first} is entered by {small} and {second} by {large}"
    yield (
        f"  {walks.earlier[-1]} is before {walks.later[-1]}: {start}, "
        f"so {first} is before {second}, and these walks may not cross:"
    )
    for states in (walks.earlier, walks.later):
        steps = [f"-{letter}-> {state}" for letter, state in zip(walks.letters, states[1:], strict=True)]
        if len(steps) > _MOST_STEPS:
            steps[_MOST_STEPS // 2 : -_MOST_STEPS // 2] = [f"… {len(steps) - _MOST_STEPS:,} more …"]
        yield "    " + " ".join([states[0], *steps])
