"""The conformance suite as JSON files, for projects that run no Python."""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from importlib.resources import files

import colex_order
from colex_order.chains.partition import dense_chains
from colex_order.definitions import NFA, is_deterministic, is_forward_stable
from colex_order.encoding.encoding import contents_of
from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice
from colex_order.support.files import FilePath, make_folder, write_text
from colex_verify.conformance import limit_cases
from colex_verify.conformance.protocol import CLASSES, SHAPES, Scope, within
from colex_verify.conformance.suite import VERSION, is_renumbered_copy, required_cases
from colex_verify.conformance.tasks import TASKS, judge, reference_answer
from colex_verify.conformance.tasks.chains import states_along
from colex_verify.conformance.tasks.task import Malformed, loaded
from colex_verify.conformance.tasks.wheeler import decided_order
from colex_verify.faults import FAULTS, Plain
from colex_verify.support.deadline import NoVerdict
from colex_verify.support.questions import Question

VERSIONS = (1, 2, 3)
_FIRST_TASKS = ("order", "partition", "extension", "intervals", "leftmost", "encoding", "chains")
_TASKS = {1: _FIRST_TASKS, 2: (*_FIRST_TASKS, "wheeler", "search"), 3: (*_FIRST_TASKS, "wheeler", "search", "lcp")}
_SCHEMA = "schema.json"
_FLAGGED_UP_TO, _EXTREMES_FLAGGED_UP_TO = 12, 15
_FAMILY_NOTES = {
    "small": "One of all the smallest inputs: catches mistakes in the basic cases.",
    "curated": "A hard case, kept because a plausible implementation fails on it.",
    "random": "From a seeded family: catches mistakes that nobody thought of.",
    "large": "Hundreds of states: catches fixed limits, overflow, and walks cut short.",
}
_LATER_NOTES = {"extreme": "The worst known of its size: catches bounded rounds, prefixes and walks, and fingerprints."}


@dataclass(frozen=True)
class _Edition:
    """What the files depend on. Those of a released version never change."""

    version: int
    seed: int
    max_label: int | None

    def cases(self, task: str) -> Iterator[tuple[str, Question]]:
        scope = Scope(task, "any", self.max_label if self.version > 2 else None)
        for case in required_cases(scope, self.seed, version=self.version):
            if not is_renumbered_copy(case) and (question := within(Question.of(case.nfa), self.max_label)):
                yield case.name, question

    def faults(self, task: str) -> list[str]:
        return [name for name, fault in FAULTS.items() if fault.since <= self.version and fault.concerns(task)]

    def answer(self, task: str, question: Question) -> object:
        if (self.version, task) != (1, "chains"):
            return reference_answer(task, question)
        contents = contents_of(colex_order.encode(loaded(question)))
        return [states.tolist() for states in states_along(dense_chains(contents)[0], contents.class_of)]

    def head(self, task: str) -> dict[str, object]:
        head: dict[str, object] = {"schema": _SCHEMA, "version": self.version, "task": task, "seed": self.seed}
        notes = _FAMILY_NOTES | (_LATER_NOTES if self.version > 2 else {})
        notes |= {name: str(FAULTS[name].__doc__) for name in self.faults(task)}
        bound = {} if self.max_label is None else {"max_label": self.max_label}
        return head | bound | {"comparison": TASKS[task].comparison, "flags": notes}


