"""gzip, bzip2, xz, lzma and zstd. A stream that is cut short, or followed by anything but another, is an error."""

import io
import os
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, BinaryIO, NamedTuple, Protocol

from colex_order.errors import InputError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

MOST_EXPANSION = 200
_ALWAYS_EXPANDED = 64 << 20
_ALWAYS_REMEMBERED = 80 << 20  # the largest preset of xz needs 65 MiB
_OUTPUT_AT_ONCE = 1 << 20
_HEAD = 512  # bytes that tell what a file is
_GZIP_WINDOW = 31
_LARGEST_ZSTD_WINDOW = 1 << 31
_BGZIP_BLOCK = re.compile(rb"(?s)\x1f\x8b\x08\x04.{6}\x06\0BC\x02\0")
_NOT_WRITTEN = (".7z", ".bgz", ".br", ".lz", ".lz4", ".lzo", ".rar", ".tar", ".tgz", ".xls", ".xlsx", ".z", ".zip")


class _Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...


class _Compressor(Protocol):
    def compress(self, data: bytes, /) -> bytes: ...
    def flush(self) -> bytes: ...


class _Stream(NamedTuple):
    """One stream being unpacked. `feed` gives the output of some input in pieces, so that a bomb is met early."""

    state: _Decompressor
    feed: Callable[[bytes], Iterable[bytes]]
    damage: type[Exception]
    input_at_once: int = 1 << 12


def _gzip_stream(_head: bytes, _memory: int) -> _Stream:
    state = zlib.decompressobj(_GZIP_WINDOW)
    return _Stream(state, lambda data: [state.decompress(data)], zlib.error)


def _bzip2_or_xz_stream(head: bytes, memory: int) -> _Stream:
    import bz2
    import lzma

    is_bzip2 = head.startswith(b"BZh")
    state = bz2.BZ2Decompressor() if is_bzip2 else lzma.LZMADecompressor(memlimit=memory)

    def feed(data: bytes) -> Iterator[bytes]:
        yield state.decompress(data, _OUTPUT_AT_ONCE)
        while not (state.eof or state.needs_input):
            yield state.decompress(b"", _OUTPUT_AT_ONCE)

    return _Stream(state, feed, OSError if is_bzip2 else lzma.LZMAError)


def _zstd_stream(head: bytes, memory: int) -> _Stream:
    import zstandard

    state = zstandard.ZstdDecompressor(max_window_size=_LARGEST_ZSTD_WINDOW).decompressobj()
    produced = 0

    def feed(data: bytes) -> Iterator[bytes]:
        nonlocal produced
        produced += len(piece := state.decompress(data))
        # The window of `zstd --long` takes memory only as it fills.
        if produced > memory and zstandard.get_frame_parameters(head).window_size > memory:
            raise zstandard.ZstdError("not enough memory")
        yield piece

    # Its output cannot be bounded, and four bytes may stand for 128 KiB.
    return _Stream(state, feed, zstandard.ZstdError, 256)


def _bzip2_compressor() -> _Compressor:
    import bz2

    return bz2.BZ2Compressor()


def _xz_compressor(alone: bool = False) -> _Compressor:
    import lzma

    return lzma.LZMACompressor(lzma.FORMAT_ALONE if alone else lzma.FORMAT_XZ)


def _zstd_compressor() -> _Compressor:
    import zstandard

    return zstandard.ZstdCompressor(write_checksum=True).compressobj()


class _Method(NamedTuple):
    name: str
    suffix: str
    magic: bytes  # a pattern
    stream: Callable[[bytes, int], _Stream]
    compressor: Callable[[], _Compressor]


# lzma has no magic number: a byte of settings, a dictionary size, and a length that is unknown or plausible.
_LZMA = rb"(?s)[\0-\xe0]\0(?!\0{3})...\xff{8}\0|\]\0(?!\0{3}).{8}\0{4}"
_METHODS = (
    _Method("gzip", ".gz", rb"\x1f\x8b", _gzip_stream, lambda: zlib.compressobj(wbits=_GZIP_WINDOW)),
    _Method("bzip2", ".bz2", rb"BZh[1-9](?:1AY&SY|\x17rE8P)", _bzip2_or_xz_stream, _bzip2_compressor),
    _Method("xz", ".xz", rb"\xfd7zXZ\0", _bzip2_or_xz_stream, _xz_compressor),
    _Method("lzma", ".lzma", _LZMA, _bzip2_or_xz_stream, lambda: _xz_compressor(alone=True)),
    _Method("zstd", ".zst", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd_stream, _zstd_compressor),
)


def suffix_of(file: str) -> str:
    """The last part of a file's name, in lower case, that of its compression aside."""
    method = _method_named(file)
    _, dot, suffix = os.path.basename(file).lower().removesuffix(method.suffix if method else "").rpartition(".")
    return suffix if dot else ""


def _method_named(file: str) -> _Method | None:
    return next((method for method in _METHODS if file.lower().endswith(method.suffix)), None)


