"""Random automata with awkward names and letters, in each format's legal spellings, by writers of this file's own.

Each is read back as itself or refused, never as another.
"""

import json
import re
from random import Random
from xml.sax.saxutils import escape, quoteattr

import pytest

from colex_order import InputError
from colex_order.formats.reading import load_raw

CASES = 300
PLAIN = ["0", "1", "2", "10", "q0", "q1", "a", "b"]
AWKWARD = [
    *("00", "-1", "1.5", "S", "L", "H", "u", "v", "c", "end", "start", "true", "node", "é", "\U0001f600", "a b", "a,b"),
    *(
        "(0,1)",
        "{a}",
        "a;b",
        "a|b",
        "a:b",
        "a/b",
        "x#",
        "#",
        "#x",
        "%",
        "//",
        '"',
        'a"b',
        "'",
        "'=1",
        "=1",
        "\\",
        "a\\n",
    ),
    *("\xa0", "a\xa0", "\u2028", "a\x1c", "\x85", " a", "a ", " ", "<a>", "&", "&amp;", "--", "->", "@a", "+", "*"),
]


def automaton(chance, names, letters):
    """Triples in which each state is reached from the first."""
    names, letters = chance.sample(names, chance.randint(2, 5)), chance.sample(letters, chance.randint(1, 3))
    edges = [(chance.choice(names[:at]), chance.choice(letters), names[at]) for at in range(1, len(names))]
    return edges + [
        (chance.choice(names), chance.choice(letters), chance.choice(names)) for _ in range(chance.randint(0, 3))
    ]


def table(chance, edges, separators, cell):
    separator, order, top = chance.choice(separators), [0, 2, 1], []
    if chance.random() < 0.5:
        order = chance.sample(range(3), 3)
        titles = chance.choice(
            [("source", "label", "target"), ("From", "Symbol", "To"), ("state", "input", "next_state")]
        )
        top = [separator.join(titles[at] for at in order)]
        top = ["A title" + 2 * separator] * (chance.random() < 0.3) + top
    return [*top, *(separator.join(cell(edge[at]) for at in order) for edge in edges)]


def quoted(chance, text, needs):
    return '"' + text.replace('"', '""') + '"' if re.search(needs, text) or chance.random() < 0.1 else text


def csv(chance, edges):
    return table(chance, edges, [",", ";", ", "], lambda text: quoted(chance, text, '[",;]|^ | $|^[#%/]'))


def tsv(chance, edges):
    return table(chance, edges, ["\t"], lambda text: quoted(Random(text), text, '"|^ | $|^[#%/]'))


def plain_tsv(chance, edges):
    return table(chance, edges, ["\t"], str)


def blanks(chance, edges):
    return table(chance, edges, [" ", "  ", " \t"], str)


def native(chance, edges):
    return json.dumps(
        {"transitions": edges}, ensure_ascii=chance.random() < 0.5, indent=chance.choice([None, 1])
    ).split("\n")


def dot(chance, edges):
    def name(text):
        is_bare = re.fullmatch(r"(?!node)[^\W\d]\w*|-?[0-9.]+", text) and chance.random() < 0.7
        return text if is_bare else '"' + text.replace('"', '\\"') + '"'

    def label(text):
        if chance.random() < 0.2:
            return f"<{escape(text)}>"
        return name(text.replace("\\", "\\\\").replace("&", "&amp;"))

    shapes = [
        "{} -> {} [ label = {} ];",
        "{}->{}[label={}]",
        "{}:n -> {{ {} }} [color=red] [label={}] // note",
        "subgraph {{ edge [label={2}] {0} -> {1} }}",
    ][: chance.choice([1, 4])]
    look = chance.choice(["", "", "node [shape=point]", "node [shape=plaintext]", f"{name(edges[0][0])} [style=bold]"])
    lines = [chance.choice(shapes).format(name(u), name(v), label(letter)) for u, letter, v in edges]
    return [chance.choice(["digraph {", "strict digraph G {", "/* c */ digraph\n{"]), look, *lines, "}"]


def graphml(chance, edges):
    def text(letter):
        return chance.choice([escape(letter), f"<![CDATA[{letter}]]>"])

    nodes = [f"<node id={quoteattr(name)}/>" for name in dict.fromkeys(name for edge in edges for name in edge[::2])]
    links = [
        f'<edge source={quoteattr(u)} target={quoteattr(v)}><data key="d">{text(c)}</data></edge>' for u, c, v in edges
    ]
    body = nodes + links if chance.random() < 0.5 else links + nodes
    return [
        '<graphml><key id="d" for="edge" attr.name="label"/><graph edgedefault="directed">',
        *body,
        "</graph></graphml>",
    ]


