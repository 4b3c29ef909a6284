"""Runs an audit to its end, saving what is done as it goes."""

import os
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_order.support.files import FilePath
from colex_verify.audit.reports import MOST_TROUBLE, Findings, Plan, Report, code_digest, load_report
from colex_verify.audit.slices import Slice, Unit
from colex_verify.audit.units import audit_units
from colex_verify.support.deadline import NoVerdict
from colex_verify.support.workers import cluster_workers, core_count, inherited_work, local_workers

if TYPE_CHECKING:
    from colex_verify.conformance.exhaustive.examining import Implementation

Work = Callable[[Sequence[Unit]], list[Findings]]
"""Gives the findings of the first unit, and perhaps of those that follow."""

_SECONDS_BETWEEN_SAVES = 1
_JOBS_AHEAD_A_WORKER = 4
_UNITS_A_START = 64


def audit(
    automata: Slice,
    implementation: "Implementation | None" = None,
    *,
    task: str | None = None,
    timeout: float = 15,
    seed: int = 0,
    keep_going: bool = False,
    all_extensions: bool = False,
    deep_up_to: int = 4,
    step_budget: int | None = None,
    shard: tuple[int, int] = (1, 1),
    report_file: FilePath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Report:
    """Check our own encoding, or another implementation, on every automaton of a slice, and give the report.

    `implementation` is what `colex_verify.check` takes: a function, a command as a list of arguments, or a `Template`.
    It is asked `task`, by default `order`, and has `timeout` seconds an answer. `seed` picks how states are numbered.
    A function runs in other processes. Unless `keep_going`, 20 crashes or 2 hangs end the audit.

    Our own encoding is built on every co-lex extension if `all_extensions`. Its φ and γ are computed both step by step
    and through the index; with `step_budget`, once, changing after that many steps.

    Automata of up to `deep_up_to` states go through the plain definitions too. `shard` (i, k) runs part i of k, on
    `jobs` processes or at a Dask `scheduler`. Progress is saved to `report_file`, which is resumed if it exists, and is
    told to `progress` as a description, the units done and the units in all.

    Options that do not fit, or a report of another audit, raise `InputError`.
    """
    _check_options(automata, shard, all_extensions, step_budget)
    plan = Plan(automata, all_extensions, deep_up_to, code_digest(), step_budget)
    work: Work = partial(audit_units, plan)
    if implementation is not None:
        plan, work = _of_another(plan, implementation, task or "order", timeout, seed, keep_going)
    elif task is not None:
        raise InputError("a task is for another implementation; our own audit checks every stage")
    units = dict(islice(enumerate(automata.units()), shard[0] - 1, None, shard[1]))
    report = _resumed(Report(plan, shard, len(units)), report_file)
    waiting = deque(each for each in units.items() if each[0] not in report.done and not report.findings.stopped)
    at_once = _UNITS_A_START if plan.auditee else 1
    with closing(_results(work, waiting, at_once, jobs or core_count(), scheduler)) as results:
        _collect(results, report, report_file, progress)
    return report


def _check_options(automata: Slice, shard: tuple[int, int], all_extensions: bool, step_budget: int | None) -> None:
    if not 1 <= shard[0] <= shard[1]:
        raise InputError(f"there is no shard {shard[0]}/{shard[1]}: shards count from 1")
    if all_extensions and automata.digraphs:
        raise InputError("digraphs have no extensions; every order of their nodes is covered anyway")
    if step_budget is not None and (automata.digraphs or not 0 <= step_budget < 2**31):
        raise InputError("the step budget must be from 0 to 2,147,483,647, and digraphs have none")


def _of_another(
    plan: Plan, implementation: "Implementation", task: str, timeout: float, seed: int, keep_going: bool
) -> tuple[Plan, Work]:
    from colex_verify.conformance.exhaustive.examining import Examination, auditee_of

    if plan.all_extensions or plan.step_budget is not None:
        raise InputError("all extensions and the step budget are for our own encoding, not another implementation")
    if not 0 < timeout < 1e6:
        raise InputError("the timeout must be a positive number of seconds")
    plan = replace(plan, auditee=auditee_of(implementation, task, plan.slice, seed, keep_going))
    return plan, Examination(plan, implementation, timeout)


def _resumed(fresh: Report, file: FilePath | None) -> Report:
    if file is None:
        return fresh
    if not os.path.exists(file):
        fresh.save(file)
    report = load_report(file)
    if difference := report.plan.difference(fresh.plan) or "the shards differ" * (report.shard != fresh.shard):
        raise InputError(f"this report is of another audit: {difference}; name a new file", os.fspath(file))
    return report


def _collect(
    results: Iterator[dict[int, Findings]],
    report: Report,
    file: FilePath | None,
    progress: Callable[[str, int, int], None] | None,
) -> None:
    found, saved = report.findings, time.monotonic()
    gives_up = report.plan.auditee is not None and not report.plan.auditee.keep_going
    for by_unit in results:
        for findings in by_unit.values():
            found.add(findings)
        report.done.update(by_unit)
        found.stopped |= gives_up and found.trouble >= MOST_TROUBLE and len(report.done) < report.units
        if progress:
            failed = f", {found.failures:,} failures" * bool(found.failures)
            progress(f"{found.automata.total():,} checked{failed}", len(report.done), report.units)
        ended = found.stopped or len(report.done) == report.units
        if file and (ended or time.monotonic() > saved + _SECONDS_BETWEEN_SAVES):
            report.save(file)
            saved = time.monotonic()
        if ended:
            return


def _results(
    work: Work, waiting: deque[tuple[int, Unit]], at_once: int, jobs: int, scheduler: str | None
) -> Generator[dict[int, Findings], None, None]:
    """The findings of each job, by the numbers of its units. Units that a job leaves undone wait again."""

    def taken(most: int) -> dict[int, Unit]:
        return dict(waiting.popleft() for _ in range(max(1, min(most, at_once, len(waiting)))))

    def settled(job: dict[int, Unit], findings: list[Findings]) -> dict[int, Findings]:
        waiting.extendleft(reversed(list(job.items())[len(findings) :]))
        return dict(zip(job, findings, strict=False))

    # The first job runs here, so that the kernels are compiled once and not by every worker.
    while waiting and not scheduler:
        job = taken(at_once)
        yield settled(job, work(list(job.values())))
        if jobs > 1:
            break
    if not waiting:
        return
    running: dict[Future[list[Findings]], dict[int, Unit]] = {}
    with cluster_workers(scheduler) if scheduler else local_workers(jobs, work) as (executor, workers):
        try:
            while waiting or running:
                while waiting and len(running) < (ahead := _JOBS_AHEAD_A_WORKER * workers):
                    job = taken(len(waiting) // ahead)
                    running[executor.submit(work if scheduler else inherited_work, list(job.values()))] = job
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    yield settled(running.pop(future), future.result())
        except (BrokenExecutor, CancelledError) as error:
            raise NoVerdict("the workers were lost; run the same command again to resume from its report") from error


def find_counterexample(holds: Callable[[NFA], object], automata: Slice) -> NFA | None:
    """Audit a property of your own: a smallest automaton on which it is false, or None if it holds on all.

    `holds` takes a `colex_order.definitions.NFA`. An empty slice is an `InputError`.
    """
    checked = 0
    for nfa in automata:
        checked += 1
        if not holds(nfa):
            return nfa
    if checked == 0:
        raise InputError("the slice holds no automaton, so nothing was checked")
    return None
