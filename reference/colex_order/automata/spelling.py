"""How a pattern that a user wrote becomes the labels of an automaton."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import cast

import numpy as np

from colex_order.automata.letters import INTEGER
from colex_order.automata.names import Name, SegmentNames, StateNames
from colex_order.automata.raw import name_of
from colex_order.runtime.execution import IntArray

Pattern = str | Iterable[Name]
NO_LABEL = -1

_DIVIDER = re.compile(r"[,\s]")


class Spelling:
    """Divides patterns into an automaton's letters. A GFA is read in upper case, and so are its patterns."""

    def __init__(self, letters: Sequence[str], names: StateNames) -> None:
        self.labels = {letter: label for label, letter in enumerate(letters) if label > 0}
        self._is_of_bases = isinstance(names.table, SegmentNames)
        self._has_long_letters = any(len(letter) > 1 for letter in self.labels)
        self._has_numbers = all(map(INTEGER.fullmatch, self.labels))
        self.divides = self._has_long_letters or self._has_numbers  # whether commas and blanks part letters
        self._ascii_labels = np.array([self._label(chr(code)) for code in range(128)], np.int32)

    def letters_of(self, pattern: Pattern) -> list[str]:
        """A string's letters are its characters, but commas or blanks divide it if letters are long or are numbers."""
        return list(map(self._folded, self._divided(pattern)))

    def labelled(self, patterns: Sequence[Pattern]) -> tuple[IntArray, IntArray]:
        """Starts and labels: pattern `i` is `labels[starts[i]:starts[i + 1]]`, with `NO_LABEL` for unknown letters."""
        if (text := self._as_characters(patterns)) is not None:
            return _starts(cast(Sequence[str], patterns)), self._ascii_labels[np.frombuffer(text.encode(), np.uint8)]
        lists = [list(map(self._label, self._divided(pattern))) for pattern in patterns]
        return _starts(lists), np.fromiter(chain.from_iterable(lists), np.int32)

    def unknown_letters(self, patterns: Sequence[Pattern]) -> set[str]:
        """The letters of these patterns that are on no transition."""
        text = self._as_characters(patterns)
        letters = set(chain.from_iterable(map(self._divided, patterns)) if text is None else text)
        return set(map(self._folded, letters)) - self.labels.keys()

    def _as_characters(self, patterns: Sequence[Pattern]) -> str | None:
        """The patterns joined, if each of their letters is one ASCII character."""
        if self._has_long_letters or not all(isinstance(pattern, str) for pattern in patterns):
            return None
        text = "".join(cast(Sequence[str], patterns))
        return text if text.isascii() and not (self._has_numbers and _DIVIDER.search(text)) else None

    def _divided(self, pattern: Pattern) -> Iterable[str]:
        if not isinstance(pattern, str):
            return map(name_of, pattern)
        if pattern in self.labels:
            return [pattern]
        if self._has_long_letters or (self._has_numbers and _DIVIDER.search(pattern)):
            return [letter.strip() for letter in pattern.split(",")] if "," in pattern else pattern.split()
        return pattern

    def _folded(self, letter: str) -> str:
        return letter.upper() if self._is_of_bases and letter.isascii() else letter

    def _label(self, letter: str) -> int:
        return self.labels.get(self._folded(letter), NO_LABEL)


def _starts(patterns: Sequence[Sequence[object]]) -> IntArray:
    return np.cumsum([0, *map(len, patterns)], dtype=np.int32)
