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
    header: bool | None = None
    separator: str | None = None
    names_initial: bool = False  # so that a reader need not guess

    def __post_init__(self) -> None:
        check_choice("strands", self.strands, STRANDS)
        check_choice("labels", self.labels, LABELS)
        if self.separator is not None and (
            len(self.separator) != 1
            or self.separator in '"\n\r'
            or not self.separator.isascii()
            or self.separator.isalnum()
        ):
            raise InputError(f"separator must be one punctuation mark, a space or a tab, not {self.separator!r}")
        if self.columns is not None and any(self.columns.count(role) != 1 for role in COLUMNS):
            raise InputError("columns must name source, target and label once each, as in source,label,target")


def check_choice(option: str, value: str | None, choices: Sequence[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{option} must be one of {', '.join(choices)}, not {value!r}")
