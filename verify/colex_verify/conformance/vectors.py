"""The conformance suite as JSON files, for projects that run no Python."""

import json
from collections.abc import Callable, Iterator
from importlib.resources import files
from itertools import takewhile

from colex_order.definitions import NFA, is_deterministic, is_forward_stable
from colex_order.support.files import FilePath, make_folder, write_text
from colex_verify.conformance.judges import Malformed, judge
from colex_verify.conformance.protocol import TASKS, Scope
from colex_verify.conformance.reference import reference_answer
from colex_verify.conformance.suite import Case, suite
from colex_verify.faults import FAULTS
from colex_verify.support.deadline import NoVerdict

VERSION = 1
_SCHEMA = "schema.json"
_FLAGGED_UP_TO = 12
_COMPARISONS = {"order": "equal", "partition": "equal-up-to-renaming", "intervals": "equal-up-to-increasing-map"}
_FAMILY_NOTES = {
    "small": "One of all the smallest inputs: catches mistakes in the basic cases.",
    "curated": "A hard case, kept because a plausible implementation fails on it.",
    "random": "From a seeded family: catches mistakes that nobody thought of.",
    "large": "Hundreds of states: catches fixed limits, overflow, and walks cut short.",
}


def write_vectors(
    folder: FilePath, *, seed: int = 0, progress: Callable[[str, int, int], None] | None = None
) -> dict[str, int]:
    """Write the schema and a file for each task; gives each task's number of cases."""
    path, counts = make_folder(folder), {}
    write_text(path / _SCHEMA, files(__package__).joinpath(_SCHEMA).read_text())
    for done, task in enumerate(TASKS):
        if progress:
            progress(task, done, len(TASKS))
        scope = Scope(task, "any")
        required = takewhile(lambda case: case.required, suite(scope, seed))
        cases = [_vector(scope, case) for case in required if not _is_renumbered_copy(case)]
        notes = _FAMILY_NOTES | {name: fault.__doc__ for name, fault in FAULTS.items() if _concerns(fault.stage, task)}
        head = {"schema": _SCHEMA, "version": VERSION, "task": task, "seed": seed}
        head |= {"comparison": _COMPARISONS.get(task, "property"), "flags": notes}
        body = ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases)
        write_text(path / f"{task}.json", f'{json.dumps(head, indent=1)[:-2]},\n "cases": [\n{body}\n]}}\n')
        counts[task] = len(cases)
    return counts


def _is_renumbered_copy(case: Case) -> bool:
    return case.name.startswith("curated/") and case.name.count("/") > 1


def _concerns(stage: str, task: str) -> bool:
    return stage == task or (task, stage) == ("encoding", "leftmost") or (task == "order" and stage != "chains")


def _vector(scope: Scope, case: Case) -> dict[str, object]:
    nfa, answer = case.nfa, reference_answer(scope.task, case.nfa)
    if problem := judge(scope.task, nfa, answer):
        raise NoVerdict(f"the reference fails the definitions on {case.name}: {problem}")
    given = {key: value for key, value in scope.request(0, nfa).items() if key in ("labels", "predecessors")}
    flagged = len(nfa.states) <= _FLAGGED_UP_TO or case.name.startswith("curated/")
    flags = [case.name.partition("/")[0], *(caught_faults(scope.task, nfa) if flagged else ())]
    vector = {"id": case.name, "flags": flags, **given, "answer": answer}
    if not scope.of_graphs:
        vector["inputs"] = _input_class(nfa)
    if scope.task in ("extension", "chains", "encoding"):
        vector["order"] = reference_answer("order", nfa)  # what the property is checked against
    return vector


def _input_class(nfa: NFA) -> str:
    return "dfa" if is_deterministic(nfa) else "forward-stable" if is_forward_stable(nfa) else "any"


def catches(task: str, nfa: NFA, fault: str) -> bool:
    try:
        return judge(task, nfa, FAULTS[fault](nfa).answer(task)) is not None
    except Malformed:
        return True


def caught_faults(task: str, nfa: NFA) -> Iterator[str]:
    return (name for name, fault in FAULTS.items() if _concerns(fault.stage, task) and catches(task, nfa, name))
