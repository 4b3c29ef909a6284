"""`colex audit` on a command, a template or a function."""

import ctypes
import json
import os
import shlex
import signal
import sys
import time
from collections import Counter
from functools import partial
from itertools import permutations

import distributed
import pytest
from click.testing import CliRunner

from colex_order import InputError
from colex_order import definitions as plain
from colex_verify import Template
from colex_verify.audit import Slice, audit, merge_reports, reports, running
from colex_verify.audit.reports import load_report
from colex_verify.cli import audit as audit_cli
from colex_verify.cli import test as test_cli
from colex_verify.conformance.exhaustive import bulk, examining
from colex_verify.conformance.exhaustive.identity import function_digest
from colex_verify.conformance.tasks import TASKS, reference_answer
from colex_verify.support.deadline import NoVerdict
from colex_verify.support.questions import Question
from helpers import FIXTURES, ROOT

THREE = Slice(states=3)
ALL = {"2": 2, "3": 43}
RANKER = shlex.join([sys.executable, "-S", str(ROOT / "examples/adapters/ranker.py")])
CHAIN = ([0, 1, 2], [[0], [0], [1]]), ([0, 2, 1], [[0], [2], [0]])  # one automaton, in its two numberings
TOOL = f"""
import json, os, select, sys, time
sys.path.insert(0, {str(ROOT / "examples/adapters")!r})
from sorter import order
pending = b""
while data := os.read(0, 1 << 16):
    *lines, pending = (pending + data).split(b"\\n")
    for request in map(json.loads, lines):
        labels, lists = request["labels"], request["predecessors"]
        reply = {{"id": request["id"], "answer": order(labels, lists)}}
        chain = (labels, lists) in {CHAIN!r}
        FAULT
        print(json.dumps(reply))
    sys.stdout.flush()
"""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def tool(fault="pass", end=""):
    """It reads ahead, and flushes only when it has to wait, so the first request without a reply may be innocent."""
    with open("tool.py", "w") as file:
        file.write(TOOL.replace("FAULT", fault) + end)
    return [sys.executable, "-S", "tool.py"]


def run(*arguments, status=0, command=audit_cli.command):
    result = CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def right(labels, predecessors):
    return reference_answer("order", plain.NFA(labels, predecessors))


def is_the_chain(failure):
    return (failure.labels, failure.predecessors) in CHAIN


@pytest.mark.parametrize("task", TASKS)
def test_the_reference_passes_every_task(task):
    def serve(*arguments):
        return reference_answer(task, Question(*([[1] * len(arguments[0])] * (task == "leftmost")), *arguments))

    report = audit(Slice(states=3, digraphs=task == "leftmost"), serve, task=task, jobs=1, deep_up_to=0)
    assert report and report.findings.automata == ({"1": 1, "2": 9, "3": 343} if task == "leftmost" else ALL)


def test_every_automaton_is_asked_once_in_no_telling_order():
    def canonical(nfa):
        numberings = (plain.renumbered(nfa, (0, *rest)) for rest in permutations(nfa.states[1:]))
        return min((each.labels, each.predecessors) for each in numberings)

    automata = Slice(states=4, max_transitions=5)
    assert audit(automata, tool("print(json.dumps(request), file=open('seen', 'a'))"), jobs=2, deep_up_to=0)
    with open("seen") as file:
        asked = [Question(each["labels"], each["predecessors"]) for each in map(json.loads, file)]
    assert Counter(map(canonical, asked)) == Counter(map(canonical, automata))
    assert sum(list(each.labels) != sorted(each.labels) for each in asked) > len(asked) / 3
    assert sum(each.lists != each.predecessors for each in asked) > len(asked) / 3


@pytest.mark.parametrize(
    ("fault", "kind"),
    [
        ("reply['answer'][1][2] ^= 1", "wrong"),
        ("reply['answer'][1][2] = float('nan')", "malformed"),
        ("os._exit(9)", "crash"),
        ("os._exit(0)", "missing"),
        ("time.sleep(600)", "hang"),
        ("continue", "hang"),
        ("print('hello')", "malformed"),
    ],
)
def test_one_failure_names_its_automaton(fault, kind):
    command, timeout = tool(f"if chain: {fault}"), 1.5 if kind == "hang" else 60
    found = audit(THREE, command, jobs=1, deep_up_to=0, timeout=timeout, report_file="report.json").findings
    assert (found.failures, found.automata, found.first_failure.check) == (1, ALL, kind)
    assert is_the_chain(found.first_failure) and load_report("report.json").findings == found


