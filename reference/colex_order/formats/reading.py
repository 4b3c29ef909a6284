"""From a file or an object to the normal form."""

import os
from collections.abc import Iterable, Sequence
from typing import TypedDict, Unpack

import numpy as np

from colex_order.automata.names import Name, StateNames
from colex_order.automata.nfa import NFA, normalise
from colex_order.automata.raw import RawAutomaton, name_of, names_of
from colex_order.errors import InputError
from colex_order.formats.common.lookalikes import lookalike_notices
from colex_order.formats.common.options import Options, check_choice
from colex_order.formats.common.text import TextFile, located
from colex_order.formats.objects import as_normal_form, from_object
from colex_order.formats.registry import FORMATS, TABLE, detect

REGEX_PLACE = "--regex"


class ReadingOptions(TypedDict, total=False):
    """The keywords of `load` that say what a file states. `unreachable` is about normalising."""

    format: str | None
    initial: Name | Iterable[Name] | None
    alphabet: Iterable[Name] | None
    strands: str | None
    labels: str | None
    columns: Sequence[str] | None
    encoding: str | None
    header: bool | None
    separator: str | None
    regex: str | None


def load(
    source: object = None,
    *,
    format: str | None = None,
    initial: Name | Iterable[Name] | None = None,
    alphabet: Iterable[Name] | None = None,
    unreachable: str | None = None,
    strands: str | None = None,
    labels: str | None = None,
    columns: Sequence[str] | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    regex: str | None = None,
) -> NFA:
    """Read and normalise a file (`-` is standard input), an automaton in memory, or else the expression `regex`.

    In memory, it takes an `NFA`, an `NFA` of `colex_order.definitions`, an automata-lib automaton or a NetworkX graph.
    The keywords are the command line's options of the same names; docs/input.md describes them.
    """
    options = ReadingOptions(
        format=format,
        initial=initial,
        alphabet=alphabet,
        strands=strands,
        labels=labels,
        columns=columns,
        encoding=encoding,
        header=header,
        separator=separator,
        regex=regex,
    )
    if (nfa := as_normal_form(source)) is not None:
        if unreachable is None and all(value is None for value in options.values()):
            return nfa
        source, unreachable = nfa, unreachable or (None if initial is not None else "keep")
    automaton = load_raw(source, **options)
    with located(_place_of(source, regex)):
        return normalise(automaton, unreachable)


def load_raw(source: object = None, **given: Unpack[ReadingOptions]) -> RawAutomaton:
    """What `load` reads, before normalising: nothing is split, dropped or merged."""
    check_choice("format", given.get("format"), FORMATS)
    alphabet = None if (letters := given.get("alphabet")) is None else list(map(name_of, letters))
    initial = [] if (states := given.get("initial")) is None else names_of(states)
    table = given.get("columns"), given.get("header"), given.get("separator")
    options = Options(alphabet, given.get("strands"), given.get("labels"), *table, names_initial=bool(initial))
    with located(file := _place_of(source, regex := given.get("regex"))):
        if regex is not None:
            automaton = _from_regex(regex, source, given, options)
        elif file is None:
            automaton = from_object(source)
        else:
            automaton = _read(file, given.get("format"), given.get("encoding"), options)
        if alphabet is not None:
            automaton.alphabet = alphabet
        if initial:
            automaton.initial = np.array(list(map(StateNames(automaton.names).index, initial)), np.int32)
        return automaton


def _place_of(source: object, regex: str | None) -> str | None:
    if regex is not None:
        return REGEX_PLACE
    return os.fsdecode(source) if isinstance(source, str | os.PathLike) else None


def _from_regex(pattern: object, source: object, given: ReadingOptions, options: Options) -> RawAutomaton:
    from colex_order.formats import regex

    if source is not None or not isinstance(pattern, str):
        raise InputError("give the expression as a string, in place of a file or an automaton")
    for name, value in given.items():
        if value is not None and name not in ("regex", "alphabet", "initial"):
            raise InputError(f"--{name} is for files, and means nothing for an expression")
    return regex.read(pattern, options)


def _read(file: str, format: str | None, encoding: str | None, options: Options) -> RawAutomaton:
    source = TextFile(file, encoding, insist=True)
    text = source.text()
    automaton = TABLE[format or detect(text, file, options)].module.read(text, options)
    automaton.notices += [*source.notices, *lookalike_notices(automaton)]
    return automaton
