import json
import shlex
import shutil
import signal
import subprocess
import sys
from itertools import islice
from xml.etree import ElementTree

import pytest

from colex_order import InputError
from colex_order import definitions as plain
from colex_verify import assert_conforms, check
from colex_verify.conformance import runner
from colex_verify.conformance.process import Command
from colex_verify.conformance.protocol import INPUTS, Scope, within
from colex_verify.conformance.subjects import Misbehaved
from colex_verify.conformance.suite import required_cases
from colex_verify.conformance.tasks import TASKS, judge, reference_answer
from colex_verify.conformance.tasks.task import Malformed
from colex_verify.support.questions import Question
from effort import long_form
from helpers import COLEX, PAPER, ROOT, is_alive, reply, wait_until

SORTER = [sys.executable, ROOT / "examples/adapters/sorter.py"]
THREE = plain.NFA([0, 1, 1], [[0], [0, 2], [1]])


def misbehaving(mode, folder):
    return [sys.executable, str(ROOT / "tests/misbehaving.py"), mode, str(folder / "pids")]


def assert_all_gone(folder):
    wait_until(lambda: not any(is_alive(int(pid)) for pid in (folder / "pids").read_text().split()), 10)


def right(labels, predecessors):
    return reference_answer("order", plain.NFA(labels, predecessors))


def by_labels(labels, _predecessors):
    return [[int(a <= b) for b in labels] for a in labels]


@pytest.mark.parametrize("task", TASKS)
def test_serve_passes_every_task(task):
    cases = [case.nfa for case in islice(required_cases(Scope(task, "any"), 0), 0, 1_200, 9)]
    requests = "".join(json.dumps(Scope(task, "any").request(index, nfa)) + "\n" for index, nfa in enumerate(cases))
    output = subprocess.run([*COLEX, "serve"], input=requests, capture_output=True, text=True, check=True).stdout
    replies = list(map(json.loads, output.splitlines()))
    assert [each["id"] for each in replies] == list(range(len(cases)))
    assert {judge(task, nfa, each["answer"]) for nfa, each in zip(cases, replies, strict=True)} == {None}


def test_serve_refuses_a_bad_request(colex):
    result = colex(
        "serve", input='{"id": 1, "task": "other"}\n{"id": 2, "labels": [1], "predecessors": [[0]]}\n', status=2
    )
    assert reply(result) == {"id": 1, "unsupported": True} and "standard input, line 2: state 0" in result.stderr


@pytest.mark.skipif(not shutil.which("c++"), reason="no C++ compiler")
@long_form
def test_the_cpp_example_passes_the_whole_suite(colex, tmp_path):
    subprocess.run(
        ["c++", "-std=c++17", "-O1", ROOT / "examples/adapters/sorter.cpp", "-o", tmp_path / "sorter"], check=True
    )
    options = "--budget", 500, "--file", PAPER, "--junit", tmp_path / "junit.xml", "--json"
    result = reply(colex("test", *options, "--", tmp_path / "sorter"))
    assert (result["failures"], result["counterexample"], result["unfinished"]) == (0, None, None)
    names = [case.get("name") for case in ElementTree.parse(tmp_path / "junit.xml").getroot()]
    assert len(names) == result["cases"] and f"file/{PAPER}" in names
    assert sum(name.startswith("small/") for name in names) == 1 + 4_784


@long_form
def test_the_python_example_passes(colex_conforms):
    assert colex_conforms(SORTER, inputs="dfa", budget=200).counts["passed"] > 1_000


def is_wheeler(nfa):
    order = reference_answer("wheeler", nfa)
    return order is not None and plain.is_wheeler_order(plain.labelled_graph(nfa), order)


def test_half_the_random_cases_of_the_task_wheeler_are_wheeler():
    cases = required_cases(Scope("wheeler", "any"), 0, version=2)
    drawn = [case.nfa for case in cases if case.name.startswith("random/")]
    assert 0.25 < sum(map(is_wheeler, drawn)) / len(drawn) < 0.75


def test_labels_can_be_bounded():
    question = Question([0, 3, 200, 70_000], [[0]] * 4, [[256, 3]])
    assert within(question, 255) == Question([0, 3, 200, 255], [[0]] * 4, [[254, 3]])
    assert within(question, 4).labels == (0, 1, 2, 4) and within(question, 3) is None

    def bytewise(labels, predecessors):
        return reference_answer("extension", plain.NFA(bytes(labels), predecessors))

    (failure,) = check(bytewise, task="extension", inputs="dfa").failures
    assert failure.request["labels"] == [0, 256] and "--max-label" in failure.notes[-1]
    report = check(bytewise, task="extension", only=question, max_label=255)
    assert report and check(bytewise, task="extension", only=question, max_label=2).counts == {"unsupported": 1}


@pytest.mark.parametrize("inputs", INPUTS[:4])
def test_cases_stay_in_their_class(inputs):
    cases = list(required_cases(Scope("order", inputs), 3))
    automata = [case.nfa for case in cases]
    assert all(map(plain.satisfies_assumptions, automata))
    assert all(map(plain.is_forward_stable, automata)) == (inputs in ("forward-stable", "dfa"))
    assert all(map(plain.is_deterministic, automata)) == (inputs == "dfa")
    assert all(is_wheeler(nfa) for nfa in automata if len(nfa.states) < 50) == (inputs == "wheeler")
    assert max(len(nfa.states) for nfa in automata) > 256 and max(len(nfa.letters) for nfa in automata) > 256
    assert max(len(sources) for nfa in automata for sources in nfa.predecessors) > 256
    assert max(len(targets) for nfa in automata for targets in nfa.successors) > 256
    assert {label.bit_length() for nfa in automata for label in nfa.labels} >= {7, 8, 9, 16, 17}
    assert sum(nfa.lists != nfa.predecessors for nfa in automata) > len(cases) // 4
    assert sum(list(case.nfa.labels) != sorted(case.nfa.labels) for case in cases) > len(cases) // 3


