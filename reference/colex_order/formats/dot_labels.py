"""From the label of a DOT edge to its letters."""

import re
import sys
from collections.abc import Collection, Iterator
from html.entities import html5
from typing import NamedTuple

from colex_order.automata.letters import INTEGER
from colex_order.errors import InputError
from colex_order.formats.common.openfst import WEIGHT, ArcLabel
from colex_order.formats.common.options import Options
from colex_order.formats.common.text import BLANKS
from colex_order.formats.dot_grammar import Html

_LONGEST_ARC_LABEL = 200
_LIST_ITEM = re.compile(r"(?:\([^()]*+\)|\[[^\[\]]*+\]|\{[^{}]*+\}|[^,\n])++")
_BRACKETED = re.compile(r"\([^()]*+\)|\[[^\[\]]*+\]|\{[^{}]*+\}|<[^<>]*+>")
_SLASH = re.compile(r"(?<=.)/")
_SPACED_SLASH = re.compile(r"(?<=[ \t])/(?![^ \t])")
_SLASH_IN_A_CELL = re.compile(r"(?i)</td>\s*+<td\b[^<>]*+>\s*+/\s*+</td>")
_SLASH_ON_A_NEW_LINE = re.compile(r"\n[ \t]*+/[ \t]++(?=\S)")
_WEIGHTED = re.compile(rf"(?s)(.+)/({WEIGHT.pattern})")
_ENTITY = re.compile(r"&(?:#([0-9]{1,8})|#[xX]([0-9a-fA-F]{1,6})|\w{1,32});")


class _Slash(NamedTuple):
    at: int
    is_spaced: bool
    item_end: int


def shown(label: str) -> str:
    """The text that Graphviz would draw."""
    if isinstance(label, Html):
        if label in ("eps", "epsilon"):
            return f"<{label}>"
        label = re.sub(r"<[^<>]*+>", "", re.sub(r"(?i)<br\b[^<>]*+>|</t[dr]>", "\n", label))
    else:
        label = re.sub(r"\\([\\nlr])", lambda escape: "\\" if escape[1] == "\\" else "\n", label)
    return _ENTITY.sub(_character, label)


def _character(entity: re.Match[str]) -> str:
    if entity.lastindex is None:
        return html5.get(entity[0][1:], entity[0])
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if code <= sys.maxunicode else entity[0]


def arc_labels(
    label: str, verbatim: Collection[str], options: Options, openfst: bool, notices: dict[str, None]
) -> list[ArcLabel]:
    """One for each letter that the label lists."""
    text = shown(label)
    if options.labels == "literal" or text in verbatim:
        return [ArcLabel(text, text, None)]
    if isinstance(label, Html):
        text = shown(Html(_SLASH_IN_A_CELL.sub(" / ", label)))
    elif re.search(r"\\[EGHT]", label.replace("\\\\", "")):
        raise InputError(f"Graphviz puts a name into the label {label[:40]!r}; --labels literal takes it as it stands")
    if not openfst and "/" in text and (arcs := _mealy_arcs(text, verbatim, options, notices)):
        return arcs
    items = [text] if openfst else _listed(text)
    return [ArcLabel(item, item, None) if item in verbatim else _tapes(item, options, openfst) for item in items]


def _mealy_arcs(text: str, verbatim: Collection[str], options: Options, notices: dict[str, None]) -> list[ArcLabel]:
    """The arcs of `a/x`, `a/x, b/y`, `a,b / x` or `a / x,y`, whose last output is `x,y`. Other labels give none."""
    text = _SLASH_ON_A_NEW_LINE.sub(" / ", text)
    if not (slashes := list(_slashes(text, verbatim))):
        return []
    if options.labels is None:
        if len(slashes) < len(_listed(text)):
            raise _letter_or_pair(text)
        notices["labels with a slash were taken whole (--labels input reads INPUT/OUTPUT as INPUT)"] = None
        return []
    notices["labels with a slash were read as INPUT/OUTPUT"] = None
    arcs, start = list[ArcLabel](), 0
    for slash in slashes:
        end = len(text) if slash is slashes[-1] else slash.item_end
        written, output = (part.strip(BLANKS + "\n") for part in (text[start : slash.at], text[slash.at + 1 : end]))
        inputs = [written] if written in verbatim else _listed(written)
        if slash.is_spaced != slashes[0].is_spaced or (len(inputs) > 1 and (arcs or "\n" in written)):
            raise InputError(f"the label {text[:40]!r} does not tell its inputs from its outputs; write a/x, b/y")
        arcs += [ArcLabel(letter, output, None) for letter in inputs]
        start = end + 1
    return arcs


def _slashes(text: str, verbatim: Collection[str]) -> Iterator[_Slash]:
    """In each item of the list that has an output, the slash before it: the first between blanks, else the first."""
    for match in _LIST_ITEM.finditer(text):
        item = match[0].strip(BLANKS)
        masked = _BRACKETED.sub(lambda inside: inside[0].replace("/", "_"), item)
        found = _SPACED_SLASH.search(masked) or _SLASH.search(masked)
        if found and item not in verbatim and not _has_weight(item):
            start = match.end() - len(match[0].lstrip(BLANKS))
            yield _Slash(start + found.start(), found.re is _SPACED_SLASH, match.end())


def _has_weight(item: str) -> bool:
    """As in `a/0.5` and `a:x/2`. In `a/2`, the number may as well be an output."""
    weighted = _WEIGHTED.fullmatch(item) if len(item) <= _LONGEST_ARC_LABEL else None
    return weighted is not None and (":" in weighted[1] or not INTEGER.fullmatch(weighted[2]))


def _letter_or_pair(text: str) -> InputError:
    readings = "one letter (--labels literal) or hold an output or weight (--labels input)"
    return InputError(f"the label {text[:_LONGEST_ARC_LABEL]!r} may be {readings}")


def _listed(text: str) -> list[str]:
    if len(text) == 1:
        return [text]
    items = [item.strip(BLANKS) for item in _LIST_ITEM.findall(text)]
    if not items or "" in items or re.search(r"^,|,,|,$|\n,", text):
        raise InputError(f"the label {text[:40]!r} is no list of letters; --labels literal takes it whole")
    return items


def _tapes(text: str, options: Options, openfst: bool) -> ArcLabel:
    if len(text) > _LONGEST_ARC_LABEL or not re.search(".[:/].", text):
        return ArcLabel(text, text, None)
    weighted = _WEIGHTED.fullmatch(text)
    body, weight = (weighted[1], weighted[2]) if weighted else (text, None)
    paired = re.fullmatch(r"(?s)(.+):(\1)", body) or re.fullmatch(r"(?s)(.+?):(.+)", body)
    first, second = (paired[1], paired[2]) if paired else (body, body)
    if not openfst and options.labels is None and (first != second or INTEGER.fullmatch(weight or "")):
        raise _letter_or_pair(text)
    return ArcLabel(first, second, weight)
