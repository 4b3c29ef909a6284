import csv
import json
import random
from itertools import pairwise, permutations, product

import pytest

import colex_order
from colex_order import NFA, InputError
from colex_order import definitions as plain
from colex_verify import generate
from colex_verify.audit.questions import as_stated
from colex_verify.wheeler import decide_wheeler, decision, transitivity
from colex_verify.wheeler.checking import order_fault
from helpers import PAPER, reply


def edges(text):
    return [tuple(edge.split()) for edge in text.split(",")]


SQUARE = edges("s a p, s a q, p b r, p b t, q b r, q b t")
SPIDER = edges("s a x, s a p, s a q, s a r, x b 1, p b 1, x b 2, q b 2, x b 3, r b 3")
CROSSING = edges("s a p, s b q, s c r, p d u, r d u, q d v")


def is_order_of(transitions, order):
    number = {name: index for index, name in enumerate(order)}
    graph = plain.LabelledGraph(len(order), [(number[u], letter, number[v]) for u, letter, v in transitions])
    return plain.is_wheeler_order(graph, range(len(order)))


def shuffled(transitions, seed=0):
    return random.Random(seed).sample(transitions, len(transitions))


def betweenness(triples):
    """Wheeler exactly if the items can be lined up with the second of each triple between the other two."""
    transitions = [("s", "a", item) for item in sorted({item for triple in triples for item in triple})]
    for index, (left, middle, right) in enumerate(triples):
        joins = ((left, "l"), (middle, "l"), (middle, "r"), (right, "r"))
        transitions += [(item, f"b{index}", f"{side}{index}") for item, side in joins]
    return transitions


