"""AT&T text, as OpenFst, foma and HFST print it: `source target label [output] [weight]`, and `state [weight]`."""

import re

from colex_order.automata.letters import INTEGER
from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.openfst import WEIGHT, ArcLabel, tape_of, zero_as_empty
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import check_parsable, line_at, numbered_lines, words_of

_ARC_OR_FINAL = re.compile(rf"[0-9]+(?:[ \t]+[0-9]+[ \t]+[^ \t]|(?:[ \t]+{WEIGHT.pattern})?$)")
_WORD = r"[^ \t\n]++"
# The narrow pattern is several times quicker, and covers a large edge list whole.
_PLAIN_EDGES = re.compile(r"(?:[0-9]++[ \t][0-9]++[ \t][!-~]++\n|#.*+\n)*+")
_NO_EDGE = re.compile(
    rf"(?m)^(?![ \t]*+(?:{_WORD}[ \t]++{_WORD}[ \t]++{_WORD}[ \t]*+\n|[#%\n]|//|\Z)"
    r"|[^\t\n]++\t[^\t\n]++\t[^\t\n]++[ \t]*+\n).*"
)
_TWO_NUMBERS = re.compile(r"[ \t]*+[^ \t]++[ \t]++[0-9]++[ \t]*+")
_EMPTY = ("@0@", "@_EPSILON_SYMBOL_@")
_ESCAPES = {"@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":"}
_SPECIAL = re.compile(r"@(?:0|_[A-Z_]+_)@")
_WILDCARD = re.compile(r"@_(?:IDENTITY|UNKNOWN|DEFAULT)_SYMBOL_@")
_FLAG = re.compile(r"@[PNRDCUE]\.[^@]+@")


def recognises(sample: Sample) -> bool:
    """Three fields on every line make an edge list, unless foma's or HFST's symbols are among them."""
    text = sample.text
    if sample.is_said_to_be_a_table or not _ARC_OR_FINAL.match(sample.first):
        return False
    plain = _PLAIN_EDGES.match(text)
    others = _NO_EDGE.finditer(text, plain.end() if plain else 0)
    if (first := next(others, None)) is None:
        return "@" in text and _SPECIAL.search(text) is not None
    if sample.suffix == "att":
        return True
    if _TWO_NUMBERS.fullmatch(first[0]) and all(_TWO_NUMBERS.fullmatch(other[0]) for other in others):
        cause = "this line is an edge without a label, or a final state of AT&T text; --format att means the second"
        raise InputError(cause, line=line_at(text, first.start()))
    if len(_fields(sample.opening.partition("\n")[0])) < 3 and text.find("\n", sample.start) < len(text.rstrip()):
        cause = "this line is a count above a list, or a final state of AT&T text; remove it, or say --format att"
        raise InputError(cause, line=sample.line)
    return True


def read(text: str, options: Options) -> RawAutomaton:
    check_parsable(text)
    rows = [
        (number, fields) for number, line in numbered_lines(text) if (fields := _fields(line)) and fields[0][0] != "#"
    ]
    builder, arcs, weighted = Builder(), [], False
    builder.notices.append("read as AT&T text: the first line's state is initial, and short lines name final states")
    builder.initial = rows[0][1][:1] if rows else []
    tapes, is_final = _count_tapes([fields for _, fields in rows if len(fields) > 2], options), dict[str, bool]()
    for number, fields in rows:
        try:
            weight = _weight(fields, tapes)
            if len(fields) > 2:
                label = ArcLabel(_symbol(fields[2], options), _symbol(fields[1 + tapes], options), weight)
                arcs.append((fields[0], _checked(tape_of(label, options), options), fields[1]))
                weighted |= weight is not None
            else:
                is_final[fields[0]] = weight not in ("Infinity", "inf", "+Infinity", "+inf")
        except InputError as error:
            raise InputError(error.cause, line=number) from None
    is_foma = _SPECIAL.search(text) is not None
    meaning = str if is_foma else zero_as_empty({letter for _, letter, _ in arcs}, options, builder.notices)
    builder.notices += ["weights were ignored"] * weighted
    for state in (state for state, final in is_final.items() if not final):
        builder.add_state(state)
    for source, letter, target in arcs:
        builder.add(source, meaning(letter), target)
    builder.final = [state for state, final in is_final.items() if final]
    if is_foma and builder.initial != ["0"] and ("0" in builder.states or "0" in is_final):
        builder.initial = ["0"]
        builder.notices[0] = "read as AT&T text of foma or HFST: state 0 is initial, and short lines name final states"
    return builder.finish()


def _fields(line: str) -> list[str]:
    """OpenFst splits at any blank. foma splits at tabs alone, so that a space may be, or be in, a symbol."""
    if "\t" not in line or " " not in line:
        return words_of(line)
    cells = [cell.strip(" ") or " " for cell in line.split("\t") if cell]
    while len(cells) > 4 and cells[-1] == " ":
        cells.pop()
    has_states = len(cells) > 2 and cells[0].isdecimal() and cells[1].isdecimal()
    return cells if has_states and (len(cells) > 3 or cells[2] == " ") else words_of(line)


def _count_tapes(arcs: list[list[str]], options: Options) -> int:
    if any(len(fields) == 5 for fields in arcs):
        return 2
    if any(len(fields) == 3 for fields in arcs):
        return 1
    # Four fields throughout: the last is a weight only if it could be no label.
    lasts = [fields[3] for fields in arcs if fields[2] != fields[3]]
    if options.labels == "output" and any("," in last for last in lasts):
        return 2
    return 1 if all(map(WEIGHT.fullmatch, lasts)) and not all(map(INTEGER.fullmatch, lasts)) else 2


def _weight(fields: list[str], tapes: int) -> str | None:
    if fields == ["--"]:
        raise InputError("a second automaton starts here; a file holds one")
    place = 1 if len(fields) <= 2 else 2 + tapes
    weight = fields[place] if len(fields) > place else None
    shape = "source target input output [weight]" if tapes == 2 else "source target label [weight]"
    expected = f"expected `{shape}`, or `state [weight]` for a final state"
    if len(fields) not in (place, place + 1):
        raise InputError(expected)
    if weight is not None and not WEIGHT.fullmatch(weight):
        raise InputError(f"the weight {weight[:40]!r} is not a number; {expected}")
    return weight


def _is_literal(symbol: str, options: Options) -> bool:
    return "@" not in symbol or options.labels == "literal" or symbol in (options.alphabet or ())


def _symbol(field: str, options: Options) -> str:
    if _is_literal(field, options):
        return field
    return "" if field in _EMPTY else _SPECIAL.sub(lambda escape: _ESCAPES.get(escape[0], escape[0]), field)


def _checked(symbol: str, options: Options) -> str:
    if not _is_literal(symbol, options) and (_WILDCARD.fullmatch(symbol) or _FLAG.fullmatch(symbol)):
        meaning = "stands for any other letter" if _WILDCARD.fullmatch(symbol) else "is a flag diacritic"
        raise InputError(f"{symbol[:40]} {meaning}, which is not read; listing it in --alphabet makes it a letter")
    return symbol
