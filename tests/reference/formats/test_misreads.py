"""Small files that invite a wrong reading: each is read rightly, or refused with the way out."""

import bz2
import csv
import gzip
import lzma

import networkx
import pytest
import zstandard

import colex_order
from colex_order import NFA, InputError, definitions
from colex_order.formats.reading import load_raw
from helpers import summary
from samples import GFA

MATA = "@NFA-explicit\n"
PATH = {("q0", "a", "q1"), ("q1", "b", "q2")}
NUMBERED = {("0", "a", "1"), ("1", "b", "2")}
ROLES = {"columns": ["source", "label", "target"]}


@pytest.mark.parametrize(
    ("text", "options", "transitions"),
    [
        ("current_state,next_state,symbol\nq0,q1,a\nq1,q2,b\n", {}, PATH),
        ("Source,Target,Weight\nq0,q1,a\nq1,q2,b\n", {}, PATH),
        ("node1,node2,label\nq0,q1,a\nq1,q2,b\n", {}, PATH),
        ("from,trigger,to\nq0,a,q1\nq1,b,q2\n", {}, PATH),
        ("from,trigger,to\nq0,a,q1\nq1,b,q2\n", ROLES, PATH),
        ("von,Zeichen,nach\nq0,a,q1\nq1,b,q2\n", {**ROLES, "header": True}, PATH),
        ("von nach Zeichen\nq0 q1 a\nq1 q2 b\n", {"header": True}, PATH),
        (",source,target,label\n0,q0,q1,a\n1,q1,q2,b\n", {}, PATH),
        ("#,source,target,label\n1,q0,q1,a\n2,q1,q2,b\n", {}, PATH),
        ("s p a\nq r b\n", {"header": False}, {("s", "a", "p"), ("q", "b", "r")}),
        ("start,end,go\nend,x,b\n", {}, {("start", "go", "end"), ("end", "b", "x")}),
        ("#from\tlabel\tto\n0\t1\t1\n1\t0\t2\n", {}, {("0", "1", "1"), ("1", "0", "2")}),
        ("# columns: ToNodeId, FromNodeId, Label\n1 0 a\n2 1 b\n", {}, NUMBERED),
        ("# my automaton\nq0 q1 a\n// second part\nq1 q2 b\n", {}, PATH),
        ("% made today\n0 1 a\n# 3 states\n#1 0 c\n1 2 b\n", {}, NUMBERED),
        ("# 1 a\n1 2 b\n", {}, {("#", "a", "1"), ("1", "b", "2")}),
        ("#1,#2,a\n#2,#3,b\n", {}, {("#1", "a", "#2"), ("#2", "b", "#3")}),
        ("label,source,target\n#,0,1\nb,1,2\n", {}, {("0", "#", "1"), ("1", "b", "2")}),
        ("sep=;\nsource;target;label\nq0;q1;a\nq1;q2;b\n", {}, PATH),
        ("sep=|\nq0|q1|a\nq1|q2|b\n", {}, PATH),
        ("My automaton,,\n,,\nsource,target,label\nq0,q1,a\nq1,q2,b\n", {}, PATH),
        ("My nice automaton\t\t\nq0\tq1\ta\nq1\tq2\tb\n", {}, PATH),
        ("My nice automaton\nsaved;today\nfrom;to;symbol\nq0;q1;a\nq1;q2;b\n", {}, PATH),
        ('s\tp\t"\np\tq\ta\nq\tr\t"\n', {}, {("s", '"', "p"), ("p", "a", "q"), ("q", '"', "r")}),
        ('s\tp\t""""\np\tq\t"a,b"\n', {}, {("s", '"', "p"), ("p", "a,b", "q")}),
        ("s\tp\t \ns\tq\t\xa0\ns\tr\ta\x1c\n", {}, {("s", " ", "p"), ("s", "\xa0", "q"), ("s", "a\x1c", "r")}),
        ('source,target,label\ns,p," a"\ns,q,a\n', {}, {("s", " a", "p"), ("s", "a", "q")}),
        ("s,p,\"a\nb\"\ns,q,'+'\n", {}, {("s", "a\nb", "p"), ("s", "'+'", "q")}),
        ("(0,1) (1,2) a\n(1,2) (2,3) b\n", {}, {("(0,1)", "a", "(1,2)"), ("(1,2)", "b", "(2,3)")}),
        ("0,1 1,2 a\n", {"format": "edges"}, {("0,1", "a", "1,2")}),
        ("0,1;1,2;a\n", {"separator": ";"}, {("0,1", "a", "1,2")}),
        ("0, 1, a\n1, 2, b\n", {}, NUMBERED),
        ("0 1 a\n\ufeff1 2 b\n", {}, NUMBERED),
        ("0\t1\t@0@\t@0@\n1\t2\t0\t0\n2\n", {}, {("1", "0", "2")}),
        ("0\t1\t@_EPSILON_SYMBOL_@\n1\t2\t@_SPACE_@\n", {}, {("1", " ", "2")}),
        ("0\t1\t \t \n1\t2\t\xa0\t\xa0\n2\n", {}, {("0", " ", "1"), ("1", "\xa0", "2")}),
        ("1\t2\ta\ta\n0\t1\t@0@\t@0@\n0\t3\ta b\ta b\n", {}, {("1", "a", "2"), ("0", "a b", "3")}),
        ("0\t1\t1\t2\n1\t2\t2\n2\n", {}, {("0", "1", "1"), ("1", "2", "2")}),
        ("# a comment\n4 1 0 4\n0 7 1\n0 1 2 3\n", {}, {("0", "7", "1")}),
        (MATA + "%Initial q0\nq0 4294967295 q1\nq1 97 q2\n", {}, {("q1", "97", "q2")}),
        (MATA + "%Initial q0|(q1)\nq0 a p\nq1 b & q\n", {}, {("q0", "a", "p"), ("q1", "b", "q")}),
        (MATA + "%Initial q0\nq0 a q1#c\nq1 b q2\n", {}, PATH),
        (MATA + '%Initial "(r,s)"\n"(r,s)" "\\n" "%t"\n"%t" n "#"\n', {}, {("(r,s)", "\\n", "%t"), ("%t", "n", "#")}),
        (MATA + "%Epsilon e|f\nq0 a q1\nq1 b q2\nq1 f q1\n", {}, PATH),
        ("digraph { node[shape=point]; s->p[label=start]; p->q[label=b] }", {}, {("s", "start", "p"), ("p", "b", "q")}),
        ("digraph { i[style=invis]; i->q0[label=start]; q0->q1[label=a]; q1->q2[label=b] }", {"initial": "q0"}, PATH),
        ('digraph { 0[style=bold]; 0->1[label="0,1"] }', {}, {("0", "0", "1/0"), ("0", "1", "1/1")}),
        ("digraph { i[style=invis]; i->q1[style=invis]; q0->q1[label=a]; q1->q2[label=b] }", {}, PATH),
        ("H\tVN:Z:1.0\nS\tc1 circular\tT\n", {}, {("#", "T", "c1 circular+:0")}),
        (
            "S\ta b\tT\nS\ta\xa0b\tG\nL\ta b\t+\ta\xa0b\t+\t0M\n",
            {},
            {("#", "T", "a b+:0"), ("a b+:0", "G", "a\xa0b+:0")},
        ),
    ],
)
def test_readings(read, text, options, transitions):
    assert set(read(text, **options).transitions()) == transitions


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("von,nach,Zeichen\nq0,q1,a\nq1,q2,b\n", 1, "--header or --no-header"),
        ("0,1,2\n0,1,a\n1,2,b\n", 1, "--header or --no-header"),
        ("3 2 2\n0 1 a\n1 2 b\n", 1, "--header or --no-header"),
        ("start,end,input\nend,start,a\n", 1, "--header or --no-header"),
        ("s,p,a\nfrom,to,label\np,q,b\n", 2, "not the first"),
        ("from,to,label\ns,p,a\nfrom,to,label\n", 3, "appears again"),
        ("from to label\n---- -- -----\ns    p  a\n", 2, "a rule across the table"),
        ("from,to,label\n0,1,a\n====,==,=====\n1,2,b\n", 3, "a rule across the table"),
        ("0 1 {'label': 'a'}\n1 2 {'label': 'b'}\n", 1, "NetworkX's edge list"),
        ("head,relation,tail\ns,a,p\n", 1, "--columns"),
        ("from,to,cost,kind\ns,p,1,a\n", 1, "--columns"),
        ("a 0 1\nb 1 2\n", 1, "--columns label,source,target"),
        ("s -> p\ns -> q\n", 1, "arrows"),
        ("s p a\n#p q b\n", 2, "comment or an edge"),
        ("#DIV/0!,1,a\n0,1,a\n", 1, "comment or an edge"),
        ("0,1 1,2 a\n", 1, "--separator , or --format edges"),
        ("0,1;1,2;a\n", 1, "--separator , or --separator ';'"),
        ("(0,1) (1,2) a\n(1,2) (2,3)\n", 2, "expected 3 fields"),
        ('s,p,"\np,q,a\nq,r,"\n', 1, "not closed"),
        ('s,p,a\np,q,"b"c\n', 2, "closing quote"),
        ('s\tp\ta\np\tq\t"a"\n', 2, "one name or two"),
        ("s\tp\ta\n p\tq\tb\n", 2, "one name or two"),
        ("0 1\n1 2\n", 1, "without a label"),
        ("0 1 a\n1 2\n2 3\n", 2, "without a label"),
        ("3\n0 1 a\n1 2 b\n", 1, "count above"),
        ("3\t2\t0\t1\n0\t1\t1\n1\t1\t2\n2\n", 1, "--format inter or --format att"),
        ("3 2 0 1\n0 1 1\n1 1 2 7\n2\n", 3, "--format att"),
        ("0\t1\ta\ta\n1\n--\n0\t1\tb\tb\n1\n", 3, "second automaton"),
        ("0\t1\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n1\n", 1, "any other letter"),
        ("0\t1\t@P.CASE.GEN@\t@P.CASE.GEN@\n1\n", 1, "flag diacritic"),
        (MATA + "%Initial q0&q1\nq0 a q1\n", 2, "formula"),
        (MATA + "q0 a|b q1\n", 2, "expected a transition"),
        (MATA + 'q0 a"b q1\n', 2, "quote"),
        ("digraph { i[shape=none]\ni->q[label=start]; q->r[label=a] }", 2, "--initial"),
        ("digraph { p->q[label=a]\nq[style=bold]; q->r[label=b] }", 2, "--initial"),
        ("digraph { i[shape=point]\ni->q[xlabel=a] }", 2, "has no label"),
        ('digraph {\np->q[label="\\E"] }', 2, "--labels literal"),
        ("S p a\nS q c\n", 1, "--format gfa or --format edges"),
        ("H\tVN:Z:1.0\nS c1 circular TTG\n", 2, "only tags"),
        ("H\tVN:Z:1.0\nS\t1\tACGT\nACGT\n", 3, "wrapped"),
        ("H\tVN:Z:1.0\nS\t1\t4\tACGT\n", 2, "GFA 2"),
        ('<graphml><graph><node id="a">\n<graph/></node></graph></graphml>', 2, "flat graph"),
        ('<graphml><graph><edge>\n<data key="label">a<b>c</b></data></edge></graph></graphml>', 2, "markup"),
        ('<?xml version="1.0"?><!--Created with JFLAP--><structure><type>fa</type></structure>', 1, "JFLAP"),
        ('des (0,2,3)\n(0,"a",1)\n(1,"b",2)\n', 1, "Aldebaran"),
        ("Ops a:1 x:0\n\nAutomaton A\nStates q0\n", 1, "Timbuk"),
        ("HOA: v1\nStates: 2\n", 1, "HOA"),
        ("[0]\na,[0]->[1 2]\n[1 2]\n", 1, r"\.ba"),
        ("a,q0->q1\nb,q1->q0\n", 1, r"\.ba"),
        (">chr1 first piece\nACGT\n", 1, "FASTA"),
        ("@NFA 2 * 0\n0 a 2\n", 1, "FAdo"),
    ],
)
def test_refusals(read, text, line, cause):
    with pytest.raises(InputError, match=f"input, line {line}: .*{cause}"):
        read(text)


