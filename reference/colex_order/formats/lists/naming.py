"""From fields to the states that they name, millions at a time."""

import json
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from itertools import repeat

import numpy as np

from colex_order.automata.names import NumberNames, SegmentNames, StateNames
from colex_order.errors import InputError
from colex_order.formats.lists.fields import Fields, Longs

_NAMES_FOR_A_LOOKUP = 50  # one search by name costs as much as listing so many


def all_names(names: StateNames) -> list[str]:
    """`list(names)`, many times quicker."""
    table = names.table
    if isinstance(table, NumberNames):
        listed = list(map(str, table.values.tolist()))
    elif isinstance(table, SegmentNames):
        segments = zip(all_names(StateNames(table.segments)), np.diff(table.starts).tolist(), strict=True)
        listed = [table[0], *(f"{segment}:{offset}" for segment, length in segments for offset in range(length))]
    else:
        listed = [name.decode(errors="surrogatepass") for name in table.block.split(b"\xff")[1:-1]]
    if names.origins is None:
        return listed
    listed = [listed[origin] for origin in names.origins.tolist()]
    if names.labels is not None:
        copies = np.flatnonzero(np.bincount(names.origins)[names.origins] > 1)
        for state, label in zip(copies.tolist(), names.labels[copies].tolist(), strict=True):
            listed[state] += f"/{names.suffixes[label]}"
    return listed


def _unquotings(text: str) -> list[str]:
    """What a quoted text stands for: as a JSON string, and as a spreadsheet quotes."""
    if len(text) < 2 or not text[0] == text[-1] == '"':
        return []
    with suppress(ValueError):
        return [json.loads(text), text[1:-1].replace('""', '"')]
    return [text[1:-1].replace('""', '"')]


def unquoted(text: str) -> str:
    return [*_unquotings(text), text][0]


class Finder:
    """Finds states by their names, or by `aliases`.

    A quoted field stands for what is in its quotes. With `verbatim`, it does so only if no state has that very name.
    """

    def __init__(self, names: StateNames, aliases: Mapping[str, int] | None = None, verbatim: bool = False) -> None:
        self.names, self._aliases, self._verbatim = names, aliases or {}, verbatim

    def states(self, fields: Fields, mark: str = "") -> Longs:
        """The state that each field names, less a leading `mark`. An error says why one names none."""
        states = self._plainly_named(fields, mark)
        for index in np.flatnonzero(states < 0).tolist():
            try:
                states[index] = self._state(fields.text(index).removeprefix(mark), fields.is_literal)
            except InputError as error:
                raise fields.error(index, error.cause) from None
        return states

    def knows(self, text: str, is_literal: bool = False) -> bool:
        with suppress(InputError):
            return self._state(text, is_literal) >= 0
        return False

    def _plainly_named(self, fields: Fields, mark: str) -> Longs:
        """−1 where a closer look is needed."""
        table = self.names.table
        if isinstance(table, NumberNames) and self.names.origins is None:
            values = fields.naturals()
            states = values if is_numbered(table) else table.values.astype(np.int64).searchsorted(values)
            return np.where(table.values.take(states, mode="clip") == values, states, -1)
        if len(fields) * _NAMES_FOR_A_LOOKUP < len(self.names):
            return np.full(len(fields), -1, np.int64)
        texts = [text.removeprefix(mark) for text in fields.texts()] if mark else fields.texts()
        return np.fromiter(map(self._state_of.get, texts, repeat(-1)), np.int64, len(fields))

    @cached_property
    def _state_of(self) -> dict[str, int]:
        return {name: state for state, name in enumerate(all_names(self.names)) if not name.startswith('"')}

    def _state(self, text: str, is_literal: bool) -> int:
        bare = text.strip(" ")
        spellings = [text] if is_literal else [*[text, bare] * self._verbatim, *_unquotings(bare), text, bare]
        for name in spellings:
            if name in self._aliases:
                return self._aliases[name]
            with suppress(InputError):
                return self.names.index(name)
        name = text if is_literal else unquoted(bare)
        for other in {unicodedata.normalize(form, name) for form in ("NFC", "NFD") if len(name) < 1000} - {name}:
            if self.names.table.find(other) is not None:
                raise InputError(f"no state is named {name!a}; {other!a} looks the same, but is another text")
        return self.names.index(name)


def is_numbered(table: object) -> bool:
    """Whether the names are 0 to n − 1."""
    return isinstance(table, NumberNames) and int(table.values[-1]) == len(table) - 1
