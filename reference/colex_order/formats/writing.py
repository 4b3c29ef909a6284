"""Writes a normal form in a named format."""

import os
from collections.abc import Iterator

from colex_order.automata.nfa import NFA
from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice
from colex_order.formats.common.text import located
from colex_order.formats.registry import OUTPUT_FORMATS, TABLE, format_of
from colex_order.support.files import FilePath, atomic_output, write_standard_output


def dump(nfa: NFA, path: FilePath, *, format: str | None = None) -> list[str]:
    """Write `nfa` atomically (`-` is standard output), and give notices of what the format could not keep.

    The format follows the name unless `format` gives it. Raises `InputError` if the format cannot hold the automaton,
    or the file cannot be written.
    """
    check_choice("format", format, OUTPUT_FORMATS)
    file, notices = os.fspath(path), list[str]()
    pieces = _encoded(TABLE[format or format_of(file)].module.write(nfa, notices))
    if file == "-":
        write_standard_output(b"".join(pieces))  # whole, so that a refusal prints nothing
        return notices
    with located(file), atomic_output(file) as stream:
        stream.writelines(pieces)
    return notices


def _encoded(pieces: Iterator[str]) -> Iterator[bytes]:
    try:
        yield from (piece.encode() for piece in pieces)
    except UnicodeEncodeError as error:
        raise InputError("a name or a letter is not valid Unicode; write JSON instead") from error
