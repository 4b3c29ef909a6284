import json

import click

from colex_order import InputError
from colex_order.automata.raw import names_of
from colex_order.formats.common.text import decode, located, numbered_lines, read_bytes
from colex_order.search import PatternIndex
from colex_verify.cli.inputs import Source, encode_with_progress, reads_input
from colex_verify.cli.output import elided, emit, json_option, say, say_json, tell
from colex_verify.support.terminal import printable

_EXAMPLES = "\b\nExample:\n  colex find graph.gfa GATTACA\n  colex find graph.gfa --patterns reads.txt --count"


@click.command("find", epilog=_EXAMPLES)
@reads_input
@click.argument("texts", nargs=-1, metavar="[PATTERN]...")
@click.option("--patterns", "file_of_patterns", metavar="FILE", help="Many patterns, one on each line.")
@click.option("--count", is_flag=True, help="Give the number of states alone.")
@json_option
def command(source: Source, texts: tuple[str, ...], file_of_patterns: str | None, count: bool, as_json: bool) -> None:
    """List the states in which a walk that spells PATTERN ends.

    The walk may start at any state. Each pattern gets one line, with tabs between the states. Where letters are
    longer than a character, write a pattern as x,y,z or ["a,b", "c"].
    """
    if bool(texts) == (file_of_patterns is not None):
        raise click.UsageError("give either patterns or --patterns FILE")
    if file_of_patterns == source.file == "-":
        raise click.UsageError("standard input can hold the automaton or the patterns, not both")
    nfa = source.automaton()
    known = set(nfa.letters[1:])
    given = list(map(_parsed, texts)) if file_of_patterns is None else _read_patterns(file_of_patterns, known)
    index = PatternIndex(nfa, encode_with_progress(nfa))
    patterns = list(map(index.letters_of, given))
    if unknown := sorted(set().union(*patterns) - known):
        tell(f"notice: a pattern ends nowhere if it has a letter of no transition: {elided(list(map(repr, unknown)))}")
    if as_json and count:
        say_json({"matches": None, "counts": list(index.count_many(patterns))})
    elif as_json:
        matches = list(index.find_many(patterns))
        say_json({"matches": matches, "counts": list(map(len, matches))})
    elif count:
        say(*map(str, index.count_many(patterns)))
    else:
        for states in index.find_many(patterns):
            emit("\t".join(map(printable, states)) + "\n")


def _read_patterns(file: str, letters: set[str]) -> list[str | list[str]]:
    """Blank lines are skipped, and so are blanks around a pattern unless they are letters."""
    patterns, padding = [], "".join({" ", "\t"} - letters)
    with located(file):
        for number, line in numbered_lines(decode(read_bytes(file))):
            with located(line=number):
                patterns.append(_parsed(line.strip(padding)))
        if not patterns:
            raise InputError("there is no pattern in it")
    return patterns


def _parsed(text: str) -> str | list[str]:
    if not text.startswith('["'):
        return text
    try:
        return names_of(json.loads(text))
    except (ValueError, RecursionError) as error:
        raise InputError(f'a pattern that starts with [" must be a JSON list of letters: {error}') from error
