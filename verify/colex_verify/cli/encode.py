import click

from colex_verify.cli.inputs import Source, check_not_overwritten, encode_with_progress, reads_input
from colex_verify.cli.output import json_option, say, say_json


@click.command("encode")
@reads_input
@click.option("-o", "--output", required=True, metavar="OUT.colex", help="Where to store the encoding.")
@json_option
def command(source: Source, output: str, as_json: bool) -> None:
    """Build the encoding of an automaton, and store it."""
    check_not_overwritten(source, output)
    nfa = source.automaton()
    encoding = encode_with_progress(nfa)
    counts = {"states": nfa.state_count, "transitions": nfa.transition_count, "classes": encoding.class_count}
    counts["bytes"] = encoding.save(output)
    if as_json:
        say_json(counts)
    else:
        say(f"{output}: " + ", ".join(f"{count:,} {unit}" for unit, count in counts.items()))
