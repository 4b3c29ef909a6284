"""Numbers and words in fields, compared exactly."""

import re
from decimal import Decimal

import numpy as np

from colex_order.formats.lists.fields import Fields, Longs
from colex_order.formats.lists.naming import unquoted
from colex_order.formats.lists.read_as import two_readings

_PATTERN = (
    r"[+-]?(?:(?:[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})++|[0-9]++)(?:{mark}[0-9]*+)?|{mark}[0-9]++)"
    r"(?:[eE][+-]?[0-9]{{1,9}})?"
)
_STYLES = {
    "decimal-point": (re.compile(_PATTERN.format(group=",", mark=r"\.")), str.maketrans("", "", ",")),
    "decimal-comma": (re.compile(_PATTERN.format(group=r"\.", mark=",")), str.maketrans(",", ".", ".")),
}
_LARGEST = 1 << 62


def number_in(text: str, style: str = "decimal-point") -> Decimal | None:
    pattern, to_plain = _STYLES[style]
    return Decimal(text.translate(to_plain)) if pattern.fullmatch(text := unquoted(text.strip(" "))) else None


def numeral(number: object) -> str:
    """Past 2^53, a float's shortest digits are not those of the integer that it equals."""
    is_large = type(number) is float and number.is_integer() and abs(number) > 2**53
    return f"{number:.0f}" if is_large else repr(number)


def is_number(text: str) -> bool:
    return any(number_in(text, style) is not None for style in _STYLES)


def ordered_codes(fields: Fields, style: str | None, is_local: bool = False) -> Longs:
    """Integers that compare as the fields do, which must be numbers. With `is_local`, 1.000 may be a thousand."""
    if (values := fields.naturals()).min(initial=0) >= 0:
        return values
    texts = fields.texts()
    readings = _readings(fields, texts, style, is_local, "a rank")
    codes = {name: _ranks(numbers, texts) for name, numbers in readings.items()}
    if not np.array_equal(first := next(iter(codes.values())), codes.get("decimal-comma", first)):
        raise _doubt(fields, texts, readings)
    return first


def natural_values(fields: Fields, style: str | None, is_local: bool = False) -> Longs:
    """The fields' values, which must be whole and not negative."""
    if (values := fields.naturals()).min(initial=0) >= 0:
        return values
    texts = fields.texts()
    readings = _readings(fields, texts, style, is_local, "a length")
    if (numbers := next(iter(readings.values()))) != readings.get("decimal-comma", numbers):
        raise _doubt(fields, texts, readings)
    for text, number in numbers.items():
        if not 0 <= number < _LARGEST or number != number.to_integral_value():
            raise fields.error(texts.index(text), f"a length must be a whole number from 0 to 2^62, not {text[:40]!r}")
    return np.fromiter((int(numbers[text]) for text in texts), np.int64, len(texts))


def _readings(
    fields: Fields, texts: list[str], style: str | None, is_local: bool, what: str
) -> dict[str, dict[str, Decimal]]:
    """For each style in which all are numbers, the value of each text."""
    distinct, readings, faults = list(dict.fromkeys(texts)), {}, []
    may_be_local = is_local or any("," in text for text in distinct)
    for name in [style] if style else list(_STYLES)[: 1 + may_be_local]:
        numbers = {text: number for text in distinct if (number := number_in(text, name)) is not None}
        if len(numbers) == len(distinct):
            readings[name] = numbers
        else:
            faults.append(next(index for index, text in enumerate(texts) if text not in numbers))
    if not readings:
        text = texts[max(faults)]
        like = " written like the others" * is_number(text)
        raise fields.error(max(faults), f"{what} must be a number{like}, not {text[:40]!r}")
    if not (style or is_local or fields.is_literal or "decimal-point" in readings):
        cause = f"{texts[faults[0]][:40]!r} may be two numbers; if it is one, say --read-as decimal-comma"
        raise fields.error(faults[0], cause)
    return readings


def _ranks(numbers: dict[str, Decimal], texts: list[str]) -> Longs:
    rank = {number: index for index, number in enumerate(sorted(set(numbers.values())))}
    return np.fromiter((rank[numbers[text]] for text in texts), np.int64, len(texts))


def _doubt(fields: Fields, texts: list[str], readings: dict[str, dict[str, Decimal]]) -> Exception:
    point, comma = readings.values()
    text = next(text for text in point if point[text] != comma[text])
    values = {name: str(numbers[text]) for name, numbers in readings.items()}
    return two_readings(values, int(fields.lines[texts.index(text)]), repr(text[:40]))


def equal_codes(fields: Fields, kind: str | None) -> Longs:
    """Integers from 0, without gaps, that are equal just where the fields are, as `words` or as `numbers`."""
    if (values := fields.naturals()).min(initial=0) >= 0:
        return np.unique(values, return_inverse=True)[1]
    texts = fields.texts() if fields.is_literal else [text.strip(" ") for text in fields.texts()]
    code: dict[str, int] = {}
    firsts: dict[object, str] = {}
    for text in dict.fromkeys(texts):
        first = firsts.setdefault(text if kind == "words" else _value(text, fields.is_literal), text)
        if first != text and kind is None:
            readings = {"words": "two blocks", "numbers": "one block"}
            raise two_readings(readings, int(fields.lines[texts.index(text)]), f"{first[:40]!r} and {text[:40]!r}")
        code[text] = code.get(first, len(firsts) - 1)
    return np.fromiter(map(code.__getitem__, texts), np.int64, len(texts))


def _value(text: str, is_literal: bool) -> object:
    """What a program might have meant by a word: 1, 1.0, 01 and "1" are one value."""
    if text[0].isalpha():
        return text
    numbers = (number_in(text, style) for style in _STYLES)
    return next((number for number in numbers if number is not None), text if is_literal else unquoted(text))
