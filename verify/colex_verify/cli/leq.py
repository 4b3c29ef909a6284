from collections.abc import Iterator
from dataclasses import asdict

import click

from colex_order import Explanation
from colex_order.formats.common.text import located
from colex_verify.cli.inputs import Source, encode_with_progress, is_stored, reads_input
from colex_verify.cli.output import elided, json_option, say, say_json
from colex_verify.cli.pairs import read_pairs


@click.command("leq", epilog="\b\nExample:\n  colex leq examples/paper.json 10 11 --explain")
@reads_input
@click.argument("states", nargs=-1, metavar="[U V]")
@click.option("--pairs", metavar="FILE", help="Many queries: U<tab>V or U,V on each line.")
@click.option("--explain", is_flag=True, help="Give the case and the evidence.")
@json_option
def command(source: Source, states: tuple[str, ...], pairs: str | None, explain: bool, as_json: bool) -> None:
    """Say whether U is at most V. IN is an automaton or a .colex file."""
    if len(states) != (2 if pairs is None else 0):
        raise click.UsageError("give either two states or --pairs FILE")
    if pairs == source.file == "-":
        raise click.UsageError("standard input can hold the automaton or the pairs, not both")
    nfa = source.automaton() if explain and not is_stored(source.file) else None
    encoding = source.encoding() if nfa is None else encode_with_progress(nfa)
    queries = [(states[0], states[1])] if pairs is None else read_pairs(pairs, encoding, source.reading.get("encoding"))
    with located(source.file):
        answers = encoding.leq_many(queries).tolist()
        explanations = [encoding.explain(u, v, nfa) for u, v in queries] if explain else []
    if as_json:
        say_json({"answers": answers} | ({"explanations": list(map(asdict, explanations))} if explain else {}))
    elif explain:
        say(*(line for explanation in explanations for line in _lines(explanation)))
    else:
        say(*(str(answer).lower() for answer in answers))


def _lines(explanation: Explanation) -> Iterator[str]:
    yield str(explanation.answer).lower()
    yield f"  case ({explanation.case}): {explanation.reason}"
    if explanation.sup_walk:
        yield f"  supremum walk: {elided(explanation.sup_walk)}"
        yield f"  infimum walk:  {elided(explanation.inf_walk)}"
    if explanation.witness and explanation.witness_letters:
        yield "  a preceding pair has inverted labels, at the end of these walks:"
        for walk, letters in zip(explanation.witness, explanation.witness_letters, strict=True):
            yield "    " + elided([f"{state} ({letter})" for state, letter in zip(walk, letters, strict=True)])
