"""The order of letters, and the spellings of the empty string."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from decimal import Decimal

from colex_order.errors import InputError

INTEGER = re.compile(r"[+-]?[0-9]+")
EMPTY_SPELLINGS = frozenset({"ε", "ɛ", "ϵ", "&epsilon;", "<eps>", "<epsilon>"})


def is_empty_string(letter: str, alphabet: Collection[str] | None) -> bool:
    """A spelling that the alphabet lists is an ordinary letter."""
    return letter == "" or (letter in EMPTY_SPELLINGS and letter not in (alphabet or ()))


def in_order(letters: Collection[str], alphabet: Sequence[str] | None = None) -> list[str]:
    """By the alphabet if there is one, else as numbers if all are integers, else by code point."""
    if alphabet is None:
        if all(map(INTEGER.fullmatch, letters)):
            return sorted(letters, key=lambda letter: (Decimal(letter), letter))
        return sorted(letters)
    if repeated := [letter for letter, count in Counter(alphabet).items() if count > 1]:
        raise InputError(f"the alphabet lists the letter {repeated[0]!r} twice")
    if missing := sorted(set(letters) - set(alphabet)):
        raise InputError(f"the letter {missing[0]!r} is on a transition but not in the alphabet")
    used = set(letters)
    return [letter for letter in alphabet if letter in used]
