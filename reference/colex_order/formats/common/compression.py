"""gzip, bzip2, xz and zstd. A stream that is cut short, or followed by anything but another, is an error."""

import io
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, Protocol

from colex_order.errors import InputError

MOST_EXPANSION = 200
_ALWAYS_EXPANDED = 64 << 20
_OUTPUT_AT_ONCE = 4 << 20
_GZIP_WINDOW = 31
_NOT_PADDING = re.compile(rb"[^\0]|\Z")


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


def _gzip_stream(_limit: int) -> _Stream:
    state = zlib.decompressobj(_GZIP_WINDOW)
    return _Stream(state, lambda data: [state.decompress(data)], zlib.error)


def _bzip2_or_xz_stream(limit: int, xz: bool) -> _Stream:
    import bz2
    import lzma

    # The largest preset of xz needs 65 MiB.
    state = lzma.LZMADecompressor(memlimit=max(limit, 80 << 20)) if xz else bz2.BZ2Decompressor()

    def feed(data: bytes) -> Iterator[bytes]:
        yield state.decompress(data, _OUTPUT_AT_ONCE)
        while not (state.eof or state.needs_input):
            yield state.decompress(b"", _OUTPUT_AT_ONCE)

    return _Stream(state, feed, lzma.LZMAError if xz else OSError)


def _zstd_stream(_limit: int) -> _Stream:
    import zstandard

    state = zstandard.ZstdDecompressor().decompressobj()
    # Its output cannot be bounded, and four bytes may stand for 128 KiB.
    return _Stream(state, lambda data: [state.decompress(data)], zstandard.ZstdError, 256)


class _Method(NamedTuple):
    name: str
    suffix: str
    magic: bytes  # a pattern
    stream: Callable[[int], _Stream]


_METHODS = (
    _Method("gzip", ".gz", rb"\x1f\x8b", _gzip_stream),
    _Method("bzip2", ".bz2", rb"BZh[1-9](?:1AY&SY|\x17rE8P)", lambda limit: _bzip2_or_xz_stream(limit, xz=False)),
    _Method("xz", ".xz", rb"\xfd7zXZ\0", lambda limit: _bzip2_or_xz_stream(limit, xz=True)),
    _Method("zstd", ".zst", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd_stream),
)


def suffix_of(file: str) -> str:
    """The last part of a file's name, that of its compression aside."""
    name = file.lower()
    name = next((name.removesuffix(method.suffix) for method in _METHODS if name.endswith(method.suffix)), name)
    return name.rpartition(".")[2]


def unpacked(data: bytes, limit: int) -> bytes:
    """The data as it is, if it is not compressed."""
    if (method := _method_of(data)) is None:
        return data
    limit, result = min(limit, max(_ALWAYS_EXPANDED, MOST_EXPANSION * len(data))), io.BytesIO()
    for piece in _pieces(data, method, limit):
        if result.tell() + len(piece) > limit:
            advice = "decompress it first if that is meant"
            raise InputError(f"the {method.name} data expands to more than {limit:,} bytes, the limit; {advice}")
        result.write(piece)
    if inner := _method_of(data := result.getvalue()):
        raise InputError(f"this is {inner.name} data inside {method.name} data; unpack it once first")
    return data


def _method_of(data: bytes) -> _Method | None:
    return next((method for method in _METHODS if re.match(method.magic, data)), None)


def _pieces(data: bytes, method: _Method, limit: int) -> Iterator[bytes]:
    offset = 0
    while offset < len(data):
        stream = method.stream(limit)
        while not stream.state.eof:
            if not (chunk := data[offset : offset + stream.input_at_once]):
                raise InputError(f"the {method.name} data is damaged: it is cut short")
            offset += len(chunk)
            try:
                yield from stream.feed(chunk)
            except stream.damage as error:
                raise InputError(f"the {method.name} data is damaged: {error}") from error
        following = _NOT_PADDING.search(data, offset - len(stream.state.unused_data))
        offset = following.start() if following else len(data)


def packed(pieces: Iterable[bytes], file: str) -> Iterator[bytes]:
    """The pieces, compressed if the file's name asks for it."""
    if (compressor := _compressor(file.lower())) is None:
        yield from pieces
    else:
        yield from map(compressor.compress, pieces)
        yield compressor.flush()


def _compressor(name: str) -> _Compressor | None:
    if name.endswith((".bz2", ".xz")):
        import bz2
        import lzma

        return lzma.LZMACompressor() if name.endswith(".xz") else bz2.BZ2Compressor()
    if name.endswith(".zst"):
        import zstandard

        return zstandard.ZstdCompressor(write_checksum=True).compressobj()
    return zlib.compressobj(wbits=_GZIP_WINDOW) if name.endswith(".gz") else None
