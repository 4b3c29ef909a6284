import click

from colex_order import chain_partition
from colex_order.chains.partition import EXACT_UP_TO
from colex_verify.cli.inputs import Source, reads_input
from colex_verify.cli.output import json_option, say, say_json


@click.command("width")
@reads_input
@click.option(
    "--exact-up-to",
    type=click.IntRange(0, 100_000),
    default=EXACT_UP_TO,
    show_default=True,
    help="With more classes than this, give bounds in near-linear time.",
)
@json_option
def command(source: Source, exact_up_to: int, as_json: bool) -> None:
    """Partition the order into chains, and bound their number by an antichain. IN may be a .colex file."""
    result = chain_partition(source.encoding(), exact_up_to=exact_up_to)
    if as_json:
        bounds = {"lower": result.lower, "upper": result.upper, "exact": result.exact}
        say_json({**bounds, "chains": result.chains, "antichain": result.antichain})
        return
    say(
        f"width {result.upper} (exact)" if result.exact else f"width between {result.lower} and {result.upper} (bounds)"
    )
    say(f"antichain: {', '.join(result.antichain)}")
    say(*(f"chain {number}: {', '.join(chain)}" for number, chain in enumerate(result.chains, 1)))