def test_the_failure_is_told_and_replayed_as_by_the_test():
    command = tool("if chain: print('trouble', file=sys.stderr); reply['answer'][1][2] ^= 1")
    output = run("--states", 3, "--jobs", 1, "--", *command, status=1)
    assert "45 automata, 1 failures (exhaustive up to 3 states)" in output and "expected:" in output
    assert "trouble" in output
    result = json.loads(run("--states", 3, "--jobs", 1, "--json", "--", *command, status=1))
    assert (result["automata"], result["failures"], result["skipped"]) == (ALL, 1, 0)
    with open(result["counterexample_file"]) as file:
        assert json.load(file) == result["counterexample"]
    assert "wrong" in run(*shlex.split(result["replay"])[2:], command=test_cli.command, status=1)


def test_failures_that_no_single_request_causes():
    found = audit(THREE, tool("if len(lines) > 1: os._exit(9)"), jobs=1).findings
    assert found.failures and "alone, it did not fail so" in found.first_failure.details["reason"]
    assert audit(THREE, tool(end="sys.exit(23)"), jobs=1).findings.first_failure.check == "end-of-input"
    assert is_the_chain(audit(THREE, tool("if chain: reply['answer'] = 1", "sys.exit(23)")).findings.first_failure)


def test_a_tool_that_always_crashes_stops_the_audit():
    def crash(*_):
        raise ValueError

    stopped = audit(THREE, crash, jobs=1, report_file="report.json")
    assert (stopped.verdict, stopped.findings.failures, stopped.findings.stopped) == ("failed", 20, True)
    assert audit(THREE, crash, report_file="report.json").findings == stopped.findings
    assert "stopped early" in (output := run("--merge", "report.json", status=1)) and "exhaustive" not in output
    assert audit(THREE, crash, jobs=1, keep_going=True).findings.failures == 45


def test_skipped_automata_are_counted_apart():
    skip = "reply = {'id': request['id'], 'unsupported': True}"
    result = json.loads(run("--states", 3, "--json", "--", *tool(f"if chain: {skip}")))
    assert (result["verdict"], result["automata"], result["skipped"]) == ("passed", {"2": 2, "3": 42}, 1)
    assert "1 skipped (not exhaustive" in run("--states", 3, "--jobs", 1, "--", *tool(f"if chain: {skip}"))
    assert "0 automata, 0 failures, 45 skipped" in run("--states", 3, "--jobs", 1, "--", *tool(skip), status=3)
    run("--states", 3, "--dfa", "--unstable", "--jobs", 1, "--", *tool(), status=3)


def test_a_template():
    options = "--states", 3, "--dfa", "--task", "intervals", "--letters", "x", "--jobs", 1, "--run"
    assert "(exhaustive up to 3 states, DFAs only, letters ≤ 1)" in run(*options, RANKER)
    assert "0 1 x" in run(*options, f"{RANKER} | sed '2s/.*/0 0/'", status=1)
    found = audit(Slice(states=3, dfa=True), Template(RANKER, letters="x"), task="intervals", jobs=1).findings
    assert found.skipped and found.skipped + found.automata.total() == len(list(Slice(states=3, dfa=True)))


@pytest.mark.parametrize(
    ("fault", "kind"),
    [
        (lambda: 1 / 0, "crash"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "crash"),
        (lambda: ctypes.PyDLL(None).pause(), "hang"),
        (lambda: signal.alarm(0) + time.sleep(600), "hang"),
    ],
)
def test_a_functions_crash_or_hang_names_its_automaton(fault, kind):
    found = audit(THREE, lambda *given: fault() if given in CHAIN else right(*given), timeout=1).findings
    assert (found.failures, found.first_failure.check) == (1, kind) and is_the_chain(found.first_failure)


def test_judges_that_disagree_give_no_verdict(monkeypatch):
    monkeypatch.setattr(bulk, "_leq", lambda batch: batch.enters)
    with pytest.raises(NoVerdict, match="disagree"):
        audit(THREE, right, jobs=1, deep_up_to=0)


