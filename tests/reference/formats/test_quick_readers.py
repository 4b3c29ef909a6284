"""Whatever a quick reader accepts, sound or damaged, the general reader reads alike."""

from random import Random

import numpy as np
import pytest

from colex_order import InputError
from colex_order.formats import dot, dot_plain, gfa, gfa_records, inter
from colex_order.formats.common import tables, words
from colex_order.formats.common.headers import layout_of
from colex_order.formats.common.options import Options

CASES = 450
NUMERALS = ["0", "1", "2", "30", "12345678", "999999998"]
LETTERS = ["a", "10", "9", "ab", "a_long_letter_1", "a_long_letter_2"]
DAMAGE = [
    *' \t\n"#%,;0a-*[]=/é',
    "",
    "",
    "\n#",
    "\n# 1 a\n",
    "\n#x,1,a\n",
    "1234567890",
    "node",
    "__start",
    "->",
    "\n\n",
]


def rows(chance, names, letters=LETTERS):
    return [(chance.choice(names), chance.choice(names), chance.choice(letters)) for _ in range(chance.randint(1, 6))]


def table(separator):
    def text(chance):
        order = chance.choice([(0, 1, 2), (0, 1, 2), (2, 0, 1), (0, 2, 1)])
        header = [("from", "to", "label")] * (order != (0, 1, 2))
        body = rows(chance, NUMERALS, [*LETTERS, "#", "ε", '"a"'])
        return chance.choice(["", "# a note\n"]) + "".join(
            separator.join(row[at] for at in order) + "\n" for row in header + body
        )

    def reader(read):
        return lambda text: read(text, separator, layout_of(text, separator, Options()))

    return text, reader(tables.read_quickly), reader(tables.read_generally)


def inter_text(chance):
    edges, finals = rows(chance, NUMERALS[:4]), chance.sample(NUMERALS[:4], chance.randint(0, 3))
    return (
        f"40 {len(edges)} 1 {len(finals)}\n" + "".join(f"{u} {c} {v}\n" for u, v, c in edges) + " ".join(finals) + "\n"
    )


def dot_text(chance):
    names = chance.choice([NUMERALS, ["S1", "S_$", "S_12345678_1", "S_12345678_2", '"S1"', "007", "label"]])
    shapes = ["\t{} -> {} [ label = {} ];\n", "\t{} -> {} [ label = {} ];\n", "{}->{}[label={}]", " {};\n"]
    return (
        chance.choice(["strict digraph {\n", "digraph G{"])
        + "".join(chance.choice(shapes).format(*row) for row in rows(chance, names))
        + "}\n"
    )


def gfa_text(chance):
    names = chance.sample(NUMERALS, 3)
    lines = [
        f"S\t{name}\t{chance.choice(['A', 'cg', 'TTA'])}{chance.choice(['', chr(9) + 'LN:i:1'])}\n" for name in names
    ]
    lines += [
        f"L\t{u}\t{chance.choice('++-')}\t{v}\t{chance.choice('++-')}\t{c}\n"
        for u, v, c in rows(chance, names, ["0M", "*"])
    ]
    lines += ["H\tVN:Z:1.0\n", "P\tp\t1+,2+\t*\n", "\n"]
    return "".join(chance.sample(lines, len(lines)))


def gfa_reader(read):
    return lambda text: (
        (records := read(text))
        and (gfa.automaton_of(records, Options()), records.lines.tolist(), records.links.tolist())
    )


READERS = {
    "blanks": table(" "),
    "commas": table(","),
    "tabs": table("\t"),
    "inter": (inter_text, inter.read_quickly, inter.read_generally),
    "dot": (dot_text, dot_plain.read_quickly, lambda text: dot.read_generally(text, Options())),
    "gfa": (gfa_text, gfa_reader(gfa_records.read_quickly), gfa_reader(gfa_records.read_generally)),
}


def content(result):
    raw, *more = result if isinstance(result, tuple) else [result]
    edges = raw.sources.tolist(), [raw.letters[label] for label in raw.labels], raw.targets.tolist()
    initial = None if raw.initial is None else raw.initial.tolist()
    return type(raw.names), list(raw.names), edges, initial, raw.final.tolist(), raw.notices, more


@pytest.mark.parametrize("name", READERS)
def test_the_quick_reader_agrees_with_the_general_one(monkeypatch, name):
    (text_of, quickly, generally), chance, accepted = READERS[name], Random(name), 0
    for _ in range(CASES):
        monkeypatch.setattr(words, "_CHARACTERS_AT_ONCE", chance.choice([1, 20, 1000]))
        text = text_of(chance)
        for _ in range(chance.choice([0, 1, 1, 2])):
            at = chance.randrange(len(text) - 1)
            text = text[:at] + chance.choice(DAMAGE) + text[at + chance.randint(0, 1) :]
        try:
            found = quickly(text)
        except InputError:
            continue
        if found:
            assert content(found) == content(generally(text)), text
            accepted += 1
    assert CASES / 6 < accepted < CASES


def test_many_distinct_words_and_a_shared_hash(monkeypatch):
    texts = [f"a_rather_long_name_{number}" for number in Random(0).choices(range(3000), k=5000)]
    buffer = words.buffer_of(" ".join(texts))
    found = words.Words.where(buffer, buffer > ord(" "))
    distinct, numbers = found.distinct()
    assert (
        list(distinct.names()) == list(dict.fromkeys(texts)) and np.array(distinct.texts())[numbers].tolist() == texts
    )
    monkeypatch.setattr(words, "_MIXER", np.uint64(0))
    buffer = words.buffer_of("12345678a 87654321a")
    assert words.Words.where(buffer, buffer > ord(" ")).distinct() is None
