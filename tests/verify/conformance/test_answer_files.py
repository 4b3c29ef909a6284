"""Answers that were once misread, or could be, each with its right verdict."""

import csv
import gzip
import json
import lzma
import tracemalloc

import pytest

import colex_order
from colex_order import NFA, InputError
from colex_order.formats.native import WrittenNumber
from colex_verify.conformance import Template, answer, check, judge, tasks
from colex_verify.support.questions import Question
from helpers import reply


def graph(text):
    edges = [(source, letter, target) for source, target, letter in map(str.split, text.split(","))]
    return NFA.from_transitions(edges, edges[0][0])


FOUR = graph("0 1 a, 0 2 b, 1 3 c")
SIX = graph("0 1 a, 0 2 b, 1 3 c, 2 4 c, 0 5 b, 5 4 c")
DIAMOND = graph("0 1 a, 0 2 b, 1 3 c, 2 3 c")
NAMED = graph("start ask a, ask answer b")
TITLED = graph("name a;b a, a;b a b, a b c")


@pytest.fixture
def judged(tmp_path):
    def run(source, name, text, task, **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return judge(source, tmp_path / name, task, **options)

    return run


@pytest.mark.parametrize(
    ("source", "name", "text", "task", "verdict", "reading"),
    [
        (FOUR, "a.csv", "0,0\n1,0\n2,0\n3,0\n", "partition", "refuted", "4 rows of NAME, BLOCK: 1 block, by commas"),
        (SIX, "a.csv", "0,0\n1,1\n2,2\n3,3\n4,4\n5,2\n", "partition", "certified", "5 blocks"),
        (FOUR, "a", "0;3\n1;2\n2;1\n3;0\n", "partition", "certified", "by semicolons"),
        (FOUR, "a", "state,block\n0,0\n1,0\n2,0\n3,0\n", "partition", "refuted", "under a header"),
        (FOUR, "a", "state,block\n0,0\n1,1\n2,2\n", "partition", "refuted", "3 rows"),
        (SIX, "a", "Run 2,\nblock,state\n0,0\n1,1\n2,2\n3,3\n4,4\n2,5\n", "partition", "certified", "a title and"),
        (FOUR, "a", "Partition of four.txt\nblock name\n7 3\n6 2\n5 1\n4 0\n", "partition", "certified", "a title and"),
        (SIX, "a", "(0)\n(1)\n(2,5)\n(3)\n(4)\n(2,5)\n", "partition", "certified", "rows of BLOCK"),
        (DIAMOND, "a", "[[0,0],[1,1],[2,2.00000000000000001],[3,4]]", "intervals", "refuted", "JSON"),
        (DIAMOND, "a", "[[0,0],[1,1],[2,2],[3,3.00000000000000001]]", "intervals", "certified", "JSON"),
        (DIAMOND, "a", "[[1e-500,1e-500],[1e-400,1e-400],[2,2],[1e400,2e400]]", "intervals", "certified", "JSON"),
        (DIAMOND, "a", "sup,inf\n0,0\n1,1\n2,2\n4,3\n", "intervals", "certified", "INF, SUP"),
        (DIAMOND, "a", "sup\tinf\n0\t0\n1\t1\n2\t2\n3\t4\n", "intervals", "refuted", "INF, SUP"),
        (DIAMOND, "a", ",name,inf,sup\n0,3,3,4\n1,0,0,0\n2,1,1,1\n3,2,2,2\n", "intervals", "certified", "NAME"),
        (DIAMOND, "a", "0;0\n0,5;0,5\n2;2\n2,25;10\n", "intervals", "certified", "semicolons"),
        (NAMED, "a", '{"start":0,"ask":1,"answer":2}', "partition", "certified", "3 blocks"),
        (NAMED, "a", '{"answer":{"start":0,"ask":1,"answer":1}}', "partition", "refuted", "2 blocks"),
        (TITLED, "a", "name\na;b\na\nb\n\t", "extension", "certified", "4 rows of NAME"),
    ],
)
def test_the_verdict_is_that_of_the_value(judged, source, name, text, task, verdict, reading):
    judgement = judged(source, name, text, task)
    assert judgement.verdict == verdict and reading in judgement.reading


@pytest.mark.parametrize(
    ("source", "text", "task", "certified", "refuted"),
    [
        (FOUR, "0,0\n1,0\n2,0\n3,0\n", "partition", "blanks", "commas"),
        (FOUR, "0 0\n1 1\n2 2\n3 2.0\n", "partition", "words", "numbers"),
        (FOUR, '0 a\n1 b\n2 "b"\n3 c\n', "partition", "words", "numbers"),
        (FOUR, "block\n0\n1\n2\n", "partition", "no-header", "header"),
        (DIAMOND, "0;0\n1;1\n2;2\n999;1.000\n", "intervals", "decimal-comma", "decimal-point"),
        (TITLED, 'name\n"a;b"\n"a"\nb\n'.replace("\n", ",\n"), "extension", "no-header", "header"),
        (graph("s a;b a, a;b a b, a b c"), "s\na;b\na\nb\n", "chains", None, "semicolons"),
    ],
)
def test_two_readings_are_an_error_that_names_both(judged, source, text, task, certified, refuted):
    with pytest.raises(InputError, match=f"--read-as {refuted}") as error:
        judged(source, "a", text, task)
    assert judged(source, "a", text, task, read_as=refuted).verdict == "refuted"
    if certified:
        assert f"--read-as {certified}" in str(error.value) and judged(source, "a", text, task, read_as=certified)


@pytest.mark.parametrize("name", ["a", "a.csv"])
@pytest.mark.parametrize(
    "row", ["{}:0", "{}|0", "{}=0", "({},0)", "q{},0", "{},0,0", "{},", '"{},0"', "s-{}->0", "1{},0"]
)
def test_a_name_joined_to_its_block_is_never_taken_for_a_block(judged, name, row):
    with pytest.raises(InputError, match="--read-as words"):
        judged(FOUR, name, "".join(row.format(state) + "\n" for state in range(4)), "partition")


@pytest.mark.parametrize(
    ("source", "text", "task", "message"),
    [
        (FOUR, "state,block\n0,0\n1,0\n2,0\n9,0\n", "partition", "line 5: no state is named '9'"),
        (FOUR, "state|block\n0|0\n1|0\n2|0\n3|0\n", "partition", "--read-as words"),
        (FOUR, "Partition\n0,0\n1,0\n2,0\n3,0\n", "partition", "--read-as words"),
        (FOUR, '"state" block\n0 0\n1 0\n2 0\n9 0\n', "partition", "line 5: no state is named '9'"),
        (FOUR, "0,0\n1,0\n2,0\n3,0\n", "lcp", "two numbers|one length a line"),
        (DIAMOND, "0 0,0\n1 1,1\n2 2,2\n3 3,4\n", "intervals", "may be two numbers"),
        (FOUR, "not wheeler\n0\n1\n2\n3\n", "wheeler", "must stand alone"),
        (FOUR, "Klasse,Zustand\n0,0\n0,1\n1,2\n2,3\n", "partition", "--read-as"),
        (FOUR, "block,rest\n0,0\n1,1\n2,2\n3,3\n", "partition", "line 1: the header does not tell"),
        (FOUR, "position,state\n0,0\n1,2\n2,1\n3,3\n", "extension", "one state a line"),
        (NAMED, "ghost\nstart\nask\nanswer\n", "extension", "no state is named 'ghost' .--read-as header"),
        (NAMED, "ghost 7\nstart 0\nask 1\nanswer 2\n", "partition", "no state is named 'ghost'"),
        (DIAMOND, "0,0,0\n1,,1\n2,2,2\n3,3,4\n", "intervals", "line 2: a cell is empty"),
        (graph("s é a"), "s\ne\u0301\n", "extension", "looks the same"),
    ],
)
def test_what_may_hide_a_mistake_is_refused(judged, source, text, task, message):
    with pytest.raises(InputError, match=message):
        judged(source, "a", text, task)


def test_numbers_stay_exact_in_python_and_in_the_protocol():
    assert judge(DIAMOND, [[0, 0], [1, 1], [10**23 - 1, 10**23 - 1], [10**23, 1e24]], "intervals")
    assert not judge(DIAMOND, [[0, 0], [1, 1], [1e23, 10**23], [1e24, 1e25]], "intervals")
    nfa = Question([0, 1, 2, 3], [[0], [0], [0], [1, 2]])
    right, wrong = "[[0,0],[1,1],[2,2],[3,3.00000000000000001]]", "[[0,0],[1,1],[2,2.00000000000000001],[3,4]]"
    assert tasks.judge("intervals", nfa, json.loads(right, parse_float=WrittenNumber)) is None
    assert "2 and 2.00000000000000001" in tasks.judge("intervals", nfa, json.loads(wrong, parse_float=WrittenNumber))


def test_a_tool_that_prints_one_block_as_csv_fails():
    def run(row):
        template = Template(f"seq 0 $(({{states}} - 1)) | sed 's/.*/{row}/'")
        return check(template, task="partition", only=Question([0, 1, 2], [[0], [0], [0]]), shrink_budget=0)

    assert run("&,0").failures[0].kind == "wrong" and run("&;&").verdict == "passed"


@pytest.mark.parametrize("row", [b"0 0\n", b"0,0\n", b"0 ", b"\n"])
def test_an_endless_answer_is_refused_in_little_memory(judged, monkeypatch, row):
    monkeypatch.setenv("COLEX_MAX_MEMORY", "80000000")
    data = gzip.compress(row * (1 << 18), 1) * 2_000
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"line 5: the answer goes on|COLEX_MAX_MEMORY"):
            judged(FOUR, "a", data, "intervals")
        assert tracemalloc.get_traced_memory()[1] < 40_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("text", ["{} 0 0\n", "0 0 {}\n", '{{"{}": [0, 0]}}', '{{"0": "{}"}}', '"{}",0,0\n'])
