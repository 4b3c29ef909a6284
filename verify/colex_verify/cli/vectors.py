import click

from colex_order.support.progress import progress_bar
from colex_verify.cli.output import json_option, say, say_json
from colex_verify.conformance.suite import VERSION
from colex_verify.conformance.tasks import TASKS
from colex_verify.conformance.vectors import VERSIONS, write_vectors


@click.command("vectors", epilog="\b\nExample:\n  colex vectors -o vectors --task intervals --max-label 255")
@click.option("-o", "--output", required=True, metavar="DIR", help="The folder for the schema and a file a task.")
@click.option("--task", "tasks", type=click.Choice(list(TASKS)), multiple=True, help="Only this; may be repeated.")
@click.option("--seed", type=int, default=0, show_default=True, help="Picks the random cases and the numberings.")
@click.option("--max-label", type=click.IntRange(1), metavar="N", help="Use no label above N.")
@click.option(
    "--version",
    type=click.IntRange(VERSIONS[0], VERSIONS[-1]),
    default=VERSION,
    show_default=True,
    help="An earlier version is written byte for byte as it was.",
)
@json_option
def command(output: str, tasks: tuple[str, ...], seed: int, max_label: int | None, version: int, as_json: bool) -> None:
    """Write the conformance suite as JSON."""
    with progress_bar() as progress:
        counts = write_vectors(output, seed=seed, version=version, tasks=tasks, max_label=max_label, progress=progress)
    if as_json:
        say_json({"version": version, "cases": counts})
    else:
        say(f"{output}: version {version}; " + ", ".join(f"{task} {count:,}" for task, count in counts.items()))
