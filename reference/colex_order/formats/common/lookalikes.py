"""Names are text, but two that differ only in how a program saved them are worth a notice."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from colex_order.automata.names import TextNames
from colex_order.automata.raw import RawAutomaton


def lookalike_notices(automaton: RawAutomaton) -> Iterator[str]:
    yield from _notice("letters", automaton.letters)
    names = automaton.names
    if isinstance(names, TextNames) and re.search(rb"[\x80-\xfe]|\.0\xff", names.block):
        yield from _notice("states", names)


def _notice(kind: str, texts: Iterable[str]) -> Iterator[str]:
    spellings: dict[str, str] = {}
    for text in texts:
        plain = unicodedata.normalize("NFC", text[:200]) + text[200:]
        plain = plain.removesuffix(".0") if plain[:-2].isdecimal() else plain
        if (other := spellings.setdefault(plain, text)) != text:
            yield f"{other[:40]!a} and {text[:40]!a} were read as two {kind}"
            return
