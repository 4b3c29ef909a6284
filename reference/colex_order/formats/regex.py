"""A regular expression in Python's syntax, read as its position automaton by the parser of Python's `re`."""

import re
import warnings
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any

from colex_order.automata.raw import RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.options import Options
from colex_order.formats.positions import Part, Positions

_PARSER = import_module("re._parser")
_Node = tuple[Any, Any]  # an operator and its argument
_REFUSED = {
    "GROUPREF": "a back-reference",
    "GROUPREF_EXISTS": "a back-reference in a condition",
    "ASSERT": "look-around",
    "ASSERT_NOT": "look-around",
    "FAILURE": "look-around",
    "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive repeat",
    "AT": "an anchor inside the expression, or a word boundary,",
}
_CATEGORIES = {"DIGIT": r"\d", "NOT_DIGIT": r"\D", "SPACE": r"\s", "NOT_SPACE": r"\S", "WORD": r"\w", "NOT_WORD": r"\W"}
_ESCAPE_COMMENT_CLASS_OR_BAR = re.compile(r"\\.|\(\?#(?:\\.|[^\\)])*\)|\[\^?+\]?+(?:\\.|[^\\\]])*\]|\|", re.DOTALL)
_ASCII_NOTICE = r"\d, \s and \w stand for ASCII letters alone (--alphabet names others)"


def read(pattern: str, options: Options) -> RawAutomaton:
    """State 0 is initial, and the others are the letters of the expression, numbered as they are written out."""
    alphabet = options.alphabet
    if long := [letter for letter in alphabet or () if len(letter) != 1]:
        raise InputError(f"a regular expression's letters are single characters, and the alphabet has {long[0]!r}")
    reader = _Reader(alphabet)
    try:
        tree = _parsed(pattern)
        automaton = reader.positions.finish(reader.sequence(tree, tree.state.flags, True, True))
    except RecursionError:
        raise InputError("the regular expression is nested too deeply") from None
    if alphabet is not None:
        automaton.alphabet = alphabet
    automaton.notices = sorted(reader.notices)
    return automaton


def _parsed(text: str) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if posix := re.search(r"(?<!\\)\[\^?\[:[a-z]+:\]", text):
            raise InputError(f"POSIX classes, as in {posix[0]}], are not supported; write the letters out")
        try:
            flags = _PARSER.parse(text).state.flags
        except re.error as error:
            place = "" if error.pos is None else f", at character {error.pos + 1}"
            raise InputError(f"not a regular expression: {error.msg}{place}") from None
        except (OverflowError, ValueError) as error:
            raise InputError(f"not a regular expression: {error}") from None
        _checked(flags)
        # The parser would turn ab|ac into a[bc], which has other positions. An empty group after each bar stops it.
        return _PARSER.parse(_ESCAPE_COMMENT_CLASS_OR_BAR.sub(_with_empty_group, text))


def _with_empty_group(token: re.Match[str]) -> str:
    return "|()" if token[0] == "|" else token[0]


def _checked(flags: int) -> int:
    for flag, name in ((re.IGNORECASE, "i (ignore case)"), (re.VERBOSE, "x (verbose)")):
        if flags & flag:
            raise InputError(f"the flag {name} is not supported in a regular expression")
    return flags


class _Reader:
    def __init__(self, alphabet: Sequence[str] | None) -> None:
        self.alphabet = alphabet
        self.positions = Positions()
        self.notices: set[str] = set()

    def sequence(self, nodes: Iterable[_Node], flags: int, at_start: bool, at_end: bool) -> Part:
        """An anchor says nothing where the whole word starts or ends, and is left out there."""
        items = [node for node in nodes if node[0].name != "SUBPATTERN" or node[1][3]]
        while at_start and items and str(items[0][1]) in ("AT_BEGINNING", "AT_BEGINNING_STRING"):
            del items[0]
        while at_end and items and str(items[-1][1]) in ("AT_END", "AT_END_STRING"):
            del items[-1]
        last = len(items) - 1
        return self.positions.in_turn(
            self.part(node, flags, at_start and index == 0, at_end and index == last)
            for index, node in enumerate(items)
        )

    def part(self, node: _Node, flags: int, at_start: bool, at_end: bool) -> Part:
        operator, argument = node[0].name, node[1]
        if operator == "BRANCH":
            return self.positions.either([self.sequence(branch, flags, at_start, at_end) for branch in argument[1]])
        if operator == "SUBPATTERN":
            _, added, removed, body = argument
            inherited = flags & ~re.ASCII if added & re.UNICODE else flags
            return self.sequence(body, _checked((inherited | added) & ~removed), at_start, at_end)
        if operator in ("MAX_REPEAT", "MIN_REPEAT"):
            (least, most, body), start = argument, self.positions.mark()
            once = self.sequence(body, flags, False, False)
            return self.positions.repeated(start, once, least, None if most == _PARSER.MAXREPEAT else most)
        if operator in ("LITERAL", "NOT_LITERAL", "ANY", "IN"):
            return self.positions.one_of(self.code_points(operator, argument, flags))
        raise InputError(f"{_REFUSED.get(operator, operator)} is not supported in a regular expression")

    def code_points(self, operator: str, argument: Any, flags: int) -> list[int]:
        if operator == "LITERAL":
            if self.alphabet is not None and chr(argument) not in self.alphabet:
                raise InputError(f"the letter {chr(argument)!r} is in the regular expression but not in the alphabet")
            return [argument]
        if operator == "ANY":
            return self.all_but(set() if flags & re.DOTALL else {ord("\n")})
        if operator == "NOT_LITERAL":
            return self.all_but({argument})
        members = {point for kind, value in argument for point in self.members(kind.name, value, flags)}
        return self.all_but(members) if argument[0][0].name == "NEGATE" else sorted(members)

    def members(self, kind: str, value: Any, flags: int) -> Iterable[int]:
        """The letters of one item of a class, as far as the alphabet has them."""
        if kind == "NEGATE":
            return ()
        if kind == "CATEGORY":
            category = re.compile(_CATEGORIES[value.name.removeprefix("CATEGORY_")], flags & re.ASCII)
            is_ascii = self.alphabet is None and "NOT" not in value.name
            self.notices.update([_ASCII_NOTICE] if is_ascii and not flags & re.ASCII else [])
            return [point for point in (range(128) if is_ascii else self.all_but(set())) if category.match(chr(point))]
        span = range(value, value + 1) if kind == "LITERAL" else range(value[0], value[1] + 1)
        return span if self.alphabet is None else [point for point in map(ord, self.alphabet) if point in span]

    def all_but(self, excluded: set[int]) -> list[int]:
        if self.alphabet is None:
            raise InputError("`.` and negated classes range over the alphabet: name it with --alphabet")
        return sorted(set(map(ord, self.alphabet)) - excluded)
