"""What `convert` and `generate` share."""

import click

from colex_order import NFA, dump
from colex_order.formats.registry import OUTPUT_FORMATS
from colex_verify.cli.output import say, say_json, tell

output_option = click.option("-o", "--output", required=True, metavar="OUT", help="The file, or - for standard output.")
to_option = click.option("--to", type=click.Choice(OUTPUT_FORMATS), help="The format, if OUT's name does not tell.")


def write_automaton(nfa: NFA, output: str, to: str | None, as_json: bool) -> None:
    if output == "-" and as_json:
        raise click.UsageError("--json needs standard output; give -o a file")
    for notice in dump(nfa, output, format=to):
        tell(f"notice: {notice}")
    if as_json:
        say_json({"states": nfa.state_count, "transitions": nfa.transition_count})
    elif output != "-":
        say(f"{output}: {nfa.state_count:,} states, {nfa.transition_count:,} transitions")