@pytest.mark.parametrize(
    ("formula", "final"),
    [("true", "pqr"), ("\\true", "pqr"), ("\\false", ""), ("!p & !r", "q"), ("(p|q)", "pq"), ('"true"', ["true"])],
)
def test_mata_final_states(read, formula, final):
    assert summary(read(f"{MATA}%Initial p\n%Final {formula}\np a q\nq a r\n", unreachable="keep"))[2] == set(final)


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("S\t1\tAAAC\nS\t2\tGGGT\nL\t1\t+\t2\t+\t3M\n", "overlapping bases differ"),
        ("S\t1\tAAAC\nS\t2\tAGTT\nL\t1\t+\t2\t-\t3M\n", None),
        ("0 1 a\n2 3 b\n", "shares nothing"),
        ("s caf\xe9 a\ncafe\u0301 s a\n", "two states"),
        ("0,1.0,a\n1,2.0,a\n", "two states"),
        ("digraph { s->p[label=a, dir=back] }", "how an edge is drawn"),
    ],
)
def test_notices(read, text, notice):
    notices = " ".join(read(text).notices)
    assert notice in notices if notice else "differ" not in notices


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress, zstandard.compress])
def test_compression(read, compress):
    first, second = compress(GFA[:9].encode()), compress(GFA[9:].encode())
    assert summary(read(first + second)) == summary(read(GFA))
    for damaged in (first + second[:-5], first + b"junk" + second):
        with pytest.raises(InputError, match="data is damaged"):
            read(damaged)
    with pytest.raises(InputError, match="expands to more than 67,108,864"):
        read(compress(bytes(1 << 20)) * 65)


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz", "zst"])
def test_compressed_output(read, tmp_path, suffix):
    colex_order.dump(read(GFA), path := tmp_path / f"out.json.{suffix}")
    assert not path.read_bytes().startswith(b"{") and summary(colex_order.load(path)) == summary(read(GFA))


