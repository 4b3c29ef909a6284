import click

from colex_verify.cli.output import json_option, progress_bar, say, say_json
from colex_verify.conformance.vectors import VERSION, write_vectors


@click.command("vectors")
@click.option("-o", "--output", required=True, metavar="DIR", help="The folder for the schema and a file a task.")
@click.option("--seed", type=int, default=0, show_default=True)
@json_option
def command(output: str, seed: int, as_json: bool) -> None:
    """Write the conformance suite as JSON."""
    with progress_bar() as progress:
        counts = write_vectors(output, seed=seed, progress=progress)
    if as_json:
        say_json({"version": VERSION, "cases": counts})
    else:
        say(f"{output}: version {VERSION}; " + ", ".join(f"{task} {count:,}" for task, count in counts.items()))
