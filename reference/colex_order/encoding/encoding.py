"""The encoding as its users see it."""

from collections.abc import Iterable
from typing import Self

import numpy as np
from numpy.typing import NDArray

from colex_order.automata.names import Name
from colex_order.automata.nfa import NFA
from colex_order.encoding import storage
from colex_order.encoding.contents import Contents
from colex_order.encoding.explanation import Explanation, explain
from colex_order.encoding.query import NO_CASE, decide, decide_pairs, holds
from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray, as_ints
from colex_order.support.files import FilePath

_ANSWERS = np.array([holds(case) for case in range(NO_CASE)])
_QUERIES_PER_UNIT_OF_WORK = 10
_STEPS_AT_ONCE = 200_000


class Encoding:
    """The CFS order of an automaton, in O(n) words. Get one from `encode` or `Encoding.load`."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Open a `.colex` file, memory-mapped. Raises `InputError` if it is missing, damaged or too new."""
        return cls(storage.read(path))

    def save(self, path: FilePath) -> int:
        """Write a `.colex` file, atomically, and give its size in bytes. Raises `InputError` if that fails."""
        return storage.write(self._contents, path)

    @property
    def state_count(self) -> int:
        """The number of states of the normalised automaton."""
        return len(self._contents.class_of)

    @property
    def class_count(self) -> int:
        """The number of their forward-stable classes."""
        return len(self._contents.tables.phi)

    def index(self, state: Name) -> int:
        """The number of the state of that name, for `leq_many`. Raises `InputError` if there is none."""
        return self._contents.names.index(str(state))

    def classes(self) -> list[list[str]]:
        """The names in each forward-stable class, the classes along the co-lex extension."""
        classes: list[list[str]] = [[] for _ in range(self.class_count)]
        for name, index in zip(self._contents.names, self._contents.class_of.tolist(), strict=True):
            classes[index].append(name)
        return classes

    def leq(self, u: Name, v: Name) -> bool:
        """Whether the state named `u` is at most the one named `v`.

        Two states of one class are each at most the other. Raises `InputError` for an unknown name, or for stored
        tables that contradict themselves.
        """
        class_of = self._contents.class_of
        case = decide(self._contents.views, int(class_of[self.index(u)]), int(class_of[self.index(v)]))
        return holds(_checked(case))

    def leq_many(
        self, pairs: Iterable[tuple[Name, Name]] | NDArray[np.integer], *, by_index: bool = False
    ) -> NDArray[np.bool_]:
        """`leq` of each pair, as an array.

        It is quickest with `by_index`, where the pairs hold the numbers that `index` gives, best as a k × 2 array.
        Raises `InputError` as `leq` does, and for a number out of range.
        """
        if by_index:
            states = np.asarray(pairs if isinstance(pairs, np.ndarray) else list(pairs))
        else:
            states = np.array([(self.index(u), self.index(v)) for u, v in pairs], np.int32)
        if len(states) == 0:
            return np.zeros(0, np.bool_)
        if states.dtype.kind not in "iu" or states.shape[1:] != (2,):
            raise InputError("state numbers must be pairs of integers")
        if states.min() < 0 or states.max() >= self.state_count:
            raise InputError(f"state numbers must be between 0 and {self.state_count - 1}")
        return answers_of(cases_of(self._contents, states[:, 0], states[:, 1]))

    def explain(self, u: Name, v: Name, nfa: NFA | None = None) -> Explanation:
        """The case that decides `leq(u, v)`, and its evidence. Given the automaton, a false answer gets a witness.

        Raises `InputError` as `leq` does, and if `nfa` is not the automaton that was encoded.
        """
        if nfa is not None and nfa.fingerprint() != self._contents.fingerprint:
            raise InputError("that automaton is not the one that was encoded")
        self.leq(u, v)  # refuses unknown names and inconsistent tables
        return explain(self._contents, self.index(u), self.index(v), nfa)

    def _repr_svg_(self) -> str | None:
        from colex_order.drawing import graphviz, pictures

        return graphviz.notebook_svg(lambda: pictures.draw_order(self))

    def __repr__(self) -> str:
        return f"<Encoding: {self.state_count:,} states, {self.class_count:,} classes>"


def contents_of(encoding: Encoding) -> Contents:
    """The tables, for the project's own checks and pictures."""
    return encoding._contents


def cases_of(contents: Contents, lefts: NDArray[np.integer], rights: NDArray[np.integer]) -> IntArray:
    """The deciding case of each pair of state numbers."""
    cases = np.zeros(len(lefts), np.int32)
    left, right = np.ascontiguousarray(lefts, np.int32), np.ascontiguousarray(rights, np.int32)
    work, first = len(cases) // _QUERIES_PER_UNIT_OF_WORK, 0
    run = contents.pace.runnable(decide_pairs, work)
    while first < len(cases):
        # Any query may walk 2n steps, so only so many are interpreted before the time spent is looked at again.
        count = len(cases) if contents.pace.compiles(work) else 1 + _STEPS_AT_ONCE // len(contents.tables.phi)
        piece = slice(first, first + count)
        run(
            contents.tables,
            as_ints(contents.class_of),
            as_ints(left[piece]),
            as_ints(right[piece]),
            as_ints(cases[piece]),
        )
        first += count
    _checked(int(cases.max(initial=0)))
    return cases


def answers_of(cases: IntArray) -> NDArray[np.bool_]:
    _checked(int(cases.max(initial=0)))
    return _ANSWERS.take(cases)


def _checked(case: int) -> int:
    if case == NO_CASE:
        raise InputError("the encoding is inconsistent: two walks that must part never do")
    return case
