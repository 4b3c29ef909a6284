"""Runs an audit to its end, saving what is done as it goes."""

import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from itertools import islice

from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_order.support.files import FilePath
from colex_verify.audit.reports import Findings, Plan, Report, code_digest, load_report
from colex_verify.audit.slices import Slice, Unit
from colex_verify.audit.units import audit_unit
from colex_verify.support.deadline import NoVerdict
from colex_verify.support.workers import cluster_workers, core_count, local_workers

_SECONDS_BETWEEN_SAVES = 1
_UNITS_AHEAD_A_WORKER = 8


def audit(
    automata: Slice,
    *,
    all_extensions: bool = False,
    deep_up_to: int = 4,
    step_budget: int | None = None,
    shard: tuple[int, int] = (1, 1),
    report_file: FilePath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Report:
    """Compare the encoding with the definitions on every automaton of a slice. An existing report is resumed.

    φ and γ are computed both step by step and through the index; with `step_budget`, once, changing after that many.
    """
    if not 1 <= shard[0] <= shard[1]:
        raise InputError(f"there is no shard {shard[0]}/{shard[1]}: shards count from 1")
    if all_extensions and automata.digraphs:
        raise InputError("digraphs have no extensions; every order of their nodes is covered anyway")
    if step_budget is not None and (automata.digraphs or not 0 <= step_budget < 2**31):
        raise InputError("the step budget must be from 0 to 2,147,483,647, and digraphs have none")
    plan = Plan(automata, all_extensions, deep_up_to, code_digest(), step_budget)
    units = dict(islice(enumerate(automata.units()), shard[0] - 1, None, shard[1]))
    report = _resumed(Report(plan, shard, len(units)), report_file)
    waiting = [(number, unit) for number, unit in units.items() if number not in report.done]
    saved = time.monotonic()
    for number, findings in _results(report.plan, waiting, jobs or core_count(), scheduler):
        report.findings.add(findings)
        report.done.add(number)
        if progress:
            progress(f"{report.findings.automata.total():,} checked", len(report.done), report.units)
        if report_file and (time.monotonic() > saved + _SECONDS_BETWEEN_SAVES or len(report.done) == report.units):
            report.save(report_file)
            saved = time.monotonic()
    return report


def _resumed(fresh: Report, file: FilePath | None) -> Report:
    if file is None:
        return fresh
    if not os.path.exists(file):
        fresh.save(file)
    report = load_report(file)
    if (report.plan, report.shard) != (fresh.plan, fresh.shard):
        raise InputError(
            "this report is of another audit, shard or version of the code; name a new file", os.fspath(file)
        )
    return report


def _results(
    plan: Plan, units: list[tuple[int, Unit]], jobs: int, scheduler: str | None
) -> Iterator[tuple[int, Findings]]:
    # The first unit runs here, so that the kernels are compiled once and not by every worker.
    here = 0 if scheduler else len(units) if jobs == 1 else 1
    yield from ((number, audit_unit(plan, unit)) for number, unit in units[:here])
    if len(units) <= here:
        return
    waiting, running = iter(units[here:]), dict[Future[Findings], int]()
    with cluster_workers(scheduler) if scheduler else local_workers(jobs) as (executor, workers):
        try:
            while True:
                for number, unit in islice(waiting, _UNITS_AHEAD_A_WORKER * workers - len(running)):
                    running[executor.submit(audit_unit, plan, unit)] = number
                if not running:
                    return
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        except (BrokenExecutor, CancelledError) as error:
            raise NoVerdict("the workers were lost; run the same command again to resume from its report") from error


def find_counterexample(holds: Callable[[NFA], object], automata: Slice) -> NFA | None:
    """Audit a property of your own: a smallest automaton on which it is false, or None if it holds on all."""
    checked = 0
    for nfa in automata:
        checked += 1
        if not holds(nfa):
            return nfa
    if checked == 0:
        raise InputError("the slice holds no automaton, so nothing was checked")
    return None
