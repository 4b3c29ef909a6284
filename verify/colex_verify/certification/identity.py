"""What an encoding keeps beside the order: which automaton it is of, its names and its letters."""

from dataclasses import fields, is_dataclass

import numpy as np

from colex_order import NFA, InputError
from colex_order.automata.names import TextNames
from colex_order.encoding.contents import Contents
from colex_verify.certification.sparse.checker import Classes, Flaw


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
    names = list(nfa.names)
    try:
        return list(contents.names) == names and list(map(contents.names.index, names)) == list(range(len(names)))
    except (InputError, UnicodeError):
        return False


def check_letters(nfa: NFA, contents: Contents, classes: Classes) -> None:
    """For classes that are numbered along their labels."""
    ends = np.bincount(classes.labels, minlength=len(nfa.letters)).cumsum()[:-1]
    if len(contents.letters) != len(nfa.letters) or len(contents.label_ends) != len(ends):
        raise Flaw("the number of letters is not the automaton's", 0)
    for label, (stored, letter) in enumerate(zip(contents.letters, nfa.letters, strict=True)):
        if stored != letter:
            raise Flaw("the stored letter of {} is not the automaton's", int((nfa.labels == label).argmax()))
    if len(wrong := np.flatnonzero(contents.label_ends != ends)):
        index = np.clip(min(contents.label_ends[wrong[0]], ends[wrong[0]]), 0, len(classes.members) - 1)
        raise Flaw("label_ends gives {} another letter than the automaton does", int(classes.members[index]))
