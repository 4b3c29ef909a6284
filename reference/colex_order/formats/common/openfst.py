"""OpenFst's arcs: two tapes, a weight, and 0 for the empty string."""

import re
from collections.abc import Callable, Collection
from typing import NamedTuple

from colex_order.automata.letters import INTEGER
from colex_order.errors import InputError
from colex_order.formats.common.options import Options

# Printed in the user's locale, a weight may have a decimal comma, and its thousands grouped.
_DIGITS = r"[0-9]{1,3}+(?:(?:\.[0-9]{3})++,|(?:,[0-9]{3})++\.)[0-9]++|[0-9]++(?:\.[0-9]*+|,[0-9]++)?+|\.[0-9]++"
WEIGHT = re.compile(rf"[+-]?(?:(?:{_DIGITS})(?:[eE][+-]?[0-9]++)?+|Infinity|inf)")


class ArcLabel(NamedTuple):
    input: str
    output: str
    weight: str | None


def tape_of(label: ArcLabel, options: Options) -> str:
    if options.labels is None and label.input != label.output:
        pair = f"{label.input[:40]}:{label.output[:40]}"
        raise InputError(f"this is a transducer ({pair}); --labels input or --labels output picks a tape")
    return label.output if options.labels == "output" else label.input


def zero_as_empty(letters: Collection[str], options: Options, notices: list[str]) -> Callable[[str], str]:
    """What each of these letters stands for. Without a symbol table, all are numbers and 0 is the empty string."""
    if "0" not in letters or "0" in (options.alphabet or ()) or not all(map(INTEGER.fullmatch, letters)):
        return str
    notices.append("label 0 is OpenFst's empty string (listing it in --alphabet makes it a letter)")
    return lambda letter: "" if letter == "0" else letter
