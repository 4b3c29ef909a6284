"""Writers that keep the user's names. Each yields text, and adds to `notices` what it had to leave out."""

import csv
import io
import json
from collections.abc import Iterator

import numpy as np

from colex_order.errors import InputError
from colex_order.formats.dot import ALPHABET_ATTRIBUTE
from colex_order.formats.dot_text import quoted_label, quoted_name
from colex_order.formats.options import COLUMNS
from colex_order.letters import EMPTY_SPELLINGS, in_order
from colex_order.nfa import NFA
from colex_order.normalise import reachable_from


def all_reachable(nfa: NFA) -> bool:
    return bool(reachable_from(nfa.labels == 0, *nfa.edges()).all())


def _initial_to_name(nfa: NFA) -> list[str]:
    """None is named if that would drop unreachable states; the initial states are those not entered anyway."""
    return [nfa.names[state] for state in np.flatnonzero(nfa.labels == 0).tolist()] if all_reachable(nfa) else []


def native(nfa: NFA, _notices: list[str]) -> Iterator[str]:
    yield "{\n"
    if initial := _initial_to_name(nfa):
        yield f'  "initial": {json.dumps(initial[0] if len(initial) == 1 else initial)},\n'
    yield f'  "alphabet": {json.dumps(nfa.letters[1:])},\n  "states": {json.dumps(list(nfa.names))},\n'
    yield f'  "final": {json.dumps([nfa.names[state] for state in nfa.final.tolist()])},\n  "transitions": ['
    yield ",".join(f"\n    {json.dumps(transition)}" for transition in nfa.transitions())
    yield "\n  ]\n}\n"


def dot(nfa: NFA, _notices: list[str]) -> Iterator[str]:
    yield f"digraph {{\n  {ALPHABET_ATTRIBUTE}={quoted_label(json.dumps(nfa.letters[1:]))};\n"
    final, marker = set(nfa.final.tolist()), "__start"
    for state, name in enumerate(nfa.names):
        yield f"  {quoted_name(name)} [shape={'doublecircle' if state in final else 'circle'}];\n"
        marker += "_" * max(0, len(name) + 1 - len(marker)) if name.startswith(marker) else ""
    if initial := _initial_to_name(nfa):
        yield f"  {marker} [shape=point];\n"
        yield from (f"  {marker} -> {quoted_name(name)};\n" for name in initial)
    for source, letter, target in nfa.transitions():
        yield f"  {quoted_name(source)} -> {quoted_name(target)} [label={quoted_label(letter)}];\n"
    yield "}\n"


def note_edge_list_losses(nfa: NFA, notices: list[str]) -> None:
    sources, _ = nfa.edges()
    if len(sources) == 0:
        raise InputError("an edge list cannot hold an automaton that has no transitions")
    if len(nfa.final):
        notices.append("final states were left out")
    if not np.isin(np.flatnonzero(nfa.labels == 0), sources).all():
        notices.append("states without any transition were left out")


def has_plain_letters(nfa: NFA) -> bool:
    """Whether the letters would be read back as they are, and in their order, without an alphabet."""
    letters = list(nfa.letters[1:])
    return in_order(letters) == letters and EMPTY_SPELLINGS.isdisjoint(letters)


def _separated(nfa: NFA, notices: list[str], delimiter: str) -> Iterator[str]:
    note_edge_list_losses(nfa, notices)
    if not has_plain_letters(nfa):
        notices.append("the order of the letters was left out; give --alphabet when reading this file")
    for text in (*nfa.names, *nfa.letters[1:]):
        if not text or text != text.strip() or not text.isprintable():
            raise InputError(f"a table cannot keep {text!r} as it is; write JSON instead")
    table = io.StringIO()
    rows = ((source, target, letter) for source, letter, target in nfa.transitions())
    csv.writer(table, delimiter=delimiter, lineterminator="\n").writerows([COLUMNS, *rows])
    yield table.getvalue()


def comma_separated(nfa: NFA, notices: list[str]) -> Iterator[str]:
    return _separated(nfa, notices, ",")


def tab_separated(nfa: NFA, notices: list[str]) -> Iterator[str]:
    return _separated(nfa, notices, "\t")
