"""The one place where bytes become text: standard input, compression, encodings and line ends."""

import codecs
import io
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from colex_order.automata.limits import check_memory, memory_budget
from colex_order.errors import InputError
from colex_order.formats.common.compression import unpacked

STANDARD_INPUT = "-"
BLANKS = " \t"  # Python's own white space also has characters that may be letters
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
    return unpacked(data, limit)


def _read_at_most(read: Callable[[int], bytes], limit: int, refusal: str) -> bytes:
    data = io.BytesIO()
    while chunk := read(_CHUNK):
        if data.write(chunk) and data.tell() > limit:
            raise InputError(refusal)
    return data.getvalue()


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, with no byte-order mark, and with every line ended by one line feed."""
    encoding = encoding or _marked_encoding(data)
    # One wide character makes every character take up to four bytes, and each step below holds two copies.
    check_memory(
        len(data) * (3 if data.isascii() else 9 if re.search(rb"[\xf0-\xf4]", data) else 5),
        f"{len(data):,} bytes of text",
    )
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"the text is not {encoding}; --encoding names another, as cp1252", line=line) from error
    except (LookupError, UnicodeError) as error:
        raise InputError(f"cannot decode as {encoding!r}: {error}") from error
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\n", "\n")
        text = text.replace("\r", "\n")
    text = text.replace("\n\ufeff", "\n")  # left by joining files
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
    return "utf-8" if 16 * abs(even - odd) <= len(data[:400]) else "utf-16-le" if odd > even else "utf-16-be"


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers, one at a time."""
    start = number = 0
    while end := text.find("\n", start + _CHARACTERS_AT_ONCE) + 1 or text.rfind("\n", start) + 1:
        for line in text[start : end - 1].split("\n"):
            number += 1
            if line and (not line.isspace() or line.strip(" \t\f\v")):
                yield number, line
        start = end


def words_of(line: str) -> list[str]:
    """What stands between spaces and tabs."""
    return list(filter(None, line.replace("\t", " ").split(" ")))


def after_lines(text: str, start: int, count: int) -> int:
    """The offset that lies so many line ends after `start`, or the text's length."""
    while start < len(text) and (found := text.count("\n", start, start + _CHARACTERS_AT_ONCE)) < count:
        start, count = start + _CHARACTERS_AT_ONCE, count - found
    for _ in range(count if start < len(text) else 0):
        start = text.index("\n", start) + 1
    return min(start, len(text))


def check_parsable(text: str) -> None:
    """For the formats that are parsed into Python objects, which take many times the text's size."""
    if len(text) > (limit := memory_budget() // 64):
        raise InputError(f"this is read up to {limit:,} characters; use GFA, .inter or an edge list of numbered states")
