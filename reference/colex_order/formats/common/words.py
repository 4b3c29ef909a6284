"""Many short words at once, as places in a buffer. The quick readers use it to make no Python object a word."""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from colex_order.automata.names import NumberNames, TextNames
from colex_order.runtime.execution import IntArray

Places = NDArray[np.intp]
Bytes = NDArray[np.uint8]

LONGEST_WORD = 256
LONGEST_CHUNK = 1 << 20  # places take many times the room of their text
_CHARACTERS_AT_ONCE = 1 << 18  # so that the work stays in the processor's cache
_LOW_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
_EACH_BYTE = 0x0101010101010101
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def chunks(text: str, start: int, end: int) -> Iterator[str]:
    """The text between two offsets, cut at line ends."""
    while start < end:
        stop = text.find("\n", start + _CHARACTERS_AT_ONCE, end) + 1 or end
        yield text[start:stop]
        start = stop


def buffer_of(text: str) -> Bytes:
    """The text in UTF-8, with room to read eight bytes from any place."""
    return np.frombuffer(text.encode(errors="surrogatepass") + b"\n" * 8, np.uint8)


class Words(NamedTuple):
    buffer: Bytes
    starts: Places
    ends: Places

    @classmethod
    def where(cls, buffer: Bytes, inside: NDArray[np.bool_]) -> Self:
        """The runs of bytes that are `inside`."""
        bounds = np.flatnonzero(np.diff(inside, prepend=False))
        return cls(buffer, bounds[0::2], bounds[1::2])

    def chosen(self, which: slice | Places | NDArray[np.bool_]) -> "Words":
        return Words(self.buffer, self.starts[which], self.ends[which])

    def numerals(self) -> IntArray | None:
        """Their values, if each matches `names.NUMERAL`."""
        lengths, firsts = self.ends - self.starts, self.buffer[self.starts] - np.uint8(ord("0"))
        if not len(lengths):
            return np.zeros(0, np.int32)
        if lengths.min() < 1 or lengths.max() > 9 or firsts.max() > 9 or ((firsts == 0) & (lengths > 1)).any():
            return None
        ninth = lengths == 9
        # The last eight digits, moved to the high bytes, are checked and summed in one machine word.
        digits = self._eight_bytes(self.starts + ninth) ^ np.uint64(ord("0") * _EACH_BYTE)
        digits <<= (8 * (8 - lengths + ninth)).astype(np.uint64)
        if (((digits + np.uint64(0x76 * _EACH_BYTE)) | digits) & np.uint64(0x80 * _EACH_BYTE)).any():
            return None
        for width, mask in ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0xFFFFFFFF)):
            digits = (digits * np.uint64(10**width) + (digits >> np.uint64(8 * width))) & np.uint64(mask)
        values: IntArray = digits.astype(np.int32) + (firsts * ninth).astype(np.int32) * 10**8
        return values

    def distinct(self) -> "tuple[Words, IntArray] | None":
        """The different words in order of appearance, and each word's number among them. None if some are too long."""
        if (longest := int((self.ends - self.starts).max())) > LONGEST_WORD:
            return None
        keys = self._part(0)
        for offset in range(8, longest, 8):
            keys = (keys ^ (keys >> np.uint64(29))) * _MIXER + self._part(offset)
        ranks, count = _ranks(keys)
        firsts = np.full(count, len(keys))
        np.minimum.at(firsts, ranks, np.arange(len(keys)))
        for offset in range(0, longest, 8) if longest > 8 else ():
            if not np.array_equal(part := self._part(offset), part[firsts][ranks]):
                return None  # two words share a hash
        order, numbers = firsts.argsort(), np.empty(count, np.int32)
        numbers[order] = np.arange(count, dtype=np.int32)
        return self.chosen(firsts[order]), numbers[ranks]

    def joined(self, suffix: bytes = b"") -> bytes:
        """The words, each followed by `suffix`. They must be in order, with room for it between them."""
        buffer, steps = self.buffer.copy(), np.zeros(len(self.buffer) + 1, np.int8)
        for offset, byte in enumerate(suffix):
            buffer[self.ends + offset] = byte
        steps[self.starts] = 1
        steps[self.ends + len(suffix)] -= 1
        return buffer[steps.cumsum(dtype=np.int8)[:-1].view(np.bool_)].tobytes()

    def names(self) -> TextNames:
        return TextNames(TextNames.SEPARATOR + self.joined(TextNames.SEPARATOR))

    def texts(self) -> list[str]:
        places = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        return [self.buffer[start:end].tobytes().decode(errors="surrogatepass") for start, end in places]

    def _part(self, offset: int) -> NDArray[np.uint64]:
        """Eight bytes of each word, filled up with zeros, which no text holds."""
        starts = np.minimum(self.starts + offset, self.ends)
        return self._eight_bytes(starts) & _LOW_BYTES[np.minimum(self.ends - starts, 8)]

    def _eight_bytes(self, starts: Places) -> NDArray[np.uint64]:
        overlapping: NDArray[np.uint64] = np.ndarray(len(self.buffer) - 7, "<u8", self.buffer, strides=(1,))
        return overlapping[starts]


def _ranks(keys: NDArray[np.uint64]) -> tuple[Places, int]:
    """Each key's rank among the different keys, and how many there are."""
    values = np.sort(keys)
    fresh = np.append(True, values[1:] != values[:-1])
    if (count := int(np.count_nonzero(fresh))) <= 1024:
        return values[fresh].searchsorted(keys), count
    del values
    ranks = np.empty(len(keys), np.intp)
    ranks[keys.argsort()] = fresh.cumsum() - 1
    return ranks, count


def numbered(*columns: IntArray) -> tuple[NumberNames, list[IntArray]]:
    """The states that these numerals name, in numeric order, and each numeral's state."""
    largest = max(int(column.max(initial=0)) for column in columns)
    if largest > 2 * sum(map(len, columns)):
        values = np.sort(np.concatenate(columns))
        values = values[np.append(True, values[1:] != values[:-1])]
        return NumberNames(values), [values.searchsorted(column).astype(np.int32) for column in columns]
    used = np.zeros(largest + 1, np.bool_)
    for column in columns:
        used[column] = True
    if used.all():
        return NumberNames(np.arange(largest + 1, dtype=np.int32)), list(columns)
    state = np.cumsum(used, dtype=np.int32) - 1
    return NumberNames(np.flatnonzero(used).astype(np.int32)), [state[column] for column in columns]