def test_shards_resuming_and_workers_give_the_same_findings(monkeypatch):
    monkeypatch.setattr(examining, "_SECONDS_A_START", -1)
    monkeypatch.setattr(running, "_SECONDS_BETWEEN_SAVES", -1)

    def by_labels(labels, _):
        return [[int(a <= b) for b in labels] for a in labels]

    def interrupt(_, done, __):
        if done > 4:
            raise KeyboardInterrupt

    whole = audit(THREE, by_labels, jobs=2).findings
    assert 1 < whole.failures < 45
    with pytest.raises(KeyboardInterrupt):
        audit(THREE, by_labels, jobs=1, report_file="report.json", progress=interrupt)
    assert len(load_report("report.json").done) == 4
    assert audit(THREE, by_labels, jobs=1, report_file="report.json").findings == whole
    for index in (1, 2):
        audit(THREE, by_labels, jobs=1, shard=(index, 2), report_file=f"{index}.json")
    assert merge_reports(["1.json", "2.json"]).findings == whole


def test_on_dask():
    local = {"host": "127.0.0.1", "protocol": "tcp", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **local) as cluster:
        command = tool("if chain: os._exit(9)")
        for each in (command, lambda *given: os._exit(9) if given in CHAIN else right(*given)):
            found = audit(THREE, each, scheduler=cluster.scheduler_address).findings
            assert (found.automata, found.failures) == (ALL, 1) and is_the_chain(found.first_failure)


def test_a_report_belongs_to_one_implementation_and_task():
    two, command = Slice(states=2), tool()
    audit(two, command, shard=(1, 2), report_file="1.json", jobs=1)

    def refused(why, *implementation, **options):
        with pytest.raises(InputError, match=why):
            audit(two, *implementation, shard=(1, 2), report_file="1.json", **options)
        audit(two, *implementation, shard=(2, 2), report_file="2.json", jobs=1, **options)
        with pytest.raises(InputError, match=why):
            merge_reports(["1.json", "2.json"])
        os.remove("2.json")

    refused("implementations differ")
    refused("implementations differ", right)
    refused("implementations differ", [*command, "--quick"])
    refused("tasks are order and lcp", command, task="lcp")
    refused("options differ", command, seed=1)
    refused("tool.py has changed", tool("pass  # rebuilt"))


def test_a_program_that_changes_during_the_audit_is_refused():
    with pytest.raises(InputError, match="not the one that the audit began with"):
        audit(THREE, tool("print('#', file=open('tool.py', 'a'))"), jobs=1)


def test_functions_are_told_apart():
    def bounded(limit):
        return lambda labels, _: labels[: limit[0]]

    class Sorter:
        def __init__(self, limit):
            self.limit = limit

        def __call__(self, labels, _):
            return labels[: self.limit]

    def made():
        yield from (lambda *_: 1, lambda *_: 2, bounded([1]), bounded([2]), partial(right, 1), partial(right, 2))
        yield from (Sorter(1), Sorter(2), Sorter(1).__call__, Sorter(2).__call__, right, min, max)
        yield from (eval("lambda: [x for x in [1] if x in LIMIT]", {"LIMIT": [limit]}) for limit in (1, 2))

    digests = list(map(function_digest, made()))
    assert len(set(digests)) == len(digests) and digests == list(map(function_digest, made()))


def test_stored_reports_open_and_resume(monkeypatch):
    output = run("--merge", *sorted(FIXTURES.glob("v2-audit-*.json")), status=1)
    assert "task order: 44 automata, 1 failures, 1 skipped" in output and "replay: colex test" in output
    released = load_report(FIXTURES / "v1-audit-1.json")
    for module in (reports, running):
        monkeypatch.setattr(module, "code_digest", lambda: released.plan.code)
    reports.Report(released.plan, released.shard, released.units).save("report.json")
    audit(THREE, deep_up_to=released.plan.deep_up_to, shard=released.shard, report_file="report.json", jobs=1)
    with open("report.json") as file:
        assert file.read() == (FIXTURES / "v1-audit-1.json").read_text()


def test_bad_use_is_refused():
    for message, automata, implementation, options in (
        ("for another implementation", THREE, None, {"task": "order"}),
        ("about digraphs", THREE, right, {"task": "leftmost"}),
        ("forward-stable", Slice(states=3, unstable=True), right, {"task": "encoding"}),
        ("our own encoding", THREE, right, {"all_extensions": True}),
        ("list of arguments", THREE, "./sorter", {}),
        ("list of arguments", THREE, [], {}),
        ("cannot start", THREE, ["./absent"], {}),
    ):
        with pytest.raises(InputError, match=message):
            audit(automata, implementation, **options)
    for arguments in (["--task", "order"], ["--letters", "ab", "cat"], ["--run", "cat", "cat"], ["--write", "dot"]):
        run("--states", 3, *arguments, status=2)
