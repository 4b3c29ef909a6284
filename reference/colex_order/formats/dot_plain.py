"""The quick way through DOT as the Wheeler tools write it: nothing but `A -> B [ label = C ];` and `A;`."""

import re
import string

import numpy as np

from colex_order.automata.limits import check_memory, check_size
from colex_order.automata.names import NameTable, TextNames
from colex_order.automata.raw import RawAutomaton
from colex_order.formats.common.words import Places, Words, buffer_of, numbered
from colex_order.formats.dot_grammar import KEYWORDS

_GAP = r"[ \t\n]*+"
_BARE = r"[A-Za-z_$][0-9A-Za-z_$]*+"
_NAME = rf'(?:{_BARE}|[0-9]++(?![A-Za-z_$])|"[0-9A-Za-z_$]++")'
_OPENING = re.compile(
    rf"(?:[ \t\n]++|(?:#|//).*+)*+(strict[ \t\n]++)?digraph(?:[ \t\n]++(?!FST\b)({_BARE}))?{_GAP}\{{{_GAP}"
)
# The first is the tools' own spacing, which is matched in half the time.
_STATEMENTS = re.compile(
    rf"(?:(?:{_BARE} -> {_BARE} \[ label = (?:[0-9]++|{_BARE}) \];\n\t?)++{_GAP}"
    rf"|{_NAME}{_GAP}(?:->{_GAP}{_NAME}{_GAP}\[{_GAP}label{_GAP}={_GAP}{_NAME}{_GAP}\]{_GAP})?+(?:;{_GAP})?+)*+"
)
_CLOSING = re.compile(rf"\}}{_GAP}")
_IN_A_WORD = bytes(chr(code) in string.ascii_letters + string.digits + "_$" for code in range(256))
_BYTES_PER_CHARACTER = 5
_BYTES_PER_NAME = 80


def read_quickly(text: str) -> tuple[RawAutomaton, bool] | None:
    """The automaton, and whether the graph is strict. None for any text that it is not sure of."""
    opening = _OPENING.match(text)
    if not opening or (opening[2] or "").lower() in KEYWORDS or not (body := _STATEMENTS.match(text, opening.end())):
        return None
    if not _CLOSING.fullmatch(text, body.end()) or not (edges := text.count("=", opening.end())):
        return None
    check_size(0, edges)
    check_memory(_BYTES_PER_CHARACTER * len(text), "the edge statements")
    states, labels, targets = _words(text[body.start() : body.end()], edges)
    distinct_states, distinct_letters = states.distinct(), labels.distinct()
    if distinct_states is None or distinct_letters is None:
        return None
    (words, numbers), letters = distinct_states, distinct_letters[0].texts()
    names: NameTable
    if (numerals := words.numerals()) is None:
        names = words.names()
        if _has_special_name(names):
            return None
    else:
        names, (renumbered,) = numbered(numerals)
        numbers = renumbered[numbers]
    if not KEYWORDS.isdisjoint(map(str.lower, letters)):
        return None
    return RawAutomaton(names, letters, numbers[targets - 1], distinct_letters[1], numbers[targets]), bool(opening[1])


def _words(body: str, edges: int) -> tuple[Words, Words, Places]:
    """The states' names as they appear, each edge's letter, and which of the former is each edge's target."""
    buffer = buffer_of(body)
    inside = np.frombuffer(buffer.tobytes().translate(_IN_A_WORD), np.bool_)
    names = int(np.count_nonzero(inside[:-1] > inside[1:])) - 2 * edges
    check_memory(_BYTES_PER_CHARACTER * len(body) + _BYTES_PER_NAME * names, "the edge statements")
    words = Words.where(buffer, inside)
    letters = words.starts.searchsorted(np.flatnonzero(buffer == ord("=")))
    is_state = np.ones(len(words.starts), np.bool_)
    is_state[letters] = is_state[letters - 1] = False
    return words.chosen(is_state), words.chosen(letters), letters - 2 * np.arange(1, len(letters) + 1)


def _has_special_name(names: TextNames) -> bool:
    block, bound = names.block.lower(), TextNames.SEPARATOR
    return b"__start" in block or any(bound + word.encode() + bound in block for word in KEYWORDS)
