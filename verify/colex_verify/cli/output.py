"""What every command prints: results on standard output, notices and progress on standard error."""

import io
import json
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import click

from colex_order.errors import InputError, shortened
from colex_order.support.compression import suffix_of
from colex_order.support.files import check_writable, write_standard_output
from colex_verify.support.terminal import printable

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_STANDARD_ERROR = 2
_TABLES = ("csv", "tsv")
_OTHER_FORMATS = ("colex", "colexi", "dot", "gfa", "graphml", "gv", "inter", "json", "png", "svg", "xml")

CHECK_FAILED = 1
BAD_INPUT = 2
NO_VERDICT = 3

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def checked_output(path: str, format: str) -> str:
    """For a file of one format. It tells at once what would stop the writing."""
    if (suffix := suffix_of(path)) in _TABLES:
        raise InputError(f"this output is no table; name it .{format}", path)
    check_writable(path)
    if suffix != format and suffix in _OTHER_FORMATS:
        tell_notices(path, [f"this output is always .{format}, whatever its name"])
    return path


def output_file(format: str) -> Callable[[click.Context, click.Parameter, str | None], str | None]:
    """`checked_output`, as the callback of an option."""
    return lambda _context, _parameter, path: None if path is None else checked_output(path, format)


def emit(text: str) -> None:
    """Write to standard output as it stands, at once. The caller escapes a user's text, and joins small pieces."""
    write_standard_output(text.encode(getattr(sys.stdout, "encoding", None) or "utf-8", "backslashreplace"))


def say(*lines: str) -> None:
    """Print result lines."""
    if lines:
        emit("\n".join(map(printable, lines)) + "\n")


class _Emitting(io.TextIOWrapper):
    def write(self, text: str) -> int:
        emit(text)
        return len(text)


class _Forgiving(io.FileIO):
    """A notice that cannot be written must not change the exit status."""

    def write(self, data: "ReadableBuffer", /) -> int:
        with suppress(OSError):
            return super().write(data) or memoryview(data).nbytes
        return memoryview(data).nbytes


def guard_standard_output() -> None:
    """Send through `emit` what others print too, such as Click's help, and keep notices out of it and of files."""
    # A closed stream's number would go to the next file that is opened, and with it what is written to the stream.
    while (number := os.open(os.devnull, os.O_RDWR)) <= _STANDARD_ERROR:
        os.set_inheritable(number, True)
    os.close(number)
    if sys.stderr is sys.__stderr__:
        stream = io.BufferedWriter(_Forgiving(_STANDARD_ERROR, "w", closefd=False))
        encoding = getattr(sys.stderr, "encoding", "utf-8")
        sys.stderr = io.TextIOWrapper(stream, encoding, "backslashreplace", line_buffering=True)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout = _Emitting(sys.stdout.buffer, sys.stdout.encoding)


def elided(items: Sequence[str], most: int = 12) -> str:
    """A list for people, its middle left out if it is long."""
    if len(items) > most:
        items = [*items[: most // 2], f"… {len(items) - most:,} more …", *items[-most // 2 :]]
    return ", ".join(items)


def say_json(result: Mapping[str, object]) -> None:
    emit(json.dumps(result) + "\n")


def tell(message: str) -> None:
    """Print one line of notice or error."""
    print(f"colex: {shortened(printable(shortened(message)))}", file=sys.stderr)


def tell_notices(file: str, notices: Iterable[str]) -> None:
    """Print what was noticed in reading or writing a file."""
    for notice in notices:
        tell(f"notice: {'standard input' if file == '-' else file}: {notice}")