def test_names_stay_text_in_a_spreadsheet_and_on_a_terminal(tmp_path):
    nfa = NFA.from_transitions([("s", "@a", "=1+1"), ("=1+1", "-1", "+z"), ("+z", "'", "'=x"), ("s", "#", " =2")])
    colex_order.dump(nfa, path := tmp_path / "out.csv")
    assert not any(cell.lstrip()[0] in "=+-@" for row in csv.reader(path.read_text().splitlines()) for cell in row)
    assert summary(colex_order.load(path)) == summary(nfa)
    nfa = NFA.from_transitions(
        [("s", "\x1b[31m\u202e", "\x1b]0;t\x07\x9b"), ("s", "a", "state1\\"), ("s", "a", "__start")]
    )
    colex_order.dump(nfa, path := tmp_path / "out.dot")
    assert path.read_text().replace("\n", "").isprintable() and summary(colex_order.load(path)) == summary(nfa)


def nodes(prefix, count):
    return "{" + " ".join(f"{prefix}{number}" for number in range(count)) + "}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'digraph {{ {nodes("a", 1000)} -> {nodes("b", 1000)} [label="a,b,c,d,e,f"] }}', "an edge for each letter"),
        (f"digraph {{ {nodes('a', 2000)} -> {nodes('b', 2000)} -> {nodes('c', 2000)} [label=a] }}", "5,000,000"),
        (f"digraph {{ {nodes('a', 2000)} -> {nodes('b', 2000)} [label=a] }}", "4,000,000 transitions need about"),
        (f"strict digraph {{ {nodes('a', 1000)} -> {nodes('b', 1000)} }}", "may merge"),
        ("H\tVN:Z:1.0\nS\t1\tA\n" + "L\t1\t+\t1\t-\t0M\n" * 400_000, "links need about"),
        ("".join(f"{state} {state + 1} {state}\n" for state in range(150_000)), "need about"),
        ("".join(f"{state} {state + 1} ε\n0 {state} a\n" for state in range(5000)), "10,000,000 steps"),
    ],
    ids=["letters", "chain", "memory", "strict", "links", "alphabet", "closure"],
)
def test_what_multiplies_out_is_counted_first(read, monkeypatch, text, cause):
    monkeypatch.setenv("COLEX_MAX_MEMORY", "120000000")
    with pytest.raises(InputError, match=cause):
        read(text)


