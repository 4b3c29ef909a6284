import click

from colex_order import InputError
from colex_order.drawing import draw_automaton, draw_order, draw_pair, render
from colex_order.formats.common.text import located
from colex_order.support.compression import suffix_of
from colex_order.support.files import atomic_output
from colex_verify.cli.inputs import Source, check_not_overwritten, reads_input
from colex_verify.cli.output import emit, json_option, say_json
from colex_verify.cli.writing import output_option

_FORMATS = {"": "dot", "dot": "dot", "gv": "dot", "svg": "svg", "png": "png"}


@click.command(
    "draw",
    epilog="\b\nExamples:\n  colex draw examples/paper.json --pair 10 11 -o pair.svg\n"
    "  colex draw examples/paper.json --hasse -o order.png",
)
@reads_input
@output_option
@click.option("--hasse", is_flag=True, help="Draw the order's Hasse diagram and its chains. IN may be a .colex file.")
@click.option("--pair", nargs=2, metavar="U V", help="Draw why U is, or is not, at most V.")
@json_option
def command(source: Source, output: str, hasse: bool, pair: tuple[str, str] | None, as_json: bool) -> None:
    """Draw an automaton with its infimum and supremum walks. OUT ends in .dot, .svg or .png."""
    if (hasse and pair) or (as_json and output == "-"):
        raise click.UsageError("--hasse excludes --pair, and --json excludes -o -")
    if (format := _FORMATS.get(suffix_of(output))) is None:
        raise InputError("a picture's name must end in .dot, .gv, .svg or .png", output)
    check_not_overwritten(source, output)
    with located(source.file):
        if hasse:
            dot = draw_order(source.encoding())
        else:
            dot = draw_pair(source.automaton(), *pair) if pair else draw_automaton(source.automaton())
    if output == "-":
        emit(dot)
        return
    with located(output), atomic_output(output) as stream:
        stream.write(dot.encode() if format == "dot" else render(dot, format))
    if as_json:
        say_json({"file": output, "format": format})
