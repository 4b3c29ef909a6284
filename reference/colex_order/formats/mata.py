"""Mata's explicit format."""

import re
from collections.abc import Iterator

from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import check_parsable, numbered_lines

_TOKEN = re.compile(r'"((?:[^"\\]|\\.)*+)"|(#.*)|(\S+)')
_KINDS = ("@NFA-explicit", "@DFA-explicit", "@NFA")


def recognises(sample: Sample) -> bool:
    return bool(re.match(r"@\w+-\w+|@NFA", sample.opening))


def read(text: str, _: Options) -> RawAutomaton:
    check_parsable(text)
    (line, (kind, *_rest)), *rows = list(_rows(text)) or [(1, [""])]
    if kind not in _KINDS:
        what = f"{kind} (bit-vector) automata" if kind.endswith("-bits") else f"sections of type {kind[:40]!r}"
        raise InputError(f"{what} are not read; only @NFA-explicit is", line=line)
    builder = Builder()
    empty = {letter for _line, (key, *letters) in rows if key == "%Epsilon" for letter in letters}
    for line, (first, *others) in rows:
        if first.startswith("@"):
            raise InputError("a second automaton starts here; a file holds one", line=line)
        if first in ("%Initial", "%Final"):
            (builder.initial if first == "%Initial" else builder.final).extend(_states(others, line))
        elif first == "%States-enum":
            for name in others:
                builder.add_state(name)
        elif not first.startswith("%"):
            if len(others) != 2:
                raise InputError("expected a transition: source, letter, target", line=line)
            builder.add(first, "" if others[0] in empty else others[0], others[1])
        elif not first.startswith(("%States", "%Alphabet", "%Epsilon")):
            builder.notices.append(f"the key {first[:40]!r} was ignored")
    return builder.finish()


def _states(tokens: list[str], line: int) -> list[str]:
    if any(re.search(r"^[!(\\]|&", token) for token in tokens):
        raise InputError("a formula over states is not read; list the states", line=line)
    return [token for token in tokens if token != "|"]


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """The tokens of each line, with the lines that a backslash continues."""
    tokens: list[str] = []
    start = 0
    for number, line in numbered_lines(text):
        start, line = start if tokens else number, line.rstrip()
        for match in _TOKEN.finditer(line.removesuffix("\\")):
            if match[3] and match[3].startswith('"'):
                raise InputError("a quoted name is never closed", line=number)
            if not match[2]:
                tokens.append(match[3] or re.sub(r"\\(.)", r"\1", match[1]))
        if tokens and not line.endswith("\\"):
            yield start, tokens
            tokens = []
    if tokens:
        raise InputError("the last line ends in a backslash, but nothing follows", line=start)
