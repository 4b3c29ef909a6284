"""Divides text into lines of fields, with no Python object for a field until one is needed."""

import re
from array import array
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from colex_order.errors import InputError
from colex_order.formats.common.cells import rows_of

Longs = NDArray[np.int64]

_QUOTING_LINE = re.compile(r'(?m)^[^\t\n"]*+"[^\t\n]*+$')
_WORD = re.compile(r'"(?:[^"\\]++|\\.|"")*+"(?![^ ])|[^ ]++')
_MOST_DIGITS = 18


@dataclass(frozen=True, eq=False)
class Fields:
    """Field `i` is `data[starts[i]:ends[i]]`, and stands on line `lines[i]`."""

    data: bytes
    starts: Longs
    ends: Longs
    lines: Longs
    is_literal: bool = False
    """Whether quotes were taken off already."""

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: slice | Longs) -> "Fields":
        return Fields(self.data, self.starts[chosen], self.ends[chosen], self.lines[chosen], self.is_literal)

    def text(self, index: int) -> str:
        return self.data[self.starts[index] : self.ends[index]].decode(errors="surrogatepass")

    def texts(self) -> list[str]:
        bounds = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        if self.data.isascii():
            text = self.data.decode()
            return [text[start:end] for start, end in bounds]
        return [self.data[start:end].decode(errors="surrogatepass") for start, end in bounds]

    def error(self, index: int, cause: str) -> InputError:
        return InputError(cause, line=int(self.lines[index]))

    def rows(self) -> tuple[Longs, Longs]:
        """For each line that is not blank, its first field and its number of fields."""
        firsts = np.flatnonzero(np.diff(self.lines, prepend=0))
        return firsts, np.diff(firsts, append=len(self))

    def naturals(self) -> Longs:
        """The value of each field that is a numeral without a sign or a leading zero, and −1 for any other."""
        codes, lengths = np.frombuffer(self.data, np.uint8), self.ends - self.starts
        plain = (lengths > 0) & (lengths <= _MOST_DIGITS) & ((codes[self.starts] != ord("0")) | (lengths == 1))
        values = np.zeros(len(self), np.int64)
        for place in range(int(lengths.max(initial=0, where=plain)), 0, -1):
            digits = codes.take(self.ends - place, mode="clip") - np.uint8(ord("0"))
            digits *= lengths >= place
            plain &= digits < 10
            values *= 10
            values += digits
        values[~plain] = -1
        return values


def split(text: str, separator: str = " ", first_line: int = 1) -> Fields:
    """The fields of a text that ends in a line feed. Empty rows, and empty cells at a row's end, are left out.

    A blank as the separator stands for tabs, or for blanks on a line without a tab. Any other makes the text CSV.
    """
    try:
        fields = _plain_fields(text) if separator == " " else _csv_fields(text, separator)
    except InputError as error:
        raise InputError(error.cause, line=(error.line or 1) + first_line - 1) from None
    np.add(fields.lines, first_line - 1, out=fields.lines)
    return fields


def _csv_fields(text: str, separator: str) -> Fields:
    data, lines, counts = bytearray(), array("q"), array("q")
    for line, cells, _ in rows_of(text, separator):
        data += ("\0".join(cells) + "\0").encode(errors="surrogatepass")  # no text holds that character
        lines.append(line)
        counts.append(len(cells))
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == 0)
    starts = np.append(0, ends + 1)[:-1]
    return Fields(bytes(data), starts, ends, np.repeat(np.array(lines, np.int64), counts), is_literal=True)


def _plain_fields(text: str) -> Fields:
    if '"' in text and " " in text:
        text = _QUOTING_LINE.sub(lambda line: "\t".join(_WORD.findall(line[0])) + "\t", text)
    if mixed := "\t" in text and " " in text:
        text = re.sub(r"(?<![^\t\n]) ++(?=[\t\n])", "", text)  # blanks alone are no field
    data = text.encode(errors="surrogatepass")
    codes = np.frombuffer(data, np.uint8)
    gaps, tabs, blanks = codes == ord("\n"), codes == ord("\t"), codes == ord(" ")
    line_ends = np.flatnonzero(gaps)
    if mixed:
        has_tab = np.zeros(len(line_ends), np.bool_)
        has_tab[line_ends.searchsorted(np.flatnonzero(tabs))] = True
        blanks &= ~np.repeat(has_tab, np.diff(line_ends, prepend=-1))
    gaps |= tabs
    gaps |= blanks
    bounds = np.flatnonzero(np.diff(gaps, prepend=True))
    starts = np.ascontiguousarray(bounds[::2])
    counts = np.diff(starts.searchsorted(line_ends), prepend=0)
    return Fields(data, starts, np.ascontiguousarray(bounds[1::2]), np.repeat(np.arange(1, len(counts) + 1), counts))