def levels(width, depth, seed):
    """A Wheeler graph with few, large classes, and walks that join."""
    chance, transitions = random.Random(seed), [("s", 0, f"0.{index}") for index in range(width)]
    for level in range(depth):
        targets = sorted([*range(width), *chance.choices(range(width), k=width // 6)])
        sources = sorted(chance.choices(range(width), k=len(targets)))
        transitions += [(f"{level}.{u}", level + 1, f"{level + 1}.{v}") for u, v in zip(sources, targets, strict=True)]
    return shuffled(transitions, seed)


def test_width_one_is_not_enough():
    assert colex_order.chain_partition(colex_order.encode(NFA.from_transitions(SQUARE))).upper == 1
    verdict = decide_wheeler(SQUARE)
    assert (verdict.wheeler, verdict.order, bool(verdict)) == (False, None, False)
    assert set(verdict.edges) <= set(SQUARE[2:]) and len(verdict.edges) == 4


def test_two_letters_are_named():
    verdict = decide_wheeler(edges("s b p, s a q, q a p"))
    assert verdict.reason == "state p is entered by two letters, a and b"
    assert verdict.edges == edges("q a p, s b p")


def test_incomparable_states_come_with_walks_of_the_graph():
    verdict = decide_wheeler(CROSSING)
    assert {(walks.earlier[-1], walks.later[-1]) for walks in verdict.walks} == {("u", "v"), ("v", "u")}
    for walks in verdict.walks:
        assert walks.start_letters[0] < walks.start_letters[1]
        for states in (walks.earlier, walks.later):
            assert {(u, letter, v) for (u, v), letter in zip(pairwise(states), walks.letters, strict=True)} <= {
                *CROSSING
            }


def test_the_edges_are_few_in_a_large_graph():
    large = levels(40, 3, 0) + [(u.replace("s", "0.0"), f"9{ord(letter)}", v) for u, letter, v in SPIDER]
    assert len(decide_wheeler(large).edges) == 6


def test_edges_may_rest_on_walks():
    """x must be the first of its class for b, and the last for c."""
    verdict = decide_wheeler(edges("s a x, s a y, s b 1, x b 1, y b 2, x c 3, 1 c 3, y c 4"))
    assert set(verdict.edges) == set(edges("x b 1, y b 2, x c 3, y c 4"))
    assert [(walks.earlier[-1], walks.later[-1]) for walks in verdict.walks] == [("1", "2"), ("4", "3")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p a p", True),
        ("p a p, q a q", True),
        ("p a q, q a p", False),
        ("p a q, q b p", True),
        ("s a p, t a q, s a q, s a p", True),
        ("s a p, t a q, s b q2, t b p2, s b p2, t a p", True),
        ("s a p, p a p, p b s", True),
        ("s a p, p a s", False),
    ],
)
def test_graphs_with_several_sources_or_none(text, expected):
    verdict = decide_wheeler(edges(text))
    assert verdict.wheeler is expected
    assert not expected or is_order_of(edges(text), verdict.order)


def test_a_file_is_not_normalised(tmp_path):
    def verdict(**content):
        (tmp_path / "in.json").write_text(json.dumps(content))
        return decide_wheeler(tmp_path / "in.json")

    assert verdict(initial="s", transitions=edges("s a p, x b y, y b x")).wheeler is False
    assert verdict(initial="s", transitions=edges("s a p, p b s")).order == ["p", "s"]
    assert verdict(initial="s", states=["lone"], transitions=edges("s a p")).order[2] == "p"
    assert verdict(initial="s", transitions=edges("s # s, s ! p, s # q")).order == ["s", "p", "q"]
    assert verdict(transitions=edges("s # s, s 10 p, s 9 q")).order == ["s", "q", "p"]
    assert verdict(alphabet=["b", "a"], transitions=edges("s a p, s b q")).order == ["s", "q", "p"]


def test_the_order_of_letters_decides():
    assert not decide_wheeler(CROSSING)
    assert decide_wheeler(CROSSING, alphabet="acbd")


def test_a_regular_expression_is_asked_about_as_its_automaton():
    assert decide_wheeler(regex="a*")
    assert not decide_wheeler(regex="(aa)*|a(aa)*")


def test_what_is_another_graph_is_refused():
    with pytest.raises(InputError, match="from 's' to 'p' has no letter"):
        decide_wheeler([("s", "", "p")])
    with pytest.raises(InputError, match="split or dropped"):
        decide_wheeler(NFA.from_transitions(edges("s a p, s b p")))
    with pytest.raises(InputError, match="format does not apply"):
        decide_wheeler(SQUARE, format="dot")
    assert decide_wheeler(NFA.from_transitions(SQUARE[:4]))


def test_betweenness_is_decided_as_by_trying_all_orders():
    chance, answers = random.Random(0), []
    for _ in range(25):
        triples = [chance.sample("uvwxyz", 3) for _ in range(chance.randint(3, 6))]
        lines = ([line.index(item) for item in "uvwxyz"] for line in permutations("uvwxyz"))
        places = (dict(zip("uvwxyz", line, strict=True)) for line in lines)
        answers.append(any(all((at[x] < at[y]) == (at[y] < at[z]) for x, y, z in triples) for at in places))
        assert decide_wheeler(betweenness(triples)).wheeler is answers[-1]
    assert set(answers) == {True, False}


@pytest.mark.parametrize("seed", range(4))
def test_large_classes_are_ordered(seed):
    graph = levels(60, 3, seed)
    assert is_order_of(graph, decide_wheeler(graph).order)


def test_many_parts_are_solved_in_batches():
    zigzag = edges("s a p, s a q, s a r, p b 1, r b 1, r b 2, q b 2")
    graph = [
        (u if u == "s" else f"{u}.{copy}", f"{letter}{copy}", f"{v}.{copy}")
        for copy in range(600)
        for u, letter, v in zigzag
    ]
    assert decide_wheeler(graph)
    assert len(decide_wheeler(graph + SQUARE).edges) == 4


def test_a_long_cycle_and_a_dense_layer_need_no_table_of_pairs(monkeypatch):
    monkeypatch.setattr(decision, "MOST_PAIRS", 1_000)
    assert len(decide_wheeler([(state, "a", (state + 1) % 301) for state in range(301)]).edges) == 301
    dense = [(f"p{u}", "b", f"q{v}") for u, v in product(range(60), repeat=2)]
    assert len(decide_wheeler(dense).edges) == 4
    assert decide_wheeler([(f"{path}.{step}", "a", f"{path}.{step + 1}") for path in range(200) for step in range(5)])


def test_limits_give_no_verdict(monkeypatch):
    late = decide_wheeler(SQUARE, timeout=0)
    assert (late.wheeler, late.reason, bool(late)) == (None, "the time limit was reached", False)
    monkeypatch.setattr(decision, "MOST_PAIRS", 100)
    verdict = decide_wheeler(levels(60, 3, 0))
    assert verdict.wheeler is None and "over 100 pairs" in verdict.reason


def test_a_solver_that_gives_up_gives_no_verdict(monkeypatch):
    solve = transitivity.true_atoms
    monkeypatch.setattr(transitivity, "true_atoms", lambda query, deadline: solve(query, deadline, resource_limit=1))
    verdict = decide_wheeler(betweenness(["uvw", "vwx", "wxy", "xyu", "yuv"]))
    assert verdict.wheeler is None and "unknown" in verdict.reason


@pytest.mark.parametrize("family", ["wheeler", "trie", "path"])
def test_generated_wheeler_graphs(family):
    assert len(decide_wheeler(generate(family, states=3_000)).order) == 3_000


@pytest.mark.parametrize(
    ("order", "fault"),
    [
        ([0, 1, 2, 3, 4], None),
        ([0, 1, 2, 3], "the order lists 4 states, and the graph has 5"),
        ([0, 1, 2, 3, 3], "the order lacks 4"),
        ([0, 1, 2, 3, -1], "the order must hold state numbers from 0 to 4"),
        ([0, 1, 2, 3, 4.0], "the order must hold state numbers from 0 to 4"),
        ([1, 0, 2, 3, 4], "no edge enters 0, so it must come before 1"),
        ([0, 1, 3, 2, 4], "2 has the smaller letter, so it must come before 3: 0 -0-> 2 and 1 -1-> 3"),
        ([0, 1, 2, 4, 3], "1 -1-> 3 and 2 -1-> 4 cross: 1 comes before 2, but 3 after 4"),
    ],
)
def test_the_checker_says_what_is_wrong(order, fault):
    graph = plain.LabelledGraph(5, [(0, 0, 1), (0, 0, 2), (1, 1, 3), (2, 1, 4)])
    assert order_fault(as_stated(graph), order) == fault


def test_the_command(colex, tmp_path):
    def run(transitions, *options, status):
        (tmp_path / "in.json").write_text(json.dumps({"transitions": transitions}))
        return colex("wheeler", tmp_path / "in.json", *options, status=status)

    assert run(edges("s b \x1bp, s a q"), status=0).stdout.splitlines()[1] == r"  s, q, \x1bp"
    assert reply(run(edges("s b p, s a q"), "--json", status=0))["order"] == ["s", "q", "p"]
    assert run(CROSSING, status=1).stdout.splitlines()[:4] == [
        "not Wheeler: states u and v are incomparable: each must come before the other",
        "  u is before v: p is entered by a and q by b, so p is before q, and these walks may not cross:",
        "    p -d-> u",
        "    q -d-> v",
    ]
    late = reply(run(SQUARE, "--json", "--timeout", 0, status=3))
    assert (late["wheeler"], late["order"]) == (None, None)
    assert "in.json: the edge from" in run([("s", "", "p")], status=2).stderr
    assert "whole graph" in run(SQUARE, "--unreachable", "drop", status=2).stderr
    assert reply(colex("wheeler", PAPER, "--json", status=1))["wheeler"] is False


def test_the_toolkits_published_verdicts(corpus):
    """Where they contradict each other, the graph is Wheeler."""
    with open(corpus / "expected.tsv") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["published_wheeler"] != "-"]
    assert rows
    for row in rows:
        assert decide_wheeler(corpus / row["file"]).wheeler is (row["published_wheeler"] != "no"), row["file"]
