"""The argument IN, and the options that say how to read it."""

import json
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any

import click

import colex_order
from colex_order import NFA, Encoding, InputError
from colex_order.automata.limits import memory_budget
from colex_order.automata.raw import RawAutomaton, names_of
from colex_order.encoding.storage import MAGIC
from colex_order.formats.common.options import LABELS, STRANDS
from colex_order.formats.lists.read_as import CHOICES
from colex_order.formats.reading import REGEX_PLACE, ReadingOptions, load_raw
from colex_order.formats.registry import FORMATS
from colex_order.support.compression import suffix_of, unpacked_pieces
from colex_order.support.progress import progress_bar
from colex_verify.cli.output import tell


class ReadingOption(click.Option):
    """An option that says how to read IN. The help lists these apart."""


class _InputArgument(click.Argument):
    """IN, which --regex replaces. Click fills arguments from the left, so a stand-in keeps the others in place."""

    def add_to_parser(self, parser: Any, ctx: click.Context) -> None:
        super().add_to_parser(parser, ctx)
        parse = parser.parse_args

        def parse_with_stand_in(args: list[str]) -> object:
            parsed = parse(list(args))
            return parse(["IN", *args]) if isinstance(parsed[0].get("regex"), str) else parsed

        parser.parse_args = parse_with_stand_in


_option = partial(click.option, cls=ReadingOption)
_OPTIONS = (
    click.argument("file", metavar="IN", cls=_InputArgument),
    _option("--regex", metavar="PATTERN", help="A regular expression, in place of IN."),
    _option("--format", type=click.Choice(FORMATS), help="The format of IN, if its content does not tell."),
    _option("--initial", metavar="NAME", multiple=True, help="An initial state; may be repeated."),
    _option("--alphabet", metavar="LETTERS", help='The letters in order: TGCA, or x,y,z, or ["a,b", "c"].'),
    _option("--unreachable", type=click.Choice(("keep", "drop")), help="What to do with unreachable states."),
    _option("--strands", type=click.Choice(STRANDS), help="Which strands of a GFA file to read."),
    _option("--labels", type=click.Choice(LABELS), help="Take labels whole, or one tape of a transducer."),
    _option("--columns", metavar="ROLES", help="An edge list's columns, as source,label,target."),
    _option("--header/--no-header", default=None, help="Whether an edge list's first row is a header."),
    _option("--separator", metavar="CHAR", help="What separates an edge list's fields, if two characters fit."),
    _option("--encoding", metavar="CODEC", help="The text encoding, if not UTF-8 or UTF-16; other files' too."),
)
read_as_option = click.option(
    "--read-as",
    type=click.Choice(CHOICES),
    multiple=True,
    metavar="HOW",
    help=f"Settle a FILE that has two readings; may be repeated: {', '.join(CHOICES)}.",
)


@dataclass(frozen=True)
class Source:
    file: str  # as errors name it
    reading: ReadingOptions
    unreachable: str | None = None

    @property
    def path(self) -> str | None:
        """What `load` takes with these options."""
        return self.file if self.reading.get("regex") is None else None

    def automaton(self) -> NFA:
        with progress_bar(self._size() > 2_000_000) as progress:
            progress("reading", 0, 1)
            nfa = colex_order.load(self.path, unreachable=self.unreachable, **self.reading)
        _tell_notices(nfa.notices)
        return nfa

    def raw(self) -> RawAutomaton:
        """The content of IN before normalising, on which `unreachable` has no effect."""
        with progress_bar(self._size() > 2_000_000) as progress:
            progress("reading", 0, 1)
            automaton = load_raw(self.path, **self.reading)
        _tell_notices(automaton.notices)
        return automaton

    def encoding(self) -> Encoding:
        if not is_stored(self.file):
            return encode_with_progress(self.automaton())
        options = {**self.reading, "unreachable": self.unreachable}
        if given := [name for name, value in options.items() if value is not None]:
            raise InputError(f"--{given[0]} cannot change a stored encoding; give it to `colex encode`", self.file)
        return Encoding.load(self.file)

    def _size(self) -> int:
        return os.path.getsize(self.file) if os.path.isfile(self.file) else 0


def _tell_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        tell(f"notice: {notice}")


def head_of_file(file: str) -> bytes:
    """The first bytes, unpacked. There are none if it cannot be read, or is a pipe, which can be read but once."""
    with suppress(OSError, InputError):
        if os.path.isfile(file):
            with open(file, "rb") as stream:
                return next(unpacked_pieces(iter(lambda: stream.read(4096), b""), memory_budget() // 8))
    return b""


def is_stored(file: str) -> bool:
    return suffix_of(file) == "colex" or head_of_file(file).startswith(MAGIC)


def encode_with_progress(nfa: NFA) -> Encoding:
    with progress_bar(nfa.state_count > 10_000) as progress:
        return colex_order.encode(nfa, progress=progress)


def check_not_overwritten(source: Source, output: str | None) -> None:
    with suppress(OSError):
        if output and os.path.isfile(output) and os.path.samefile(source.file, output):
            raise InputError("the output would replace the input", output)


def _letters(text: str | None) -> list[str] | None:
    if text is not None and text.startswith('["'):
        try:
            return names_of(json.loads(text))
        except ValueError as error:
            raise InputError(f"--alphabet is not a JSON list of letters: {error}") from error
    if text is None:
        return None
    return (
        [letter.strip() for letter in text.split(",")] if "," in text else text.split() if " " in text else list(text)
    )


def reads_input(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the argument IN and the reading options, gathered into its first parameter, a `Source`."""

    @wraps(command)
    def gathered(file: str, **options: Any) -> None:
        columns, separator = options.pop("columns"), options.pop("separator")
        reading = ReadingOptions(
            format=options.pop("format"),
            initial=options.pop("initial") or None,
            alphabet=_letters(options.pop("alphabet")),
            strands=options.pop("strands"),
            labels=options.pop("labels"),
            columns=None if columns is None else [role.strip() for role in columns.split(",")],
            encoding=options.pop("encoding"),
            header=options.pop("header"),
            separator="\t" if separator in ("tab", "\\t") else separator,
            regex=options.pop("regex"),
        )
        source = Source(file if reading["regex"] is None else REGEX_PLACE, reading, options.pop("unreachable"))
        command(source, **options)

    decorated: Callable[..., None] = gathered
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
