"""Mata's explicit format, with the tokens of Mata's own parser."""

import re
from collections.abc import Iterator

from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import BLANKS, check_parsable, numbered_lines

_TOKEN = re.compile(r'"((?:[^"\\]|\\.)*+)"(?![^\s#)&|])|(#.*)|([()&|!]|[^\s"#()&|!]++(?!"))|\S', re.ASCII)
_KINDS = ("@NFA-explicit", "@DFA-explicit", "@NFA")
_EPSILON = str(2**32 - 1)
_OPERATORS = frozenset("()&|!")
_CONSTANTS = ("\\true", "\\false")


class _Quoted(str):
    """A token that stood in quotes, where no character is special."""


def recognises(sample: Sample) -> bool:
    return bool(re.match(r"@\w+-\w+[ \t]*(?:#|$)|@(?:NFA|AFA|NFT)", sample.first))


def read(text: str, options: Options) -> RawAutomaton:
    check_parsable(text)
    (line, (kind, *rest)), *rows = list(_rows(text)) or [(1, [""])]
    if kind not in _KINDS:
        what = f"{kind[:40]} (bit-vector) automata" if kind.endswith("-bits") else f"sections of type {kind[:40]!r}"
        raise InputError(f"{what} are not read; only @NFA-explicit is", line=line)
    if rest:
        raise InputError(f"nothing may follow {kind} on its line", line=line)
    builder, sets = Builder(), list[tuple[int, str, list[str]]]()
    empty = {letter for line, (key, *tokens) in rows if _bare(key) == "%Epsilon" for letter in _listed(tokens, line)}
    for line, (first, *others) in rows:
        key = _bare(first)
        if key.startswith("@"):
            raise InputError("a second automaton starts here; a file holds one", line=line)
        if key.startswith(("%Initial", "%Final")):
            sets.append((line, key, others))
        elif key == "%States-enum":
            for name in _listed(others, line):
                builder.add_state(name)
        elif not key.startswith("%"):
            source, letter, target = _transition([first, *others], line)
            is_empty = letter in empty or (_bare(letter) == _EPSILON and letter not in (options.alphabet or ()))
            builder.add(source, "" if is_empty else str(letter), target)
        elif not key.startswith(("%States", "%Alphabet", "%Epsilon")):
            builder.notices.append(f"the key {key[:40]!r} was ignored")
    builder.initial = _states([(line, tokens) for line, key, tokens in sets if key.startswith("%Initial")], builder)
    for name in builder.initial:
        builder.add_state(name)
    builder.final = _states(
        [(line, tokens) for line, key, tokens in sets if key.startswith("%Final")], builder, final=True
    )
    return builder.finish()


def _bare(token: str) -> str:
    return "" if isinstance(token, _Quoted) else token


def _is_name(token: str) -> bool:
    return _bare(token) not in _OPERATORS and _bare(token) not in _CONSTANTS and not _bare(token).startswith(("@", "%"))


def _transition(tokens: list[str], line: int) -> tuple[str, str, str]:
    if len(tokens) == 4 and list(map(_bare, tokens[1:3])) == ["(", ")"]:  # the empty string, in the older syntax
        tokens = [tokens[0], _Quoted(""), tokens[3]]
    elif len(tokens) == 4 and _bare(tokens[2]) == "&":
        tokens = [*tokens[:2], tokens[3]]
    if len(tokens) != 3 or not all(map(_is_name, tokens)):
        raise InputError("expected a transition: source, letter, target; quote a name that holds ()&|!#@%", line=line)
    return str(tokens[0]), tokens[1], str(tokens[2])


def _listed(tokens: list[str], line: int) -> list[str]:
    names = [token for token in tokens if _bare(token) not in ("|", "(", ")")]
    if not all(map(_is_name, names)):
        raise InputError("this formula is not read; list what it stands for", line=line)
    return list(map(str, names))


def _states(lines: list[tuple[int, list[str]]], builder: Builder, final: bool = False) -> list[str]:
    """A list, a disjunction or a constant; the final states may also be given as `!p & !q`."""
    tokens = [token for _, row in lines for token in row if _bare(token) not in ("(", ")")]
    if len(tokens) == 1 and _is_constant(tokens[0], builder):
        return list(builder.states) if tokens[0].endswith("true") else []
    if final and len(lines) == 1 and len(tokens) % 3 == 2 and all(map(_is_name, tokens[1::3])):
        shape = "".join(_bare(token) if _bare(token) in _OPERATORS else "n" for token in lines[0][1])
        if re.fullmatch(r"\(*!n\)*(?:&\(*!n\)*)*", shape):
            excluded = set(tokens[1::3])
            return [state for state in builder.states if state not in excluded]
    for line, row in lines:
        if any(_is_constant(token, builder) for token in row):
            raise InputError("this formula is not read; list what it stands for", line=line)
    return [name for line, row in lines for name in _listed(row, line)]


def _is_constant(token: str, builder: Builder) -> bool:
    """Older files write the constants without a backslash."""
    return _bare(token) in _CONSTANTS or (_bare(token) in ("true", "false") and token not in builder.states)


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """The tokens of each line, with the lines that a backslash continues."""
    tokens: list[str] = []
    start = 0
    for number, line in numbered_lines(text):
        start, line = start if tokens else number, line.rstrip(BLANKS)
        for match in _TOKEN.finditer(line.removesuffix("\\")):
            if match.lastindex is None:
                raise InputError("a quote is never closed, or stands inside a name", line=number)
            if not match[2]:
                tokens.append(match[3] or _Quoted(re.sub(r'\\(["\\])', r"\1", match[1])))
        if tokens and not line.endswith("\\"):
            yield start, tokens
            tokens = []
    if tokens:
        raise InputError("the last line ends in a backslash, but nothing follows", line=start)
