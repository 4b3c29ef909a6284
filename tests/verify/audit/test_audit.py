import json
import os
import signal
import subprocess
import sys
from collections import Counter
from itertools import permutations, product

import distributed
import psutil
import pytest
from click.testing import CliRunner

import colex_order
from colex_order import InputError
from colex_order import definitions as plain
from colex_order.construction import forward_visit, refinement, stages, walks
from colex_order.graphs import transpose
from colex_verify import certify
from colex_verify.audit import Slice, audit, deep_checks, find_counterexample, merge_reports
from colex_verify.audit.kernels import comparison
from colex_verify.audit.reports import load_report
from colex_verify.cli.audit import command
from colex_verify.support import shipped
from effort import long_form
from helpers import COLEX, FIXTURES, is_alive, reply, wait_until

ALL = {"2": 2, "3": 43, "4": 4_739, "5": 2_150_433}


@long_form
def test_all_automata_of_up_to_five_states(colex):
    result = reply(colex("audit", "--states", 5, "--json"))
    assert (result["verdict"], result["failures"], result["automata"]) == ("passed", 0, ALL)
    assert result["total_orders"] == {"2": 2, "3": 39, "4": 3_236, "5": 1_002_813}
    assert result["deeply_checked"] == 4_784 and all(result["cases"][case] for case in "abcdef")
    assert sum(result["cases"].values()) == sum(count * int(size) ** 2 for size, count in ALL.items())


@long_form
def test_slices():
    one_letter = audit(Slice(states=5, letters=1), all_extensions=True, deep_up_to=0)
    assert one_letter and one_letter.findings.automata == {"2": 2, "3": 11, "4": 235, "5": 17_245}
    assert one_letter.findings.encodings > 100_000
    unstable = audit(Slice(states=5, unstable=True), deep_up_to=3)
    assert unstable and unstable.findings.automata["5"] > 10_000


def test_digraphs():
    report = audit(Slice(states=3, digraphs=True))
    assert report and report.findings.automata == {"1": 1, "2": 9, "3": 343}


def test_every_extension_is_tried():
    report = audit(Slice(states=3), all_extensions=True, deep_up_to=0, jobs=1)
    assert report.findings.encodings == sum(len(list(plain.colex_extensions(nfa))) for nfa in Slice(states=3)) == 49


def canonical(nfa):
    numberings = (plain.renumbered(nfa, (0, *rest)) for rest in permutations(nfa.states[1:]))
    return min((each.labels, each.predecessors) for each in numberings)


def test_enumeration_matches_brute_force():
    subsets = [[u for u in range(4) if mask >> u & 1] for mask in range(1, 16)]
    labellings = [(0, 1, 1, 1), (0, 1, 1, 2), (0, 1, 2, 2), (0, 1, 2, 3)]
    every = (plain.NFA(labels, [[0], *rows]) for labels in labellings for rows in product(subsets, repeat=3))
    classes = {canonical(nfa): nfa for nfa in every if plain.satisfies_assumptions(nfa)}
    for options, belongs in (
        ({}, plain.is_forward_stable),
        ({"unstable": True}, lambda nfa: not plain.is_forward_stable(nfa)),
        ({"dfa": True}, plain.is_deterministic),
        (
            {"letters": 2, "max_transitions": 5},
            lambda nfa: max(nfa.labels) <= 2 and sum(map(len, nfa.predecessors)) <= 6 and plain.is_forward_stable(nfa),
        ),
    ):
        listed = Counter(canonical(nfa) for nfa in Slice(states=4, **options) if len(nfa.states) == 4)
        assert listed == Counter(key for key, nfa in classes.items() if belongs(nfa))


def test_a_property_of_ones_own():
    assert find_counterexample(plain.satisfies_assumptions, Slice(states=3)) is None
    assert len(find_counterexample(plain.is_deterministic, Slice(states=3)).states) == 3
    with pytest.raises(InputError, match="nothing was checked"):
        find_counterexample(bool, Slice(states=3, dfa=True, unstable=True))


def first_predecessors(successors):
    predecessors = transpose(successors)
    return [predecessors.items[start] for start in predecessors.starts[:-1]]


PLANTED = {
    "quotient": (stages, "ordered_classes", lambda ranks, _: [sorted(set(ranks)).index(rank) for rank in ranks]),
    "extension": (
        refinement,
        "take_splitter",
        lambda partition, take=refinement.take_splitter: (*take(partition)[:2], False),
    ),
    "ranks": (stages, "string_ranks", lambda labels, _: (list(labels), list(labels))),
    "walks": (stages, "rightmost_parents", forward_visit.leftmost_parents),
    "conflicts": (stages, "store_depths", lambda *_: None),
    "query": (comparison, "decide", lambda _, u, v: 1 if u > v else 0),
}


@pytest.mark.parametrize("stage", PLANTED)
def test_a_fault_in_the_shipped_code_is_found_at_its_stage(monkeypatch, tmp_path, stage):
    with monkeypatch.context() as patch:
        patch.setattr(*PLANTED[stage])
        arguments = ["--states", "3", "--jobs", "1", "--json", "--counterexample", str(tmp_path / "failure.json")]
        result = CliRunner().invoke(command, arguments)
    failure = json.loads(result.stdout)["first_failure"]
    assert (result.exit_code, failure["check"]) == (1, stage)
    written = colex_order.load(tmp_path / "failure.json")
    assert written.predecessor_lists() == failure["predecessors"] and certify(written)