def test_files_whose_cost_could_be_quadratic(read):
    """At these sizes, quadratic work would outlast the limit on a hung test."""
    many = range(30_000)
    keys = "".join(f'<key id="k{each}"><default>0</default></key>' for each in many)
    assert read(f"<graphml>{keys}<graph>" + "".join(f'<node id="{each}"/>' for each in many) + "</graph></graphml>")
    defaults = ",".join(f"k{each}=1" for each in many)
    assert read(f"digraph {{ node [{defaults}] {nodes('a', len(many))} }}").state_count == len(many)
    with pytest.raises(InputError, match="line 2"):
        read("0 1 a\n1 " + "1" * 500_000 + "x\n")


@pytest.mark.parametrize(
    ("top", "line", "bottom"),
    [
        ("# a comment\n", "{} {} a\n", "# the end\n"),
        ("Title,,\nto,from,symbol\n", '{1},{0},"a"\n', ""),
        ("#from\tlabel\tto\n", "{}\tε\t{}\n", ""),
        ("3001 3000 0 0\n", "{} 97 {}\n", ""),
        ("strict digraph {\n", "\tS{} -> S{} [ label = A ];\n", "}\n"),
    ],
)
def test_large_plain_files_are_not_held_to_the_general_limit(read, monkeypatch, top, line, bottom):
    text = top + "".join(line.format(state, state + 1) for state in range(3000)) + bottom
    monkeypatch.setenv("COLEX_MAX_MEMORY", str(40 * len(text)))
    assert read(text).state_count == 3001