def _method_of(head: bytes) -> _Method | None:
    return next((method for method in _METHODS if re.match(method.magic, head)), None)


def is_packed(head: bytes) -> bool:
    """Whether data that starts so is compressed."""
    return _method_of(head) is not None


class _Source:
    """Pieces of bytes, taken in other sizes than they come in."""

    def __init__(self, pieces: Iterable[bytes]) -> None:
        self._pieces, self._held, self._offset = iter(pieces), b"", 0

    def peek(self, size: int) -> bytes:
        while len(self._held) - self._offset < size and (piece := next(self._pieces, None)) is not None:
            self._held, self._offset = self._held[self._offset :] + piece, 0
        return self._held[self._offset : self._offset + size]

    def skip(self, size: int) -> None:
        self._offset += size

    def skip_padding(self) -> None:
        while (head := self.peek(1 << 12)).startswith(b"\0"):
            self.skip(len(head) - len(head.lstrip(b"\0")))

    def rest(self) -> Iterator[bytes]:
        yield self._held[self._offset :]
        yield from self._pieces


def unpacked_pieces(pieces: Iterable[bytes], memory: int) -> Iterator[bytes]:
    """The data, unpacked if it is compressed, in about `memory` bytes. The first piece is long enough to tell it by."""
    source = _Source(pieces)
    if method := _method_of(source.peek(_HEAD)):
        source = _Source(_streams(source, method, max(memory, _ALWAYS_REMEMBERED)))
        if inner := _method_of(source.peek(_HEAD)):
            raise InputError(f"this is {inner.name} data inside {method.name} data; unpack it once first")
    return source.rest()


def unpacked(data: bytes, limit: int) -> bytes:
    """The data as it is, if it is not compressed. It may expand to `limit` bytes, but not out of all proportion."""
    if (method := _method_of(data)) is None:
        return data
    most, result = min(limit, max(_ALWAYS_EXPANDED, MOST_EXPANSION * len(data))), io.BytesIO()
    for piece in unpacked_pieces([data], limit):
        if result.tell() + len(piece) > most:
            advice = "decompress it first if that is meant" if most < limit else "COLEX_MAX_MEMORY sets it"
            raise InputError(f"the {method.name} data expands to more than {most:,} bytes, the limit; {advice}")
        result.write(piece)
    return result.getvalue()


def _streams(source: _Source, method: _Method, memory: int) -> Iterator[bytes]:
    lacks_end = False
    while head := source.peek(_HEAD):
        stream, size = method.stream(head, memory), 0
        try:
            for piece in _one_stream(source, stream):
                size += len(piece)
                yield piece
        except (stream.damage, EOFError) as error:
            raise InputError(_diagnosis(method, str(error), memory)) from error
        # bgzip ends with an empty block, since a cut between two others would leave valid gzip.
        lacks_end = size > 0 and _BGZIP_BLOCK.match(head) is not None
        source.skip_padding()
    if lacks_end:
        raise InputError("the bgzip data is cut short: its end-of-file block is missing")


def _one_stream(source: _Source, stream: _Stream) -> Iterator[bytes]:
    while not stream.state.eof:
        if not (chunk := source.peek(stream.input_at_once)):
            raise EOFError("it is cut short")
        yield from stream.feed(chunk)
        source.skip(len(chunk) - len(stream.state.unused_data))


def _diagnosis(method: _Method, complaint: str, memory: int) -> str:
    if "memory" in complaint.lower():
        return (
            f"the {method.name} data was packed with a window too large for the {memory:,} bytes of memory that "
            "unpacking may take (COLEX_MAX_MEMORY sets them); decompress it first"
        )
    if "dictionary" in complaint.lower():
        return f"the {method.name} data was packed with a dictionary of its own; decompress it first"
    return f"the {method.name} data is damaged: {complaint}"


class Packing(io.RawIOBase):
    """Compresses what is written to it into `stream`, until `finish`."""

    def __init__(self, stream: BinaryIO, compressor: _Compressor) -> None:
        self._stream, self._compressor = stream, compressor

    def writable(self) -> bool:
        return True

    def write(self, data: "ReadableBuffer", /) -> int:
        view = memoryview(data).cast("B") if memoryview(data).nbytes else memoryview(b"")
        for start in range(0, len(view), _OUTPUT_AT_ONCE):
            self._stream.write(self._compressor.compress(bytes(view[start : start + _OUTPUT_AT_ONCE])))
        return len(view)

    def finish(self) -> None:
        self._stream.write(self._compressor.flush())


def compressor_for(file: str) -> _Compressor | None:
    """What the file's name asks for. A name that asks for more than can be written is an `InputError`."""
    method = _method_named(file)
    stem = file.lower().removesuffix(method.suffix if method else "")
    if stem.endswith(_NOT_WRITTEN) or _method_named(stem):
        offered = ", ".join(method.suffix for method in _METHODS)
        raise InputError(f"the name asks for a packing that is not written; one of {offered} is", file)
    return method.compressor() if method else None
