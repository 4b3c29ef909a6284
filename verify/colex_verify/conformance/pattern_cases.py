"""Patterns for the task `search` that are long, many, or decided by one far letter."""

from collections.abc import Iterable, Sequence
from random import Random

from colex_verify.conformance.protocol import Scope
from colex_verify.support.questions import Question

_TINY, _LONGEST_ON_TINY = 9, 1_100
_MANY_FROM, _MANY = range(30, 40), 260


def extreme_patterns(question: Question, chance: Random) -> list[list[int]]:
    size = len(question.states)
    patterns = long_patterns(question, chance, _LONGEST_ON_TINY if size <= _TINY else 2 * size + 2)
    for _ in range(_MANY if size in _MANY_FROM else 0):
        patterns.append(spelled(question, chance.choice(question.states[1:]), chance.randint(1, size), chance))
    return patterns


def long_patterns(question: Question, chance: Random, length: int) -> list[list[int]]:
    """The word of a long walk; that word with a letter more, and with its first, middle or last letter changed."""
    word = spelled(question, _farthest(question), length, chance)
    letters = question.letters if len(question.letters) > 1 else [1, 2]
    patterns = [word, [word[0], *word]]
    for place in (0, len(word) // 2, len(word) - 1):
        other = chance.choice([letter for letter in letters if letter != word[place]])
        patterns.append([*word[:place], other, *word[place + 1 :]])
    return patterns


def spelled(question: Question, state: int, length: int, chance: Random) -> list[int]:
    """By a walk to the state, which turns to the initial state only where it must."""
    word: list[int] = []
    while state and len(word) < length:
        word.append(question.labels[state])
        state = chance.choice([source for source in question.predecessors[state] if source] or [0])
    return word[::-1]


def _farthest(question: Question) -> int:
    states, seen = [0], {0}
    for state in states:
        states += (fresh := [target for target in question.successors[state] if target not in seen])
        seen.update(fresh)
    return states[-1]


def fitting(scope: Scope, question: Question, patterns: Iterable[Sequence[int]]) -> list[Sequence[int]]:
    """Those for whose letters there is room beside the automaton's."""
    letters, kept = set(question.letters), []
    for pattern in patterns:
        if scope.has_room_for(more := letters.union(pattern)) or not scope.has_room_for(letters):
            letters = more
            kept.append(pattern)
    return kept
