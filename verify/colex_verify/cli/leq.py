from collections.abc import Iterator
from dataclasses import asdict

import click
import numpy as np

from colex_order import Encoding, Explanation
from colex_order.encoding.encoding import contents_of
from colex_order.formats.common.text import TextFile, located
from colex_order.formats.lists.pairs import read_pairs
from colex_order.formats.lists.read_as import ReadAs
from colex_order.runtime.execution import IntArray
from colex_verify.cli.inputs import Source, encode_with_progress, is_stored, read_as_option, reads_input
from colex_verify.cli.output import elided, emit, json_option, say, say_json, tell_notices

_ANSWERS_AT_ONCE = 1 << 16


@click.command("leq", epilog="\b\nExample:\n  colex leq examples/paper.json 10 11 --explain")
@reads_input
@click.argument("states", nargs=-1, metavar="[U V]")
@click.option("--pairs", metavar="FILE", help="Many queries: U<tab>V or U,V on each line.")
@read_as_option
@click.option("--explain", is_flag=True, help="Give the case and the evidence.")
@json_option
def command(
    source: Source, states: tuple[str, ...], pairs: str | None, read_as: tuple[str, ...], explain: bool, as_json: bool
) -> None:
    """Say whether U is at most V. IN is an automaton or a .colex file."""
    if len(states) != (2 if pairs is None else 0):
        raise click.UsageError("give either two states or --pairs FILE")
    if pairs == source.file == "-":
        raise click.UsageError("standard input can hold the automaton or the pairs, not both")
    nfa = source.automaton() if explain and not is_stored(source.file) else None
    encoding = source.encoding() if nfa is None else encode_with_progress(nfa)
    with located(source.file):
        queries = _queries(encoding, states) if pairs is None else _listed(encoding, pairs, source, ReadAs.of(read_as))
        answers, names = encoding.leq_many(queries, by_index=True), contents_of(encoding).names
        explanations = [encoding.explain(names[u], names[v], nfa) for u, v in queries.tolist()] if explain else []
    if as_json:
        say_json({"answers": answers.tolist()} | ({"explanations": list(map(asdict, explanations))} if explain else {}))
    elif explain:
        say(*(line for explanation in explanations for line in _lines(explanation)))
    else:
        for first in range(0, len(answers), _ANSWERS_AT_ONCE):
            emit(
                "".join(("false\n", "true\n")[answer] for answer in answers[first : first + _ANSWERS_AT_ONCE].tolist())
            )


def _queries(encoding: Encoding, states: tuple[str, ...]) -> IntArray:
    return np.array([list(map(encoding.index, states))], np.int32)


def _listed(encoding: Encoding, path: str, source: Source, read_as: ReadAs) -> IntArray:
    file = TextFile(path, source.reading.get("encoding"))
    queries = read_pairs(file, contents_of(encoding).names, read_as)
    tell_notices(path, file.notices)
    return queries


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
