"""`--read-as`: what a user can say about a file that has two readings."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice

SEPARATORS = {"blanks": " ", "commas": ",", "semicolons": ";"}
_GROUPS = ((*SEPARATORS, "json"), ("header", "no-header"), ("words", "numbers"), ("decimal-point", "decimal-comma"))
CHOICES = tuple(word for group in _GROUPS for word in group)


@dataclass(frozen=True)
class ReadAs:
    """One word of each group of `CHOICES`, or None where the file is to tell."""

    syntax: str | None = None
    header: str | None = None
    blocks: str | None = None
    decimal: str | None = None

    @classmethod
    def of(cls, given: str | Iterable[str] | None) -> Self:
        words = [given] if isinstance(given, str) else list(given or ())
        for word in words:
            check_choice("read_as", word, CHOICES)
        chosen = [[word for word in group if word in words] for group in _GROUPS]
        for clash in (each for each in chosen if len(each) > 1):
            raise InputError(f"--read-as cannot be both {clash[0]} and {clash[1]}")
        return cls(*(each[0] if each else None for each in chosen))


def syntax_of(separator: str) -> str:
    return next((word for word, each in SEPARATORS.items() if each == separator), repr(separator))


class TwoReadings(InputError):
    """A file may mean two things."""


def two_readings(readings: dict[str, str], line: int | None = None, what: str = "this") -> TwoReadings:
    """The error for two readings, each under the word that chooses it."""
    first, second = (f"{reading} (--read-as {word})" for word, reading in readings.items())
    return TwoReadings(f"{what} may be {first}, or {second}; say which", line=line)
