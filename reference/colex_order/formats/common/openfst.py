"""OpenFst's arcs: two tapes, a weight, and 0 for the empty string."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from colex_order.automata.letters import INTEGER
from colex_order.automata.raw import Builder
from colex_order.errors import InputError
from colex_order.formats.common.options import Options

WEIGHT = re.compile(r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|Infinity|inf)")


class Arc(NamedTuple):
    source: str
    target: str
    input: str
    output: str
    weight: str | None
    line: int


def add_arcs(builder: Builder, arcs: Sequence[Arc], options: Options, zero_is_empty: bool) -> None:
    if options.labels is None and (arc := next((arc for arc in arcs if arc.input != arc.output), None)):
        cause = f"this is a transducer ({arc.input}:{arc.output}); --labels input or --labels output picks a tape"
        raise InputError(cause, line=arc.line)
    letters = [arc.output if options.labels == "output" else arc.input for arc in arcs]
    empty = "0" if zero_is_empty and _has_no_symbols(set(letters), options) else None
    if empty:
        builder.notices.append("label 0 is OpenFst's empty string (listing it in --alphabet makes it a letter)")
    if any(arc.weight is not None for arc in arcs):
        builder.notices.append("weights were ignored")
    for arc, letter in zip(arcs, letters, strict=True):
        builder.add(arc.source, "" if letter == empty else letter, arc.target)


def _has_no_symbols(letters: Collection[str], options: Options) -> bool:
    return "0" in letters and "0" not in (options.alphabet or ()) and all(map(INTEGER.fullmatch, letters))
