from collections.abc import Iterator

import click

from colex_order import Encoding
from colex_order.chains.partition import class_chains, named_chains
from colex_order.encoding.encoding import contents_of
from colex_verify.cli.caveats import say_if_about_a_regex
from colex_verify.cli.inputs import Source, reads_input
from colex_verify.cli.output import elided, json_option, say, say_json

_LISTED_UP_TO = 200


@click.command("width", epilog="\b\nExamples:\n  colex width graph.gfa\n  colex width graph.colex --chains")
@reads_input
@click.option("--chains", "listed", is_flag=True, help=f"List the chains, even of more than {_LISTED_UP_TO} states.")
@click.option(
    "--exact-up-to",
    type=click.IntRange(0),
    metavar="CLASSES",
    help="With more classes than this, give quick bounds; with fewer, the exact width at any cost.",
)
@json_option
def command(source: Source, listed: bool, exact_up_to: int | None, as_json: bool) -> None:
    """Give the width, with a chain partition and an antichain. IN may be a .colex file."""
    encoding = source.encoding()
    chains, antichain = class_chains(contents_of(encoding), exact_up_to)
    if as_json:
        named = named_chains(encoding, chains, antichain)
        counts = {"states": encoding.state_count, "classes": encoding.class_count}
        bounds = {"lower": len(antichain), "upper": len(chains), "exact": named.exact}
        say_json({**bounds, **counts, "chains": named.chains, "antichain": named.antichain})
    else:
        _say_width(encoding, chains, antichain, listed)
    say_if_about_a_regex(source, as_json)


def _say_width(encoding: Encoding, chains: list[list[int]], antichain: list[int], listed: bool) -> None:
    lower, upper = len(antichain), len(chains)
    say(f"width {upper:,} (exact)" if lower == upper else f"width between {lower:,} and {upper:,} (bounds)")
    say(*_remarks(encoding, lower, upper))
    if listed or encoding.state_count <= _LISTED_UP_TO:
        named = named_chains(encoding, chains, antichain)
        say(f"antichain: {', '.join(named.antichain)}")
        say(*(f"chain {number}: {', '.join(chain)}" for number, chain in enumerate(named.chains, 1)))
    else:
        sizes = sorted(map(len, chains))
        say(f"antichain: {elided([contents_of(encoding).class_name(index) for index in antichain], 6)}")
        say(f"chains: {sizes[0]:,} to {sizes[-1]:,} of the {sum(sizes):,} classes each (--chains or --json lists them)")


def _remarks(encoding: Encoding, lower: int, upper: int) -> Iterator[str]:
    if encoding.class_count < encoding.state_count:
        merged = f"{encoding.state_count:,} states were merged into {encoding.class_count:,} classes"
        yield f"{merged}, and the width is theirs; `colex wheeler` asks about the graph as its file states it"
    elif upper == 1:
        yield "width 1 does not make a graph Wheeler; `colex wheeler` asks about the graph as its file states it"
    if lower < upper:
        yield "for up to 100,000 classes, a larger --exact-up-to gives the exact width, in quadratic time at worst"
