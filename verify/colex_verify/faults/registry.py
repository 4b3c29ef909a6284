"""The catalogue of planted faults. A fault's docstring is what users are told about it."""

import re
from collections.abc import Callable
from typing import TypeVar

from colex_verify.faults.plain import Plain

Fault = TypeVar("Fault", bound=type[Plain])

FAULTS: dict[str, type[Plain]] = {}
"""By name."""


def fault(task: str, *, since: int) -> Callable[[Fault], Fault]:
    def register(planted: Fault) -> Fault:
        planted.stage, planted.since = task, since
        FAULTS[re.sub(r"(?<=.)(?=[A-Z])|(?<=[a-z])(?=[0-9])", "-", planted.__name__).lower()] = planted
        return planted

    return register
