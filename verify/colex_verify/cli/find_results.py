"""What `colex find` prints, a piece at a time."""

import json
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from tempfile import SpooledTemporaryFile

from colex_order import InputError
from colex_verify.cli.find_search import Found
from colex_verify.cli.output import emit
from colex_verify.support.terminal import printable

_CHARACTERS_AT_ONCE = 1 << 16
_CHARACTERS_IN_MEMORY = 1 << 22


def emit_all(texts: Iterable[str]) -> None:
    held, size = [], 0
    for text in texts:
        held.append(text)
        if (size := size + len(text)) >= _CHARACTERS_AT_ONCE:
            emit("".join(held))
            held, size = [], 0
    emit("".join(held))


def _row(names: list[str]) -> str:
    return "\t".join(names if "".join(names).isprintable() else map(printable, names)) + "\n"


def _lead(found: Found) -> str:
    return "" if found.name is None else printable(found.name) + "\t"


def _name_or_number(found: Found) -> str:
    return printable(found.name) if found.name else str(found.number)


def count_lines(answers: Iterable[Found]) -> Iterator[str]:
    return (f"{_lead(found)}{found.matches}\n" for found in answers)


def state_lines(answers: Iterable[Found]) -> Iterator[str]:
    return (_lead(found) + _row(found.states) for found in answers)


def walk_lines(answers: Iterable[Found]) -> Iterator[str]:
    """The empty pattern's walks have no step, so their states stand for them."""
    for found in answers:
        for walk in found.walks or ([state] for state in found.states):
            yield f"{_name_or_number(found)}\t{_row(walk)}"


def gaf_lines(answers: Iterable[Found]) -> Iterator[str]:
    for found in answers:
        name = _name_or_number(found)
        yield from (alignment.line(name, found.matches) for alignment in found.alignments)


def json_text(answers: Iterable[Found], with_states: bool, with_walks: bool) -> Iterator[str]:
    """One object with a list for each key. The lists grow side by side, so long ones wait in temporary files."""
    keys = ("matches", "counts", "names", "walks")[: 3 + with_walks]
    with ExitStack() as stack:
        files = {key: stack.enter_context(SpooledTemporaryFile(_CHARACTERS_IN_MEMORY, "w+")) for key in keys}
        for key, text in _entries(answers, with_states, with_walks):
            try:
                files[key].write((", " if files[key].tell() else "") + text)
            except OSError as error:
                raise InputError(
                    f"cannot write a temporary file: {error.strerror}; TMPDIR names their folder"
                ) from error
        for key, file in files.items():
            yield f'{"{" if key == keys[0] else ", "}"{key}": {"[" if (is_list := file.tell()) else "null"}'
            file.seek(0)
            yield from iter(partial(file.read, _CHARACTERS_AT_ONCE), "")
            yield "]" * bool(is_list)
    yield "}\n"


def _entries(answers: Iterable[Found], with_states: bool, with_walks: bool) -> Iterator[tuple[str, str]]:
    for group in _groups(answers):
        lists: dict[str, object] = {"counts": [found.matches for found in group]}
        if with_states:
            lists["matches"] = [found.states for found in group]
        if group[0].name is not None:
            lists["names"] = [found.name for found in group]
        if with_walks:
            lists["walks"] = [found.walks or [[]] * len(found.states) for found in group]
        yield from ((key, json.dumps(entries)[1:-1]) for key, entries in lists.items())


def _groups(answers: Iterable[Found]) -> Iterator[list[Found]]:
    group, size = [], 0
    for found in answers:
        group.append(found)
        if (
            size := size + 16 + len(found.name or "") + len(found.states) + sum(map(len, found.walks))
        ) >= _CHARACTERS_AT_ONCE:
            yield group
            group, size = [], 0
    if group:
        yield group
