"""Puts the cases to an implementation, and shrinks the first failure."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import Any

import colex_order
from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_order.support.files import FilePath
from colex_verify.conformance.judges import Malformed, judge
from colex_verify.conformance.process import Command
from colex_verify.conformance.protocol import Scope
from colex_verify.conformance.reference import reference_answer
from colex_verify.conformance.results import Failure, Report
from colex_verify.conformance.shrinking import shrink
from colex_verify.conformance.subjects import Function, Misbehaved, Subject, Unsupported
from colex_verify.conformance.suite import Case, own_case, suite
from colex_verify.support.deadline import Deadline

Implementation = Callable[..., object] | Sequence[FilePath]
_OVERRUN = 3
_SECONDS_TO_SHRINK = 30


@dataclass
class _Examiner:
    subject: Subject
    scope: Scope
    timeout: float
    asked: int = 0

    def examine(self, name: str, nfa: NFA) -> Failure | None:
        self.asked += 1
        request = self.scope.request(self.asked, nfa)
        try:
            answer = self.subject.ask(request, self.timeout)
        except Misbehaved as error:
            return Failure(name, error.kind, error.reason, request, stderr=error.stderr)
        try:
            kind, reason = "wrong", judge(self.scope.task, nfa, answer)
        except Malformed as error:
            kind, reason = "malformed", str(error)
        return (
            Failure(name, kind, reason, request, actual=answer, stderr=self.subject.recent_stderr()) if reason else None
        )

    def shrunk(self, failure: Failure, nfa: NFA) -> Failure:
        smallest = failure

        def fails_alike(candidate: NFA) -> bool:
            nonlocal smallest
            try:
                found = self.examine(failure.case, candidate)
            except Unsupported:
                return False
            smallest = found if found and found.kind == failure.kind else smallest
            return smallest is found

        nfa = shrink(nfa, self.scope, fails_alike, Deadline.after(_SECONDS_TO_SHRINK))
        self.subject.close()
        if failure.kind != "hang" and not fails_alike(nfa):
            smallest = replace(smallest, reason=f"{smallest.reason} (asked again, alone, it did not fail so)")
        return replace(smallest, expected=reference_answer(self.scope.task, nfa))


def check(
    implementation: Implementation,
    *,
    task: str = "order",
    inputs: str = "forward-stable",
    seed: int = 0,
    budget: float = 60,
    timeout: float = 15,
    files: Iterable[FilePath] = (),
    known_failures: Collection[str] = (),
    keep_going: bool = False,
    only: NFA | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Report:
    """Test a function, or a command given as a list of arguments. docs/testing.md describes the options."""
    scope, report = Scope(task, inputs), Report(task, inputs, seed)
    if isinstance(implementation, str) or not implementation or not (budget > 0 and 0 < timeout < 1e6):
        raise InputError("give a function or a list of arguments, and a positive budget and timeout")
    own = [own_case(scope, os.fspath(file), colex_order.load(file), seed) for file in files]
    cases = suite(scope, seed, own) if only is None else [Case("replay", only)]
    subject = (
        Function(implementation) if callable(implementation) else Command([os.fspath(part) for part in implementation])
    )
    examiner, deadlines = (
        _Examiner(subject, scope, timeout),
        [Deadline.after(budget * share) for share in (1, _OVERRUN)],
    )
    with closing(subject):
        for case in cases:
            if deadlines[case.required].passed:
                report.unfinished = "required" if case.required else "optional"
                break
            if progress:
                progress(case.name.partition("/")[0], len(report.outcomes), 0)
            _run_case(examiner, case, report, known_failures)
            if report.failures and not keep_going:
                return report
        try:
            subject.finish()
        except Misbehaved as error:
            report.failures.append(Failure("end-of-input", error.kind, error.reason, stderr=error.stderr))
    report.failures += _stale_entries(report, known_failures)
    return report


def _run_case(examiner: _Examiner, case: Case, report: Report, known_failures: Collection[str]) -> None:
    try:
        failure = examiner.examine(case.name, case.nfa)
    except Unsupported:
        report.outcomes[case.name] = "unsupported"
        return
    if failure is None or any(_covers(pattern, case.name) for pattern in known_failures):
        report.outcomes[case.name] = "known" if failure else "passed"
        return
    report.outcomes[case.name] = "failed"
    report.failures.append(failure if report.failures else examiner.shrunk(failure, case.nfa))


def _covers(pattern: str, name: str) -> bool:
    return pattern == name or ("*" in pattern and fnmatchcase(name, pattern))


def _stale_entries(report: Report, known_failures: Collection[str]) -> Iterable[Failure]:
    for pattern in known_failures:
        names = [name for name in report.outcomes if _covers(pattern, name)] if "*" in pattern else [pattern]
        outcomes = {report.outcomes.get(name) for name in names}
        if "passed" in outcomes and "known" not in outcomes and not (report.unfinished and "*" in pattern):
            yield Failure(pattern, "stale", "it is listed as a known failure, but passes; take it off the list")


def assert_conforms(implementation: Implementation, **options: Any) -> Report:
    """`check`, raising `AssertionError` with the report unless it passes."""
    __tracebackhide__ = True
    if not (report := check(implementation, **options)):
        raise AssertionError(str(report))
    return report
