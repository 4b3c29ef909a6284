"""The S and L lines of GFA 1, as flat arrays: quickly if they are plain, and else one by one."""

import re
from array import array
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.automata.limits import check_memory, check_size
from colex_order.automata.names import TextNames
from colex_order.errors import InputError
from colex_order.formats.common.text import BLANKS, numbered_lines, words_of
from colex_order.formats.common.words import LONGEST_CHUNK, Places, Words, buffer_of, chunks
from colex_order.runtime.execution import IntArray

FROM, FROM_REVERSED, TO, TO_REVERSED, OVERLAP, LINE = range(6)
_NOT_IN_A_SEQUENCE = re.compile(r"[^A-Za-z=.]")
_PLAIN_MATCH = re.compile(r"(?:[0-9]{1,12}[M=X]|0{1,12}[IDNSHP])++|0")  # an operation of length 0 does nothing
_TAG = re.compile(r"\w+:\w:")
_LOWER_CASE = "lower-case bases were read as upper case"
_NO_OVERLAP = "unspecified overlaps (*) were read as 0M"
_NUMBER = "(?:0|[1-9][0-9]{0,8}+)"
_TAGS = r"(?:\t[A-Za-z][A-Za-z0-9]:[A-Za-z]:.*+)?+"
_PLAIN_LINES = re.compile(
    rf"(?:L\t{_NUMBER}\t[+-]\t{_NUMBER}\t[+-]\t(?:0M|\*){_TAGS}\n|S\t{_NUMBER}\t[A-Za-z]++{_TAGS}\n"
    r"|(?:[PW]\t.*+|#.*+|H(?:\t(?!.*VN:Z:2).*+)?+)?+\n)*+"
)
_BYTES_PER_LINK = 130
_BYTES_PER_SEGMENT = 60
_BYTES_PER_NAME = 200


class Records(NamedTuple):
    names: TextNames
    bases: bytes  # in upper case, segment after segment
    lengths: IntArray
    lines: IntArray  # of the segments
    links: IntArray  # a row for each, of the six columns above
    notices: list[str]


def link_keys(links: IntArray) -> NDArray[np.int64]:
    """A number for each link, which is the same from whichever strand it is given."""
    return oriented_key(2 * links[:, FROM] + links[:, FROM_REVERSED], 2 * links[:, TO] + links[:, TO_REVERSED])


def oriented_key(left: NDArray[np.integer], entered: NDArray[np.integer]) -> NDArray[np.int64]:
    """`link_keys` for steps between oriented segments, each twice its number, plus one if reversed."""
    sources, targets = left.astype(np.int64), entered.astype(np.int64)
    keys: NDArray[np.int64] = np.minimum(sources << 32 | targets, (targets ^ 1) << 32 | (sources ^ 1))
    return keys


def read_records(text: str) -> Records:
    segments, links = text.count("\nS") + 1, text.count("\nL") + 1
    held = len(text) * (3 if text.isascii() else 6) + _BYTES_PER_LINK * links
    what = f"{segments:,} segments and {links:,} links"
    check_memory(held + _BYTES_PER_SEGMENT * segments, what)
    if records := read_quickly(text):
        return records
    check_memory(held + _BYTES_PER_NAME * segments, what)
    return read_generally(text)


def read_quickly(text: str) -> Records | None:
    """For numbered segments and links without overlap. None for any text that it is not sure of."""
    names, bases, segments, links = [TextNames.SEPARATOR], list[bytes](), list[IntArray](), list[IntArray]()
    line, unspecified = 1, False
    for chunk in chunks(text, 0, len(text)):
        if not _PLAIN_LINES.fullmatch(chunk) or len(records := _without_long_paths(chunk)) > LONGEST_CHUNK:
            return None
        buffer = buffer_of(records)
        ends = np.flatnonzero((buffer == ord("\t")) | (buffer == ord("\n")))
        firsts = np.append(0, np.flatnonzero(buffer[ends] == ord("\n"))[:-8] + 1)
        fields = Words(buffer, np.append(0, ends[:-1] + 1), ends)
        kinds = buffer[fields.starts[firsts]]
        rows = np.flatnonzero(kinds == ord("S"))
        name, sequence = fields.chosen(firsts[rows] + 1), fields.chosen(firsts[rows] + 2)
        names.append(name.joined(TextNames.SEPARATOR))
        bases.append(sequence.joined())
        segments.append(np.array([name.numerals(), sequence.ends - sequence.starts, line + rows], np.int32))
        rows = np.flatnonzero(kinds == ord("L"))
        links.append(_plain_links(fields, firsts[rows], line + rows))
        unspecified |= bool((buffer[fields.starts[firsts[rows] + 5]] == ord("*")).any())
        line += len(firsts) - 1
    (numerals, lengths, lines), table = np.concatenate(segments, axis=1), np.concatenate(links)
    del segments, links
    if not len(numerals) or not _resolve(table, numerals):
        return None
    check_size(int(lengths.sum()), 0)
    notices = [_LOWER_CASE] * any(piece and not piece.isupper() for piece in bases) + [_NO_OVERLAP] * unspecified
    return Records(TextNames(b"".join(names)), b"".join(bases).upper(), lengths, lines, table, notices)


def _without_long_paths(chunk: str) -> str:
    """Only a chunk's last line can be long."""
    last = chunk.rfind("\n", 0, -1) + 1
    return chunk if chunk[last] in "SL" else chunk[:last] + "\n"


