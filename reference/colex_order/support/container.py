"""What `.colex` and `.colexi` files share: a preamble, a JSON header and sections. See docs/file-format.md."""

import json
import mmap
import os
import struct
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from colex_order.errors import InputError
from colex_order.support.compression import is_packed, unpacked
from colex_order.support.files import FilePath, atomic_output

Header = dict[str, Any]
Sections = dict[str, memoryview]
Content = TypeVar("Content")

_PREAMBLE = struct.Struct("<8sIIQQ")  # magic, version, CRC-32 of all after it, file size, header size
_CHECKED_FROM = 16
_WORD = np.dtype("<i4")


@dataclass(frozen=True)
class Container(Generic[Content]):
    """One kind of file. `content` raises `ValueError`, or the error of a missing key or a wrong type, to refuse one."""

    suffix: str
    magic: bytes
    version: int
    content: Callable[[Header, Sections], Content]
    malformed: str  # the message, with {} for the cause

    def write(self, header: Header, sections: Sections, path: FilePath) -> int:
        """Write the file atomically, and give its size."""
        text = json.dumps({**header, "sections": {name: part.nbytes for name, part in sections.items()}}).encode()
        body = [piece for part in (memoryview(text), *sections.values()) for piece in (part, _padding(part.nbytes))]
        size = _PREAMBLE.size + sum(piece.nbytes for piece in body)
        checksum = zlib.crc32(_PREAMBLE.pack(self.magic, self.version, 0, size, len(text))[_CHECKED_FROM:])
        for piece in body:
            checksum = zlib.crc32(piece, checksum)
        with atomic_output(path) as stream:
            stream.write(_PREAMBLE.pack(self.magic, self.version, checksum, size, len(text)))
            stream.writelines(body)
        return os.path.getsize(path) if os.path.isfile(path) else size  # its name may have had it compressed

    def read(self, path: FilePath, memory: int) -> Content:
        """Map the file, or unpack it into at most `memory` bytes if it is compressed."""
        file = os.fspath(path)
        try:
            data = _mapped(path)
            if is_packed(bytes(data[: _PREAMBLE.size])):
                data = memoryview(bytearray(unpacked(bytes(data), memory)))
        except OSError as error:
            raise InputError(f"cannot read: {error.strerror}", file) from error
        except InputError as error:
            raise InputError(error.cause, file) from error
        return self.parse(data, file)

    def parse(self, data: memoryview, file: str) -> Content:
        header_size = self._check_envelope(data, file)
        try:
            header = json.loads(bytes(data[_PREAMBLE.size : _PREAMBLE.size + header_size]))
            offset, sections = _PREAMBLE.size + header_size, {}
            for name, size in header["sections"].items():
                offset += -offset % 8
                require(0 <= size <= len(data) - offset, repr(name))
                sections[name] = data[offset : offset + size]
                offset += size
            return self.content(header, sections)
        except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError) as error:
            raise InputError(self.malformed.format(error), file) from error

    def _check_envelope(self, data: memoryview, file: str) -> int:
        if not self.magic.startswith(data[: len(self.magic)]) or len(data) == 0:
            raise InputError(f"not a {self.suffix} file: the magic number is missing", file)
        if len(data) < _PREAMBLE.size:
            raise InputError(f"the file is cut short, at {len(data)} bytes", file)
        _, version, checksum, size, header_size = _PREAMBLE.unpack_from(data)
        if version > self.version:
            cause = f"format version {version} is newer than this release reads ({self.version}); upgrade"
            raise InputError(cause, file)
        if len(data) < size:
            raise InputError(f"the file is cut short: it has {len(data):,} of its {size:,} bytes", file)
        if version != self.version or len(data) > size or zlib.crc32(data[_CHECKED_FROM:]) != checksum:
            raise InputError("the file was altered: its checksum does not match", file)
        return int(header_size)


def _mapped(path: FilePath) -> memoryview:
    # Compiled code is cached for writable arrays, hence the private map and the copy of what a pipe gives.
    with open(path, "rb") as stream:
        if os.fstat(stream.fileno()).st_size == 0:
            return memoryview(bytearray(stream.read()))
        return memoryview(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_COPY))


def _padding(size: int) -> memoryview:
    return memoryview(bytes(-size % 8))


def require(condition: bool | np.bool_, what: str) -> None:
    if not condition:
        raise ValueError(f"bad {what}")


def as_sections(arrays: Mapping[str, ArrayLike | None]) -> Sections:
    """Those of the arrays that are not None."""
    return {name: np.asarray(values, _WORD).data for name, values in arrays.items() if values is not None}


def entries(sections: Sections, name: str) -> int:
    return len(sections[name]) // _WORD.itemsize


def checked_array(sections: Sections, name: str, size: int | None, bound: int) -> NDArray[np.int32]:
    """Compiled code checks no index, so every stored one is checked here: it is from 0 to below `bound`."""
    values = np.asarray(np.frombuffer(sections[name], _WORD), np.int32)
    require(size in (None, len(values)) and (len(values) == 0 or int(values.view(np.uint32).max()) < bound), name)
    return values
