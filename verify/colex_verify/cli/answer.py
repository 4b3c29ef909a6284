import click

from colex_order.support.files import check_writable, write_standard_output
from colex_verify.cli.inputs import Source, check_not_overwritten, reads_input
from colex_verify.cli.output import json_option, say, say_json
from colex_verify.conformance.judging import answer_of
from colex_verify.conformance.tasks import TASKS_AT_SCALE
from colex_verify.support.deadline import Deadline


@click.command("answer", epilog="\b\nExample:\n  colex answer graph.gfa --task intervals -o ranks.txt")
@reads_input
@click.option("--task", type=click.Choice(list(TASKS_AT_SCALE)), required=True, help="What to answer.")
@click.option("-o", "--output", default="-", metavar="FILE", help="Write here, as the name says: .csv, .json, .gz, …")
@click.option(
    "--timeout", type=click.FloatRange(0), metavar="SECONDS", help="Give up, with no answer, after this time."
)
@json_option
def command(source: Source, task: str, output: str, timeout: float | None, as_json: bool) -> None:
    """Write the answer to a task as plain text, at any size.

    \b
    intervals  a line for each state: NAME INF SUP
    partition  a line for each state: NAME BLOCK
    extension  a line for each state, in order: NAME
    chains     a line for each chain: its states, in order
    wheeler    as extension, or the one line `not wheeler`

    Fields are separated by tabs, unless FILE's name says otherwise.
    Except for wheeler, IN may be a .colex file.
    """
    check_not_overwritten(source, output)
    if output != "-":
        check_writable(output)
    answer = answer_of(source, task, Deadline.after(timeout))
    if output != "-":
        answer.save(output)
    if as_json:
        say_json({"task": task, "states": answer.state_count} | ({"answer": answer.by_name} if output == "-" else {}))
    elif output != "-":
        say(f"{output}: {task}, {answer.state_count:,} states")
    else:
        for piece in answer.pieces():
            write_standard_output(piece)
