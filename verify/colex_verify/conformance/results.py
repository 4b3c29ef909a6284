"""What a conformance run finds, as text and as JUnit XML."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from colex_verify.conformance.protocol import OF_THE_QUOTIENT
from colex_verify.support.terminal import printable

_LONGEST_VALUE = 300
_IN_THE_REPORT = "see the report's failures[0]"
_MOST_LINES = 12
_LONGEST_LINE = 160


def _counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}" + "s" * (count != 1)


@dataclass(frozen=True)
class Failure:
    """A case on which the implementation went wrong: its name, why, the request, and the answer that was given."""

    case: str
    kind: str
    """`wrong`, `malformed`, `missing`, `crash`, `hang`, `flood`, or `stale` for a known failure that passes."""
    reason: str
    request: dict[str, object] | None = None
    expected: object = None
    """One valid answer; for most tasks there are others."""
    actual: object = None
    stderr: str = ""
    file: str = ""
    """What a template was given."""
    notes: tuple[str, ...] = ()
    """How shrinking ended, and what it showed."""

    def _values(self) -> dict[str, str]:
        values = {"request": self.request, "expected": self.expected, "actual": self.actual}
        return {title: json.dumps(value) for title, value in values.items() if value is not None}

    @property
    def is_long(self) -> bool:
        """Whether `lines` leaves a value out."""
        return any(len(text) > _LONGEST_VALUE for text in self._values().values())

    def lines(self, where: str | None = _IN_THE_REPORT) -> Iterator[str]:
        """A long value is left out, and `where` says where it is. With None, nothing is left out."""
        yield f"{self.case}: {self.kind}: {self.reason}"
        yield from (f"  {note}" for note in self.notes)
        for title, text in self._values().items():
            long = where is not None and len(text) > _LONGEST_VALUE
            yield f"  {title + ':':9} " + (f"{len(text):,} characters; {where}" if long else text)
        if 0 < self.file.count("\n") <= _MOST_LINES:
            yield "  its file:"
            yield from (f"    {line}" for line in self.file.expandtabs(2).splitlines())
        if self.stderr.strip():
            yield "  standard error:"
            for line in self.stderr.expandtabs().splitlines()[-_MOST_LINES:]:
                yield f"    {line[:_LONGEST_LINE]}" + "…" * (len(line) > _LONGEST_LINE)

    def counterexample(self) -> str:
        """The request as one line of JSON, which also holds the answers if some value is too long to print."""
        more = {"reason": self.reason, "expected": self.expected, "actual": self.actual} if self.is_long else {}
        return json.dumps({**(self.request or {}), **more}) + "\n"


@dataclass
class Report:
    """What a run found, and what it covered. It is true only if the verdict is `passed`, and `str` gives its text."""

    task: str
    inputs: str
    seed: int
    outcomes: dict[str, str] = field(default_factory=dict)
    """By case: `passed`, `failed`, `known` (a listed failure), `unsupported` (skipped) or `unjudged` (too hard)."""
    failures: list[Failure] = field(default_factory=list)
    """The first is shrunk."""
    unfinished: str | None = None
    """Set if time ran out: `optional` if only optional cases were left, else `required`."""
    largest: int = 0
    """The states of the largest case that was answered and judged."""
    exhaustive: int = 0
    """Every automaton of the class with 2 to this many states was answered rightly."""
    letters: int | None = None
    """The most letters in a case, if they were bounded."""
    size_limit: int | None = None
    """Set if `max_states` was above the size at which the task can be judged."""
    advice: str | None = None
    """The likely option, if over half the cases were skipped."""

    @property
    def counts(self) -> Counter[str]:
        """The number of cases with each outcome."""
        return Counter(self.outcomes.values())

    @property
    def skipped(self) -> int:
        """The number of cases that the implementation skipped, or that could not be put to it."""
        return self.counts["unsupported"]

    @property
    def is_mostly_skipped(self) -> bool:
        """Whether over half the cases were."""
        return 2 * self.skipped > len(self.outcomes)

    @property
    def verdict(self) -> str:
        """`passed`, `failed`, or `inconclusive` if no case passed, or a required one was not asked or not judged."""
        if self.failures:
            return "failed"
        complete = self.unfinished != "required" and not self.counts["unjudged"]
        return "passed" if self.counts["passed"] and complete else "inconclusive"

    def __bool__(self) -> bool:
        return self.verdict == "passed"

    @property
    def warning(self) -> str | None:
        """The line that comes first if over half the cases were skipped."""
        if not self.is_mostly_skipped:
            return None
        share = f"{self.skipped:,} of {len(self.outcomes):,} cases ({100 * self.skipped // len(self.outcomes)}%)"
        return f"warning: {share} were skipped" + f"; {self.advice}" * bool(self.advice)

    def _coverage(self) -> Iterator[str]:
        if run := len(self.outcomes) - self.skipped - self.counts["unjudged"]:
            letters = f" and {_counted(self.letters, 'letter')}" if self.letters else ""
            reach = f"exhaustive up to {self.exhaustive} states{letters}" if self.exhaustive > 1 else "not exhaustive"
            yield f"covered: {_counted(run, 'case')}, the largest of {_counted(self.largest, 'state')}; {reach}"
        if self.size_limit:
            yield f"--max-states goes only up to {self.size_limit:,} for this task"
        if self.task in ("partition", "wheeler") and self.inputs in ("forward-stable", "dfa", "path", "tree"):
            yield "these inputs leave out the hard cases of this task, which --inputs any has"
        elif self.inputs == "acyclic" and self.task in (*OF_THE_QUOTIENT, "encoding"):
            yield "for this task, the acyclic inputs are forward-stable too"

    def lines(self, where: str = _IN_THE_REPORT) -> Iterator[str]:
        """The text. `where` says where the values are that are too long to show."""
        if self.warning:
            yield self.warning
        counts = ", ".join(f"{count:,} {outcome}" for outcome, count in self.counts.most_common())
        yield f"{self.verdict}: task {self.task}, inputs {self.inputs}, seed {self.seed}: {counts or 'no case ran'}"
        if not self.failures:
            yield from self._coverage()
        if self.unfinished:
            yield f"the time budget ended the run, with {self.unfinished} cases left (--budget)"
        if unjudged := [name for name, outcome in self.outcomes.items() if outcome == "unjudged"]:
            yield f"the answer to {unjudged[0]} could not be judged, and that is not a pass"
        elif self.verdict == "inconclusive" and not self.unfinished:
            yield "no case was answered rightly, and that is not a pass"
        for failure in self.failures[:1]:
            yield from failure.lines(where)
        yield from (f"{failure.case}: {failure.kind}" for failure in self.failures[1:])

    def __str__(self) -> str:
        return "\n".join(map(printable, self.lines()))

    def junit(self) -> str:
        """The results as JUnit XML, with a test for each case."""
        failures = {failure.case: failure for failure in self.failures}
        outcomes = self.outcomes | dict.fromkeys(failures, "failed")
        if self.verdict == "inconclusive":
            outcomes["verdict"] = "error"
        counts = Counter(outcomes.values())
        totals = {"tests": len(outcomes), "failures": counts["failed"], "errors": counts["error"]}
        totals["skipped"] = counts["known"] + counts["unsupported"] + counts["unjudged"]
        suite = ElementTree.Element(
            "testsuite", {key: str(count) for key, count in totals.items()}, name=f"colex.{self.task}"
        )
        for name, outcome in outcomes.items():
            case = ElementTree.SubElement(suite, "testcase", classname=f"colex.{self.task}", name=printable(name))
            if failure := failures.get(name):
                detail = ElementTree.SubElement(case, "failure", type=failure.kind, message=printable(failure.reason))
                detail.text = "\n".join(map(printable, failure.lines(None)))
            elif outcome != "passed":
                tag, message = ("error", str(self)) if outcome == "error" else ("skipped", outcome)
                ElementTree.SubElement(case, tag, message=message)
        ElementTree.indent(suite)
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(suite, "unicode") + "\n"
