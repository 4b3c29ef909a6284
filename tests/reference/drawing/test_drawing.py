import json
import re
from itertools import pairwise, product
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

import colex_order
from colex_order import NFA, InputError
from colex_order import definitions as plain
from colex_order.drawing import draw_automaton, draw_order, draw_pair, render
from colex_verify import generate
from colex_verify.strategies import forward_stable_nfas, nfas
from helpers import PAPER, as_loaded, needs_graphviz

BLUE, ORANGE, PURPLE, GREEN = "#0072b2", "#d55e00", "#9933cc", "#009e73"


def edges(dot, colour=""):
    return {(int(u), int(v)) for u, v, rest in re.findall(r"(\d+) -> (\d+)(.*)", dot) if colour in rest}


@given(forward_stable_nfas())
def test_automaton_shows_extreme_walks(nfa):
    dot = draw_automaton(as_loaded(nfa))
    assert edges(dot) == {(u, v) for v in nfa.states for u in nfa.predecessors[v]}
    for colour, is_extreme in ((BLUE, plain.is_infimum_walk), (ORANGE, plain.is_supremum_walk)):
        parent = {v: u for u, v in edges(dot, colour)}
        assert all(is_extreme(nfa, plain.parent_walk(parent, state)) for state in nfa.states)


@given(forward_stable_nfas())
def test_hasse_diagram_has_exactly_the_covers(nfa):
    encoding = colex_order.encode(as_loaded(nfa))
    state = [int(names[0]) for names in encoding.classes()]
    less = {(u, v) for u, v in plain.maximum_colex_order(nfa) if u != v}
    covers = {(u, v) for u, v in less if not any((u, w) in less and (w, v) in less for w in nfa.states)}
    assert {(state[u], state[v]) for u, v in edges(draw_order(encoding))} == covers


@settings(max_examples=25)
@given(nfas(max_states=6))
def test_every_pair_can_be_drawn(nfa):
    order = plain.cfs_order(nfa)
    for u, v in product(nfa.states, repeat=2):
        assert ("is not ≤" in draw_pair(as_loaded(nfa), u, v)) == ((u, v) not in order)


def test_a_pair_shows_the_walks_of_its_caption_and_the_witness_apart():
    nfa = colex_order.load(PAPER)
    dot, why = draw_pair(nfa, 10, 11), colex_order.encode(nfa).explain(10, 11, nfa)
    drawn = [{(nfa.names[v], nfa.names[u]) for u, v in edges(dot, colour)} for colour in (ORANGE, BLUE, PURPLE, GREEN)]
    assert drawn[:2] == [set(pairwise(why.sup_walk)), set(pairwise(why.inf_walk))]
    assert all(set(pairwise(walk)) <= shown for walk, shown in zip(why.witness, drawn[2:], strict=True))


@needs_graphviz
def test_a_long_hasse_diagram_is_folded_and_has_letters():
    svg = ElementTree.fromstring(render(draw_order(colex_order.encode(generate("pangenome", states=60)))))
    width, height = map(float, svg.get("viewBox").split()[2:])
    assert 0.5 < width / height < 3 and {"(#)", "(a)", "(t)"} <= {element.text for element in svg.iter()}


def test_a_pair_of_a_large_automaton_shows_only_its_walks():
    nfa = generate("bubbles", states=2_000)
    assert 0 < len(edges(draw_pair(nfa, 700, 1500))) < 40
    with pytest.raises(InputError, match="too large to draw"):
        draw_automaton(nfa)
    assert nfa._repr_svg_() is None


@needs_graphviz
def test_names_stay_text():
    names = ['"]; x -> y [label="', "<b>&amp;</b>", "back\\N\\", "line\nbreak\x1b"]
    nfa = NFA.from_transitions([("s", name, name) for name in names], "s")
    for dot in (draw_automaton(nfa), draw_order(colex_order.encode(nfa)), draw_pair(nfa, names[0], names[2])):
        svg = ElementTree.fromstring(render(dot))
        assert {*names[:3], r"line\nbreak\x1b"} <= {element.text for element in svg.iter()}
        assert len([element for element in svg.iter() if element.get("class") == "node"]) == 5


@needs_graphviz
def test_notebooks_and_files_get_pictures(colex, tmp_path):
    nfa = colex_order.load(PAPER)
    assert "<svg" in nfa._repr_svg_() and "width 3" in colex_order.encode(nfa)._repr_svg_()
    (tmp_path / "case").write_text(
        json.dumps({"id": 7, "task": "order", "labels": [0, 1, 1], "predecessors": [[0], [0, 2], [1]]})
    )
    colex("draw", tmp_path / "case", "--pair", 1, 2, "-o", tmp_path / "out.png")
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_without_graphviz_only_dot_is_written(colex, tmp_path):
    bare = {"PATH": str(tmp_path)}
    assert "needs Graphviz" in colex("draw", PAPER, "-o", tmp_path / "out.svg", status=2, env=bare).stderr
    colex("draw", PAPER, "--hasse", "-o", tmp_path / "out.dot", env=bare)
    assert [path.name for path in tmp_path.iterdir()] == ["out.dot"]
