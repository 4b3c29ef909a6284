"""The options that give a file of patterns."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import click

from colex_order import InputError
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


def check_patterns_kept(file: str | None, output: str | None) -> None:
    with suppress(OSError):
        if file and output and os.path.isfile(output) and os.path.samefile(file, output):
            raise InputError("the output would replace the patterns", output)


def beside_patterns(source: Source, patterns_file: str | None) -> Source:
    """An expression has no encoding, so there --encoding is about the patterns alone."""
    if source.path is None and patterns_file is not None:
        return replace(source, reading=source.reading | {"encoding": None})
    return source