def _plain_links(fields: Words, firsts: Places, lines: Places) -> IntArray:
    links = np.zeros((len(firsts), 6), np.int32)
    for column in (FROM, TO):
        links[:, column] = np.asarray(fields.chosen(firsts + column + 1).numerals())
        links[:, column + 1] = fields.buffer[fields.starts[firsts + column + 2]] == ord("-")
    links[:, LINE] = lines
    return links


def _resolve(links: IntArray, numerals: IntArray) -> bool:
    """Turn the links' numerals into segments. False if one is unknown, or names two."""
    order = numerals.argsort(kind="stable")
    known = numerals[order]
    for column in (FROM, TO):
        places = np.minimum(known.searchsorted(links[:, column]), len(known) - 1)
        if (known[places] != links[:, column]).any():
            return False
        links[:, column] = order[places]
    return bool(np.diff(known).all())


def read_generally(text: str) -> Records:
    index, notices = dict[str, int](), dict[str, None]()
    bases, lengths, lines, links = bytearray(), array("i"), array("i"), array("i")
    for number, line in numbered_lines(text):
        kind = line[0] if line[1:2] == "\t" else _fields(line[:200])[0]
        if kind == "S":
            name, sequence = _segment(_fields(line), number)
            if index.setdefault(name, len(lines)) < len(lines):
                raise InputError(f"segment {name[:40]!r} is already on line {lines[index[name]]}", line=number)
            if (upper := sequence.upper()) != sequence:
                notices[_LOWER_CASE] = None
            bases += upper.encode()
            lengths.append(len(upper))
            lines.append(number)
        elif kind != "L" and not kind.startswith("#"):
            _check_other_line(kind, line, number, notices)
    if not index:
        raise InputError("the GFA file has no segments")
    check_size(len(bases), 0)
    for number, line in numbered_lines(text):
        # Path lines can be huge, so only a line that may be a link is split.
        if line[0] in "L \t" and (fields := _fields(line))[0] == "L":
            links.extend(_link(fields, number, index, lengths, notices))
    columns = np.asarray(lengths, np.int32), np.asarray(lines, np.int32), np.asarray(links, np.int32).reshape(-1, 6)
    return Records(TextNames.of(list(index)), bytes(bases), *columns, list(notices))


def _fields(line: str) -> list[str]:
    """The first few. Tabs separate them; spaces do only on a line that lost its tabs."""
    line = line.strip(BLANKS)
    if "\t" not in line:
        return words_of(line)[:7] or [""]
    fields = line.split("\t", 7)
    return [field.strip(" ") for field in fields] if " " in line else fields


def _check_other_line(kind: str, line: str, number: int, notices: dict[str, None]) -> None:
    if kind == "H" and "VN:Z:2" in line:
        raise InputError("this is GFA 2; only GFA 1 is read", line=number)
    if kind in ("H", "P", "W"):
        return
    if len(kind) != 1 or kind in "sl" or len(_fields(line[:200])) < 2:
        cause = f"a GFA line starts with a capital letter and a tab, not {kind[:20]!r}; a sequence cannot be wrapped"
        raise InputError(cause, line=number)
    if kind == "E":
        raise InputError("an E line is an edge of GFA 2; only GFA 1 is read", line=number)
    notices[f"lines of type {kind!r} were ignored"] = None


def _segment(fields: list[str], line: int) -> tuple[str, str]:
    if len(fields) < 3 or not fields[1] or not fields[2]:
        raise InputError("an S line needs a name and a sequence", line=line)
    name, sequence = fields[1:3]
    if sequence == "*":
        raise InputError(f"segment {name[:40]!r} has no sequence (*), and its bases are the letters", line=line)
    if sequence.isdecimal() and len(fields) > 3:
        raise InputError("this is a segment of GFA 2; only GFA 1 is read", line=line)
    if stray := _NOT_IN_A_SEQUENCE.search(sequence):
        raise InputError(f"the sequence of segment {name[:40]!r} holds {stray[0]!r}, which is not a base", line=line)
    if len(fields) > 3 and fields[3] and not _TAG.match(fields[3]):
        raise InputError(f"only tags such as LN:i:5 may follow the sequence, not {fields[3][:20]!r}", line=line)
    return name, sequence


def _link(
    fields: list[str], line: int, index: dict[str, int], lengths: "array[int]", notices: dict[str, None]
) -> tuple[int, ...]:
    if len(fields) < 6 or fields[2] not in ("+", "-") or fields[4] not in ("+", "-"):
        raise InputError("an L line needs a segment, + or -, a segment, + or -, and an overlap", line=line)
    overlap = 0 if fields[5] == "0M" else _overlap(fields[5], line, notices)
    for name in (fields[1], fields[3]):
        if name not in index:
            raise InputError(f"the link names segment {name[:40]!r}, which has no S line", line=line)
        if overlap and overlap > lengths[index[name]]:
            raise InputError(f"the overlap {fields[5][:40]} is longer than segment {name[:40]!r}", line=line)
    return index[fields[1]], fields[2] == "-", index[fields[3]], fields[4] == "-", overlap, line


def _overlap(cigar: str, line: int, notices: dict[str, None]) -> int:
    if cigar == "*":
        notices[_NO_OVERLAP] = None
        return 0
    if not _PLAIN_MATCH.fullmatch(cigar):
        raise InputError(f"the overlap {cigar[:40]!r} is not a plain match such as 5M", line=line)
    return sum(map(int, re.findall("[0-9]+", cigar)))
