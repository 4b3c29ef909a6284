"""An automaton as its file states it, before normalisation."""

import reprlib
from array import array
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from numbers import Integral

import numpy as np

from colex_order.automata.limits import check_size
from colex_order.automata.names import NUMERAL, Name, NameTable, NumberNames, TextNames
from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray

_TRANSITIONS_BETWEEN_SIZE_CHECKS = 1 << 18


@dataclass
class RawAutomaton:
    """A file's content before normalising.

    Transition `i` leads from `sources[i]` to `targets[i]` by `letters[labels[i]]`.
    """

    names: NameTable
    letters: list[str]
    sources: IntArray
    labels: IntArray
    targets: IntArray
    initial: IntArray | None = None  # None if the file names none
    final: IntArray = field(default_factory=lambda: np.zeros(0, np.int32))
    alphabet: Sequence[str] | None = None
    notices: list[str] = field(default_factory=list)


class Builder:
    """Collects states and transitions by name."""

    def __init__(self) -> None:
        self.states: dict[str, int] = {}
        self.initial: list[str] = []
        self.final: list[str] = []
        self.alphabet: Sequence[str] | None = None
        self.notices: list[str] = []
        self._letters: dict[str, int] = {}
        self._triples = array("i")

    def add_state(self, name: str) -> int:
        return self.states.setdefault(name, len(self.states))

    def add(self, source: str, letter: str, target: str) -> None:
        label = self._letters.setdefault(letter, len(self._letters))
        self._triples.extend((self.add_state(source), label, self.add_state(target)))
        if len(self._triples) % (3 * _TRANSITIONS_BETWEEN_SIZE_CHECKS) == 0:
            check_size(len(self.states), len(self._triples) // 3)

    def add_all(self, sources: Collection[str], letters: Collection[str], targets: Collection[str]) -> None:
        """Every combination. The caller has counted them."""
        if len(sources) * len(letters) * len(targets) < 32:
            for source, target, letter in product(sources, targets, letters):
                self.add(source, letter, target)
            return
        triples = np.empty((len(sources), len(targets), len(letters), 3), np.intc)
        triples[..., 0] = np.reshape(list(map(self.add_state, sources)), (-1, 1, 1))
        triples[..., 1] = [self._letters.setdefault(letter, len(self._letters)) for letter in letters]
        triples[..., 2] = np.reshape(list(map(self.add_state, targets)), (-1, 1))
        self._triples.frombytes(triples.tobytes())

    def finish(self) -> RawAutomaton:
        initial = [self.add_state(name) for name in self.initial]
        final = [self.add_state(name) for name in self.final]
        if not self.states:
            raise InputError("the automaton has no states")
        names, number = _numbered(list(self.states))
        sources, labels, targets = np.asarray(self._triples, np.int32).reshape(-1, 3).T
        return RawAutomaton(
            names=names,
            letters=list(self._letters),
            sources=number[sources],
            labels=labels,
            targets=number[targets],
            initial=number[initial] if initial else None,
            final=number[final],
            alphabet=self.alphabet,
            notices=self.notices,
        )


def _numbered(names: list[str]) -> tuple[NameTable, IntArray]:
    """Numerals are put in numeric order; other names stay in order of appearance."""
    if not all(map(NUMERAL.fullmatch, names)):
        return TextNames.of(names), np.arange(len(names), dtype=np.int32)
    values, number = np.unique(np.array(list(map(int, names)), np.int32), return_inverse=True)
    return NumberNames(values), number.astype(np.int32)


def name_of(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Integral):
        raise InputError(f"a name or a letter must be a string or an integer, not {reprlib.repr(value)}")
    return str(value)


def triple_of(transition: object) -> tuple[str, str, str]:
    if not isinstance(transition, list | tuple) or len(transition) != 3:
        raise InputError(f"a transition must be [source, letter, target], not {reprlib.repr(transition)}")
    source, letter, target = transition
    return name_of(source), "" if letter is None else name_of(letter), name_of(target)


def from_transitions(
    transitions: Iterable[object],
    initial: Name | Iterable[Name] | None,
    states: Iterable[Name],
    final: Iterable[Name],
    alphabet: Iterable[Name] | None,
) -> RawAutomaton:
    builder = Builder()
    for state in states:
        builder.add_state(name_of(state))
    for transition in transitions:
        builder.add(*triple_of(transition))
    builder.initial, builder.final = names_of(() if initial is None else initial), names_of(final)
    for name in builder.initial + builder.final:
        check_known(builder, name)
    builder.alphabet = None if alphabet is None else [name_of(letter) for letter in alphabet]
    return builder.finish()


def names_of(one_or_many: object) -> list[str]:
    many = isinstance(one_or_many, Iterable) and not isinstance(one_or_many, str | dict)
    return list(map(name_of, one_or_many if many and isinstance(one_or_many, Iterable) else [one_or_many]))


def check_known(builder: Builder, name: str) -> None:
    """A misspelt initial state would quietly make all the others unreachable."""
    if builder.states and name not in builder.states:
        raise InputError(f"state {name!r} is in no transition and is not among the declared states")
