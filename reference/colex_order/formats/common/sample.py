"""What a format looks at to tell whether a text is its own."""

import re
from functools import cached_property

from colex_order.formats.common.options import Options
from colex_order.formats.common.separators import separator_of
from colex_order.formats.common.text import BLANKS, line_at
from colex_order.support.compression import suffix_of

_COMMENTS = re.compile(r"(?:[ \t\n\f\v]+|(?:#|//).*|/\*(?s:.*?)\*/)*+")


class Sample:
    """`start` is the offset after the leading comments, and `first` the line there, whose number is `line`."""

    def __init__(self, text: str, file: str, options: Options) -> None:
        self.text, self.options, self.suffix = text, options, suffix_of(file)
        comments = _COMMENTS.match(text)
        self.start = comments.end() if comments else 0
        self.opening = text[self.start : self.start + 4096]
        self.first, self.line = self.opening.partition("\n")[0].rstrip(BLANKS), line_at(text, self.start)

    @property
    def is_said_to_be_a_table(self) -> bool:
        """Whether an option was given that only edge lists have."""
        return bool(self.options.columns or self.options.separator) or self.options.header is not None

    @cached_property
    def separator(self) -> str | None:
        return separator_of(self.text, self.options, suffix=self.suffix)
