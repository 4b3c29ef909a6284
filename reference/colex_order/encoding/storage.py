"""The `.colex` file. docs/file-format.md gives the layout."""

import json
import mmap
import os
import struct
import zlib
from typing import Any

import numpy as np

from colex_order.automata.names import NameTable, NumberNames, SegmentNames, StateNames, TextNames
from colex_order.construction.tables import Tables
from colex_order.encoding.contents import Contents
from colex_order.errors import InputError
from colex_order.runtime.execution import IntArray, as_array, as_ints
from colex_order.support.files import FilePath, atomic_output

MAGIC = b"\x89COLEX\r\n"
VERSION = 1
_PREAMBLE = struct.Struct("<8sIIQQ")  # magic, version, CRC-32 of all after it, file size, header size
_CHECKED_FROM = 16
_WORD = np.dtype("<i4")

Sections = dict[str, memoryview]


def write(contents: Contents, path: FilePath) -> int:
    sections = _sections(contents)
    header = json.dumps(
        {
            "automaton": contents.fingerprint,
            "letters": contents.letters,
            "names": len(contents.names.table),
            "suffixes": list(contents.names.suffixes),
            "sections": {name: section.nbytes for name, section in sections.items()},
        }
    ).encode()
    body = [piece for part in (memoryview(header), *sections.values()) for piece in (part, _padding(part.nbytes))]
    size = _PREAMBLE.size + sum(piece.nbytes for piece in body)
    checksum = zlib.crc32(_PREAMBLE.pack(MAGIC, VERSION, 0, size, len(header))[_CHECKED_FROM:])
    for piece in body:
        checksum = zlib.crc32(piece, checksum)
    with atomic_output(path) as stream:
        stream.write(_PREAMBLE.pack(MAGIC, VERSION, checksum, size, len(header)))
        stream.writelines(body)
    return size


def _padding(size: int) -> memoryview:
    return memoryview(bytes(-size % 8))


def _sections(contents: Contents) -> Sections:
    names, table = contents.names, contents.names.table
    arrays: dict[str, IntArray | None] = {
        "class_of": contents.class_of,
        **{name: as_array(values) for name, values in contents.tables._asdict().items()},
        "label_ends": contents.label_ends,
        "origins": names.origins,
        "copy_labels": names.labels,
        "numbers": table.values if isinstance(table, NumberNames) and table.values[-1] >= len(table) else None,
        "segment_starts": table.starts if isinstance(table, SegmentNames) else None,
    }
    sections = {name: np.asarray(values, _WORD).data for name, values in arrays.items() if values is not None}
    if not isinstance(table, NumberNames):
        sections["text"] = memoryview((table.segments if isinstance(table, SegmentNames) else table).block)
    return sections


def read(path: FilePath) -> Contents:
    file = os.fspath(path)
    try:
        with open(path, "rb") as stream:
            # A private, writable map gives arrays of the type that the compiled query was cached for.
            mappable = os.fstat(stream.fileno()).st_size > 0
            data = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_COPY) if mappable else stream.read()
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}", file) from error
    return parse(memoryview(data), file)


def parse(data: memoryview, file: str) -> Contents:
    header_size = _check_envelope(data, file)
    try:
        header = json.loads(bytes(data[_PREAMBLE.size : _PREAMBLE.size + header_size]))
        offset, sections = _PREAMBLE.size + header_size, {}
        for name, size in header["sections"].items():
            offset += -offset % 8
            _require(0 <= size <= len(data) - offset, name)
            sections[name] = data[offset : offset + size]
            offset += size
        return _contents(header, sections)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"the encoding is malformed ({error}); encode the automaton again", file) from error


def _check_envelope(data: memoryview, file: str) -> int:
    if not MAGIC.startswith(data[: len(MAGIC)]) or len(data) == 0:
        raise InputError("not a .colex file: the magic number is missing", file)
    if len(data) < _PREAMBLE.size:
        raise InputError(f"the file is cut short, at {len(data)} bytes", file)
    _, version, checksum, size, header_size = _PREAMBLE.unpack_from(data)
    if version > VERSION:
        raise InputError(f"format version {version} is newer than this release reads ({VERSION}); upgrade", file)
    if len(data) < size:
        raise InputError(f"the file is cut short: it has {len(data):,} of its {size:,} bytes", file)
    if version != VERSION or len(data) > size or zlib.crc32(data[_CHECKED_FROM:]) != checksum:
        raise InputError("the file was altered: its checksum does not match", file)
    return int(header_size)


def _require(condition: bool | np.bool_, what: str) -> None:
    if not condition:
        raise ValueError(f"bad {what}")


def _array(sections: Sections, name: str, size: int | None, bound: int) -> IntArray:
    """Compiled code checks no index, so every stored one is checked here."""
    values = np.asarray(np.frombuffer(sections[name], _WORD), np.int32)
    _require(size in (None, len(values)) and (len(values) == 0 or values.view(np.uint32).max() < bound), name)
    return values


def _contents(header: dict[str, Any], sections: Sections) -> Contents:
    classes, letters = len(sections["phi"]) // _WORD.itemsize, tuple(map(str, header["letters"]))
    class_of = _array(sections, "class_of", None, classes)
    bounds = {name: classes if name.endswith("parent") else 2 * classes for name in Tables._fields}
    tables = Tables(*(as_ints(_array(sections, name, classes, bound)) for name, bound in bounds.items()))
    label_ends = _array(sections, "label_ends", len(letters) - 1, classes + 1)
    table, suffixes = _name_table(sections, header["names"]), tuple(map(str, header["suffixes"]))
    names = StateNames(
        table,
        _array(sections, "origins", len(class_of), len(table)) if "origins" in sections else None,
        _array(sections, "copy_labels", len(class_of), len(suffixes)) if "copy_labels" in sections else None,
        suffixes,
    )
    _require(0 < classes <= len(class_of) == len(names), "number of states")
    return Contents(class_of, tables, label_ends, letters, names, str(header["automaton"]))


def _name_table(sections: Sections, count: int) -> NameTable:
    if "numbers" in sections:
        return NumberNames(_array(sections, "numbers", count, 2**31))
    if "text" not in sections:
        _require(0 < count < 2**31, "number of names")
        return NumberNames(np.arange(count, dtype=np.int32))
    text = TextNames(bytes(sections["text"]))
    if "segment_starts" not in sections:
        return text
    starts = _array(sections, "segment_starts", len(text) + 1, count + 1)
    _require(len(starts) > 1 and starts[0] == 1 and (np.diff(starts) > 0).all(), "segment_starts")
    return SegmentNames(text, starts)
