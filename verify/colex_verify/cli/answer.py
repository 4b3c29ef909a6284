import click

from colex_order.support.files import check_writable, write_standard_output
from colex_verify.cli.index import index_of
from colex_verify.cli.inputs import Source, check_not_overwritten, reads_input
from colex_verify.cli.output import json_option, say, say_json, tell
from colex_verify.cli.patterns import beside_patterns, check_patterns_kept, open_patterns, takes_patterns
from colex_verify.conformance.judging import TASK_NAMES, answer_of, check_patterns, search_answer
from colex_verify.support.deadline import Deadline


@click.command("answer", epilog="\b\nExample:\n  colex answer graph.gfa --task intervals -o ranks.txt")
@reads_input
@click.option("--task", type=click.Choice(TASK_NAMES), required=True, help="What to answer.")
@takes_patterns
@click.option("-o", "--output", default="-", metavar="FILE", help="Write here, as the name says: .csv, .json, .gz, …")
@click.option(
    "--timeout", type=click.FloatRange(0), metavar="SECONDS", help="Give up, with no answer, after this time."
)
@json_option
def command(
    source: Source,
    task: str,
    patterns_file: str | None,
    patterns_format: str | None,
    output: str,
    timeout: float | None,
    as_json: bool,
) -> None:
    """Write the answer to a task as plain text, at any size.

    \b
    intervals  a line for each state: NAME INF SUP
    partition  a line for each state: NAME BLOCK
    extension  a line for each state, in order: NAME
    chains     a line for each chain: its states, in order
    wheeler    as extension, or the one line `not wheeler`
    lcp        a line for each distinct infimum or supremum string, in order: LCP
    search     a line for each of --patterns: its name, if it has one, and its states

    Fields are separated by tabs, unless FILE's name says otherwise.
    IN may be a .colexi file for search, and a .colex file for the others but wheeler.
    """
    check_not_overwritten(source, output)
    if output != "-":
        check_writable(output)
    check_patterns(task, patterns_file is not None)
    check_patterns_kept(patterns_file, output)
    if (patterns := open_patterns(source, patterns_file, patterns_format)) is None:
        answer = answer_of(source, task, Deadline.after(timeout))
    else:
        answer = search_answer(
            lambda: index_of(beside_patterns(source, patterns_file)), patterns, Deadline.after(timeout)
        )
        for notice in patterns.notices:
            tell(f"notice: {notice}")
    if output != "-":
        answer.save(output)
    if as_json:
        say_json({"task": task, "states": answer.state_count} | ({"answer": answer.by_name} if output == "-" else {}))
    elif output != "-":
        say(f"{output}: {task}, {answer.state_count:,} states")
    else:
        for piece in answer.pieces():
            write_standard_output(piece)
