"""Writes rows as people and programs do, with none of the code that reads them."""

import bz2
import csv
import gzip
import io
import json
import lzma
from typing import NamedTuple

import zstandard

from colex_order import NFA

PACKINGS = {
    ".gz": gzip.compress,
    ".bz2": bz2.compress,
    ".xz": lambda data: lzma.compress(data, preset=0),
    ".lzma": lambda data: lzma.compress(data, lzma.FORMAT_ALONE, preset=0),
    ".zst": zstandard.compress,
}
_AWKWARD = [
    "answer",
    "name",
    "state",
    "block",
    "a b",
    "a,b",
    "a",
    "b",
    "x;y",
    "é",
    "#",
    "=1",
    "'q",
    '"q"',
    "q",
    "{p,q}",
]
_AWKWARD += ["1,0", "0", "1", "null", "left", "right", "u", "v", "chain", "1.0"]


class File(NamedTuple):
    name: str
    data: bytes
    encoding: str | None
    read_as: list[str]
    """What its writer would say, if asked."""

    def saved(self, folder):
        (path := folder / self.name).write_bytes(self.data)
        return path


def names_for(count, chance):
    kind = chance.choice(("numbers", "numbers", "from one", "words", "awkward"))
    if kind == "awkward":
        return chance.sample(_AWKWARD, count)
    return [{"numbers": f"{state}", "from one": f"{state + 1}", "words": f"q{state}é"}[kind] for state in range(count)]


def named(nfa, names):
    """An automaton of the definitions, with these names."""
    edges = [(names[u], nfa.labels[v], names[v]) for v in nfa.states[1:] for u in nfa.predecessors[v]]
    return NFA.from_transitions(edges, names[0], states=names)


def stored(text, suffix, read_as, chance):
    text = text.removesuffix("\n") if chance.random() < 0.2 else text
    text = text.replace("\n", chance.choice(("\n", "\n", "\r\n", "\r")))
    encoding = chance.choice(("utf-8", "utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"))
    data, name = text.encode(encoding), "file" + chance.choice((suffix, suffix, "", ".txt"))
    if chance.random() < 0.3:
        packing = chance.choice(list(PACKINGS))
        data, name = PACKINGS[packing](data), name + chance.choice((packing, ""))
    return File(name, data, encoding if encoding == "cp1252" else None, read_as)


def table(rows, headers, chance, read_as=()):
    """`headers` are those that it may have."""
    syntax = chance.choice(("tabs", "spaces", "commas", "commas", "semicolons"))
    header = chance.choice(headers) if chance.random() < 0.5 else None
    lines = _lines([header, *rows] if header else rows, syntax, chance)
    if header and chance.random() < 0.3:
        lines.insert(0, chance.choice(("Results of the second run", "# made by mysorter")))
    if chance.random() < 0.2:
        lines.insert(chance.randrange(len(lines) + 1), "")
    if syntax in ("commas", "semicolons") and chance.random() < 0.1:
        lines.insert(0, "sep=" + ",;"[syntax == "semicolons"])
    is_plain = syntax in ("tabs", "spaces")
    said = ["blanks" if is_plain else syntax, "header" if header else "no-header", *read_as]
    return stored("\n".join(lines) + "\n", ".tsv" if is_plain else ".csv", said, chance)


def _lines(rows, syntax, chance):
    if syntax in ("tabs", "spaces"):
        gap, pad = "\t" if syntax == "tabs" else " " * chance.randint(1, 3), chance.choice(("", "", " "))
        quoted = [[json.dumps(cell) if " " in cell or '"' in cell else cell for cell in row] for row in rows]
        return [pad + gap.join(row) + pad for row in quoted]
    text, quoting = io.StringIO(), chance.choice((csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
    width = max(map(len, rows)) + chance.choice((0, 0, 1)) if chance.random() < 0.3 else 0
    writer = csv.writer(text, delimiter=",;"[syntax == "semicolons"], quoting=quoting, lineterminator="\n")
    writer.writerows([*row, *[""] * (width - len(row))] for row in rows)
    return text.getvalue().splitlines()
