"""`colex answer` and `colex judge`."""

import gzip
import json
from itertools import islice, pairwise, product
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import colex_order
from colex_order import NFA, InputError
from colex_order import definitions as plain
from colex_order.formats.lists.fields import split
from colex_order.formats.lists.naming import all_names
from colex_verify import generate
from colex_verify.conformance import answer, judge, tasks
from colex_verify.conformance.protocol import Scope
from colex_verify.conformance.suite import required_cases
from colex_verify.conformance.tasks import TASKS_AT_SCALE, chains
from helpers import FIXTURES, PAPER, as_loaded, reply

PATH = NFA.from_transitions([(0, "b", 1), (1, "a", 2)], 0)  # 0 < 2 < 1


@pytest.fixture
def judged(tmp_path):
    def run(source, text, task, **options):
        (tmp_path / "answer").write_bytes(text if isinstance(text, bytes) else text.encode())
        return judge(source, tmp_path / "answer", task, **options)

    return run


def altered(task, value, chance):
    value = json.loads(json.dumps(value))
    if value is None or (task == "wheeler" and chance.random() < 0.2):
        return None
    one, other = chance.randrange(len(value)), chance.randrange(len(value))
    if task == "intervals":
        value = [[2 * rank for rank in pair] for pair in value]
        value[one][chance.randrange(2)] += chance.choice((-2, -1, 1, 2))
    elif task == "partition":
        value[one] = chance.choice((value[other], len(value)))
    elif task == "chains":
        value.append([])
        value[chance.choice((other, other, -1))].append(value[one].pop(chance.randrange(len(value[one]))))
        value = list(filter(None, value))
    else:
        value.insert(chance.choice((other, max(0, one - 1))), value.pop(one))
    return value


@pytest.mark.parametrize("task", TASKS_AT_SCALE)
def test_the_verdict_is_that_of_the_definitions(task):
    chance, verdicts = Random(task), []
    for case in islice(required_cases(Scope(task, "any"), 0), 0, 1_100, 6):
        nfa, right = as_loaded(case.nfa), tasks.reference_answer(task, case.nfa)
        assert judge(nfa, right, task), case.name
        for value in (altered(task, right, chance) for _ in range(3 * (len(case.nfa.states) < 50))):
            verdicts.append((judgement := judge(nfa, value, task)).verdict)
            assert judgement.verdict == ("refuted" if tasks.judge(task, case.nfa, value) else "certified"), case.name
            assert set(judgement.witness) <= set(nfa.transitions())
            assert judgement or judgement.line
    assert min(verdicts.count("certified"), verdicts.count("refuted")) > 10


def test_meeting_pairs_count():
    """State 2 is below state 1, though their intervals overlap."""
    nfa = plain.NFA([0, 1, 1], [[0], [2], [0, 2]])
    order, ranks = plain.cfs_order(nfa), plain.string_ranks(nfa)
    assert (2, 1) in order and ranks[2][1] > ranks[1][0]
    assert "no pair that precedes" in judge(as_loaded(nfa), [0, 1, 2], "extension").reason
    assert judge(as_loaded(nfa), [[0, 1, 2]], "chains") and not judge(as_loaded(nfa), [[0, 1], [2]], "chains")


AWKWARD = ["a b", " ", "", "\t", "x\ny", '"q"', "q", '"', "\x1b[31m", "é", "\ud800", "#", "null", "[", "{p,q}", "007"]


@pytest.mark.parametrize("task", TASKS_AT_SCALE)
def test_what_answer_writes_is_certified_whatever_the_names(judged, task):
    sources = [PAPER, FIXTURES / "both.gfa", FIXTURES / "names.json", FIXTURES / "numbered.txt"]
    for first in ("null", "[", "{p,q}", "not wheeler"):
        names = list(dict.fromkeys([first, *AWKWARD]))
        sources += [NFA.from_transitions([(u, "a", v) for u, v in pairwise(names)], first)]
        sources += [NFA.from_transitions([], first, states=[first])]
    for source in sources:
        result = answer(source, task)
        assert str(result).replace("\t", "").replace("\n", "").isprintable()
        assert judged(source, str(result), task) and judge(source, result, task) and judge(source, result.by_name, task)
        assert judged(source, json.dumps({"answer": result.by_name}), task)


