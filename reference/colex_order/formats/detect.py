"""Tells a file's format from its content. The file's name only breaks ties."""

import re

from colex_order.errors import InputError
from colex_order.formats.text import numbered_lines

_COMMENTS = re.compile(r"(?:\s+|(?:#|//).*|/\*(?s:.*?)\*/)*+")
_DOT = re.compile(r'(?i)(?:strict\s+)?(?:di)?graph\b(?:\s++|"[^"]*+"|[^\s{",;]++){0,40}+\{')
_GFA_MARK = re.compile(r"(?m)^(?:H[ \t]+\w\w:[AifZ]:|H[ \t]*$|L[ \t]+\S+[ \t]+[+-][ \t]+\S+[ \t]+[+-](?:\s|$))")
_NOT_A_RECORD = re.compile(r"(?m)^(?![ \t]*$|#|S[ \t]+\S+[ \t]+[A-Za-z=.*]+(?:\s|$)|[A-Z][ \t]+\S+[ \t]+\S{2})")
_SEGMENT = re.compile(r"(?m)^S[ \t]")
_FOUR_NUMBERS = re.compile(r"\s*[0-9]+(?:[ \t]+[0-9]+){3}[ \t]*\n")
_FOUR_FIELDS = re.compile(r"(?m)^[ \t]*+\S++(?:[ \t]++\S++){3}")
_NOT_THREE_FIELDS = re.compile(r"\n(?![ \t]*+(?:\S++[ \t]++\S++[ \t]++\S++[ \t]*+\n|[#\n]|\Z))")
_PLAIN_EDGES = re.compile(r"(?:[0-9]++[ \t][0-9]++[ \t][!-~]++\n)*+")
_ARC_OR_FINAL = re.compile(r"[ \t]*[0-9]+(?:[ \t]+[0-9]+[ \t]+\S|(?:[ \t]+\S+)?[ \t]*$)")
_NOT_TWO_FIELDS = re.compile(r"(?m)^(?![ \t]*+(?:\S++[ \t]++[0-9]++[ \t]*+)?$)")


def detect(text: str, file: str = "") -> str:
    suffix = file.lower().removesuffix(".gz").rpartition(".")[2]
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    if not text.strip():
        raise InputError("the file is empty")
    if re.match(r"\s*(?:\{\s*[\"}]|\[\s*[\[{\]])", text) or (suffix == "json" and text.lstrip()[0] in "{["):
        return "json"
    if re.match(r"\s*<(?:\?xml|!|graphml)", text):
        return "graphml"
    if _DOT.match(text, start) or re.match(r"(?i)(?:strict\s+)?digraph\s", text[start : start + 80]):
        return "dot"
    if re.match(r"@\w+-\w+|@NFA", text[start : start + 80]):
        return "mata"
    if not _NOT_TWO_FIELDS.search(text) and len(text.split()) > 1 and not text.split()[0].isdecimal():
        raise InputError("this is a symbol table or a list of pairs, not an automaton", line=1)
    return "gfa" if _is_gfa(text, start, suffix) else _kind_of_table(text, start, suffix)


def _is_gfa(text: str, start: int, suffix: str) -> bool:
    if not re.match(r"[A-Za-z]\s", text[start : start + 2]):
        return False
    if suffix == "gfa" or _GFA_MARK.search(text):
        return True
    # Segments without links look like the edges of a state named S.
    if _NOT_A_RECORD.search(text) or not _SEGMENT.search(text) or suffix in ("tsv", "edges"):
        return False
    if re.search(r"(?m)^S[ \t]+\S+[ \t]+(?![ACGTNacgtn*]+\s)|^[^S#\n]\S*[ \t]+\S+[ \t]+\S+[ \t]*$", text):
        raise InputError("this could be GFA or an edge list; say --format gfa or --format edges", line=1)
    return True


def _kind_of_table(text: str, start: int, suffix: str) -> str:
    number, first = next(numbered_lines(text[start : start + 65536] + "\n"), (1, ""))
    first = first.strip()
    if (header := _FOUR_NUMBERS.match(text)) and not _FOUR_FIELDS.search(text, header.end()):
        if re.search(r"(?m)^[ \t]*\S+[ \t]+\S+[ \t]+\S", text[header.end() : header.end() + 65536]):
            return "inter"
        if header[0].split()[1] == "0" or suffix in ("inter", "dfa"):
            return "inter"
    if "\t" not in first and max(first.count(","), first.count(";")) >= 2:
        return "csv"
    if _ARC_OR_FINAL.match(first) and not _has_three_fields_a_line(text) and not re.search(r"\t\S+ +\S", first):
        return "att"
    if "\t" in first:
        return "tsv"
    if len(first.split()) >= 3:
        return "edges"
    if suffix == "csv":
        return "csv"
    line = text.count("\n", 0, start) + number
    raise InputError("the format is not one that is known; --format names it", line=line)


def _has_three_fields_a_line(text: str) -> bool:
    # The narrow pattern is several times quicker, and covers a large edge list whole.
    plain = _PLAIN_EDGES.match(text)
    return not _NOT_THREE_FIELDS.search("\n" + text[plain.end() if plain else 0 :])


def check_not_a_cut_edge_list(text: str) -> None:
    """An edge list that lost one label is valid AT&T text, with a weighted final state."""
    others = [(number, fields) for number, line in numbered_lines(text) if len(fields := line.split()) != 3]
    if len(others) == 1 and len(others[0][1]) == 2 and others[0][1][1].isdecimal():
        cause = "this line is an edge without a label, or a final state of AT&T text; --format att means the second"
        raise InputError(cause, line=others[0][0])
