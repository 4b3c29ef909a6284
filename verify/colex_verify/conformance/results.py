"""What a conformance run finds, as text and as JUnit XML."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from colex_verify.support.terminal import printable

_LONGEST_VALUE = 300
_IN_THE_REPORT = "see the report's failures[0]"
_MOST_LINES = 12
_LONGEST_LINE = 160


@dataclass(frozen=True)
class Failure:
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
    """True only if the verdict is `passed`."""

    task: str
    inputs: str
    seed: int
    outcomes: dict[str, str] = field(default_factory=dict)
    """By case: `passed`, `failed`, `known` (a listed failure) or `unsupported`."""
    failures: list[Failure] = field(default_factory=list)
    """The first is shrunk."""
    unfinished: str | None = None
    """Set if time ran out: `optional` if only optional cases were left, else `required`."""

    @property
    def counts(self) -> Counter[str]:
        return Counter(self.outcomes.values())

    @property
    def verdict(self) -> str:
        if self.failures:
            return "failed"
        return "passed" if self.counts["passed"] and self.unfinished != "required" else "inconclusive"

    def __bool__(self) -> bool:
        return self.verdict == "passed"

    def lines(self, where: str = _IN_THE_REPORT) -> Iterator[str]:
        counts = ", ".join(f"{count:,} {outcome}" for outcome, count in self.counts.most_common())
        yield f"{self.verdict}: task {self.task}, inputs {self.inputs}, seed {self.seed}: {counts or 'no case ran'}"
        if self.unfinished:
            yield f"the time budget ended the run, with {self.unfinished} cases left (--budget)"
        elif self.verdict == "inconclusive":
            yield "no case was answered rightly, and that is not a pass"
        elif self.verdict == "passed" and self.task in ("partition", "wheeler") and self.inputs == "forward-stable":
            yield "these inputs leave out the hard cases of this task, which --inputs any has"
        for failure in self.failures[:1]:
            yield from failure.lines(where)
        yield from (f"{failure.case}: {failure.kind}" for failure in self.failures[1:])

    def __str__(self) -> str:
        return "\n".join(map(printable, self.lines()))

    def junit(self) -> str:
        failures = {failure.case: failure for failure in self.failures}
        outcomes = self.outcomes | dict.fromkeys(failures, "failed")
        if self.verdict == "inconclusive":
            outcomes["verdict"] = "error"
        counts = Counter(outcomes.values())
        totals = {"tests": len(outcomes), "failures": counts["failed"], "errors": counts["error"]}
        totals["skipped"] = counts["known"] + counts["unsupported"]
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