def test_all_names_are_the_names():
    split_and_dropped = NFA.from_transitions([(0, "a", 2), (0, "b", 2), (1, "a", 0), (2, "a", 5)], 0)
    for nfa in (split_and_dropped, *map(colex_order.load, (PAPER, FIXTURES / "both.gfa", FIXTURES / "names.json"))):
        assert all_names(nfa.names) == list(nfa.names)


@given(st.lists(st.text("01 9\té-", max_size=24), min_size=1, max_size=6))
def test_splitting_is_what_the_plain_rule_says(lines):
    expected = []
    for number, line in enumerate(lines, 1):
        cells = line.split("\t" if "\t" in line else " ")
        expected += [(number, cell) for cell in cells if cell.strip(" ")]
    fields = split("\n".join(lines) + "\n")
    assert list(zip(fields.lines.tolist(), fields.texts(), strict=True)) == expected
    numerals = [cell.isdecimal() and cell == str(int(cell)) and len(cell) < 19 for _, cell in expected]
    assert fields.naturals().tolist() == [
        int(c) if is_one else -1 for (_, c), is_one in zip(expected, numerals, strict=True)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "0 0\n2 2\n1 1",
        "\ufeff  0   0 \r\n\r\n2\t2\t\r\n1 \t 1\r\n",
        "2 7 7\n0 -3 -3.0\n1 1e1 010\n",
        f"0 0\n{10**30 + 1} {10**30 + 1}\n{10**30} {10**30}\n",
        "0 0\n2 2\n1 1\n".encode("utf-16"),
        gzip.compress(b"0 0\n2 2\n1 1\n", mtime=0),
        '{"id": 3, "answer": [[0, 0], [2, 2], [1.5, 1.5]]}',
    ],
)
def test_ways_to_write_one_answer(judged, text):
    assert judged(PATH, text, "intervals")


@pytest.mark.parametrize(
    ("task", "text", "line", "states", "reason"),
    [
        ("intervals", "0 0\n\n2 2\n3 3\n", 3, ("2", "1"), "(letter 1 of them, going back, is a and b), but their"),
        ("intervals", "0 0\n2 2\n1 1.0000000000000000001\n", 3, ("2",), "infimum string of 2 equals the supremum"),
        ("intervals", "0 0\n2 2\n", None, ("2",), "state 2 is missing"),
        ("partition", "0 a\n1 b\n1 c\n2 d\n", 3, ("1",), "more than once"),
        ("partition", "a\nb\nb\n", 3, ("2", "1"), "they are entered by b and a"),
        ("extension", "0\n1\n2\n", 3, ("2", "1"), "1 comes before 2, but 2 is below 1"),
        ("chains", "0\t1\t2\n", 1, ("2", "1"), "1 comes before 2 in its chain"),
        ("chains", "0 2\n1\n", 2, ("1",), "there are 2 chains, but the width is 1"),
        ("wheeler", "0\n1\n2\n", 3, ("2", "1", "0"), "2 has the smaller letter"),
        ("wheeler", "not wheeler\n", 1, (), "the graph is Wheeler"),
    ],
)
def test_a_refutation_names_the_line_the_states_and_the_reason(judged, task, text, line, states, reason):
    judgement = judged(PATH, text, task)
    assert (judgement.verdict, set(judgement.states)) == ("refuted", set(states)) and reason in judgement.reason
    assert judgement.line == line


@pytest.mark.parametrize(
    ("task", "text", "message"),
    [
        ("intervals", "", "the answer is empty"),
        ("intervals", "0\n1\n2\n", "line 1: expected NAME INF SUP, found 1 field$"),
        ("intervals", "0 0\n1 2 2\n", "line 2: found 3 fields, where the first line has 2"),
        ("intervals", "0 0\n2 nan\n", "line 2: a rank must be a number, not 'nan'"),
        ("intervals", "0 0\n2 2\n1 1\n3 3\n", "line 4: the answer goes on"),
        ("intervals", "[[0, 0, 0], [1, 2, 2], [2, 1, 1]]", "entry 1: expected INF and SUP"),
        ("intervals", "[[0, 0],\n[2, 2]", "line 3: this is not valid JSON"),
        ("partition", "[0, true, 2]", "entry 2: expected BLOCK"),
        ("extension", "0\n2\n01\n", "line 3: no state is named '01'"),
        ("extension", f"0\n2\n{2**32 + 1}\n", "line 3: no state is named"),
        ("extension", "not wheeler\n", "one state a line"),
        ("extension", "null", "expected a list of states"),
        ("chains", "[[0, 2, 1], []]", "entry 2: expected a list of states"),
        ("order", "1", "task must be one of"),
    ],
)
def test_a_file_that_cannot_be_read_is_bad_input(judged, task, text, message):
    with pytest.raises(InputError, match=message):
        judged(PATH, text, task)


