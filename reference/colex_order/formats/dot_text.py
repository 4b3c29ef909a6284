"""Quoting for DOT, so that a user's text stays text, on a terminal too."""

import re

ALPHABET_ATTRIBUTE = "colex_alphabet"
NAME_ATTRIBUTE = "colex_name"


def quoted_name(name: str) -> str | None:
    """None if it has no safe spelling. A name's one escape is `\\"`, so it cannot hide a control character either."""
    if not name.isprintable() or re.search(r'(?<!\\)(?:\\\\)*\\(?:"|\Z)', name):
        return None
    return '"' + name.replace('"', '\\"') + '"'


def quoted_label(*lines: str) -> str:
    """A label that is drawn, and read back, as exactly these lines."""
    return '"' + "\\n".join(re.sub(r'[\\"&]|[^ -~]', _escaped, line) for line in lines) + '"'


def _escaped(match: re.Match[str]) -> str:
    if match[0] in '\\"':
        return "\\" + match[0]
    return match[0] if match[0] != "&" and match[0].isprintable() else f"&#{ord(match[0])};"