def mata(chance, edges):
    def token(text):
        if re.search(r'[ "#()&|!@%\\]|^true$', text) or chance.random() < 0.2:
            return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
        return text

    lines = [chance.choice([" ", "\t", " \\\n"]).join(map(token, edge)) + chance.choice(["", "#c"]) for edge in edges]
    return ["# made here", "@NFA-explicit", "%States-auto", f"%Initial {token(edges[0][0])}", *lines]


def att(chance, edges):
    escapes, weight = chance.random() < 0.5, chance.choice(["", "\t0.5"])
    symbols = [letter.replace(" ", "@_SPACE_@") if escapes else letter for _, letter, _ in edges]
    return [
        *(f"{u}\t{v}\t{c}\t{c}{weight}" for (u, _, v), c in zip(edges, symbols, strict=True)),
        edges[-1][2] + weight,
    ]


def inter(chance, edges):
    finals = chance.sample(range(11), chance.randint(0, 5))
    return [
        f"11 {len(edges)} {edges[0][0]} {len(finals)}",
        *map(" ".join, edges),
        chance.choice(" \n").join(map(str, finals)),
    ]


def without(pattern):
    return [text for text in PLAIN * 3 + AWKWARD if not re.search(pattern, text)]


ANY, NUMERALS = without("$^"), ["0", "1", "2", "3", "10"]
# What a format cannot spell is left out, as is what docs/input.md gives another meaning.
WRITERS = {
    csv: (ANY, ANY),
    tsv: (ANY, ANY),
    plain_tsv: (without("^ | $|^[#%/]"), without("^ | $|^[#%/]")),
    blanks: (without(" |^[#%/]"), without(" |^[#%/]")),
    native: (ANY, ANY),
    dot: (without(r"\\$"), [*without("^a,b| $|^ "), " "]),
    graphml: (without("\x1c"), without("\x1c")),
    mata: (ANY, ANY),
    att: (NUMERALS, without("^0$|^ a|a $")),
    inter: (NUMERALS, without(" ")),
}


def saved(chance, lines):
    text = chance.choice(["\n", "\r\n"]).join(lines) + chance.choice(["", "\n", "\n\n"])
    return text.encode(chance.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))


def triples(raw):
    return {
        (raw.names[u], raw.letters[c], raw.names[v])
        for u, c, v in zip(raw.sources, raw.labels, raw.targets, strict=True)
    }


def count_read(path, cases):
    read = 0
    for content, expected in cases:
        path.write_bytes(content)
        try:
            found = triples(load_raw(path))
        except InputError:
            continue
        assert found == expected, content
        read += 1
    return read


@pytest.mark.parametrize("writer", WRITERS, ids=lambda writer: writer.__name__)
def test_read_as_itself_or_refused(tmp_path, writer):
    chance = Random(writer.__name__)
    automata = (automaton(chance, *WRITERS[writer]) for _ in range(CASES))
    cases = ((saved(chance, writer(chance, edges)), set(edges)) for edges in automata)
    assert count_read(tmp_path / "input", cases) > 0.75 * CASES


def gfa(chance):
    names = list(dict.fromkeys(chance.sample(chance.choice([NUMERALS, without("^ | $")]), chance.randint(1, 4))))
    bases = {name: "".join(chance.choices("ACGT", k=chance.randint(1, 3))) for name in names}
    links = [(chance.choice(names), chance.choice(names)) for _ in range(chance.randint(0, 4))]
    lines = [
        f"S\t{name}\t{chance.choice([text, text.lower()])}" + chance.choice(["", "\tCO:Z:a b"])
        for name, text in bases.items()
    ]
    lines += [chance.choice([f"L\t{u}\t+\t{v}\t+\t0M", f"L\t{v}\t-\t{u}\t-\t*"]) for u, v in links]
    lines += chance.sample(["H\tVN:Z:1.0", "# a note", f"P\tp\t{names[0]}+\t*"], chance.randint(0, 3))
    edges = {
        (f"{name}+:{at - 1}", text[at], f"{name}+:{at}") for name, text in bases.items() for at in range(1, len(text))
    }
    edges |= {(f"{u}+:{len(bases[u]) - 1}", bases[v][0], f"{v}+:0") for u, v in links}
    edges |= {("#", bases[name][0], f"{name}+:0") for name in set(names) - {v for _, v in links}}
    return saved(chance, chance.sample(lines, len(lines))), edges


def test_gfa_is_read_as_itself_or_refused(tmp_path):
    chance = Random("gfa")
    assert count_read(tmp_path / "input", (gfa(chance) for _ in range(CASES))) > 0.75 * CASES


def test_a_misreading_is_noticed(tmp_path):
    with pytest.raises(AssertionError):
        count_read(tmp_path / "input", [(b"s,p, a\n", {("s", " a", "p")})])
