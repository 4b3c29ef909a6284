"""Puts the cases to an implementation, and shrinks the first failure."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from numbers import Integral
from typing import Any

import colex_order
from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_order.support.files import FilePath
from colex_verify.conformance.any_size import judge, reference_answer
from colex_verify.conformance.growing_cases import Growing, growing_cases, size_limit
from colex_verify.conformance.process import Command
from colex_verify.conformance.protocol import MOST_STATES, Scope, within
from colex_verify.conformance.results import Failure, Report
from colex_verify.conformance.shrinking import Shrunk, shrink, smallest_of_family
from colex_verify.conformance.skipping import advice
from colex_verify.conformance.subjects import Function, Misbehaved, Subject, Unsupported
from colex_verify.conformance.suite import Case, own_case, suite
from colex_verify.conformance.tasks.task import Malformed
from colex_verify.conformance.templates import Template, TemplateRun
from colex_verify.support.deadline import NEVER, Deadline, NoVerdict
from colex_verify.support.questions import Question

Implementation = Callable[..., object] | Sequence[FilePath] | Template
Progress = Callable[[str, int, int], None]
Family = Callable[[int], Question | None]
SECONDS_TO_SHRINK = 30
_OVERRUN = 5
LARGEST_MAX_STATES = 5_000_000


@dataclass
class _Examiner:
    subject: Subject
    scope: Scope
    timeout: float
    shrink_budget: float
    template: Template | None
    asked: int = 0

    def examine(self, name: str, nfa: Question, unvetted: Deadline | None) -> Failure | None:
        self.asked += 1
        request = self.scope.request(self.asked, nfa)
        try:
            answer = self.subject.ask(request, self.timeout)
        except Misbehaved as error:
            return Failure(name, error.kind, error.reason, request, stderr=error.stderr)
        try:
            kind, reason = "wrong", judge(self.scope.task, nfa, answer, unvetted)
        except Malformed as error:
            kind, reason = "malformed", str(error)
        return (
            Failure(name, kind, reason, request, actual=answer, stderr=self.subject.recent_stderr()) if reason else None
        )

    def shrunk(self, failure: Failure, nfa: Question, family: Family | None) -> Failure:
        smallest, question = failure, nfa

        def fails_alike(candidate: Question) -> bool:
            nonlocal smallest, question
            try:
                found = self.examine(failure.case, candidate, deadline)
            except (Unsupported, NoVerdict):
                return False
            if found and found.kind == failure.kind:
                smallest, question = found, candidate
            return smallest is found

        deadline = Deadline.after(self.shrink_budget)
        finished = not family or smallest_of_family(family, len(nfa.states), fails_alike, deadline)
        if len(question.states) <= MOST_STATES:
            finished = shrink(question, self.scope, fails_alike, deadline).finished
        self.subject.close()
        deadline = NEVER
        if failure.kind != "hang" and not fails_alike(question):
            smallest = replace(smallest, reason=f"{smallest.reason} (asked again, alone, it did not fail so)")
        return replace(
            smallest,
            expected=reference_answer(self.scope.task, question),
            file=self.template.file_for(question) if self.template else "",
            notes=tuple(self._notes(nfa, Shrunk(question, finished))),
        )

    def _notes(self, large: Question, small: Shrunk) -> Iterator[str]:
        question, edited = small.question, small.finished and len(small.question.states) <= MOST_STATES
        if len(question.states) < len(large.states):
            yield f"shrunk from {len(large.states):,} to {len(question.states):,} states"
        if not small.finished:
            yield f"the budget of {self.shrink_budget:g} s ended the shrinking; --shrink-budget gives it more"
        if edited and question.lists != question.predecessors:
            yield "it does not fail so with sorted predecessor lists, which may come in any order"
        if edited and question.letters and question.letters[-1] > len(question.letters):
            yield "it does not fail so with the labels 1, 2, 3 and so on; --max-label states a tool's limit"
        if self.template and self.template.write == "wheeler-dot":
            yield "state i is S(i + 1) in the file"


def subject_of(implementation: Implementation, task: str) -> Subject:
    if isinstance(implementation, Template):
        return TemplateRun(implementation, task)
    if callable(implementation):
        return Function(implementation)
    return Command([os.fspath(part) for part in implementation])


@dataclass
class _Run:
    examiner: _Examiner
    report: Report
    known_failures: Collection[str]
    keep_going: bool
    max_label: int | None
    progress: Progress
    answered: list[Question] = field(default_factory=list)
    skipped: list[Question] = field(default_factory=list)
    has_gaps: bool = False
    """Some small automaton was not answered rightly."""

    @property
    def has_stopped(self) -> bool:
        return bool(self.report.failures and not self.keep_going) or self.report.unfinished == "required"

    def put_suite(self, cases: Iterable[Case], budget: float) -> None:
        deadlines = [Deadline.after(budget * share) for share in (1, _OVERRUN)]
        for case in cases:
            if deadlines[case.required].passed:
                self.report.unfinished = "required" if case.required else "optional"
                return
            self.progress(case.name.partition("/")[0], len(self.report.outcomes), 0)
            outcome = self.put(case.name, question := Question.of(case.nfa))
            (self.skipped if outcome == "unsupported" else self.answered).append(question)
            # A tool that reads files is never asked about the automaton without an edge.
            self.has_gaps |= case.name.startswith("small/") and outcome != "passed" and len(question.states) > 1
            if case.completes_size and outcome == "passed" and not self.has_gaps:
                self.report.exhaustive = len(question.states)
            if self.has_stopped:
                return

    def put_growing(self, cases: Sequence[Growing]) -> None:
        for done, case in enumerate(cases):
            if self.has_stopped:
                return
            self.progress(case.name, done, len(cases))
            if question := case.make(case.size):
                self.put(case.name, question, case.make)

    def put(self, name: str, given: Question, family: Family | None = None) -> str:
        question = within(given, self.max_label)
        try:
            outcome = self._outcome(name, question, family) if question else "unsupported"
        except Unsupported:
            outcome = "unsupported"
        except NoVerdict:
            if family is None:
                raise
            outcome = "unjudged"
        if outcome not in ("unsupported", "unjudged"):
            self.report.largest = max(self.report.largest, len(given.states))
        self.report.outcomes[name] = outcome
        return outcome

    def _outcome(self, name: str, question: Question, family: Family | None) -> str:
        unvetted = NEVER if family or name == "replay" or name.startswith("file/") else None
        failure, failures = self.examiner.examine(name, question, unvetted), self.report.failures
        if failure is None or any(_covers(pattern, name) for pattern in self.known_failures):
            return "known" if failure else "passed"
        if not failures:
            self.progress(f"shrinking {name}", len(self.report.outcomes), 0)
            failure = self.examiner.shrunk(failure, question, family)
        failures.append(failure)
        return "failed"

    def finish(self) -> None:
        if self.report.is_mostly_skipped:
            self.report.advice = advice(self.examiner.scope, self.answered, self.skipped)
        if self.report.failures and not self.keep_going:
            return
        try:
            self.examiner.subject.finish()
        except Misbehaved as error:
            self.report.failures.append(Failure("end-of-input", error.kind, error.reason, stderr=error.stderr))
        self.report.failures += _stale_entries(self.report, self.known_failures)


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
    max_states: int | None = None,
    shrink_budget: float = SECONDS_TO_SHRINK,
    only: NFA | None = None,
    progress: Progress | None = None,
) -> Report:
    """Put the suite to a function, a command as a list of arguments, or a `Template`, and give the `Report`.

    The function gets `labels` and `predecessors` (for `leftmost` only the second, for `search` also `patterns`). It
    returns the answer, or raises `NotImplementedError` to skip. The keywords are the options of `colex test`: `files`
    is `--file`, `known_failures` holds the patterns themselves, and `only` is one automaton to ask in place of the
    suite. `progress` is called with a title, the cases done, and their total or 0.

    A wrong implementation gives a failed report. Bad arguments, or a command that cannot start, raise `InputError`.
    """
    _check_arguments(implementation, budget, timeout, shrink_budget, max_label, max_states)
    template = implementation if isinstance(implementation, Template) else None
    letters = len(template.alphabet or ()) if template else 0
    scope = Scope(task, inputs, min(filter(None, (max_label, letters)), default=None))
    own = [own_case(scope, os.fspath(file), colex_order.load(file), seed) for file in files]
    report = Report(task, inputs, seed, letters=None if scope.of_graphs else scope.letters)
    examiner = _Examiner(subject_of(implementation, task), scope, timeout, shrink_budget, template)
    run = _Run(examiner, report, known_failures, keep_going, max_label, progress or (lambda *_: None))
    with closing(examiner.subject):
        run.put_suite(suite(scope, seed, own) if only is None else [Case("replay", only)], budget)
        if max_states is not None and only is None:
            report.size_limit = limit if (limit := size_limit(task)) and limit < max_states else None
            run.put_growing(growing_cases(scope, seed, max_states))
        run.finish()
    return report


def _check_arguments(
    implementation: Implementation,
    budget: float,
    timeout: float,
    shrink_budget: float,
    max_label: int | None,
    max_states: int | None,
) -> None:
    if isinstance(implementation, str) or not implementation or not (budget > 0 and 0 < timeout < 1e6):
        raise InputError("give a function, a list of arguments or a Template, and a positive budget and timeout")
    if (max_label is not None and max_label < 1) or not shrink_budget >= 0:
        raise InputError("max_label must be positive, and shrink_budget not negative")
    if max_states is not None and not (isinstance(max_states, Integral) and 1 <= max_states <= LARGEST_MAX_STATES):
        raise InputError(f"max_states must be a whole number from 1 to {LARGEST_MAX_STATES:,}")


def _covers(pattern: str, name: str) -> bool:
    return pattern == name or ("*" in pattern and fnmatchcase(name, pattern))


def _stale_entries(report: Report, known_failures: Collection[str]) -> Iterable[Failure]:
    for pattern in known_failures:
        names = [name for name in report.outcomes if _covers(pattern, name)] if "*" in pattern else [pattern]
        outcomes = {report.outcomes.get(name) for name in names}
        if "passed" in outcomes and "known" not in outcomes and not (report.unfinished and "*" in pattern):
            yield Failure(pattern, "stale", "it is listed as a known failure, but passes; take it off the list")


def assert_conforms(implementation: Implementation, **options: Any) -> Report:
    """Call `check` with these arguments. Give its report if that passed, and else raise `AssertionError` with it."""
    __tracebackhide__ = True
    if not (report := check(implementation, **options)):
        raise AssertionError(str(report))
    return report
