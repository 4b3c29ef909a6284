"""From a file or an object to the normal form."""

import os
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module

import numpy as np

from colex_order.automaton import Automaton, name_of, names_of
from colex_order.errors import InputError
from colex_order.formats.detect import check_not_a_cut_edge_list, detect
from colex_order.formats.objects import from_object
from colex_order.formats.options import FORMATS, Options, check_choice
from colex_order.formats.text import decode, located, read_bytes
from colex_order.names import Name, StateNames
from colex_order.nfa import NFA
from colex_order.normalise import normalise

# Each format's module and function, imported when needed, so that a small query starts quickly.
_READERS = {name: (name, "read") for name in FORMATS} | {
    "json": ("native", "read"),
    "edges": ("tables", "read_edges"),
    "csv": ("tables", "read_csv"),
    "tsv": ("tables", "read_tsv"),
}


def load(
    source: object,
    *,
    format: str | None = None,
    initial: Name | Iterable[Name] | None = None,
    alphabet: Iterable[Name] | None = None,
    unreachable: str | None = None,
    strands: str | None = None,
    labels: str | None = None,
    columns: Sequence[str] | None = None,
    encoding: str | None = None,
) -> NFA:
    """Read and normalise a file (`-` is standard input), an automata-lib automaton or a NetworkX graph.

    The keywords are the command line's options of the same names; docs/input.md describes them.
    """
    check_choice("format", format, FORMATS)
    options = Options(None if alphabet is None else list(map(name_of, alphabet)), strands, labels, columns)
    file = os.fsdecode(source) if isinstance(source, str | os.PathLike) else None
    with located(file):
        automaton = from_object(source) if file is None else _read(file, format, encoding, options)
        if options.alphabet is not None:
            automaton.alphabet = options.alphabet
        if initial is not None and (names := names_of(initial)):
            automaton.initial = np.array(list(map(StateNames(automaton.names).index, names)), np.int32)
        return normalise(automaton, unreachable)


def _read(file: str, format: str | None, encoding: str | None, options: Options) -> Automaton:
    data = read_bytes(file)
    if data.startswith(b"\x89COLEX"):
        raise InputError("this is a stored encoding, which keeps no transitions; give the automaton's own file")
    text = decode(data, encoding)
    del data
    if format is None:
        format = detect(text, file)
        if format == "att" and options.columns:
            format = "tsv" if "\t" in text[:4096] else "edges"
        elif format == "att":
            check_not_a_cut_edge_list(text)
    module, function = _READERS[format]
    reader: Callable[[str, Options], Automaton] = getattr(import_module(f"colex_order.formats.{module}"), function)
    return reader(text, options)
