"""Bytes into characters, piece by piece: which encoding, and one kind of line end."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator

from colex_order.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_UTF8 = "utf-8"


class Decoder:
    """Decodes the file that starts with `head`. `TextFile` says what `given` and `insist` mean."""

    def __init__(self, head: bytes, given: str | None, insist: bool, notices: list[str]) -> None:
        given = None if given is None else _checked(given)
        marked = next((encoding for mark, encoding in _MARKS.items() if head.startswith(mark)), None)
        encoding = marked or (given if insist else None) or _apparent_encoding(head)
        if encoding == given in ("utf-16", "utf-32"):  # with no mark, their decoders would not choose a byte order
            encoding += "-be" if head.startswith(b"\0") else "-le"
        if insist and encoding == given and _looks_like_utf8(head) and not given.startswith(_UTF8):
            notices.append(f"the text is valid UTF-8, but was read as {given}, which --encoding names")
        # Until a character outside ASCII decides, the encoding that was given may take over.
        self._fallback = given if encoding == _UTF8 and not marked and given != _UTF8 else None
        self._notices, self._line = notices, 1
        self._use(encoding)

    def _use(self, encoding: str) -> None:
        self._encoding, self._decoder = encoding, codecs.getincrementaldecoder(encoding)()

    def decoded(self, pieces: Iterable[bytes]) -> Iterator[str]:
        line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        for piece in pieces:
            self._line += (text := line_ends.decode(self._decode(piece))).count("\n")
            yield text
        yield line_ends.decode(self._decode(b"", final=True), final=True)

    def _decode(self, piece: bytes, final: bool = False) -> str:
        try:
            text = self._decoder.decode(piece, final)
        except UnicodeDecodeError as error:
            if self._fallback is None:
                raise self._refusal(error) from error
            self._use(self._fallback)
            self._fallback = None
            return self._decode(error.object, final)
        except UnicodeError as error:
            raise InputError(f"cannot decode as {self._encoding!r}: {error}") from error
        if self._fallback and not text.isascii():
            self._notices.append(f"the text is valid UTF-8, and was read so, not as {self._fallback}")
            self._fallback = None
        return text

    def _refusal(self, error: UnicodeDecodeError) -> InputError:
        before = error.object[: error.start].decode(self._encoding, "replace")
        line = self._line + len(re.findall(r"\r\n?|\n", before))
        return InputError(f"the text is not {self._encoding}; --encoding names another, as cp1252", line=line)


def _checked(encoding: str) -> str:
    try:
        b"a".decode(encoding, "ignore")  # unlike `codecs.lookup`, this knows that base64 is no text encoding
        return codecs.lookup(encoding).name
    except (LookupError, ValueError) as error:
        raise InputError(f"cannot decode as {encoding!r}: {error}") from error


def _looks_like_utf8(head: bytes) -> bool:
    try:
        return not codecs.getincrementaldecoder(_UTF8)().decode(head).isascii()
    except UnicodeDecodeError:
        return False


def _apparent_encoding(head: bytes) -> str:
    if declared := re.match(rb"<\?xml[^>]{0,80}encoding=[\"']((?!(?i:utf))[\w-]+)", head):
        return _checked(declared[1].decode())
    # Without a mark, UTF-16 shows in the zero bytes of its digits, spaces and line ends.
    even, odd = head[0:400:2].count(0), head[1:400:2].count(0)
    return _UTF8 if 16 * abs(even - odd) <= len(head[:400]) else "utf-16-le" if odd > even else "utf-16-be"
