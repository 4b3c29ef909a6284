"""Divides text into lines of fields, with no Python object for a field until one is needed."""

import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from colex_order.errors import InputError

Longs = NDArray[np.int64]

_NUMBER = re.compile(r" *[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})? *")
_MOST_DIGITS = 18


@dataclass(frozen=True, eq=False)
class Fields:
    """Field `i` is `data[starts[i]:ends[i]]`, and stands on line `lines[i]`."""

    data: bytes
    starts: Longs
    ends: Longs
    lines: Longs

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: slice | Longs) -> "Fields":
        return Fields(self.data, self.starts[chosen], self.ends[chosen], self.lines[chosen])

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
        plain = (lengths <= _MOST_DIGITS) & ((codes[self.starts] != ord("0")) | (lengths == 1))
        values = np.zeros(len(self), np.int64)
        for place in range(int(lengths.max(initial=0, where=plain)), 0, -1):
            digits = codes.take(self.ends - place, mode="clip") - np.uint8(ord("0"))
            digits *= lengths >= place
            plain &= digits < 10
            values *= 10
            values += digits
        values[~plain] = -1
        return values

    def ordered_codes(self) -> Longs:
        """Integers that compare exactly as the fields do, which must be numbers."""
        if (values := self.naturals()).min(initial=0) >= 0:
            return values
        texts = self.texts()
        for text in dict.fromkeys(texts):
            if not _NUMBER.fullmatch(text):
                raise self.error(texts.index(text), f"a rank must be a number, not {text[:40]!r}")
        numbers = list(map(Decimal, texts))
        code = {number: index for index, number in enumerate(sorted(set(numbers)))}
        return np.fromiter(map(code.__getitem__, numbers), np.int64, len(numbers))

    def equal_codes(self) -> Longs:
        """Integers from 0, without gaps, that are equal just where the fields are."""
        if (values := self.naturals()).min(initial=0) >= 0:
            return np.unique(values, return_inverse=True)[1]
        code: dict[str, int] = {}
        return np.fromiter((code.setdefault(text.strip(" "), len(code)) for text in self.texts()), np.int64, len(self))


def split(text: str) -> Fields:
    """Fields are separated by tabs, or by blanks on a line without a tab. The text must end in a line feed."""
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
