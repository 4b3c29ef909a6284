import networkx
import pytest
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

import colex_order
from colex_order import InputError
from helpers import summary


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('{"transitions": [\n["s","a","p"],\n["s","a"]]}', 3, "source, letter, target"),
        ('{"transitions": [["s","a","p"]],\n"initial": "x"}', 2, "in no transition"),
        ('{"transitions": [\n["s",true,"p"]]}', 2, "string or an integer"),
        ('{"transitions":\n[],}', 2, "not valid JSON"),
        ('{"labels": [0, 1],\n"predecessors": [[0], [2]]}', 2, "predecessors between"),
        ("3 3 0 1\n0 a 1\n1 a 2\n2\n", 4, "promises 3 edges"),
        ("3 2 0 1\n0 a 1\n1 a 2\n", 1, "promises 2 edges and 1 final"),
        ("3 2 0 0\n0 a 1\n1 a 3\n", 3, "from 0 to 2"),
        ("s p a\np q\n", 2, "expected 3 fields"),
        ("0 1 a\n1 2 b\n2 3\n", 3, "--format att"),
        ("q0,a,q1\nq1,b,q2\n", 1, "--columns"),
        ("0 a 1\n", 1, "--columns"),
        ("one,two,three\n0,1,a\n", 1, "--columns"),
        ("s,p,a\np,,b\n", 2, "empty"),
        ("0 1 a x\n1 2 b y\n2\n", 1, "--labels input"),
        ("S\tAA\ta\nAA\tBB\tb\nS\tBB\n", 3, "expected 3 fields"),
        ("@NFA-bits\n%Initial q0\n", 1, "bit-vector"),
        ("@NFA-explicit\n%Final q0 & q1\n", 2, "formula"),
        ("@NFA-explicit\nq a q\n@NFA-explicit\n", 3, "second automaton"),
        ('<!DOCTYPE x [\n<!ENTITY a "b">]><graphml/>', 2, "entity"),
        (
            '<graphml><graph edgedefault="undirected"><node id="a"/>\n<edge source="a" target="a"/></graph></graphml>',
            2,
            "undirected",
        ),
        (
            '<graphml><graph>\n<edge source="a" target="b"><data key="label">x</data></edge></graph></graphml>',
            2,
            "no node",
        ),
        ("<eps> 0\na 1\n", 1, "symbol table"),
        ("\nhello\n", 2, "--format"),
    ],
)
def test_errors_name_the_line_and_the_way_out(read, text, line, cause):
    with pytest.raises(InputError, match=f"input, line {line}: .*{cause}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "transitions"),
    [
        ("q0,a,q1\nq1,b,q2\n", {"columns": ["source", "label", "target"]}, "q0 a q1, q1 b q2"),
        ("u v c\nv w d\n", {}, "u c v, v d w"),
        ("u v c\n0 1 d\n", {}, "0 d 1"),
        ("S\tA\ta\nA\tB\tb\n", {}, "S a A, A b B"),
        ("0 1 0\n1 2 1\n", {}, "0 0 1, 1 1 2"),
        ("0 1 0\n1 2 1\n2\n", {}, "1 1 2"),
        ("0 1 0\n1 2 1\n2\n", {"alphabet": "01"}, "0 0 1, 1 1 2"),
        ("0 1 a x\n1 2 b y\n2\n", {"labels": "output"}, "0 x 1, 1 y 2"),
        ("0 1 a 0.5\n1 2 b 2\n", {}, "0 a 1, 1 b 2"),
        ("00 1 a\n0 2 a\n", {}, "00 a 1, 0 a 2"),
        ('@NFA-explicit\n%Initial p | "q r"\n%Epsilon e\np a s # note\n"q r" e p\n', {}, "p a s"),
    ],
)
def test_readings(read, text, options, transitions):
    assert {" ".join(triple) for triple in read(text, **options).transitions()} == set(transitions.split(", "))


def test_automata_lib():
    moves = {"s": {"a": {"p"}, "": {"q"}}, "q": {"b": {"r"}}}
    nfa = NFA(states=set("spqr"), input_symbols=set("ab"), transitions=moves, initial_state="s", final_states={"r"})
    assert summary(colex_order.load(nfa))[:3] == ({("s", "a", "p"), ("q", "b", "r")}, {"s", "q"}, {"r"})
    subsets = colex_order.load(DFA.from_nfa(nfa, retain_names=True, minify=False))
    assert ("{q, s}", "b", "{r}") in subsets.transitions()


def test_networkx():
    graph = networkx.MultiDiGraph(initial=1)
    graph.add_edges_from([(0, 1, {"label": "a"}), (1, 2, {"label": "a"}), (1, 2, {"label": 7})])
    assert set(colex_order.load(graph).transitions()) == {("1", "a", "2/a"), ("1", "7", "2/7")}
    for bad, cause in (
        (networkx.path_graph(2), "undirected"),
        (networkx.DiGraph([(0, 1)]), "label"),
        (3, "expected a path"),
    ):
        with pytest.raises(InputError, match=cause):
            colex_order.load(bad)
