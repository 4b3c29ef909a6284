"""An audit's plan and findings, and the file that lets it resume or be merged."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import colex_order
from colex_order.errors import InputError
from colex_order.formats.common.text import TextFile, located
from colex_order.formats.native import JsonObject
from colex_order.support.files import FilePath, write_text
from colex_verify.audit.slices import Slice

MOST_TROUBLE = 20
AT_THE_END = "end-of-input"

_FORMAT = "colex-audit"
_OWN_VERSION, _OTHERS_VERSION = 1, 2
_ONLY_OWN, _ONLY_OTHERS = ("total_orders", "cases", "encodings"), ("skipped", "trouble", "stopped")


@cache
def code_digest() -> str:
    """Findings about different code must never be added up."""
    roots = Path(colex_order.__file__).parent, Path(__file__).parent.parent
    files = (file for root in roots for file in sorted(root.rglob("*.py")))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


@dataclass(frozen=True)
class Auditee:
    """Another implementation, and what it is asked."""

    task: str
    arguments: list[str]
    """Those that name it to `colex test`. A function has none."""
    programs: dict[str, str]
    """A digest of each program that the arguments name, or of the function."""
    seed: int
    keep_going: bool


@dataclass(frozen=True)
class Plan:
    """All that an audit's findings depend on. Only reports of one plan are resumed or merged."""

    slice: Slice
    all_extensions: bool
    deep_up_to: int
    code: str
    step_budget: int | None = None
    auditee: Auditee | None = None

    def check_code(self) -> None:
        """Raise `InputError` unless this process runs the code that the plan was made by."""
        if self.code != code_digest():
            raise InputError("a worker runs other code than this command; install the same release on both")

    def difference(self, other: "Plan") -> str:
        """In a few words, the first thing in which another plan differs; empty if it is the same."""
        mine, theirs = self.auditee, other.auditee
        if mine and theirs and mine.task != theirs.task:
            return f"the tasks are {mine.task} and {theirs.task}"
        if (mine and mine.arguments) != (theirs and theirs.arguments):
            return "the implementations differ"
        if mine and theirs and (changed := mine.programs.items() ^ theirs.programs.items()):
            return f"{min(changed)[0]} has changed"
        if self.code != other.code:
            return "the versions of colex differ"
        return "the options differ" * (self != other)


@dataclass(frozen=True, order=True)
class Failure:
    """An automaton on which an audit failed, and the check that did, or the kind of another's failure."""

    states: int
    labels: list[int]
    predecessors: list[list[int]]
    check: str
    details: dict[str, Any] | None = field(default=None, compare=False)
    """For another implementation, the fields of a `colex_verify.conformance.Failure`."""


def smallest(failures: Iterable[Failure | None]) -> Failure | None:
    """The same one, whichever worker met it first."""

    def size(failure: Failure) -> tuple[bool, int, int, Failure]:
        edges = sum(map(len, failure.predecessors)) if failure.details else 0
        return failure.check == AT_THE_END, failure.states, edges, failure

    return min(filter(None, failures), key=size, default=None)


@dataclass
class Findings:
    """What an audit has counted so far."""

    automata: Counter[str] = field(default_factory=Counter)
    """Those checked, by number of states, as is `total_orders`."""
    total_orders: Counter[str] = field(default_factory=Counter)
    cases: Counter[str] = field(default_factory=Counter)
    encodings: int = 0
    deeply_checked: int = 0
    failures: int = 0
    first_failure: Failure | None = None
    skipped: int = 0
    """The automata that another implementation declined. They are not among `automata`."""
    trouble: int = 0
    """How often it gave no answer, a hang counting ten times."""
    stopped: bool = False
    """Whether that ended the audit early."""

    def add(self, other: "Findings") -> None:
        """Count the other findings in."""
        self.automata.update(other.automata)
        self.total_orders.update(other.total_orders)
        self.cases.update(other.cases)
        self.encodings += other.encodings
        self.deeply_checked += other.deeply_checked
        self.failures += other.failures
        self.first_failure = smallest((self.first_failure, other.first_failure))
        self.skipped += other.skipped
        self.trouble += other.trouble
        self.stopped |= other.stopped

    def as_json(self, own: bool = True) -> dict[str, object]:
        """The fields that our own audit has, or else those of another implementation's."""
        counts = {name: dict(sorted(value.items())) for name, value in vars(self).items() if isinstance(value, Counter)}
        values = {**vars(self), **counts, "first_failure": self.first_failure and _given(self.first_failure)}
        return {name: value for name, value in values.items() if name not in (_ONLY_OTHERS if own else _ONLY_OWN)}


