"""Reads a listed claim: pairs of names, in a table or JSON, or the classes and pairs of `colex order --json`."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import chain, islice
from typing import TypeVar

import numpy as np

from colex_order import NFA, InputError
from colex_order.automata.raw import name_of
from colex_order.formats.common.text import TextFile, located
from colex_order.formats.lists.gathering import is_json, parsable_text
from colex_order.formats.lists.naming import Finder
from colex_order.formats.lists.pairs import pairs_in
from colex_order.formats.lists.read_as import ReadAs
from colex_order.formats.native import JsonObject
from colex_verify.certification.claims import ListedClaim, Pair

Item = TypeVar("Item")
Blame = Callable[[str, str, int | None], InputError]
"""Makes the error for a cause, a key and an index into its list."""


def read_claim(file: str | TextFile, nfa: NFA, read_as: ReadAs | None = None) -> ListedClaim:
    """How a table was read is added to the file's notices."""
    file, read_as = TextFile(file) if isinstance(file, str) else file, read_as or ReadAs()
    with located(file.file):
        first = list(islice(blocks := file.blocks(), 1))
        if read_as.syntax == "json" or (read_as.syntax is None and first and is_json(first[0].text, Finder(nfa.names))):
            document = JsonObject(parsable_text(chain(first, blocks)))
            with located(line=1):
                return listed_claim(nfa, document.members, document.error)
        if not len(pairs := pairs_in(chain(first, blocks), file, nfa.names, read_as)):
            raise InputError('the claim has no pair; {"leq": []} claims that each state is at most itself alone')
    file.notices.append(f"read as rows of U, V, with U at most V: {len(pairs):,}")
    return ListedClaim(np.arange(nfa.state_count, dtype=np.int32), *pairs.T)


def listed_claim(nfa: NFA, claim: object, blame: Blame = lambda cause, _key, _index: InputError(cause)) -> ListedClaim:
    """From pairs of names, `{"leq": pairs}`, or `{"classes": lists of names, "less": pairs of their indexes}`."""
    if isinstance(claim, str | bytes) or not isinstance(claim, Iterable):
        raise InputError(f"a claim must be pairs of names or an Encoding, not {type(claim).__name__}")
    members: Mapping[str, object] = claim if isinstance(claim, Mapping) else {"leq": claim}
    if members.keys() & {"leq", "classes", "less"} not in ({"leq"}, {"classes", "less"}):
        raise InputError('a claim needs either "leq", a list of pairs [u, v], or "classes" and "less"')
    index, leader = cache(nfa.names.index), np.arange(nfa.state_count, dtype=np.int32)
    grouped: set[int] = set()

    def each(key: str, read: Callable[[object], Item]) -> list[Item]:
        if isinstance(values := members[key], str | Mapping) or not isinstance(values, Iterable):
            raise blame(f'"{key}" must be a list', key, None)
        items: list[Item] = []
        for value in values:
            try:
                items.append(read(value))
            except InputError as error:
                raise blame(error.cause, key, len(items)) from None
        return items

    def group(names: object) -> int:
        if not isinstance(names, list | tuple) or not names:
            raise InputError("a class must be a list of names, and hold at least one")
        states = [index(name_of(name)) for name in names]
        for state in states:
            if state in grouped:
                raise InputError(f"state {nfa.names[state]!r} is listed twice")
            grouped.add(state)
        leader[states] = states[0]
        return states[0]

    def class_leader(number: object) -> int:
        if type(number) is not int or not 0 <= number < len(leaders):
            raise InputError(f'"less" must hold indexes into "classes", from 0 to {len(leaders) - 1}')
        return leaders[number]

    if "leq" in members:
        pairs = each("leq", lambda pair: _pair(pair, lambda name: index(name_of(name))))
    else:
        leaders = each("classes", group)
        pairs = each("less", lambda pair: _pair(pair, class_leader))
    lefts, rights = np.array(pairs, np.int32).reshape(-1, 2).T
    return ListedClaim(leader, lefts, rights)


def _pair(pair: object, state: Callable[[object], int]) -> Pair:
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError("a claimed pair must be [u, v]")
    return state(pair[0]), state(pair[1])
