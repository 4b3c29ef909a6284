"""Planted faults of programs: the algorithm is right, but it has a bound that is too small, or trusts its input."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import accumulate, pairwise

from colex_order.definitions import NFA, infimum_string, supremum_string
from colex_order.definitions.lcp import common_prefix_length
from colex_verify.faults.plain import Plain
from colex_verify.faults.registry import fault
from colex_verify.faults.theory import ranked, refined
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


class _Ranker(Plain):
    def letters(self, states: int) -> int:
        """How many of each string it compares."""
        raise NotImplementedError

    @cached_property
    def ranks(self) -> list[tuple[int, int]]:
        nfa, length = self.classes, self.letters(len(self.nfa.states))
        return ranked((infimum_string(nfa, u).first(length), supremum_string(nfa, u).first(length)) for u in nfa.states)


@fault("intervals", since=3)
class TwoRoundsPastN(_Ranker):
    """Ranks the strings for n + 2 rounds after their first letter, where about 2n are needed."""

    def letters(self, states: int) -> int:
        return states + 3


@fault("intervals", since=3)
class FourLetters(_Ranker):
    """Compares four letters of the strings."""

    def letters(self, states: int) -> int:
        return 4


@fault("partition", since=3)
class SetsByFingerprint(Plain):
    """Takes two sets of blocks for equal if they agree in their least, greatest, size and sum."""

    @cached_property
    def blocks(self) -> list[int]:
        return refined(self.nfa, _fingerprint, len(self.nfa.states))


def _fingerprint(blocks: list[int]) -> tuple[int, ...]:
    return min(blocks), max(blocks), len(set(blocks)), sum(set(blocks))


@fault("lcp", since=3)
class PrefixesCappedAtN(Plain):
    """Counts a common prefix up to n letters, where it may have 2n − 5."""

    def common_prefixes(self) -> list[int]:
        return [min(length, len(self.nfa.states)) for length in super().common_prefixes()]


@fault("lcp", since=3)
class InfimaOnly(Plain):
    """Leaves out the supremum strings, which is right only where each state has one string."""

    def common_prefixes(self) -> list[int]:
        strings = sorted({infimum_string(self.nfa, state) for state in self.nfa.states})
        return [0, *(common_prefix_length(*pair) for pair in pairwise(strings))]
