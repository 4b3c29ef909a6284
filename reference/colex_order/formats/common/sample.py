"""What a format looks at to tell whether a text is its own."""

import re

from colex_order.formats.common.options import Options
from colex_order.formats.common.text import numbered_lines

_COMMENTS = re.compile(r"(?:\s+|(?:#|//).*|/\*(?s:.*?)\*/)*+")


class Sample:
    """`start` is the offset after the leading comments, and `first` the line there, whose number is `line`."""

    def __init__(self, text: str, file: str, options: Options) -> None:
        self.text, self.options = text, options
        self.suffix = file.lower().removesuffix(".gz").rpartition(".")[2]
        comments = _COMMENTS.match(text)
        self.start = comments.end() if comments else 0
        self.opening = text[self.start : self.start + 80]
        number, first = next(numbered_lines(text[self.start : self.start + 65536] + "\n"), (1, ""))
        self.first, self.line = first.strip(), text.count("\n", 0, self.start) + number
