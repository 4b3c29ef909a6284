"""The one place where bytes become text: standard input, gzip, encodings and line ends."""

import codecs
import gzip
import io
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from colex_order.automata.limits import memory_budget
from colex_order.errors import InputError

STANDARD_INPUT = "-"
MOST_EXPANSION = 200
_ALWAYS_EXPANDED = 64 << 20
_CHUNK = 4 << 20
_CHARACTERS_AT_ONCE = 1 << 16
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


@contextmanager
def located(file: str | None = None, line: int | None = None) -> Iterator[None]:
    """Give a place to the errors that have none."""
    try:
        yield
    except InputError as error:
        name = "standard input" if file == STANDARD_INPUT else file
        raise InputError(error.cause, error.file or name, error.line or line) from None


def read_bytes(file: str) -> bytes:
    limit = memory_budget() // 8
    refusal = f"the input is larger than {limit:,} bytes, an eighth of the memory limit (COLEX_MAX_MEMORY)"
    try:
        with open(sys.stdin.fileno() if file == STANDARD_INPUT else file, "rb", closefd=file != "-") as stream:
            if file != STANDARD_INPUT and stream.seekable():
                if stream.seek(0, io.SEEK_END) > limit:
                    raise InputError(refusal)
                stream.seek(0)
            data = _read_at_most(stream.read, limit, refusal)
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from error
    return _gunzip(data, limit) if data.startswith(b"\x1f\x8b") else data


def _read_at_most(read: Callable[[int], bytes], limit: int, refusal: str) -> bytes:
    data = io.BytesIO()
    while chunk := read(_CHUNK):
        if data.write(chunk) and data.tell() > limit:
            raise InputError(refusal)
    return data.getvalue()


def _gunzip(data: bytes, limit: int) -> bytes:
    limit = min(limit, max(_ALWAYS_EXPANDED, MOST_EXPANSION * len(data)))
    refusal = f"the gzip data expands to more than {limit:,} bytes, the limit; decompress it first if that is meant"
    try:
        return _read_at_most(gzip.GzipFile(fileobj=io.BytesIO(data)).read, limit, refusal)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged: {error}") from error


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, with no byte-order mark, and with every line ended by one line feed."""
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"the text is not {encoding}; --encoding names another, as cp1252", line=line) from error
    except (LookupError, UnicodeError) as error:
        raise InputError(f"cannot decode as {encoding!r}: {error}") from error
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError("this is binary data, not text", line=line_at(text, text.index("\0")))
    return text if text.endswith("\n") else text + "\n"


def _marked_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if declared := re.match(rb"<\?xml[^>]{0,80}encoding=[\"']((?!(?i:utf))[\w-]+)", data):
        return declared[1].decode()
    # Without a mark, UTF-16 shows in the zero bytes of its digits, spaces and line ends.
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    return "utf-8" if even == odd else "utf-16-le" if odd > even else "utf-16-be"


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers, one at a time."""
    start = number = 0
    while end := text.find("\n", start + _CHARACTERS_AT_ONCE) + 1 or text.rfind("\n", start) + 1:
        for line in text[start : end - 1].split("\n"):
            number += 1
            if line and not line.isspace():
                yield number, line
        start = end


def check_parsable(text: str) -> None:
    """For the formats that are parsed into Python objects, which take many times the text's size."""
    if len(text) > (limit := memory_budget() // 64):
        raise InputError(f"this format is read up to {limit:,} characters; use GFA or a numeric edge list")