def test_the_index_is_audited_unless_the_budget_is_never_spent(monkeypatch, tmp_path):
    report = audit(Slice(states=3), step_budget=0, deep_up_to=0, jobs=1, report_file=tmp_path / "report.json")
    assert report and load_report(tmp_path / "report.json").plan.step_budget == 0
    monkeypatch.setattr(walks, "agreement", lambda *_: 0)
    for options, status in (([], 1), (["--step-budget", "0"], 1), (["--step-budget", "999"], 0)):
        arguments = ["--states", "3", "--jobs", "1", "--deep-up-to", "0", "--counterexample", str(tmp_path / "failure")]
        assert CliRunner().invoke(command, arguments + options).exit_code == status
    with pytest.raises(InputError, match="step budget"):
        audit(Slice(states=3), step_budget=-1)


def test_digraph_and_deep_checks_fail_on_planted_faults(monkeypatch):
    monkeypatch.setattr(comparison, "leftmost_parents", first_predecessors)
    assert audit(Slice(states=3, digraphs=True), jobs=1).findings.first_failure.check == "walks"
    monkeypatch.setattr(shipped, "build_tables", stages.walk_tables)
    needs_gamma = plain.NFA([0, 1, 1, 1], [[0], [0, 1, 2], [1, 2], [2]])
    assert set(deep_checks.failed_checks(needs_gamma)) == {
        "definitions: conflicts",
        "definitions: query",
        "z3: colex-order",
    }
    assert audit(Slice(states=3), jobs=1).findings.first_failure.check == "definitions: conflicts"


def test_shards_add_up_and_none_may_be_missing(colex, tmp_path):
    files = [tmp_path / f"{index}.json" for index in (1, 2, 3)]
    for index, file in enumerate(files, 1):
        audit(Slice(states=3), shard=(index, 3), report_file=file, jobs=1)
    assert merge_reports(files).findings == audit(Slice(states=3)).findings
    assert "missing shard: 2/3" in colex("audit", "--merge", files[0], files[2], status=2).stderr
    with pytest.raises(InputError, match="given twice"):
        merge_reports([*files, files[0]])
    with pytest.raises(InputError, match="not of the same audit"):
        merge_reports([files[0], FIXTURES / "v1-audit-2.json"])
    with pytest.raises(InputError, match="another audit"):
        audit(Slice(states=2), shard=(1, 3), report_file=files[0])
    files[0].write_text(files[0].read_text().replace('"failures": 0', '"failures": 1'))
    with pytest.raises(InputError, match="altered"):
        merge_reports(files)


def test_version_1_reports_still_merge():
    merged = merge_reports(sorted(FIXTURES.glob("v1-audit-*.json")))
    assert merged and merged.findings.automata == {"2": 2, "3": 43}


def test_the_verdict_names_the_slice(colex):
    output = colex("audit", "--states", 3, "--dfa", "--letters", 1).stdout
    assert "(exhaustive up to 3 states, DFAs only, letters ≤ 1)" in output


def test_an_empty_audit_is_no_pass(colex):
    assert colex("audit", "--states", 3, "--dfa", "--unstable", status=3).stdout.startswith("inconclusive")


def start_audit(report, *options):
    arguments = [
        "audit",
        "--states",
        "4",
        "--deep-up-to",
        "3",
        "--all-extensions",
        "--report",
        report,
        "--json",
        *options,
    ]
    process = subprocess.Popen([*COLEX, *map(str, arguments)], stdout=subprocess.PIPE)
    wait_until(lambda: process.poll() is not None or (report.exists() and load_report(report).done))
    return process, arguments


def test_resumes_after_a_kill(colex, tmp_path):
    process, arguments = start_audit(report := tmp_path / "report.json")
    workers = psutil.Process(process.pid).children()
    process.kill()
    process.communicate()
    wait_until(lambda: not any(is_alive(worker.pid) for worker in workers))
    with pytest.raises(InputError, match="unfinished"):
        merge_reports([report])
    assert reply(colex(*arguments))["automata"] == {"2": 2, "3": 43, "4": 4_739}


@long_form
def test_dask_cluster_survives_a_lost_worker(tmp_path):
    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--scheduler-file", str(tmp_path / "scheduler.json")]
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        return subprocess.Popen([*command, *local], stderr=subprocess.DEVNULL, cwd=tmp_path)

    cluster = [dask("scheduler", "--port", "0"), *(dask("worker", "--no-nanny", "--nthreads", "1") for _ in range(2))]
    try:
        wait_until(
            lambda: (tmp_path / "scheduler.json").exists() and (tmp_path / "scheduler.json").read_text().endswith("}")
        )
        address = json.loads((tmp_path / "scheduler.json").read_text())["address"]
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        process, _ = start_audit(report := tmp_path / "report.json", "--scheduler", address)
        cluster.append(process)
        os.kill(cluster[1].pid, signal.SIGKILL)
        assert len(load_report(report).done) < load_report(report).units
        result = json.loads(process.communicate(timeout=300)[0])
        assert (result["verdict"], result["automata"]) == ("passed", {"2": 2, "3": 43, "4": 4_739})
    finally:
        for process in cluster:
            process.kill()
            process.wait()