def test_automata_in_memory():
    nfa = colex_order.load(definitions.NFA([0, 5, 1], [[0], [0, 2], [1]]))
    assert set(nfa.transitions()) == {("0", "5", "1"), ("2", "5", "1"), ("1", "1", "2")}
    assert colex_order.load(nfa) is nfa and colex_order.load(nfa, alphabet="51").letters == ("#", "5", "1")
    graph = networkx.DiGraph([("s", "p", {"label": "a"})])
    graph.nodes["p"].update(is_start="False", is_final="True")
    assert summary(colex_order.load(graph))[1:3] == ({"s"}, {"p"})
    for wrong in (None, [("s", "a", "p")], {"labels": [0]}, definitions.NFA, colex_order.encode(nfa)):
        with pytest.raises(InputError, match=r"^expected a"):
            colex_order.load(wrong)


def test_content_before_normalising(tmp_path):
    (tmp_path / "in").write_text("s p a\ns p b\nx x a\n")
    raw = load_raw(tmp_path / "in", initial="s")
    assert (list(raw.names), raw.initial.tolist(), raw.targets.tolist()) == (["s", "p", "x"], [0], [1, 1, 2])


@pytest.mark.parametrize(
    ("letters", "labels"), [("AC", ["65", "67"]), ("cd", ["1", "2"]), ("abcdefghij", list(map(str, range(10, 20))))]
)
def test_dot_for_the_wheeler_tools(tmp_path, letters, labels):
    nfa = NFA.from_transitions([("s", letter, f"after {letter}") for letter in letters])
    colex_order.dump(nfa, tmp_path / "out", format="wheeler-dot")
    edges = "".join(f"\tS1 -> S{state} [ label = {label} ];\n" for state, label in enumerate(labels, 2))
    assert (tmp_path / "out").read_text() == "strict digraph {\n" + edges + "}\n"
    assert colex_order.load(tmp_path / "out").fingerprint() == nfa.fingerprint()
