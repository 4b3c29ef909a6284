"""A regular expression in Python's syntax, read as its position automaton by the parser of Python's `re`."""

import re
import warnings
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any

import numpy as np

from colex_order.automata.raw import RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.options import Options
from colex_order.formats.positions import Part, Positions
from colex_order.runtime.execution import IntArray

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
# An escape, a comment, a class, a bar or a repeat.
_TOKEN = re.compile(r"\\.|\(\?#(?:\\.|[^\\)])*+\)|\[\^?+\]?+(?:\\.|[^\\\]])*+\]|\||\{[0-9, ]++\}", re.DOTALL)
# Each is sought in one such token, without its escapes.
_POSIX = re.compile(r"(?<=.)\[(?::\^?[A-Za-z<>]+:|=[^=\[]+=|\.[^.\[]+\.)\]", re.DOTALL)
_OTHER_DIALECTS = re.compile(r"\[(?::[a-z]{4,6}:\]|.*?(?:\[[^\]]|--|&&|~~|\|\|))|\{(?=.* ).*[0-9]", re.DOTALL)
_ASCII_NOTICE = r"\d, \s and \w stand for ASCII letters alone (--alphabet names others)"


def read(pattern: str, options: Options) -> RawAutomaton:
    """State 0 is initial, and the others are the letters of the expression, numbered as they are written out."""
    alphabet = options.alphabet
    if long := [letter for letter in alphabet or () if len(letter) != 1]:
        raise InputError(f"a regular expression's letters are single characters, and the alphabet has {long[0]!r}")
    reader = _Reader(alphabet)
    try:
        tree = _parsed(pattern)
        reader.notices.update(_dialect_notices(pattern))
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
        try:
            flags = _PARSER.parse(text).state.flags
        except re.error as error:
            place = "" if error.pos is None else f", at character {error.pos + 1}"
            raise InputError(f"not a regular expression: {error.msg}{place}") from None
        except (OverflowError, ValueError) as error:
            raise InputError(f"not a regular expression: {error}") from None
        _checked(flags)
        # The parser would turn ab|ac into a[bc], which has other positions. An empty group after each bar stops it.
        return _PARSER.parse(_TOKEN.sub(_with_empty_group, text))


def _dialect_notices(text: str) -> list[str]:
    """What other tools read as a POSIX class, a set operation or a repeat is plain letters to Python."""
    notices = []
    for token in _TOKEN.findall(text):
        bare = re.sub(r"(?s)\\.", "_", token)
        if token[0] == "[" and (posix := _POSIX.search(bare)):
            raise InputError(f"POSIX classes, as {posix[0][:40]}, are not supported; write the letters out")
        if _OTHER_DIALECTS.match(bare):
            notices.append(f"as in Python, {token[:40]} holds plain letters: no inner class, set operation or repeat")
    return notices[:1]


def _with_empty_group(token: re.Match[str]) -> str:
    return "|()" if token[0] == "|" else token[0]


def _checked(flags: int) -> int:
    for flag, name in ((re.IGNORECASE, "i (ignore case)"), (re.VERBOSE, "x (verbose)")):
        if flags & flag:
            raise InputError(f"the flag {name} is not supported in a regular expression")
    return flags


class _Reader:
    def __init__(self, alphabet: Sequence[str] | None) -> None:
        self.alphabet = None if alphabet is None else np.array(sorted(set(map(ord, alphabet))), np.int32)
        self.categories: dict[tuple[str, int], IntArray] = {}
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

    def code_points(self, operator: str, argument: Any, flags: int) -> IntArray:
        if operator == "LITERAL":
            if not len(point := self.span(argument, argument)):
                raise InputError(f"the letter {chr(argument)!r} is in the regular expression but not in the alphabet")
            return point
        if operator == "ANY":
            return self.all_but([] if flags & re.DOTALL else [ord("\n")])
        if operator == "NOT_LITERAL":
            return self.all_but([argument])
        members = self.members([node for node in argument if node[0].name != "NEGATE"], flags)
        return self.all_but(members) if argument[0][0].name == "NEGATE" else members

    def members(self, items: list[_Node], flags: int) -> IntArray:
        """The letters of a class's items, as far as the alphabet has them."""
        runs = []
        for kind, value in items:
            bounds = (value, value) if kind.name == "LITERAL" else value
            runs.append(self.category(value.name, flags & re.ASCII) if kind.name == "CATEGORY" else self.span(*bounds))
            self.positions.count_idle(len(runs[-1]))
        points = np.sort(np.concatenate(runs))
        points = points[np.diff(points, prepend=-1) > 0]
        self.positions.count_idle(-len(points))
        return points

    def span(self, first: int, last: int) -> IntArray:
        if self.alphabet is None:
            return np.arange(first, last + 1, dtype=np.int32)
        start, end = self.alphabet.searchsorted(np.array([first, last + 1], np.int32))
        return self.alphabet[start:end]

    def category(self, name: str, flags: int) -> IntArray:
        if (name, flags) not in self.categories:
            category = re.compile(_CATEGORIES[name.removeprefix("CATEGORY_")], flags)
            is_ascii = self.alphabet is None and "NOT" not in name
            self.notices.update([_ASCII_NOTICE] if is_ascii and not flags else [])
            points = range(128) if is_ascii else self.all_but([]).tolist()
            self.categories[name, flags] = np.array([point for point in points if category.match(chr(point))], np.int32)
        return self.categories[name, flags]

    def all_but(self, excluded: IntArray | list[int]) -> IntArray:
        if self.alphabet is None:
            raise InputError("`.` and negated classes range over the alphabet: name it with --alphabet")
        self.positions.count_idle(len(excluded))
        return self.alphabet[~np.isin(self.alphabet, excluded)]