@pytest.mark.parametrize(
    ("transitions", "text", "message"),
    [
        ([(0, "a", 1), (0, "b", 1)], "0\n1\n2\n", "ambiguous, as several letters enter state 1"),
        ([(0, "a", 1), (0, "b", 1)], "0 x\n1 y\n", "line 2: .* ask for one of '1/a', '1/b'"),
        ([(0, "a", 2), (1, "a", 2)], "0\n1\n", "ambiguous, as state 1 was dropped"),
        ([(0, "a", 2), (1, "a", 2)], "[0, 1, 2]", "ambiguous, as state 1 was dropped"),
        ([(0, "a", 2), (1, "a", 2)], "0 x\n1 y\n2 z\n", "line 2: state '1' was dropped"),
        ([(0, "a", 2)], "0\n1\n", "ambiguous, as the states are not named 0 to 1"),
    ],
)
def test_an_ambiguous_file_is_refused(judged, transitions, text, message):
    with pytest.raises(InputError, match=message):
        judged(NFA.from_transitions(transitions, 0), text, "partition")


def test_wheeler_is_about_the_graph_as_stated(judged, tmp_path):
    (graph := tmp_path / "graph.txt").write_text("0 1 a\n0 1 b\n")
    assert str(answer(graph, "wheeler")) == "not wheeler\n" and judged(graph, "not wheeler", "wheeler")
    judgement = judged(graph, "0\n1\n", "wheeler")
    assert "two letters enter 1" in judgement.reason and judgement.save_witness(tmp_path / "part.json") == []
    assert answer(tmp_path / "part.json", "wheeler").by_name is None
    with pytest.raises(InputError, match="split or dropped"):
        answer(colex_order.load(graph), "wheeler")


def test_a_wrong_reference_gives_no_verdict(monkeypatch):
    two_chains = [[0, 2], [1]]
    for wrong in (([[0, 1], [2]], [1, 2]), ([[0, 1], [2]], [1, 1]), ([[1, 0, 2]], [0]), ([[0, 1]], [0])):
        monkeypatch.setattr(chains, "class_chains", lambda _, wrong=wrong: wrong)
        assert judge(PATH, two_chains, "chains").verdict == "inconclusive"
    other = colex_order.encode(NFA.from_transitions([(0, "a", 1), (1, "b", 2)], 0))
    monkeypatch.setattr("colex_verify.certification.truth.encode", lambda *_, **__: other)
    assert judge(PATH, answer(other, "intervals"), "intervals").verdict == "inconclusive"


def test_one_wrong_rank_among_many_is_found_on_its_line(tmp_path):
    nfa = generate("bubbles", states=3_000)
    ranks = np.array(list(answer(nfa, "intervals").by_name.values()))
    assert judge(nfa, ranks, "intervals")
    for state, change in product((1_234, 2_999), (-40, 40)):
        wrong = ranks.copy()
        wrong[state, 1] += change
        judgement = judge(nfa, wrong, "intervals")
        assert judgement.line == state + 1 and judgement.states[0] == str(state) and 0 < len(judgement.witness) < 100


def test_the_commands(colex, tmp_path):
    file, part = tmp_path / "answer.txt", tmp_path / "part.dot"
    colex("answer", PAPER, "--task", "chains", "-o", file)
    assert reply(colex("judge", PAPER, file, "--task", "chains", "--json"))["verdict"] == "certified"
    states = colex("answer", PAPER, "--task", "extension").stdout.split()
    output = colex("judge", PAPER, "-", "--task", "chains", "--witness", part, input=" ".join(states), status=1).stdout
    assert output.startswith("refuted: standard input, line 1: states ") and "incomparable" in output
    assert set(colex_order.load(part).transitions()) < set(colex_order.load(PAPER).transitions())
    assert "inconclusive" in colex("judge", PAPER, file, "--task", "chains", "--timeout", 0, status=3).stdout
    assert "replace the answer" in colex("judge", PAPER, file, "--task", "chains", "--witness", file, status=2).stderr
