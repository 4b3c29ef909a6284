"""Time limits. Running out of time is never a pass."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import wait
from dataclasses import dataclass
from typing import Self, TypeVar

from colex_order.errors import InputError
from colex_order.support.background import in_background

Result = TypeVar("Result")


class NoVerdict(Exception):
    """A check could not be finished."""


@dataclass(frozen=True)
class Deadline:
    end: float | None  # on the monotonic clock

    @classmethod
    def after(cls, seconds: float | None) -> Self:
        if seconds is not None and math.isnan(seconds):
            raise InputError("a time limit must be a number of seconds")
        return cls(None if seconds is None else time.monotonic() + seconds)

    @property
    def passed(self) -> bool:
        return self.end is not None and time.monotonic() >= self.end

    @property
    def left(self) -> float | None:
        return None if self.end is None else max(0.0, self.end - time.monotonic())

    def check(self) -> None:
        if self.passed:
            raise NoVerdict("the time limit was reached")

    def run(self, work: Callable[[], Result]) -> Result:
        """Give the result in time, or raise `NoVerdict` at the limit, even in the middle of compiled code.

        Work that is late goes on in its thread, unheard, until it next calls `check` or the process ends.
        """
        if self.end is None:
            return work()
        self.check()
        outcome = in_background(work)
        while not wait([outcome], min(self.left or 0, threading.TIMEOUT_MAX)).done:
            self.check()
        return outcome.result()


NEVER = Deadline(None)
