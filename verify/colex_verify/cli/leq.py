from collections.abc import Iterator
from dataclasses import asdict

import click

from colex_order import Encoding, Explanation, InputError
from colex_order.formats.common.text import decode, located, numbered_lines, read_bytes
from colex_verify.cli.inputs import Source, encode_with_progress, is_stored, reads_input
from colex_verify.cli.output import elided, json_option, say, say_json


@click.command("leq")
@reads_input
@click.argument("states", nargs=-1, metavar="[U V]")
@click.option("--pairs", metavar="FILE", help="Many queries, U<tab>V on each line.")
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
    queries = [(states[0], states[1])] if pairs is None else _read_pairs(pairs, encoding)
    with located(source.file):
        answers = encoding.leq_many(queries).tolist()
        explanations = [encoding.explain(u, v, nfa) for u, v in queries] if explain else []
    if as_json:
        say_json({"answers": answers} | ({"explanations": list(map(asdict, explanations))} if explain else {}))
    elif explain:
        say(*(line for explanation in explanations for line in _lines(explanation)))
    else:
        say(*(str(answer).lower() for answer in answers))


def _read_pairs(file: str, encoding: Encoding) -> list[tuple[str, str]]:
    pairs = []
    with located(file):
        for number, line in numbered_lines(decode(read_bytes(file))):
            fields = line.rstrip().split("\t") if "\t" in line.rstrip() else line.split()
            if len(fields) != 2:
                raise InputError("expected two states, separated by a tab", line=number)
            try:
                pairs.append((_known(fields[0], encoding), _known(fields[1], encoding)))
            except InputError as error:
                raise InputError(error.cause, line=number) from None
    return pairs


def _known(name: str, encoding: Encoding) -> str:
    """The name as it stands, or else without the blanks around it."""
    try:
        encoding.index(name)
    except InputError:
        encoding.index(name := name.strip())
    return name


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
