"""What a user can say about how to read a file."""

from collections.abc import Sequence
from dataclasses import dataclass

from colex_order.errors import InputError

STRANDS = ("forward", "both")
LABELS = ("literal", "input", "output")
COLUMNS = ("source", "target", "label")


@dataclass(frozen=True)
class Options:
    alphabet: Sequence[str] | None = None
    strands: str | None = None
    labels: str | None = None
    columns: Sequence[str] | None = None

    def __post_init__(self) -> None:
        check_choice("strands", self.strands, STRANDS)
        check_choice("labels", self.labels, LABELS)
        if self.columns is not None and any(self.columns.count(role) != 1 for role in COLUMNS):
            raise InputError("columns must name source, target and label once each, as in source,label,target")


def check_choice(option: str, value: str | None, choices: Sequence[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{option} must be one of {', '.join(choices)}, not {value!r}")
