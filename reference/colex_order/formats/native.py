"""The native JSON format, and the test protocol's requests."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager

from colex_order.automata.names import SENTINEL
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import Builder, RawAutomaton, check_known, name_of, names_of, triple_of
from colex_order.errors import InputError
from colex_order.formats.common.losses import initial_to_name
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import check_parsable, line_at

_KEYS = ("states", "transitions", "initial", "final", "alphabet")
_GAP = re.compile(r"[\s,:]*")


class WrittenNumber(float):
    """A fraction of JSON, whose `repr` has every digit that was written. As `parse_float`, it loses nothing."""

    def __init__(self, digits: str) -> None:
        self._digits = digits

    def __repr__(self) -> str:
        return self._digits


def json_value(text: str, exact: bool = False) -> object:
    check_parsable(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=WrittenNumber if exact else None)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg}", line=error.lineno) from error
    except InputError:
        raise
    except (RecursionError, ValueError) as error:
        raise InputError("the JSON is nested too deeply, or holds a number too long", line=1) from error


class JsonObject:
    """A JSON object that can tell on which line a member, or an item of a member, stands."""

    def __init__(self, text: str) -> None:
        self.text, value = text, json_value(text)
        if not isinstance(value, dict):
            raise InputError("expected a JSON object", line=1)
        self.members: dict[str, object] = value

    def items(self, key: str) -> list[object]:
        if not isinstance(value := self.members.get(key, []), list):
            raise self.error(f'"{key}" must be a list', key)
        return value

    def error(self, cause: str, key: str, index: int | None = None) -> InputError:
        return InputError(cause, line=line_at(self.text, self._offset(key, index)))

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise error if error.line else self.error(error.cause, key) from None

    def _offset(self, key: str, index: int | None) -> int:
        offset = self._next(self.text.index("{") + 1)
        for _ in range(2 * list(self.members).index(key) + 1):
            offset = self._after_value(offset)
        if index is not None:
            offset = self._next(offset + 1)
            for _ in range(index):
                offset = self._after_value(offset)
        return offset

    def _after_value(self, offset: int) -> int:
        return self._next(json.JSONDecoder().raw_decode(self.text, offset)[1])

    def _next(self, offset: int) -> int:
        gap = _GAP.match(self.text, offset)
        return gap.end() if gap else offset


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {key!r} appears twice")
        members[key] = value
    return members


def recognises(sample: Sample) -> bool:
    return bool(re.match(r"\s*(?:\{\s*[\"}]|\[\s*[\[{\]])", sample.opening)) or (
        sample.suffix == "json" and sample.text.lstrip()[0] in "{["
    )


def read(text: str, _: Options) -> RawAutomaton:
    document = JsonObject(text)
    if "transitions" not in document.members:
        if {"labels", "predecessors"} <= document.members.keys():
            return _read_request(document)
        raise InputError('the object needs "transitions", a list of [source, letter, target]', line=1)
    builder = Builder()
    builder.notices += [f"the key {key!r} was ignored" for key in document.members if key not in _KEYS]
    with document.at("states"):
        for state in document.items("states"):
            builder.add_state(name_of(state))
    for index, transition in enumerate(document.items("transitions")):
        try:
            builder.add(*triple_of(transition))
        except InputError as error:
            raise document.error(error.cause, "transitions", index) from None
    builder.initial, builder.final = _states(document, "initial", builder), _states(document, "final", builder)
    if "alphabet" in document.members:
        with document.at("alphabet"):
            builder.alphabet = names_of(document.items("alphabet"))
    return builder.finish()


def _states(document: JsonObject, key: str, builder: Builder) -> list[str]:
    with document.at(key):
        names = [] if document.members.get(key) is None else names_of(document.members[key])
        for name in names:
            check_known(builder, name)
    return names


def _read_request(document: JsonObject) -> RawAutomaton:
    labels, predecessors = integers(document.items("labels")), list(map(integers, document.items("predecessors")))
    lists = [sources for sources in predecessors if sources is not None]
    if labels is None or len(lists) < len(predecessors):
        raise document.error('"labels" must hold integers, and "predecessors" lists of integers', "labels")
    with document.at("predecessors"):
        nfa = NFA.from_predecessors(labels, lists)
    sources, targets = nfa.edges()
    return RawAutomaton(nfa.names.table, [SENTINEL, *nfa.letters[1:]], sources, nfa.labels[targets], targets)


def integers(value: object) -> list[int] | None:
    """The value if it is a list of integers; JSON's true and 1.0 are none."""
    return value if isinstance(value, list) and all(type(item) is int for item in value) else None


def write(nfa: NFA, _notices: list[str]) -> Iterator[str]:
    yield "{\n"
    if initial := initial_to_name(nfa):
        yield f'  "initial": {json.dumps(initial[0] if len(initial) == 1 else initial)},\n'
    yield f'  "alphabet": {json.dumps(nfa.letters[1:])},\n  "states": {json.dumps(list(nfa.names))},\n'
    yield f'  "final": {json.dumps([nfa.names[state] for state in nfa.final.tolist()])},\n  "transitions": ['
    yield ",".join(f"\n    {json.dumps(transition)}" for transition in nfa.transitions())
    yield "\n  ]\n}\n"
