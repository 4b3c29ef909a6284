"""The one way in: standard input, compression, encodings, line ends and the memory limit."""

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

from colex_order.automata.limits import check_memory, memory_budget
from colex_order.errors import InputError
from colex_order.formats.common.binary import refuse_binary
from colex_order.formats.common.decoding import Decoder
from colex_order.support.compression import unpacked, unpacked_pieces
from colex_order.support.files import FilePath

STANDARD_INPUT = "-"
BLANKS = " \t"  # Python's own white space also has characters that may be letters
_CHUNK = 1 << 20
_CHARACTERS_AT_ONCE = 1 << 16


@contextmanager
def located(file: str | None = None, line: int | None = None) -> Iterator[None]:
    """Give a place to the errors that have none."""
    try:
        yield
    except InputError as error:
        name = "standard input" if file == STANDARD_INPUT else file
        raise InputError(error.cause, error.file or name, error.line or line) from None


class Block(NamedTuple):
    """Whole lines, each ended by one line feed, and the number of the first."""

    line: int
    text: str


class TextFile:
    """A user's file (`-` is standard input), or `data` that stands for one, to be read once.

    A byte order mark tells the encoding. Without one, `encoding` counts if the text is not UTF-8, and with `insist`
    even if it is. Every error is an `InputError` that names the file. `notices` fills as the file is read.
    """

    def __init__(
        self, file: FilePath, encoding: str | None = None, *, insist: bool = False, data: bytes | None = None
    ) -> None:
        self.file, self.notices = os.fspath(file), list[str]()
        self._encoding, self._insist, self._data = encoding, insist, data
        self.bytes_read = 0  # by `blocks`, before unpacking

    def blocks(self) -> Iterator[Block]:
        """The text, about a megabyte at a time. The file may be of any size; a line may take an eighth of memory."""
        with located(self.file):
            pieces = _file_pieces(self.file) if self._data is None else _slices(self._data)
            yield from self._blocks(unpacked_pieces(map(self._counted, pieces), memory_budget() // 8))

    def _counted(self, piece: bytes) -> bytes:
        self.bytes_read += len(piece)
        return piece

    def lines(self) -> Iterator[tuple[int, str]]:
        """Every line of `blocks`, blank ones too, with its number and without its end."""
        for block in self.blocks():
            yield from enumerate(block.text[:-1].split("\n"), block.line)

    def text(self) -> str:
        """The whole text, which ends with a line feed. The file may take an eighth of memory."""
        with located(self.file):
            data = _read_bytes(self.file) if self._data is None else unpacked(self._data, memory_budget() // 8)
            # One wide character makes every character take up to four bytes, and joining holds two copies.
            copies = 3 if data.isascii() else 9 if re.search(rb"[\xf0-\xf4]", data) else 5
            check_memory(len(data) * copies, f"{len(data):,} bytes of text")
            texts = [block.text for block in self._blocks(_slices(data))]
            del data
            return "".join(texts) or "\n"

    def _blocks(self, pieces: Iterator[bytes]) -> Iterator[Block]:
        refuse_binary(head := next(pieces, b""))
        decoder, line = Decoder(head, self._encoding, self._insist, self.notices), 1
        for text in _whole_lines(decoder.decoded(chain([head], pieces))):
            # Marks below the first line are left by joining files.
            text = text.lstrip("\ufeff").replace("\n\ufeff", "\n")
            if "\0" in text:
                raise InputError("this is binary data, not text", line=line + text.count("\n", 0, text.index("\0")))
            yield Block(line, text)
            line += text.count("\n")


def _file_pieces(file: str, limit: int | None = None) -> Iterator[bytes]:
    is_standard, size = file == STANDARD_INPUT, 0
    if is_standard and sys.stdin is None:
        raise InputError("cannot read: it is closed")
    try:
        with open(sys.stdin.fileno() if is_standard else file, "rb", closefd=not is_standard) as stream:
            stated = 0 if is_standard else os.fstat(stream.fileno()).st_size
            while piece := stream.read(_CHUNK):
                size += len(piece)
                if limit is not None and max(size, stated) > limit:
                    cause = "an eighth of the memory limit (COLEX_MAX_MEMORY)"
                    raise InputError(f"the input is larger than {limit:,} bytes, {cause}")
                yield piece
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from error


def _slices(data: bytes) -> Iterator[bytes]:
    return (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))


def _whole_lines(texts: Iterable[str]) -> Iterator[str]:
    """The same text, cut at line ends only."""
    held, size, line, limit = list[str](), 0, 1, memory_budget() // 8
    for text in texts:
        end = text.rfind("\n") + 1
        if end and len(text) >= _CHARACTERS_AT_ONCE - size:
            block, held = "".join([*held, text[:end]]), [text[end:]]
            size, line = len(held[0]), line + block.count("\n")
            yield block
            continue
        held.append(text)
        if (size := size + len(text)) > max(limit, 2 * _CHARACTERS_AT_ONCE):
            cause = f"this line is longer than {limit:,} characters, an eighth of the memory limit (COLEX_MAX_MEMORY)"
            raise InputError(cause, line=line + sum(piece.count("\n") for piece in held))
    if rest := "".join(held).removesuffix("\x1a"):  # how DOS ends a file
        held.clear()
        yield rest if rest.endswith("\n") else rest + "\n"


def _read_bytes(file: str) -> bytes:
    """A whole file, unpacked. It may take an eighth of memory."""
    limit, data = memory_budget() // 8, io.BytesIO()
    data.writelines(_file_pieces(file, limit))
    return unpacked(data.getvalue(), limit)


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
    check_parsable_size(len(text), "use GFA, .inter or an edge list of numbered states")


def check_parsable_size(characters: int, advice: str = "use plain text") -> None:
    if characters > (limit := memory_budget() // 64):
        raise InputError(f"this is read up to {limit:,} characters, a 64th of the memory limit; {advice}")
