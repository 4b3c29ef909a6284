"""What a conformance run finds, as text and as JUnit XML."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from colex_verify.support.terminal import printable

_LONGEST_VALUE = 2_000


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

    def lines(self) -> Iterator[str]:
        yield f"{self.case}: {self.kind}: {self.reason}"
        for title, value in (("request: ", self.request), ("expected:", self.expected), ("actual:  ", self.actual)):
            if value is not None:
                text = json.dumps(value)
                yield f"  {title} {text[:_LONGEST_VALUE]}" + "…" * (len(text) > _LONGEST_VALUE)
        if self.stderr.strip():
            yield "  standard error:"
            yield from (f"    {line}" for line in self.stderr.splitlines()[-20:])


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

    def lines(self) -> Iterator[str]:
        counts = ", ".join(f"{count:,} {outcome}" for outcome, count in self.counts.most_common())
        yield f"{self.verdict}: task {self.task}, inputs {self.inputs}, seed {self.seed}: {counts or 'no case ran'}"
        if self.unfinished:
            yield f"the time budget ended the run, with {self.unfinished} cases left"
        elif self.verdict == "inconclusive":
            yield "no case was answered rightly, and that is not a pass"
        for failure in self.failures[:1]:
            yield from failure.lines()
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
                detail.text = "\n".join(map(printable, failure.lines()))
            elif outcome != "passed":
                tag, message = ("error", str(self)) if outcome == "error" else ("skipped", outcome)
                ElementTree.SubElement(case, tag, message=message)
        ElementTree.indent(suite)
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(suite, "unicode") + "\n"
