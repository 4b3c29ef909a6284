"""Writes a normal form in a named format."""

import gzip
import os
import sys
from collections.abc import Callable, Iterator

from colex_order.errors import InputError
from colex_order.files import FilePath, atomic_output
from colex_order.formats import named_writers, numbered_writers, sorted_graphml
from colex_order.formats.options import check_choice
from colex_order.formats.text import located
from colex_order.nfa import NFA

_WRITERS: dict[str, Callable[[NFA, list[str]], Iterator[str]]] = {
    "json": named_writers.native,
    "dot": named_writers.dot,
    "csv": named_writers.comma_separated,
    "tsv": named_writers.tab_separated,
    "edges": numbered_writers.edges,
    "inter": numbered_writers.inter,
    "gfa": numbered_writers.gfa,
    "graphml": sorted_graphml.graphml,
}
OUTPUT_FORMATS = tuple(_WRITERS)
_SYNONYMS = {"gv": "dot", "txt": "edges", "edgelist": "edges", "dfa": "inter"}


def format_of(path: str) -> str:
    suffix = path.lower().removesuffix(".gz").rpartition(".")[2]
    if (format := _SYNONYMS.get(suffix, suffix)) not in _WRITERS:
        raise InputError(f"the name does not tell the format; --to takes {', '.join(OUTPUT_FORMATS)}", path)
    return format


def dump(nfa: NFA, path: FilePath, *, format: str | None = None) -> list[str]:
    """Write `nfa` atomically (`-` is standard output), and give notices of what the format could not keep."""
    check_choice("format", format, OUTPUT_FORMATS)
    file, notices = os.fspath(path), list[str]()
    pieces = _encoded(_WRITERS[format or format_of(file)](nfa, notices))
    if file == "-":
        sys.stdout.buffer.writelines(list(pieces))
        return notices
    with located(file), atomic_output(file) as stream:
        if file.endswith(".gz"):
            with gzip.GzipFile("", "wb", fileobj=stream, mtime=0) as compressed:
                compressed.writelines(pieces)
        else:
            stream.writelines(pieces)
    return notices


def _encoded(pieces: Iterator[str]) -> Iterator[bytes]:
    try:
        yield from (piece.encode() for piece in pieces)
    except UnicodeEncodeError as error:
        raise InputError("a name or a letter is not valid Unicode; write JSON instead") from error
