import json
import subprocess
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from colex_order import InputError
from colex_order.formats.dot_grammar import parse
from helpers import needs_graphviz, summary

GRAMMAR = [
    "digraph { a -> b -> c [label=x] [color=red]; a, b -> d [label=y] }",
    'DiGraph "g" { NODE [shape=box] a; edge [label=x]; {edge [label=y]; node [shape=point] a -> b} a -> c }',
    "digraph { a -> {b c} -> subgraph s {d -> e [label=z]} [label=x]; subgraph s {f} -> g [label=w] }",
    '/* c */ digraph { // x -> y\n# 3 "file"\n"a b" -> "c\\"d" [label="x" + "y"]; "e\\\nf" -> -1.5 [label="q\\\\"] }',
    "digraph { a:p:n -> b:s [label=x, color=red; style=bold]; rankdir=LR; graph [x=y] é -> .5 [label=1] }",
    "strict digraph { a -> b; a -> b [label=x]; a -> b [label=x]; a -> b [color=red]; b -> a [label=y] }",
    "digraph { a -> b [key=1, label=x]; a -> b [key=1, label=y]; a -> b [key=2, label=z]; a -> b [label=z] }",
    "digraph { subgraph s { edge [label=x] } edge [label=y]; subgraph s { a -> b } subgraph t { c -> d } }",
    'digraph { a; node [shape=doublecircle]; a -> b [label="node"]; "edge" [shape=box] }',
]


def graphviz_reading(text):
    # Graphviz lays out even for this format, and its default layout takes many minutes on the larger files.
    command = ["dot", "-Kosage", "-Tdot_json"]
    graph = json.loads(subprocess.check_output(command, input=text, text=True, timeout=60))
    nodes = {node["_gvid"]: node for node in graph.get("objects", [])[graph["_subgraph_cnt"] :]}
    edges = Counter(
        (nodes[edge["tail"]]["name"], nodes[edge["head"]]["name"], edge.get("label", ""))
        for edge in graph.get("edges", [])
    )
    return {node["name"]: node.get("shape", "") for node in nodes.values()}, edges


def own_reading(text):
    graph = parse(text)
    edges = [
        (source, target, bundle.attributes.get("label", ""))
        for bundle in graph.bundles
        for source in bundle.sources
        for target in bundle.targets
    ]
    edges = Counter(set(edges) if graph.strict else edges)
    return {name: attributes.get("shape", "") for name, attributes in graph.nodes.items()}, edges


@needs_graphviz
@pytest.mark.parametrize("text", GRAMMAR)
def test_grammar_agrees_with_graphviz(text):
    assert own_reading(text) == graphviz_reading(text)


nodes, letters = st.sampled_from(["a", "b", '"c d"', "1", "a:n"]), st.sampled_from(["", "[label=x]", '[label="y"]'])
simple = nodes | st.sampled_from(["edge [label=d]", "node [shape=box]", "b [shape=point]"])
statements = st.recursive(
    simple,
    lambda inner: st.builds(
        "{} {}".format,
        st.lists(
            nodes
            | st.builds(
                "{} {{ {} }}".format,
                st.sampled_from(["", "subgraph s", "subgraph"]),
                st.lists(inner, max_size=3).map("; ".join),
            ),
            min_size=2,
            max_size=3,
        ).map(" -> ".join),
        letters,
    ),
    max_leaves=6,
)


@needs_graphviz
@given(st.lists(statements, max_size=4))
def test_random_graphs_agree_with_graphviz(body):
    text = "digraph { " + "; ".join(body) + " }"
    assert own_reading(text) == graphviz_reading(text)


@needs_graphviz
def test_real_files_agree_with_graphviz(corpus):
    files = [path for path in (*corpus.rglob("*.dot"), *corpus.rglob("*.gv")) if path.stat().st_size < 100_000]
    for text in (path.read_text() for path in files):
        # Without the two departures, the readings must be equal.
        text = text.replace("strict ", "").replace("S_$", "S_dollar")
        assert own_reading(text) == graphviz_reading(text)
    assert len(files) > 30


def test_the_two_departures(read):
    nfa = read("strict digraph { s -> p$ [label=a]; s -> p$ [label=b]; s -> p$ [label=b] }")
    assert set(nfa.transitions()) == {("s", "a", "p$/a"), ("s", "b", "p$/b")}


@pytest.mark.parametrize(
    "marker",
    [
        "i [shape=point]; i -> q",
        "i [style=invis]; i -> q",
        '"" [shape=none]; "" -> q',
        "__start0 -> q",
        "q [is_start=True]",
    ],
)
def test_start_markers(read, marker):
    nfa = read(f"digraph {{ {marker}; p -> q [label=a]; q -> r [label=b]; r [shape=doublecircle] }}")
    assert summary(nfa)[:3] == ({("q", "b", "r")}, {"q"}, {"r"})


def test_points_with_letters_are_states(read):
    assert read("digraph { node [shape=point]; s -> p [label=a] }").transitions() == [("s", "a", "p")]


@pytest.mark.parametrize(
    ("label", "options", "letters"),
    [
        ('"a, b"', {}, ("a", "b")),
        (r'"a\nb"', {}, ("a", "b")),
        ('","', {}, (",",)),
        ('"f(a,b),c"', {}, ("c", "f(a,b)")),
        ('"a,b"', {"labels": "literal"}, ("a,b",)),
        ('"a,b"', {"alphabet": ["a,b"]}, ("a,b",)),
        ('"a:a"', {}, ("a",)),
        ('"b/0.5"', {}, ("b",)),
        ('"a:x/2"', {"labels": "output"}, ("x",)),
        ("<<b>a</b>&amp;>", {}, ("a&",)),
        *((f'"a,{empty}"', {}, ("a",)) for empty in ("ε", "ɛ", "&epsilon;", "<eps>", "<epsilon>", "&#949;")),
        ("<eps>", {}, ()),
    ],
)
def test_labels(read, label, options, letters):
    assert read(f"digraph {{ s -> p [label={label}] }}", **options).letters[1:] == letters


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("a -> b", "has no label"),
        ('a -> b [label="x:y"]', "--labels literal"),
        ('a -> b [label="x/1"]', "--labels input"),
        ('a -> b [label="x,,y"]', "--labels literal"),
        ("a -- b", "undirected"),
        ('a -> "b', "never closed"),
        ("a -> 1b", "put it in quotes"),
        ("a -> b [label]", "expected '='"),
        ("} digraph {", "one automaton"),
    ],
)
def test_errors_name_their_line(read, body, cause):
    with pytest.raises(InputError, match=f"line 3: .*{cause}"):
        read(f"digraph {{\n\n{body} }}")
