"""From a tool's output to a listing: plain text, or the protocol's JSON."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from colex_order.automata.names import StateNames
from colex_order.errors import InputError
from colex_order.formats.common.text import decode
from colex_order.formats.native import json_value
from colex_verify.conformance.answers.evidence import Finding
from colex_verify.conformance.answers.layouts import Layout, Listing

_JSON_START = re.compile(r"\s*+(?:[\[{]|null\s*+$)")


def answer_text(data: bytes) -> str:
    try:
        return decode(data)
    except InputError as error:
        # That option is about the automaton's file.
        raise InputError(error.cause.partition("; --encoding")[0], line=error.line) from None


def is_json(text: str, names: StateNames) -> bool:
    """A state may be called `{p,q}` or `null`, and then the text that starts with it is plain."""
    if not _JSON_START.match(text):
        return False
    line = text.lstrip("\n").partition("\n")[0]
    with suppress(InputError):
        names.index(line.lstrip("\t").partition("\t")[0] if "\t" in line else line.lstrip(" ").partition(" ")[0])
        return False
    return True


def json_answer(text: str) -> object:
    """The answer alone, or the one in a reply."""
    value = json_value(text)
    return value.get("answer", value) if isinstance(value, dict) else value


def listing_of_text(layout: Layout, text: str, names: StateNames) -> Listing:
    return listing_of_value(layout, json_answer(text), names) if is_json(text, names) else layout.read(text, names)


def listing_of_value(layout: Layout, answer: object, names: StateNames) -> Listing:
    """The listing's lines count the answer's entries, from 1."""
    try:
        return replace(layout.read(layout.text_of(answer) or "\n", names), from_text=False)
    except InputError as error:
        raise InputError(error.cause if error.line is None else f"entry {error.line}: {error.cause}") from None


def repeated_or_missing(listing: Listing, names: StateNames) -> Finding | None:
    counts = np.bincount(listing.states, minlength=len(names))
    if counts.max() > 1:
        state = int(listing.states[(counts[listing.states] > 1).argmax()])
        return Finding(f"state {names[state]} is listed more than once", [state])
    if not listing.denied and len(missing := np.flatnonzero(counts == 0)):
        more = f", and so are {len(missing) - 1:,} more" if len(missing) > 1 else ""
        return Finding(f"state {names[int(missing[0])]} is missing{more}", [int(missing[0])])
    return None
