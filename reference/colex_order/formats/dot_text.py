"""Quoting for DOT, so that a user's text stays text."""

import re

from colex_order.errors import InputError


def quoted_name(name: str) -> str:
    """DOT has one escape, `\\"`, so an odd run of backslashes before a quote or at the end has no spelling."""
    if re.search(r'(?<!\\)(?:\\\\)*\\(?:["\n]|\Z)|[\0\r\ud800-\udfff]', name):
        raise InputError(f"DOT cannot spell the name {name!r}; write JSON instead")
    return '"' + name.replace('"', '\\"') + '"'


def quoted_label(*lines: str) -> str:
    """A label that is drawn, and read back, as exactly these lines."""
    return '"' + "\\n".join(re.sub(r'[\\"&\0-\x1f\x7f-\x9f\ud800-\udfff]', _escaped, line) for line in lines) + '"'


def _escaped(match: re.Match[str]) -> str:
    return "\\" + match[0] if match[0] in '\\"' else f"&#{ord(match[0])};"
