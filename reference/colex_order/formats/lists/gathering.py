"""Takes in the text of a list while it may still be one, and tells what may separate its fields."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from colex_order.automata.limits import check_memory
from colex_order.errors import InputError
from colex_order.formats.common.cells import SEPARATOR_LINE, TEXT_MARK
from colex_order.formats.common.text import Block, check_parsable_size, line_at
from colex_order.formats.lists.naming import Finder
from colex_order.formats.lists.read_as import SEPARATORS, ReadAs

SPARE_ROWS = 100
"""For a head, and so that a few repeated states are still told as such."""

JSON_START = re.compile(r"\s*+(?:[\[{]|null\s*+$)")
_ROW = re.compile(r"(?m)^[ \t,;]*+[^ \t,;\n]")
_AT_ONCE = 1 << 20
_BYTES_PER_CHARACTER, _BYTES_PER_FIELD = 8, 40
_GAPS = np.isin(np.arange(256), list(b" \t\n,;"))


def check_splittable(characters: int, gaps: int, line: int) -> None:
    needed = _BYTES_PER_CHARACTER * characters + _BYTES_PER_FIELD * gaps
    check_memory(needed, f"the {characters:,} characters up to here", line=line)


def gaps_in(text: str) -> int:
    """How many fields and lines there are at most. A run of blanks counts once."""
    count = 0
    for start in range(0, len(text), _AT_ONCE):
        codes = np.frombuffer(text[start : start + _AT_ONCE].encode(errors="surrogatepass"), np.uint8)
        count += int(np.count_nonzero(_GAPS[codes[1:]] & ((codes[1:] != ord(" ")) | (codes[:-1] != ord(" "))))) + 1
    return count


def gathered(blocks: Iterable[Block], most_rows: int, why: str) -> str:
    """The whole text. It is refused, for the reason `why`, once it has too many rows; JSON may have any number."""
    texts, rows, characters, gaps, is_json = list[str](), 0, 0, 0, False
    for line, text in blocks:
        is_json = is_json or (rows == 0 and JSON_START.match(text) is not None)
        if not is_json and (rows := rows + len(_ROW.findall(text))) > most_rows + SPARE_ROWS:
            raise InputError(f"the answer goes on, but {why}", line=_line_of_row("".join([*texts, text]), most_rows))
        texts.append(text)
        check_splittable(characters := characters + len(text), gaps := gaps + gaps_in(text), line)
    return "".join(texts) or "\n"


def _line_of_row(text: str, index: int) -> int:
    return line_at(text, next(islice(_ROW.finditer(text), index, None)).start())


def is_json(text: str, finder: Finder) -> bool:
    """A state may be called `{p,q}` or `null`, and then a text that starts with it may be a table."""
    if not JSON_START.match(text):
        return False
    line = text[:_AT_ONCE].lstrip().partition("\n")[0]
    return not any(finder.knows(line.partition(separator)[0]) for separator in "\t ,;")


def parsable_text(blocks: Iterable[Block]) -> str:
    """The whole of a text that is to become Python objects, refused as soon as it is too long for that."""
    texts, size = list[str](), 0
    for block in blocks:
        check_parsable_size(size := size + len(block.text))
        texts.append(block.text)
    return "".join(texts) or "\n"


def stated_separator(text: str, read_as: ReadAs) -> tuple[str, str | None]:
    """The text with a spreadsheet's line `sep=;` made blank, and the separator that it or the user states."""
    if stated := SEPARATOR_LINE.match(text):
        text = "\n" * stated[0].count("\n") + text[stated.end() :]
    return text, SEPARATORS.get(read_as.syntax or "") or (stated[1].replace("\t", " ") if stated else None)


def separators_in(text: str, suffix: str) -> Iterator[str]:
    """Those that are worth trying. A single column of CSV has quotes of its own, but no comma."""
    yield " "
    if "," in text or (";" not in text and (suffix == "csv" or '"' in text or text.startswith(TEXT_MARK))):
        yield ","
    if ";" in text:
        yield ";"
