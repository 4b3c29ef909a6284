"""A tool has ended when it exits, whatever a child of its does with its output."""

import shlex
import sys

import pytest

from colex_verify.conformance import Template, check, templates
from colex_verify.conformance.protocol import Scope
from colex_verify.support.questions import Question
from helpers import ROOT, is_alive, wait_until

PAIR = Question([0, 300, 7], [[0], [0], [1, 0]])
RIGHT, WRONG = "printf '0\\n2\\n1\\n'", "printf '0\\n1\\n2\\n'"
CHATTER = "while :; do echo noise >&2; done &"


@pytest.fixture(autouse=True)
def short_grace(monkeypatch):
    monkeypatch.setattr(templates, "_FIRST_GRACE", 0.5)


def kinds(implementation, task="extension", timeout=15):
    report = check(implementation, task=task, only=PAIR, shrink_budget=0, timeout=timeout)
    return [failure.kind for failure in report.failures] or report.verdict


@pytest.mark.parametrize(
    ("command", "outcome"),
    [
        (f"sleep 600 & {RIGHT}", "passed"),
        (f"sleep 600 & {RIGHT} > {{out}}", "passed"),
        (f"sleep 600 & {WRONG}", ["wrong"]),
        (f"sleep 600 & {RIGHT}; exit 3", ["crash"]),
        ("sleep 600 & exit 77", "inconclusive"),
        (f"(sleep 0.7; {RIGHT}) &", "passed"),
        ("echo 0; (sleep 0.05; echo 2; echo 1) &", "passed"),
        (f"{RIGHT}; (sleep 0.05; echo 1) &", ["malformed"]),
    ],
)
def test_a_template_that_leaves_a_child(command, outcome):
    assert kinds(Template(command)) == outcome


def test_no_answer_and_a_child_is_no_hang():
    assert kinds(Template("sleep 600 &"), timeout=2) == ["missing"]


def test_children_do_not_pile_up(tmp_path, monkeypatch):
    monkeypatch.setattr(templates, "_MOST_LEFT_RUNNING", 5)
    pids = tmp_path / "pids"
    run = templates.TemplateRun(Template(f"sleep 600 & echo $! >> {shlex.quote(str(pids))}; {RIGHT}"), "extension")
    for _ in range(12):
        assert run.ask(Scope("extension", "any").request(1, PAIR), 15) == [0, 2, 1]
    assert sum(is_alive(int(pid)) for pid in pids.read_text().split()) == 2
    run.close()
    wait_until(lambda: not any(is_alive(int(pid)) for pid in pids.read_text().split()), 10)


@pytest.mark.parametrize("child", ["sleep 600 &", CHATTER])
def test_a_command_that_leaves_a_child(child):
    sorter = shlex.join([sys.executable, "-S", str(ROOT / "examples/adapters/sorter.py")])
    assert kinds(["sh", "-c", f"{child} {sorter}"], "order") == "passed"
    assert kinds(["sh", "-c", f"{child} read line; exit 3"], "order") == ["crash"]
    assert kinds(["sh", "-c", f"{child} read line"], "order") == ["missing"]