def write_vectors(
    folder: FilePath,
    *,
    seed: int = 0,
    version: int = VERSION,
    tasks: Collection[str] = (),
    max_label: int | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> dict[str, int]:
    """Write the schema and a file for each task, or for each of `tasks`; gives each task's number of cases."""
    check_choice("version", str(version), list(map(str, VERSIONS)))
    known = _TASKS[version]
    for task in tasks:
        check_choice(f"a task of version {version}", task, known)
    if version == 1 and max_label is not None:
        raise InputError("version 1 has no label above 26, and takes no bound")
    path, edition = make_folder(folder), _Edition(version, seed, max_label)
    cases = _vectors(edition, [task for task in known if task in tasks or not tasks], progress or (lambda *_: None))
    write_text(path / _SCHEMA, files(__package__).joinpath(f"schema-{version}.json").read_text())
    for task, lines in cases.items():
        head, body = json.dumps(edition.head(task), indent=1)[:-2], ",\n".join(lines.values())
        write_text(path / f"{task}.json", f'{head},\n "cases": [\n{body}\n]}}\n')
    return {task: len(lines) for task, lines in cases.items()}


def _vectors(edition: _Edition, tasks: list[str], report: Callable[[str, int, int], None]) -> dict[str, dict[str, str]]:
    """Each task's cases by name, as JSON. An automaton's tasks are done together, as they share most of their work."""
    cases: dict[str, dict[str, str]] = {task: {} for task in tasks}
    uses: dict[Question, list[tuple[str, str]]] = defaultdict(list)
    for done, task in enumerate(tasks):
        report(f"drawing the cases of {task}", done, len(tasks))
        for name, question in edition.cases(task):
            cases[task][name] = ""
            uses[question].append((task, name))
    done, total = 0, sum(map(len, cases.values()))
    for question, places in uses.items():
        runs = _Runs(question)
        for task, name in places:
            report("answering and flagging", done := done + 1, total)
            cases[task][name] = json.dumps(_vector(edition, task, name, runs), separators=(",", ":"))
    return cases


class _Runs(dict[str, Plain]):
    """Each planted fault on one automaton, started when it is first needed."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self._is_wrong: dict[tuple[str, str], bool] = {}

    def __missing__(self, fault: str) -> Plain:
        return self.setdefault(fault, FAULTS[fault](self.question))

    def caught(self, task: str, fault: str) -> bool:
        if self[fault].is_harmless:
            return False
        # Most faults give one and the same answer.
        if (key := (task, repr(answer := self[fault].answer(task)))) not in self._is_wrong:
            self._is_wrong[key] = self._refuted(task, answer)
        return self._is_wrong[key]

    def _refuted(self, task: str, answer: object) -> bool:
        try:
            return judge(task, self.question, answer) is not None
        except Malformed:
            return True


def _vector(edition: _Edition, task: str, name: str, runs: _Runs) -> dict[str, object]:
    question, scope = runs.question, Scope(task, "any")
    if problem := judge(task, question, answer := edition.answer(task, question)):
        raise NoVerdict(f"the reference fails the definitions on {name}: {problem}")
    given = {key: value for key, value in scope.request(0, question).items() if key not in ("id", "task")}
    faults = (fault for fault in edition.faults(task) if _is_tried(fault, name, question))
    flags = [name.partition("/")[0], *(fault for fault in faults if runs.caught(task, fault))]
    vector = {"id": name, "flags": flags, **given, "answer": answer}
    if not scope.of_graphs:
        vector["inputs"] = _input_class(question)
        if edition.version > 1:
            vector["wheeler"] = decided_order(question) is not None
        if edition.version > 2:
            vector["shape"] = next((shape for shape in SHAPES if CLASSES[shape](question)), "cyclic")
    if task in ("extension", "chains", "encoding"):
        vector["order"] = reference_answer("order", question)  # what the property is checked against
    return vector


def _is_tried(fault: str, name: str, nfa: NFA) -> bool:
    """The plain code is slow, so a large case meets only the faults that it was made for."""
    group, _, rest = name.partition("/")
    if group == "large" and rest in limit_cases.LARGE:
        return fault in limit_cases.LARGE[rest][1]
    return group == "curated" or len(nfa.states) <= (_EXTREMES_FLAGGED_UP_TO if group == "extreme" else _FLAGGED_UP_TO)


def _input_class(nfa: NFA) -> str:
    return "dfa" if is_deterministic(nfa) else "forward-stable" if is_forward_stable(nfa) else "any"


def catches(task: str, nfa: NFA, fault: str) -> bool:
    return _Runs(Question.of(nfa)).caught(task, fault)
