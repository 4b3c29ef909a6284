"""From a file or an object to the normal form."""

import os
from collections.abc import Iterable, Sequence

import numpy as np

from colex_order.automata.names import Name, StateNames
from colex_order.automata.nfa import NFA, normalise
from colex_order.automata.raw import RawAutomaton, name_of, names_of
from colex_order.errors import InputError
from colex_order.formats.common.options import Options, check_choice
from colex_order.formats.common.text import decode, located, read_bytes
from colex_order.formats.objects import from_object
from colex_order.formats.registry import FORMATS, TABLE, detect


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


def _read(file: str, format: str | None, encoding: str | None, options: Options) -> RawAutomaton:
    data = read_bytes(file)
    if data.startswith(b"\x89COLEX"):
        raise InputError("this is a stored encoding, which keeps no transitions; give the automaton's own file")
    text = decode(data, encoding)
    del data
    return TABLE[format or detect(text, file, options)].module.read(text, options)
