import click

from colex_order import InputError
from colex_order.search import PatternIndex
from colex_order.search.storage import MAGIC
from colex_order.support.compression import suffix_of
from colex_order.support.progress import progress_bar
from colex_verify.cli.inputs import Source, check_not_overwritten, head_of_file, reads_input
from colex_verify.cli.output import checked_output, json_option, say, say_json

_EXAMPLE = (
    "\b\nExample:\n  colex index graph.gfa -o graph.colexi\n  colex find graph.colexi --patterns reads.fq.gz --gaf"
)


@click.command("index", epilog=_EXAMPLE)
@reads_input
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="OUT.colexi",
    help="Where to store the index.",
)
@json_option
def command(source: Source, output: str, as_json: bool) -> None:
    """Build the pattern index of an automaton, and store it for `colex find`."""
    check_not_overwritten(source, output)
    checked_output(output, "colexi")
    index = _built(source)
    counts = {"states": index.state_count, "transitions": index.transition_count, "bytes": index.save(output)}
    if as_json:
        say_json(counts)
    else:
        say(f"{output}: " + ", ".join(f"{count:,} {unit}" for unit, count in counts.items()))


def is_index(source: Source) -> bool:
    return suffix_of(source.file) == "colexi" or head_of_file(source.file).startswith(MAGIC)


def index_of(source: Source) -> PatternIndex:
    """The stored index that IN is, or else one built from IN."""
    if not is_index(source):
        return _built(source)
    options = {**source.reading, "unreachable": source.unreachable, "encoding": None}
    if given := [name for name, value in options.items() if value is not None]:
        raise InputError(f"--{given[0]} cannot change a stored index; give it to `colex index`", source.file)
    return PatternIndex.load(source.file)


def _built(source: Source) -> PatternIndex:
    nfa = source.automaton()
    with progress_bar(nfa.state_count > 10_000) as progress:
        return PatternIndex(nfa, progress=progress)
