"""An audit's plan and findings, and the file that lets it resume or be merged."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path

import colex_order
from colex_order.errors import InputError
from colex_order.formats.common.text import decode, located, read_bytes
from colex_order.formats.native import JsonObject
from colex_order.support.files import FilePath, write_text
from colex_verify.audit.slices import Slice

_FORMAT, _VERSION = "colex-audit", 1


@cache
def code_digest() -> str:
    """Findings about different code must never be added up."""
    roots = Path(colex_order.__file__).parent, Path(__file__).parent.parent
    files = (file for root in roots for file in sorted(root.rglob("*.py")))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


@dataclass(frozen=True)
class Plan:
    slice: Slice
    all_extensions: bool
    deep_up_to: int
    code: str
    step_budget: int | None = None


@dataclass(frozen=True, order=True)
class Failure:
    """Ordered so that the smallest automaton comes first, whichever worker met it."""

    states: int
    labels: list[int]
    predecessors: list[list[int]]
    check: str


@dataclass
class Findings:
    automata: Counter[str] = field(default_factory=Counter)
    """By number of states, as is `total_orders`."""
    total_orders: Counter[str] = field(default_factory=Counter)
    cases: Counter[str] = field(default_factory=Counter)
    encodings: int = 0
    deeply_checked: int = 0
    failures: int = 0
    first_failure: Failure | None = None

    def add(self, other: "Findings") -> None:
        self.automata.update(other.automata)
        self.total_orders.update(other.total_orders)
        self.cases.update(other.cases)
        self.encodings += other.encodings
        self.deeply_checked += other.deeply_checked
        self.failures += other.failures
        self.first_failure = min(filter(None, (self.first_failure, other.first_failure)), default=None)

    def as_json(self) -> dict[str, object]:
        counts = {name: dict(sorted(value.items())) for name, value in vars(self).items() if isinstance(value, Counter)}
        return {**vars(self), **counts, "first_failure": self.first_failure and asdict(self.first_failure)}


@dataclass
class Report:
    """True only if it is complete, not empty, and has no failure."""

    plan: Plan
    shard: tuple[int, int]
    units: int
    done: set[int] = field(default_factory=set)
    findings: Findings = field(default_factory=Findings)

    @property
    def verdict(self) -> str:
        if self.findings.failures:
            return "failed"
        return "passed" if len(self.done) == self.units and self.findings.automata.total() else "inconclusive"

    def __bool__(self) -> bool:
        return self.verdict == "passed"

    def save(self, path: FilePath) -> None:
        plan = {key: value for key, value in asdict(self.plan).items() if value is not None}
        progress = {"plan": plan, "shard": self.shard, "units": self.units, "done": sorted(self.done)}
        content = {"format": _FORMAT, "version": _VERSION, **progress, "findings": self.findings.as_json()}
        write_text(path, json.dumps({**content, "checksum": _checksum(content)}) + "\n")


def _checksum(content: dict[str, object]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def load_report(path: FilePath) -> Report:
    with located(os.fspath(path)):
        content = JsonObject(decode(read_bytes(os.fspath(path)))).members
        if content.get("format") != _FORMAT or content.get("version") != _VERSION:
            raise InputError(f"not an audit report of format version {_VERSION}; a newer one needs a newer release")
        if content.pop("checksum", None) != _checksum(content):
            raise InputError("the report was altered: its checksum does not match")
    stored = json.loads(json.dumps(content))
    plan = Plan(**{**stored["plan"], "slice": Slice(**stored["plan"]["slice"])})
    values = stored["findings"]
    values.update({name: Counter(values[name]) for name in ("automata", "total_orders", "cases")})
    values["first_failure"] = values["first_failure"] and Failure(**values["first_failure"])
    return Report(plan, tuple(stored["shard"]), stored["units"], set(stored["done"]), Findings(**values))


def merge_reports(paths: Sequence[FilePath]) -> Report:
    """Add up the reports of all the shards of one audit. A missing, repeated or unfinished shard is an error."""
    if not (reports := list(map(load_report, paths))):
        raise InputError("there is no report to merge")
    plan, shards, seen = reports[0].plan, reports[0].shard[1], set[int]()
    merged = Report(plan, (1, 1), sum(report.units for report in reports))
    for path, report in zip([os.fspath(path) for path in paths], reports, strict=True):
        if (report.plan, report.shard[1]) != (plan, shards):
            raise InputError(f"this is not of the same audit, or the same code, as {os.fspath(paths[0])}", path)
        if report.shard[0] in seen or len(report.done) < report.units:
            problem = "is given twice" if report.shard[0] in seen else "is unfinished; run it again to resume it"
            raise InputError(f"shard {report.shard[0]}/{shards} {problem}", path)
        seen.add(report.shard[0])
        merged.done |= report.done
        merged.findings.add(report.findings)
    if missing := [f"{index}/{shards}" for index in range(1, shards + 1) if index not in seen]:
        raise InputError(f"missing shard: {', '.join(missing[:20])}")
    return merged
