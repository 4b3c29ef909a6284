"""The one error that bad input raises."""

import re

_LONG_WORD = re.compile(r"\S{301,}+")
_LONGEST_MESSAGE = 1_500


def shortened(message: str) -> str:
    """With the middle left out of a very long name or value, and of the message if it is still too long to read."""
    message = _LONG_WORD.sub(lambda word: _cut(word[0], 60, 40), message)
    return message if len(message) <= _LONGEST_MESSAGE else _cut(message, 400, 300)


def _cut(text: str, head: int, tail: int) -> str:
    return f"{text[:head]}… {len(text) - head - tail:,} more characters …{text[-tail:]}"


class InputError(ValueError):
    """Bad input. `cause` says what is wrong, with very long values cut; `file` and `line` say where, or are None."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause := shortened(cause), file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = [shortened(self.file)] if self.file else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause
