"""Audits units of work on another implementation. This is what a worker runs."""

import json
import os
import re
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass, field, replace

import numpy as np

from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice
from colex_verify.audit import reports
from colex_verify.audit.reports import AT_THE_END, MOST_TROUBLE, Auditee, Findings, Plan
from colex_verify.audit.slices import Slice, Unit
from colex_verify.conformance.exhaustive import bulk, identity
from colex_verify.conformance.exhaustive.asking import outcome_of, outcomes
from colex_verify.conformance.exhaustive.batches import Batch, Request
from colex_verify.conformance.exhaustive.forked import ForkedFunction
from colex_verify.conformance.protocol import automaton_of
from colex_verify.conformance.results import Failure
from colex_verify.conformance.runner import Implementation as Implementation
from colex_verify.conformance.runner import subject_of
from colex_verify.conformance.subjects import Misbehaved, Subject, Unsupported
from colex_verify.conformance.tasks import TASKS, judge, reference_answer
from colex_verify.conformance.tasks.task import Malformed
from colex_verify.conformance.templates import Template
from colex_verify.support.deadline import NoVerdict

_SECONDS_A_START = 3
_TROUBLE_OF_A_HANG = MOST_TROUBLE // 2


def auditee_of(implementation: Implementation, task: str, automata: Slice, seed: int, keep_going: bool) -> Auditee:
    """What a report records of an implementation. It raises `InputError` if the task does not fit the slice."""
    check_choice("task", task, list(TASKS))
    if automata.digraphs != (task == "leftmost"):
        raise InputError("the task `leftmost` is asked about digraphs, and the other tasks about automata")
    if automata.unstable and task == "encoding":
        raise InputError("the task `encoding` is defined only for forward-stable automata")
    if isinstance(implementation, Template):
        programs = identity.programs_in(identity.shell_words(implementation.command))
        return Auditee(task, implementation.arguments, programs, seed, keep_going)
    if callable(implementation):
        name = getattr(implementation, "__qualname__", type(implementation).__qualname__)
        return Auditee(task, [], {name: identity.function_digest(implementation)}, seed, keep_going)
    if isinstance(implementation, str | os.PathLike) or not implementation:
        raise InputError("give a function, a list of arguments or a Template")
    words = [os.fspath(part) for part in implementation]
    programs = identity.programs_in(words + [each for word in words for each in identity.shell_words(word)])
    return Auditee(task, ["--", *words], programs, seed, keep_going)


@dataclass(frozen=True)
class Examination:
    plan: Plan
    implementation: Implementation
    timeout: float

    @property
    def auditee(self) -> Auditee:
        assert self.plan.auditee is not None
        return self.plan.auditee

    def __call__(self, units: Sequence[Unit]) -> list[Findings]:
        """The findings of as many of the first units as repay starting the implementation; of one at least."""
        self._check_programs()
        function = self.implementation if callable(self.implementation) else None
        subject = ForkedFunction(function) if function else subject_of(self.implementation, self.auditee.task)
        sitting, results, end = _Sitting(self, subject), list[Findings](), None
        with closing(subject):
            for unit in units:
                results.append(sitting.findings_of(unit))
                end = end or time.monotonic() + _SECONDS_A_START
                if results[-1].stopped or time.monotonic() > end:
                    break
            results[-1].add(sitting.ending())
            # No other failure of these units can be the first of the audit.
            if first := reports.smallest(findings.first_failure for findings in results):
                for findings in results:
                    findings.first_failure = None
                results[0].first_failure = sitting.explained(first)
        self._check_programs()
        return results

    def _check_programs(self) -> None:
        self.plan.check_code()
        pinned = self.auditee.programs if self.auditee.arguments else {}
        for word in sorted(pinned.items() - identity.programs_in(pinned).items())[:1]:
            raise InputError("this program is not the one that the audit began with, here or on a worker", word[0])


@dataclass
class _Sitting:
    """One start of the implementation, and more if it misbehaves."""

    exam: Examination
    subject: Subject
    asked: int = 0
    trouble: int = 0
    last: Request = field(default_factory=dict)

    @property
    def task(self) -> str:
        return self.exam.auditee.task

    @property
    def gives_up(self) -> bool:
        return self.trouble >= MOST_TROUBLE and not self.exam.auditee.keep_going

    def findings_of(self, unit: Unit) -> Findings:
        automata, findings = self.exam.plan.slice, Findings()
        chance = np.random.default_rng([self.exam.auditee.seed % 2**64, *unit.labels, *unit.rows])
        for masks in filter(len, automata.batches(unit, automata.compiled)):
            batch = Batch(np.tile(np.array(unit.labels, np.int32), (len(masks), 1)), masks, automata.compiled)
            findings.add(self._findings(batch if automata.digraphs else batch.shuffled(chance), chance))
            if findings.stopped:
                break
        return findings

    def _findings(self, batch: Batch, chance: np.random.Generator) -> Findings:
        requests, before = batch.requests(self.task, self.asked + 1, chance), self.trouble
        given = list(self._until_giving_up(outcomes(self.subject, requests, self.exam.timeout)))
        self.asked, self.last = self.asked + len(requests), requests[len(given) - 1]
        tried = [index for index, outcome in enumerate(given) if outcome is not Unsupported]
        findings = Findings(+Counter({str(batch.size): len(tried)}), skipped=len(given) - len(tried))
        findings.trouble, findings.stopped = self.trouble - before, self.gives_up
        if tried:
            findings.add(self._judged(batch[tried], [(requests[index], given[index]) for index in tried], chance))
        return findings

    def _until_giving_up(self, given: Iterator[object]) -> Iterator[object]:
        for outcome in given:
            yield outcome
            if isinstance(outcome, Misbehaved):
                self.trouble += _TROUBLE_OF_A_HANG if outcome.kind == "hang" else 1
                if self.gives_up:
                    return

    def _judged(self, batch: Batch, cases: list[tuple[Request, object]], chance: np.random.Generator) -> Findings:
        """The plain judges see the smallest automata, one more of each batch, and whatever the bulk leaves open."""
        verdicts = bulk.verdicts(self.task, batch, [outcome for _, outcome in cases])
        again = (verdicts == bulk.UNDECIDED) | (batch.size <= self.exam.plan.deep_up_to)
        again[chance.integers(len(cases))] = True
        for index in np.flatnonzero(again):
            verdicts[index] = bulk.WRONG if self._confirmed(*cases[index], verdicts[index]) else bulk.RIGHT
        wrong = np.flatnonzero(verdicts == bulk.WRONG)
        findings = Findings(deeply_checked=int(again.sum()), failures=len(wrong))
        if len(wrong):
            request, outcome = cases[wrong[batch.enters[wrong].sum(axis=(1, 2)).argmin()]]
            findings.first_failure = self._record(self._confirmed(request, outcome, bulk.WRONG))
        return findings

    def _confirmed(self, request: Request, outcome: object, verdict: int) -> Failure | None:
        failure = self._failure(request, outcome)
        if verdict == (bulk.RIGHT if failure else bulk.WRONG):
            raise NoVerdict(f"our two judges disagree on the answer {outcome} to {request}")
        return failure

    def _failure(self, request: Request, outcome: object) -> Failure | None:
        name, request = "first failure", request | {"id": 1}
        if isinstance(outcome, Misbehaved):
            return Failure(name, outcome.kind, outcome.reason, request, stderr=outcome.stderr)
        try:
            kind, reason = "wrong", judge(self.task, automaton_of(request, self.task), outcome)
        except Malformed as error:
            kind, reason = "malformed", str(error)
        return Failure(name, kind, reason, request, actual=_storable(outcome)) if reason else None

    def _record(self, failure: Failure | None) -> reports.Failure:
        assert failure is not None and failure.request is not None
        question = automaton_of(failure.request, self.task)
        labels, lists = list(question.labels), list(map(list, question.lists))
        check = AT_THE_END if failure.case == AT_THE_END else failure.kind
        return reports.Failure(len(labels), labels, lists, check, asdict(failure))

    def ending(self) -> Findings:
        """An unclean end is a failure too. It is filed under the last automaton."""
        try:
            if self.gives_up:
                self.subject.close()
            self.subject.finish()
        except Misbehaved as error:
            failure = Failure(AT_THE_END, error.kind, error.reason, self.last | {"id": 1}, stderr=error.stderr)
            return Findings(failures=1, first_failure=self._record(failure), trouble=1)
        return Findings()

    def explained(self, record: reports.Failure) -> reports.Failure:
        """With all that `colex test` tells of a failure."""
        assert record.details is not None
        failure, tool = Failure(**record.details), self.exam.implementation
        assert failure.request is not None
        question = automaton_of(failure.request, self.task)
        if record.check not in ("hang", AT_THE_END):
            failure = self._alone(failure, failure.request)
        file = tool.file_for(question) if isinstance(tool, Template) else ""
        return self._record(replace(failure, expected=reference_answer(self.task, question), file=file))

    def _alone(self, failure: Failure, request: Request) -> Failure:
        self.subject.close()
        outcome = outcome_of(self.subject, request, self.exam.timeout)
        again = None if outcome is Unsupported else self._failure(request, outcome)
        if again is None or again.kind != failure.kind:
            return replace(failure, reason=f"{failure.reason} (asked again, alone, it did not fail so)")
        return replace(again, stderr=again.stderr or self.subject.recent_stderr())


def _storable(answer: object) -> object:
    """An answer that is far too long, or is no strict JSON, is kept as the start of its text."""
    text = json.dumps(answer)
    usual = len(text) < 5_000 and text.count("[") + text.count("{") < 100 and not re.search("NaN|Infinity", text)
    return json.loads(text) if usual else text[:200]
