"""Puts the cases to an implementation, and shrinks the first failure."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import Any

import colex_order
from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_order.support.files import FilePath
from colex_verify.conformance.process import Command
from colex_verify.conformance.protocol import Scope, within
from colex_verify.conformance.results import Failure, Report
from colex_verify.conformance.shrinking import Shrunk, shrink
from colex_verify.conformance.subjects import Function, Misbehaved, Subject, Unsupported
from colex_verify.conformance.suite import Case, own_case, suite
from colex_verify.conformance.tasks import judge, reference_answer
from colex_verify.conformance.tasks.task import Malformed
from colex_verify.conformance.templates import Template, TemplateRun
from colex_verify.support.deadline import Deadline
from colex_verify.support.questions import Question

Implementation = Callable[..., object] | Sequence[FilePath] | Template
SECONDS_TO_SHRINK = 30
_OVERRUN = 3


@dataclass
class _Examiner:
    subject: Subject
    scope: Scope
    timeout: float
    shrink_budget: float
    template: Template | None
    asked: int = 0

    def examine(self, name: str, nfa: Question) -> Failure | None:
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

    def shrunk(self, failure: Failure, nfa: Question) -> Failure:
        smallest = failure

        def fails_alike(candidate: Question) -> bool:
            nonlocal smallest
            try:
                found = self.examine(failure.case, candidate)
            except Unsupported:
                return False
            smallest = found if found and found.kind == failure.kind else smallest
            return smallest is found

        small = shrink(nfa, self.scope, fails_alike, Deadline.after(self.shrink_budget))
        self.subject.close()
        if failure.kind != "hang" and not fails_alike(small.question):
            smallest = replace(smallest, reason=f"{smallest.reason} (asked again, alone, it did not fail so)")
        return replace(
            smallest,
            expected=reference_answer(self.scope.task, small.question),
            file=self.template.file_for(small.question) if self.template else "",
            notes=tuple(self._notes(nfa, small)),
        )

    def _notes(self, large: Question, small: Shrunk) -> Iterator[str]:
        question = small.question
        if len(question.states) < len(large.states):
            yield f"shrunk from {len(large.states):,} to {len(question.states):,} states"
        if not small.finished:
            yield f"the budget of {self.shrink_budget:g} s ended the shrinking; --shrink-budget gives it more"
        if small.finished and question.lists != question.predecessors:
            yield "it does not fail so with sorted predecessor lists, which may come in any order"
        if small.finished and question.letters and question.letters[-1] > len(question.letters):
            yield "it does not fail so with the labels 1, 2, 3 and so on; --max-label states a tool's limit"
        if self.template and self.template.write == "wheeler-dot":
            yield "state i is S(i + 1) in the file"


def subject_of(implementation: Implementation, task: str) -> Subject:
    if isinstance(implementation, Template):
        return TemplateRun(implementation, task)
    if callable(implementation):
        return Function(implementation)
    return Command([os.fspath(part) for part in implementation])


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
    max_label: int | None = None,
    shrink_budget: float = SECONDS_TO_SHRINK,
    only: NFA | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Report:
    """Test a function, a command as a list of arguments, or a `Template`. docs/testing.md describes the options."""
    scope, report = Scope(task, inputs), Report(task, inputs, seed)
    if isinstance(implementation, str) or not implementation or not (budget > 0 and 0 < timeout < 1e6):
        raise InputError("give a function, a list of arguments or a Template, and a positive budget and timeout")
    if (max_label is not None and max_label < 1) or not shrink_budget >= 0:
        raise InputError("max_label must be positive, and shrink_budget not negative")
    own = [own_case(scope, os.fspath(file), colex_order.load(file), seed) for file in files]
    cases = suite(scope, seed, own) if only is None else [Case("replay", only)]
    subject, template = (
        subject_of(implementation, task),
        implementation if isinstance(implementation, Template) else None,
    )
    examiner = _Examiner(subject, scope, timeout, shrink_budget, template)
    deadlines = [Deadline.after(budget * share) for share in (1, _OVERRUN)]
    with closing(subject):
        for case in cases:
            if deadlines[case.required].passed:
                report.unfinished = "required" if case.required else "optional"
                break
            if progress:
                progress(case.name.partition("/")[0], len(report.outcomes), 0)
            if question := within(Question.of(case.nfa), max_label):
                _run_case(examiner, case.name, question, report, known_failures)
            else:
                report.outcomes[case.name] = "unsupported"
            if report.failures and not keep_going:
                return report
        try:
            subject.finish()
        except Misbehaved as error:
            report.failures.append(Failure("end-of-input", error.kind, error.reason, stderr=error.stderr))
    report.failures += _stale_entries(report, known_failures)
    return report


def _run_case(
    examiner: _Examiner, name: str, question: Question, report: Report, known_failures: Collection[str]
) -> None:
    try:
        failure = examiner.examine(name, question)
    except Unsupported:
        report.outcomes[name] = "unsupported"
        return
    if failure is None or any(_covers(pattern, name) for pattern in known_failures):
        report.outcomes[name] = "known" if failure else "passed"
        return
    report.outcomes[name] = "failed"
    report.failures.append(failure if report.failures else examiner.shrunk(failure, question))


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
