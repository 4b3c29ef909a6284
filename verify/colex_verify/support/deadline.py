"""Time limits. Running out of time is never a pass."""

import time
from dataclasses import dataclass
from typing import Self


class NoVerdict(Exception):
    """A check could not be finished."""


@dataclass(frozen=True)
class Deadline:
    end: float | None  # on the monotonic clock

    @classmethod
    def after(cls, seconds: float | None) -> Self:
        return cls(None if seconds is None else time.monotonic() + seconds)

    @property
    def passed(self) -> bool:
        return self.end is not None and time.monotonic() >= self.end

    def check(self) -> None:
        if self.passed:
            raise NoVerdict("the time limit was reached")


NEVER = Deadline(None)
