import sys
from dataclasses import asdict

import click

from colex_order import NFA, Encoding
from colex_order.support.progress import progress_bar
from colex_verify.cli.inputs import Source, check_not_overwritten, encode_with_progress, reads_input
from colex_verify.cli.output import checked_output, json_option, say, say_json


@click.command("encode", epilog="\b\nExample:\n  colex encode graph.gfa -o graph.colex --certify")
@reads_input
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="OUT.colex",
    help="Where to store the encoding.",
)
@click.option("--certify", "check", is_flag=True, help="Certify it first, and store nothing if that fails.")
@json_option
def command(source: Source, output: str, check: bool, as_json: bool) -> None:
    """Build the encoding of an automaton, and store it."""
    check_not_overwritten(source, output)
    checked_output(output, "colex")
    nfa = source.automaton()
    encoding = encode_with_progress(nfa)
    verdict, lines, status = _certified(nfa, encoding) if check else ({}, [], 0)
    counts = {"states": nfa.state_count, "transitions": nfa.transition_count, "classes": encoding.class_count}
    counts["bytes"] = 0 if status else encoding.save(output)
    if as_json:
        say_json(counts | verdict)
    else:
        stored = "not written" if status else ", ".join(f"{count:,} {unit}" for unit, count in counts.items())
        say(f"{output}: {stored}", *lines)
    sys.exit(status)


def _certified(nfa: NFA, encoding: Encoding) -> tuple[dict[str, object], list[str], int]:
    # Imported late, as plain encoding needs no solver.
    from colex_verify.certification import certify
    from colex_verify.cli.certify import status_of, verdict_lines

    with progress_bar(nfa.state_count > 100) as progress:
        certificate = certify(nfa, encoding, progress=progress)
    return asdict(certificate), list(verdict_lines(certificate)), status_of(certificate)
