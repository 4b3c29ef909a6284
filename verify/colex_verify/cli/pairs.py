"""The file of `leq --pairs`: two states a line, as people type them and as spreadsheets save them."""

from collections.abc import Iterator
from contextlib import suppress

from colex_order import Encoding, InputError
from colex_order.formats.common.binary import refuse_binary
from colex_order.formats.common.cells import SEPARATOR_LINE, quoted_cells
from colex_order.formats.common.headers import role_of
from colex_order.formats.common.text import BLANKS, decode, located, numbered_lines, read_bytes, words_of
from colex_verify.cli.output import tell

Pair = tuple[str, str]
_TITLES = (("left", "right"), ("first", "second"), ("lhs", "rhs"))


def read_pairs(file: str, encoding: Encoding, codec: str | None) -> list[Pair]:
    pairs, is_first = [], True
    with located(file):
        refuse_binary(data := read_bytes(file))
        for number, line in numbered_lines(_text(data, codec)):
            if is_first and SEPARATOR_LINE.fullmatch(line + "\n"):
                continue
            try:
                pairs.append(_pair(line, encoding))
            except InputError as error:
                if not line.strip(",; \t"):
                    continue
                if not (is_first and any(map(_is_header, _readings(line)))):
                    raise InputError(error.cause, line=number) from None
                tell(f"notice: {file}, line {number} was read as a header")
            is_first = False
    return pairs


def _text(data: bytes, codec: str | None) -> str:
    """--encoding is about IN, so it counts here only if the pairs cannot be read without it."""
    try:
        return decode(data)
    except InputError:
        return decode(data, codec)


def _pair(line: str, encoding: Encoding) -> Pair:
    """Two names around a tab are taken as they stand. Any other line must have just one reading that names states."""
    left, tab, right = line.partition("\t")
    if tab and "\t" not in right and _fault((left, right), encoding) is None:
        return left, right
    faults = {pair: _fault(pair, encoding) for pair in _readings(line)}
    known = [pair for pair, fault in faults.items() if fault is None]
    if len(known) > 1:
        raise InputError(f"this may be {known[0]} or {known[1]}; put a tab between the states, and no quotes")
    if known:
        return known[0]
    raise next(iter(faults.values()), None) or InputError("expected two states, separated by a tab, a comma or blanks")


def _readings(line: str) -> Iterator[Pair]:
    tables = [[cell.strip(" ") for cell in line.split("\t")] if "\t" in line.strip(BLANKS) else []]
    for separator in "\t,;":
        if separator in line:
            with suppress(InputError):
                tables.append(quoted_cells(line, separator))
    if not tables[0]:
        tables.append(words_of(line))
        with suppress(InputError):
            tables.append(quoted_cells(line.strip(BLANKS), " ") if '"' in line else [])
    for cells in tables:
        if len(cells) >= 2 and all(cells[:2]) and not any(cells[2:]):
            yield cells[0], cells[1]


def _fault(pair: Pair, encoding: Encoding) -> InputError | None:
    try:
        encoding.index(pair[0])
        encoding.index(pair[1])
    except InputError as error:
        return error
    return None


def _is_header(pair: Pair) -> bool:
    return (pair[0].lower(), pair[1].lower()) in _TITLES or list(map(role_of, pair)) == ["source", "target"]