@pytest.mark.parametrize("word", ["x" * 200_000, "x " * 100_000, "\x07" * 100_000], ids=["word", "words", "bells"])
def test_a_long_value_is_cut_in_an_error(judged, text, word):
    with pytest.raises(InputError) as error:
        judged(FOUR, "a", text.format(word), "intervals")
    assert len(str(error.value)) < 2_000


def test_a_long_value_is_cut_in_a_verdict(judged):
    judgement = judged(DIAMOND, "a", f"0 0\n1 1\n2 {'9' * 200_000}\n3 4\n", "intervals")
    assert judgement.verdict == "refuted" and len(judgement.reason) < 500


def test_an_answer_follows_its_name(tmp_path):
    source = NFA.from_transitions([("s", "a", "=1+1"), ("s", "b", "@SUM(1)"), ("s", "c", "'x,y")], "s")
    for name in ("a.csv", "a.tsv", "a.json", "a.txt.gz", "a.csv.xz"):
        answer(source, "intervals").save(tmp_path / name)
        assert judge(source, tmp_path / name, "intervals")
    rows = list(csv.reader((text := (tmp_path / "a.csv").read_text()).splitlines()))
    assert [row[0] for row in rows] == ["'name", "s", "'=1+1", "'@SUM(1)", "''x,y"] and rows[2][1:] == ["1", "1"]
    assert lzma.decompress((tmp_path / "a.csv.xz").read_bytes()).decode() == text
    assert "\n'=1+1\t1\t1\n" in (tmp_path / "a.tsv").read_text()
    assert gzip.decompress((tmp_path / "a.txt.gz").read_bytes()).decode() == str(answer(source, "intervals"))
    assert json.loads((tmp_path / "a.json").read_text())["answer"]["=1+1"] == [1, 1]
    with pytest.raises(InputError, match="CSV cannot keep"):
        answer(NFA.from_transitions([("s", "a", "x\ny")], "s"), "chains").save(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == text


def test_a_witness_follows_its_name_and_never_costs_the_verdict(colex, tmp_path):
    (source := tmp_path / "in.txt").write_text("0 1 a\n0 1 b\n")
    arguments = ("judge", source, "-", "--task", "wheeler", "--witness")
    result = reply(colex(*arguments, part := tmp_path / "w.json.xz", "--json", input="0\n1\n", status=1))
    assert (result["witness_file"], result["reading"]) == (str(part), "2 rows of NAME")
    assert json.loads(lzma.decompress(part.read_bytes()))["transitions"] == result["witness"]
    assert colex_order.load(part).state_count == 3
    result = colex(*arguments, tmp_path / "absent" / "w.json", input="0\n1\n", status=1)
    assert "refuted" in result.stdout and "holds" not in result.stdout and "was not written" in result.stderr