@pytest.mark.parametrize(
    ("mode", "kind", "reason"),
    [
        ("segfault", "crash", "signal 11"),
        ("exit", "crash", "status 7"),
        ("quit", "missing", "without replying"),
        ("hang", "hang", "no reply within"),
        ("flood", "flood", "standard output"),
        ("garbage", "malformed", "must be an object"),
        ("wrong-id", "malformed", '"id"'),
        ("no-answer", "malformed", "neither"),
        ("shape", "malformed", "list of 3 entries"),
    ],
)
def test_misbehaviour_is_reported_as_that(tmp_path, mode, kind, reason):
    report = check(misbehaving(mode, tmp_path), timeout=4 if mode == "hang" else 60)
    (failure,) = report.failures
    assert (failure.kind, len(failure.request["labels"])) == (kind, 3) and reason in failure.reason
    assert "trouble \\x1b[31mahead" in str(report)
    assert ElementTree.fromstring(report.junit()).find("testcase/failure").get("type") == kind
    assert_all_gone(tmp_path)


def test_an_unclean_end_fails(tmp_path):
    assert "status 23" in check(misbehaving("late-exit", tmp_path), only=THREE).failures[0].reason


def test_a_tool_that_never_reads_does_not_block():
    large = plain.NFA([0] + [1] * 300, [[0]] + [range(300)] * 300)
    scope = Scope("order", "any")
    with pytest.raises(Misbehaved, match="no reply"):
        Command(["sleep", "600"]).ask(scope.request(1, large), 0.5)


@pytest.mark.parametrize(("ending", "status"), [(signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_ending_the_runner_ends_the_tool(tmp_path, ending, status):
    tester = subprocess.Popen([*COLEX, "test", "--", *misbehaving("hang", tmp_path)])
    wait_until(lambda: (tmp_path / "pids").exists() and (tmp_path / "pids").read_text())
    tester.send_signal(ending)
    assert tester.wait(60) == status
    assert_all_gone(tmp_path)


def test_skipping_everything_or_running_out_of_time_is_no_pass(colex, tmp_path):
    colex("test", "--inputs", "dfa", "--junit", tmp_path / "junit.xml", "--", *misbehaving("skip", tmp_path), status=3)
    assert ElementTree.parse(tmp_path / "junit.xml").getroot().get("errors") == "1"
    report = check(right, budget=0.01)
    assert (report.verdict, report.unfinished) == ("inconclusive", "required")
    assert "cannot start" in colex("test", "--", tmp_path / "absent", status=2).stderr


def test_a_failure_can_be_replayed_and_drawn(colex, tmp_path):
    result = reply(
        colex(
            "test",
            "--json",
            "--counterexample",
            tmp_path / "case.json",
            "--",
            *misbehaving("shape", tmp_path),
            status=1,
        )
    )
    again = reply(colex("test", "--json", *shlex.split(result["replay"])[2:], status=1))
    assert again["cases"] == 1 and again["counterexample"]["predecessors"] == result["counterexample"]["predecessors"]
    assert colex("test", "--replay", tmp_path / "case.json", "--", *SORTER).stdout.startswith("passed")
    assert colex("draw", tmp_path / "case.json", "-o", "-").stdout.startswith("digraph")


def test_known_failures(monkeypatch):
    monkeypatch.setattr(runner, "suite", lambda scope, seed, _: islice(required_cases(scope, seed), 250))
    assert not check(by_labels, only=THREE)
    assert not check(by_labels, only=plain.NFA([0, 2**70, 2**70], THREE.predecessors), shrink_budget=0)
    listed = check(
        by_labels, inputs="dfa", known_failures=["small/3/*", "curated/*", "random/*", "large/*", "small/4/*"]
    )
    assert listed and listed.counts["known"] > 100
    assert check(right, only=THREE, known_failures=["replay"]).failures[0].kind == "stale"
    assert len(check(by_labels, inputs="dfa", keep_going=True).failures) == listed.counts["known"]


def test_functions_that_fail():
    with pytest.raises(AssertionError, match=r"leq\(\d, \d\) must be false \(antisymmetry\)"):
        assert_conforms(by_labels)
    assert "ZeroDivisionError" in check(lambda *_: 1 / 0).failures[0].stderr
    assert check(lambda *_: object()).failures[0].kind == "malformed"
    assert check(lambda *_: signal.pause(), timeout=0.1).failures[0].kind == "hang"
    with pytest.raises(InputError, match="list of arguments"):
        check("./sorter")


@pytest.mark.parametrize("task", TASKS)
def test_misshapen_answers_never_pass(task):
    for answer in (
        None,
        1,
        "x",
        [],
        {},
        [[], [], []],
        [None] * 3,
        [0.5, 1, 2],
        [[0, None]] * 3,
        [[float("nan")] * 2] * 3,
    ):
        if (task, answer) != ("wheeler", None):
            with pytest.raises(Malformed):
                judge(task, Question(THREE.labels, THREE.predecessors, [[1]]), answer)


def test_the_pytest_plugin_takes_three_lines(pytester):
    pytester.makepyfile("def test_mine(colex_conforms):\n    colex_conforms(lambda labels, predecessors: [[1]])")
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*malformed: the matrix must be a list of 2 entries*"])
