"""The options that give a file of patterns."""

from collections.abc import Callable
from dataclasses import replace

import click

from colex_order.formats.common.text import STANDARD_INPUT, TextFile
from colex_order.formats.patterns.files import PATTERN_FORMATS, PatternSource
from colex_verify.cli.inputs import Source

_FILE_HELP = "A pattern on each line, CSV, FASTA or FASTQ, compressed or not; - is standard input."
_FORMAT_HELP = "The format of the patterns, if their content does not tell."


def takes_patterns(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the parameters `patterns_file` and `patterns_format`."""
    command = click.option("--patterns-format", type=click.Choice(PATTERN_FORMATS), help=_FORMAT_HELP)(command)
    return click.option("--patterns", "patterns_file", metavar="FILE", help=_FILE_HELP)(command)


def open_patterns(source: Source, file: str | None, format: str | None) -> PatternSource | None:
    if file is None:
        if format is not None:
            raise click.UsageError("--patterns-format needs --patterns FILE")
        return None
    if file == source.file == STANDARD_INPUT:
        raise click.UsageError("standard input can hold the automaton or the patterns, not both")
    return PatternSource(TextFile(file, source.reading.get("encoding")), format)


def without_encoding(source: Source) -> Source:
    """For an IN that is no text, where --encoding is about the patterns alone."""
    return replace(source, reading=source.reading | {"encoding": None})
