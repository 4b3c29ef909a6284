"""From the label of a DOT edge to its letters."""

import re
import sys
from collections.abc import Collection
from html.entities import html5

from colex_order.automata.letters import INTEGER
from colex_order.errors import InputError
from colex_order.formats.common.openfst import WEIGHT, ArcLabel
from colex_order.formats.common.options import Options
from colex_order.formats.common.text import BLANKS
from colex_order.formats.dot_grammar import Html

_LONGEST_ARC_LABEL = 200
_LIST_ITEM = re.compile(r"(?:\([^()]*+\)|\[[^\[\]]*+\]|\{[^{}]*+\}|[^,\n])++")
_ENTITY = re.compile(r"&(?:#([0-9]{1,8})|#[xX]([0-9a-fA-F]{1,6})|\w{1,32});")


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


def arc_labels(label: str, verbatim: Collection[str], options: Options, openfst: bool) -> list[ArcLabel]:
    """One for each letter that the label lists."""
    text = shown(label)
    if options.labels == "literal" or text in verbatim:
        return [ArcLabel(text, text, None)]
    if not isinstance(label, Html) and re.search(r"\\[EGHT]", label.replace("\\\\", "")):
        raise InputError(f"Graphviz puts a name into the label {label[:40]!r}; --labels literal takes it as it stands")
    items = [text] if openfst else _listed(text)
    return [ArcLabel(item, item, None) if item in verbatim else _tapes(item, options, openfst) for item in items]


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
    weighted = re.fullmatch(rf"(?s)(.+)/({WEIGHT.pattern})", text)
    body, weight = (weighted[1], weighted[2]) if weighted else (text, None)
    paired = re.fullmatch(r"(?s)(.+):(\1)", body) or re.fullmatch(r"(?s)(.+?):(.+)", body)
    first, second = (paired[1], paired[2]) if paired else (body, body)
    if not openfst and options.labels is None and (first != second or INTEGER.fullmatch(weight or "")):
        cause = f"the label {text!r} may be one letter (--labels literal) or hold an output or weight (--labels input)"
        raise InputError(cause)
    return ArcLabel(first, second, weight)
