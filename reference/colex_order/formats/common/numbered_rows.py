"""The quick way through rows whose states are numerals. It gives None for any text that it is not sure of."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from colex_order.automata.limits import BYTES_PER_LETTER, BYTES_PER_TRANSITION, check_memory
from colex_order.formats.common.text import BLANKS
from colex_order.formats.common.words import LONGEST_CHUNK, Words, buffer_of, chunks
from colex_order.runtime.execution import IntArray

_TRAILING_BLANKS = re.compile(r"(?<![ \t])[ \t]++\n")
_DOUBTFUL = re.compile(r"[ \t]*+[#%/]++(?![0-9]++[ \t,;]).*[0-9]")


class NumberedRows(NamedTuple):
    sources: IntArray
    targets: IntArray
    labels: IntArray
    letters: list[str]
    doubtful: list[str]  # the comments that may be edges


def numbered_rows(text: str, start: int, end: int, separator: str, columns: Sequence[str]) -> NumberedRows | None:
    lines = text.count("\n", start, end)
    table, count = np.empty((3, min(lines, (end - start) // 6)), np.int32), 0
    letters, doubtful = dict[str, int](), list[str]()
    for chunk in chunks(text, start, end):
        cells = _cells(_tidied(chunk, separator, columns, doubtful), separator, len(columns))
        if cells is None:
            return None
        if not len(cells.starts):
            continue
        source, target, label = (
            cells.chosen(slice(columns.index(role), None, len(columns))) for role in ("source", "target", "label")
        )
        sources, targets, distinct = source.numerals(), target.numerals(), label.distinct()
        if sources is None or targets is None or distinct is None:
            return None
        numbers = np.array([letters.setdefault(letter, len(letters)) for letter in distinct[0].texts()], np.int32)
        check_memory(len(text) + BYTES_PER_TRANSITION * count + BYTES_PER_LETTER * len(letters), "the edges")
        table[:, count : count + len(sources)] = sources, targets, numbers[distinct[1]]
        count += len(sources)
    return (
        NumberedRows(table[0, :count], table[1, :count], table[2, :count], list(letters), doubtful) if count else None
    )


def _tidied(chunk: str, separator: str, columns: Sequence[str], doubtful: list[str]) -> str:
    """Without comments, blanks at the ends of lines, and quotes around plain words."""
    if "#" in chunk or "%" in chunk or "/" in chunk:
        indent = " " if separator == "\t" else BLANKS
        pieces = re.split(rf"\n([{indent}]*+(?:[#%]|//).*)", "\n" + chunk)
        doubtful += (line for line in pieces[1::2] if columns[0] != "source" or _DOUBTFUL.match(line))
        chunk = "".join(pieces[::2])
    if separator == "\t" and (" " in chunk or "\t\n" in chunk):
        chunk = _TRAILING_BLANKS.sub("\n", chunk)
    if separator not in BLANKS and '"' in chunk:
        bound = rf"[^{re.escape(separator)}\n]"
        chunk = re.sub(rf'"(?<!{bound}")([0-9A-Za-z]++)"(?!{bound})', r"\1", chunk)
    return chunk


def _cells(chunk: str, separator: str, width: int) -> Words | None:
    """The words, if each line has none or `width`, with one separator between each two."""
    if len(chunk) > LONGEST_CHUNK or (separator != " " and '"' in chunk) or (separator == "\t" and " " in chunk):
        return None
    buffer = buffer_of(chunk)
    line_ends, separators = buffer == ord("\n"), buffer == ord(separator)
    words = Words.where(buffer, ~(line_ends | separators | (buffer == ord(" ")) | (buffer == ord("\t"))))
    if len(words.starts) % width:
        return None
    starts, ends = words.starts.reshape(-1, width), words.ends.reshape(-1, width)
    breaks = np.flatnonzero(line_ends)
    following = breaks.searchsorted(starts[:, 0])
    if (breaks[following] < ends[:, -1]).any() or (following[1:] == following[:-1]).any():
        return None
    if separator != " ":
        if len(places := np.flatnonzero(separators)) != len(starts) * (width - 1):
            return None
        between = places.reshape(-1, width - 1)
        if (between < ends[:, :-1]).any() or (between >= starts[:, 1:]).any():
            return None
    return words
