"""Planted faults of programs: the algorithm is right, but its integers are too small, or it trusts its input."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import accumulate

from colex_order.definitions import NFA
from colex_verify.faults.plain import Plain
from colex_verify.faults.registry import fault
from colex_verify.faults.theory import refined
from colex_verify.support.questions import Question

_BYTE = 256


class Misreading(Plain):
    """Right about another automaton than the one that it was given."""

    def __init__(self, nfa: NFA) -> None:
        question = Question.of(nfa)
        super().__init__(seen := self.misread(question))
        self.is_harmless = seen is question

    @classmethod
    def concerns(cls, task: str) -> bool:
        return task != "leftmost"

    def misread(self, question: Question) -> Question:
        raise NotImplementedError


def _compared_by(question: Question, key: Callable[[int], int]) -> Question:
    """The sentinel stays the smallest."""
    keys = sorted(set(map(key, question.letters)))
    if keys == list(map(key, question.letters)):
        return question
    return question.relabelled(lambda label: 1 + keys.index(key(label)))


def _with_lists(question: Question, lists: Iterable[Iterable[int]]) -> Question:
    """A state that is left without a predecessor gets the initial one."""
    seen = tuple(tuple(sources) or (0,) for sources in lists)
    return question if seen == question.lists else Question(question.labels, seen, question.patterns)


@fault("order", since=2)
class LabelsWithoutGaps(Misreading):
    """Takes the number of letters for the largest label, and puts all labels above it in the last bucket."""

    def misread(self, question: Question) -> Question:
        return _compared_by(question, lambda label: min(label, len(question.letters)))


@fault("order", since=2)
class LabelAsSignedChar(Misreading):
    """Compares labels as `signed char`, so that 128 comes before 1."""

    def misread(self, question: Question) -> Question:
        return _compared_by(question, lambda label: (label + _BYTE // 2) % _BYTE)


@fault("order", since=2)
class LabelInAByte(Misreading):
    """Keeps a label in 8 bits, so that 257 equals 1."""

    def misread(self, question: Question) -> Question:
        return _compared_by(question, lambda label: label % _BYTE)


@fault("order", since=2)
class LabelAsSignedShort(Misreading):
    """Compares labels as 16-bit integers with a sign."""

    def misread(self, question: Question) -> Question:
        return _compared_by(question, lambda label: (label + _BYTE**2 // 2) % _BYTE**2)


@fault("order", since=2)
class LabelInTwoBytes(Misreading):
    """Keeps a label in 16 bits, so that 65,537 equals 1."""

    def misread(self, question: Question) -> Question:
        return _compared_by(question, lambda label: label % _BYTE**2)


@fault("order", since=2)
class ListsTakenAsSorted(Misreading):
    """Drops repeats from a list as if it were sorted, and so loses a predecessor that follows a larger one."""

    def misread(self, question: Question) -> Question:
        return _with_lists(question, (accumulate(sources, max) for sources in question.lists))


@fault("order", since=2)
class InDegreeInAByte(Misreading):
    """Counts a state's predecessors in 8 bits."""

    def misread(self, question: Question) -> Question:
        return _with_lists(question, (sources[: len(sources) % _BYTE] for sources in question.lists))


@fault("order", since=2)
class OutDegreeInAByte(Misreading):
    """Has room for 255 successors of a state, and loses the others."""

    def misread(self, question: Question) -> Question:
        degrees, lists = Counter[int](), []
        for sources in question.lists:
            degrees.update(sources)
            lists.append([source for source in sources if degrees[source] < _BYTE])
        return _with_lists(question, lists)


@fault("order", since=2)
class StateInAByte(Misreading):
    """Keeps a predecessor's number in 8 bits."""

    def misread(self, question: Question) -> Question:
        return _with_lists(question, ((source % _BYTE for source in sources) for sources in question.lists))


@fault("partition", since=2)
class RoundsCappedAt64(Plain):
    """Stops refining after 64 rounds, which a path of 67 states outlasts."""

    @cached_property
    def blocks(self) -> list[int]:
        return refined(self.nfa, frozenset, min(64, len(self.nfa.states)))
