"""What an encoding keeps beside the order: which automaton it is of, its names and its letters."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import fields, is_dataclass

import numpy as np

from colex_order import NFA, InputError
from colex_order.automata.names import StateNames, TextNames
from colex_order.encoding.contents import Contents
from colex_verify.certification.replay.cells import Cell


class OtherAutomaton(InputError):
    """The claim, and not the automaton's file, is at fault."""


def check_same_automaton(nfa: NFA, contents: Contents) -> None:
    if contents.fingerprint != nfa.fingerprint() or not (_same(contents.names, nfa.names) or _alike(nfa, contents)):
        raise OtherAutomaton("the encoding is of another automaton, or of one read with other options")


def _same(first: object, second: object) -> bool:
    """Whether two tables of names are laid out alike, which costs no Python object a state."""
    if isinstance(first, TextNames) and isinstance(second, TextNames):
        return first.block == second.block
    if is_dataclass(first) and type(first) is type(second):
        return all(_same(getattr(first, field.name), getattr(second, field.name)) for field in fields(first))
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return list(first) == list(second)
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    return first is second


def _alike(nfa: NFA, contents: Contents) -> bool:
    """The same automaton from a file of another format has the same names, in another table."""
    try:
        return list(contents.names) == list(nfa.names)
    except UnicodeError:
        return False


def wrong_names(nfa: NFA, contents: Contents) -> Iterator[Cell]:
    """For the automaton's own names. Each must lead back to its state, whichever way it is looked up."""
    if _same(contents.names, nfa.names):
        return
    for name, count in Counter(contents.names.table).most_common(1):
        if count > 1:
            yield Cell(_found(nfa.names, name) or 0, f"the table of names holds {name} more than once")
    for state, name in enumerate(nfa.names):
        if _found(contents.names, name) != state:
            yield Cell(state, f"the table of names does not lead from {name} to its state")


def _found(names: StateNames, name: str) -> int | None:
    try:
        return names.index(name)
    except InputError:
        return None


def wrong_letters(nfa: NFA, contents: Contents) -> Iterator[Cell]:
    """For classes that are numbered along their labels."""
    labels = np.empty(len(contents.tables.phi), np.int32)
    labels[contents.class_of] = nfa.labels
    ends = np.bincount(labels, minlength=len(nfa.letters)).cumsum()[:-1]
    if len(contents.letters) != len(nfa.letters) or len(contents.label_ends) != len(ends):
        yield Cell(0, "the number of letters is not the automaton's")
        return
    for label, (stored, letter) in enumerate(zip(contents.letters, nfa.letters, strict=True)):
        if stored != letter:
            state = int((nfa.labels == label).argmax())
            yield Cell(state, f"the stored letter of {nfa.names[state]} is not the automaton's")
    for at in np.flatnonzero(contents.label_ends != ends)[:1]:
        index = np.clip(min(contents.label_ends[at], ends[at]), 0, len(labels) - 1)
        state = int((contents.class_of == index).argmax())
        yield Cell(state, f"label_ends gives {nfa.names[state]} another letter than the automaton does")