def _given(record: Plan | Failure) -> dict[str, object]:
    return {key: value for key, value in asdict(record).items() if value is not None}


@dataclass
class Report:
    """An audit's plan, progress and findings. True only if it is complete, checked something, and has no failure."""

    plan: Plan
    shard: tuple[int, int]
    units: int
    done: set[int] = field(default_factory=set)
    findings: Findings = field(default_factory=Findings)

    @property
    def verdict(self) -> str:
        """`passed`, `failed` or `inconclusive`."""
        if self.findings.failures:
            return "failed"
        return "passed" if len(self.done) == self.units and self.findings.automata.total() else "inconclusive"

    def __bool__(self) -> bool:
        return self.verdict == "passed"

    def save(self, path: FilePath) -> None:
        """Write the report, atomically, for `audit` to resume or `merge_reports` to add up."""
        own = self.plan.auditee is None
        progress = {"plan": _given(self.plan), "shard": self.shard, "units": self.units, "done": sorted(self.done)}
        head = {"format": _FORMAT, "version": _OWN_VERSION if own else _OTHERS_VERSION}
        content = {**head, **progress, "findings": self.findings.as_json(own)}
        write_text(path, json.dumps({**content, "checksum": _checksum(content)}) + "\n")


def _checksum(content: dict[str, object]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def load_report(path: FilePath) -> Report:
    with located(os.fspath(path)):
        content = JsonObject(TextFile(os.fspath(path)).text()).members
        if content.get("format") != _FORMAT or content.get("version") not in (_OWN_VERSION, _OTHERS_VERSION):
            raise InputError("not an audit report of format version 1 or 2; a newer one needs a newer release")
        if content.pop("checksum", None) != _checksum(content):
            raise InputError("the report was altered: its checksum does not match")
    stored = json.loads(json.dumps(content))
    auditee = Auditee(**stored["plan"]["auditee"]) if "auditee" in stored["plan"] else None
    plan = Plan(**{**stored["plan"], "slice": Slice(**stored["plan"]["slice"]), "auditee": auditee})
    values = stored["findings"]
    values.update({name: Counter(values.get(name)) for name in ("automata", "total_orders", "cases")})
    values["first_failure"] = values["first_failure"] and Failure(**values["first_failure"])
    return Report(plan, tuple(stored["shard"]), stored["units"], set(stored["done"]), Findings(**values))


def merge_reports(paths: Sequence[FilePath]) -> Report:
    """Add up the report files of all the shards of one audit.

    A missing, repeated or unfinished shard is an `InputError`, and so is one of another slice, task or implementation.
    """
    if not (reports := list(map(load_report, paths))):
        raise InputError("there is no report to merge")
    plan, shards, seen = reports[0].plan, reports[0].shard[1], set[int]()
    merged = Report(plan, (1, 1), sum(report.units for report in reports))
    for path, report in zip([os.fspath(path) for path in paths], reports, strict=True):
        if difference := plan.difference(report.plan) or "the numbers of shards differ" * (report.shard[1] != shards):
            raise InputError(f"this is not of the same audit as {os.fspath(paths[0])}: {difference}", path)
        if report.shard[0] in seen or (len(report.done) < report.units and not report.findings.stopped):
            problem = "is given twice" if report.shard[0] in seen else "is unfinished; run it again to resume it"
            raise InputError(f"shard {report.shard[0]}/{shards} {problem}", path)
        seen.add(report.shard[0])
        merged.done |= report.done
        merged.findings.add(report.findings)
    if missing := [f"{index}/{shards}" for index in range(1, shards + 1) if index not in seen]:
        raise InputError(f"missing shard: {', '.join(missing[:20])}")
    return merged
