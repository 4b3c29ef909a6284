import click

from colex_verify.cli.output import json_option
from colex_verify.cli.writing import output_option, to_option, write_automaton
from colex_verify.families import FAMILIES, generate


@click.command("generate", epilog="\b\nExample:\n  colex generate pangenome --states 100000 -o graph.gfa")
@click.argument("family", type=click.Choice(FAMILIES))
@click.option("--states", type=int, required=True, help="The number of states, the initial one included.")
@click.option("--seed", type=int, default=0, show_default=True, help="Picks the automaton.")
@output_option
@to_option
@json_option
def command(family: str, states: int, seed: int, output: str, to: str | None, as_json: bool) -> None:
    """Write a seeded automaton of a family."""
    write_automaton(generate(family, states=states, seed=seed), output, to, as_json)
