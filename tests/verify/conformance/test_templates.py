"""`colex test --run`."""

import os
import shlex
import sys

import pytest

import colex_order
from colex_order import InputError
from colex_verify.conformance import Template, answer, check
from colex_verify.conformance.tasks import TASKS
from colex_verify.conformance.templates import WRITE_FORMATS
from colex_verify.support.questions import Question
from helpers import COLEX, ROOT, is_alive, reply, wait_until

RANKER = shlex.join([sys.executable, "-S", str(ROOT / "examples/adapters/ranker.py")])
PAIR = Question([0, 300, 7], [[0], [0], [1, 0]])  # 2 is below 1


def once(command, task="extension", case=PAIR, timeout=15, **template):
    return check(Template(command, **template), task=task, only=case, shrink_budget=0, timeout=timeout)


def test_a_whole_run_finds_shrinks_and_replays(colex):
    broken = f"{RANKER} | sed '3s/.*/0 0/'"
    result = reply(colex("test", "--task", "intervals", "--letters", "acgt", "--run", broken, "--json", status=1))
    assert len(result["counterexample"]["labels"]) == 3 and result["details"][0]["file"].endswith(" a\n")
    again = shlex.split(result["replay"])[1:]
    assert "wrong: " in colex(*again, status=1).stdout and colex(*again[:-1], RANKER).stdout.startswith("passed")


@pytest.mark.parametrize("format", WRITE_FORMATS)
def test_each_format_holds_the_case(tmp_path, format):
    case = Question([0, 9, 5, 9], [[0], [0], [3, 1], [1]])
    copy, letters = tmp_path / "copy", "AC" if format == "gfa" else None
    once(f"cp {{in}} {shlex.quote(str(copy))}", case=case, write=format, letters=letters)
    # What is right for the file, by its own names, is right for the case.
    answer(colex_order.load(copy), "intervals").save(tmp_path / "answer")
    assert once(f"cat {shlex.quote(str(tmp_path / 'answer'))}", "intervals", case, write=format, letters=letters)


def test_placeholders_streams_and_awkward_paths(tmp_path, monkeypatch):
    (folder := tmp_path / "it's a $(false) {out}").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    expected = "0 1 y\n1 2 x\n0 2 x"
    assert once(f"""test "$(cat)" = '{expected}' && printf '0\\n2\\n1'""", letters="xyz")
    assert once("test {states} = 3 && grep -q '1 300' {in} && echo noise && printf '0\\r\\n2\\r\\n1\\r\\n' > {out}")
    assert once("in=0; echo ${in} | awk '{print $1; print 2; print 1}'")
    assert once("echo '[0, 2, 1]'") and once("""echo '{"id": 1, "answer": [0, 2, 1]}'""")
    assert os.listdir(folder) == []


@pytest.mark.parametrize(
    ("task", "right", "wrong"),
    [
        ("order", "111\n0 1 0\n011", "111\n011\n011"),
        ("partition", "2 x\n1 y\n0 z", "a\nb\nb"),
        ("intervals", "-1 -1\n2.5 2.5\n0 1e0", "0 0\n3 3\n1 1"),
        ("chains", "0 2 1", "0 1 2"),
        ("wheeler", "0\n2\n1", "not wheeler"),
        ("wheeler", "[0, 2, 1]", "null"),
    ],
)
def test_each_task_reads_its_text(task, right, wrong):
    assert once(f"printf -- '{right}'", task)
    assert once(f"printf -- '{wrong}'", task).failures[0].kind == "wrong"


def test_search_gets_a_file_of_patterns():
    case = Question(PAIR.labels, PAIR.lists, [[300, 7], [8], [300]])
    assert once(shlex.join([*COLEX, "find"]) + " {in} --patterns {patterns}", "search", case, letters="acg")
    assert once("grep -qx '300 7' {patterns} && printf '2\\n\\n1\\n'", "search", case)
    assert "ends in 2, by the walk 0 → 1 → 2" in str(once(": {patterns}; printf '\\n\\n1\\n'", "search", case))


@pytest.mark.parametrize(
    ("command", "kind", "reason"),
    [
        ("exit 3", "crash", "status 3"),
        ("true", "missing", "no answer"),
        (": {out}", "missing", "no file"),
        ("echo 0 2 1", "malformed", "line 1: expected one state a line"),
        ("echo 0; echo 2", "malformed", "state 1 is missing"),
        ("echo 0; echo 2; echo 2", "malformed", "more than once"),
        ("echo 0; echo 2; echo 3", "malformed", "line 3: no state is named '3'"),
        ("printf '\\377\\376\\375'", "malformed", "text"),
        ("yes", "flood", "grows"),
        ("head -c 3000000 /dev/zero > {out}; sleep 600", "flood", "grows"),
    ],
)
def test_misbehaviour_is_reported_as_that(command, kind, reason):
    (failure,) = once(f"echo trouble >&2; {command}").failures
    assert (failure.kind, failure.stderr) == (kind, "trouble\n") and reason in failure.reason


def test_a_hang_is_ended(tmp_path):
    (failure,) = once(f"sleep 600 & echo $! > {shlex.quote(str(tmp_path / 'pid'))}; wait", timeout=3).failures
    assert (failure.kind, failure.reason) == ("hang", "it did not end within 3 s")
    wait_until(lambda: not is_alive(int((tmp_path / "pid").read_text())), 10)


def test_skipping_is_no_pass():
    assert once("exit 77").verdict == once("false", letters="a").verdict == "inconclusive"
    assert once("false", case=Question([0], [[0]]), write="inter").counts == {"unsupported": 1}


def test_bad_use_is_refused_at_once(colex):
    for message, arguments in (
        ("cannot start", {"command": "./absent"}),
        ("distinct", {"command": "cat", "letters": "aa"}),
        ("blank", {"command": "cat", "letters": "a b"}),
        ("bases", {"command": "cat", "write": "gfa"}),
        ("must be one of", {"command": "cat", "write": "graphml"}),
        ("patterns", {"command": "cat", "task": "search"}),
        ("leftmost", {"command": "cat", "task": "leftmost"}),
    ):
        with pytest.raises(InputError, match=message):
            once(**arguments)
    assert "either --run" in colex("test", status=2).stderr
    assert "go with --run" in colex("test", "--letters", "ab", "--", "cat", status=2).stderr
    page = colex("test", "--help").stdout
    assert all(f"{name:10} {task.summary}" in page for name, task in TASKS.items())
