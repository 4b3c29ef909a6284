"""The programs that `mutants.py` measures the suite on, and their mutants."""

import ast
import json
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast  # type: ignore[import-untyped]
from cosmic_ray.mutating import mutate_code  # type: ignore[import-untyped]
from cosmic_ray.plugins import get_operator, operator_names  # type: ignore[import-untyped]

from colex_verify.support.questions import Question

ROOT = Path(__file__).parent.parent

Solver = Callable[[str, Question], object]


def _by_protocol(module: ModuleType, task: str, question: Question) -> object:
    """Through JSON, as a request goes, so that equal numbers are not one object."""
    arguments = question.labels, question.lists, *[question.patterns] * (task == "search")
    return (module.order if task == "order" else module.answer)(*json.loads(json.dumps(arguments)))


def _by_edges(module: ModuleType, _: str, question: Question) -> object:
    """The ranker compares letters as text."""
    lists = enumerate(question.lists[1:], 1)
    return module.intervals([(source, state, chr(question.labels[state])) for state, each in lists for source in each])


@dataclass(frozen=True)
class Subject:
    path: str
    task: str
    inputs: str = "any"
    call: Callable[[ModuleType, str, Question], object] = _by_protocol
    other_tasks: Mapping[str, str] = field(default_factory=dict)
    """By function, where that serves another task."""
    left_out: Collection[str] = ()
    """Functions that play no part in an answer."""

    @property
    def tasks(self) -> list[str]:
        return list(dict.fromkeys([self.task, *self.other_tasks.values()]))

    @property
    def source(self) -> str:
        return (ROOT / self.path).read_text()

    def loaded(self, source: str) -> Solver:
        module = sys.modules["mutant"] = ModuleType("mutant")
        exec(compile(source, self.path, "exec"), module.__dict__)
        return lambda task, question: self.call(module, task, question)


SUBJECTS = {
    "plain": Subject(
        "verify/colex_verify/faults/plain.py",
        "order",
        "forward-stable",
        lambda module, task, question: module.Plain(question).answer(task),
        dict.fromkeys(("extreme_graph", "parents", "rivals", "in_conflict", "depth", "phi", "gamma"), "encoding")
        | {"inf_parent": "encoding", "sup_parent": "encoding", "chains": "chains", "ends": "search", "step": "search"},
        ("concerns", "answer"),
    ),
    "sorter": Subject("examples/adapters/sorter.py", "order", "forward-stable"),
    "ranker": Subject("examples/adapters/ranker.py", "intervals", call=_by_edges),
    "leftmost": Subject(
        "reference/colex_order/definitions/forward_visit.py",
        "leftmost",
        call=lambda module, _, question: module.forward_visit(question.lists, question.states),
    ),
    "partition": Subject("benchmarks/plain/partition.py", "partition"),
    "extension": Subject("benchmarks/plain/extension.py", "extension"),
    "suffixes": Subject("benchmarks/plain/suffixes.py", "extension", "tree"),
    "chains": Subject("benchmarks/plain/chains.py", "chains", "forward-stable"),
    "wheeler": Subject("benchmarks/plain/wheeler.py", "wheeler"),
    "search": Subject("benchmarks/plain/search.py", "search"),
    "lcp": Subject("benchmarks/plain/lcp.py", "lcp"),
}


class Mutant(NamedTuple):
    source: str
    change: str
    task: str


def mutants_of(subject: Subject) -> Iterator[Mutant]:
    """Each distinct change that one of cosmic-ray's operators makes to the body of a function."""
    source = subject.source
    seen, bodies, nodes = {None, _essence(source)}, _bodies(source), list(ast_nodes(get_ast(source)))
    kinds = map(get_operator, sorted(operator_names()))
    for operator in (kind() for kind in kinds if not kind.arguments()):
        lines = (start[0] for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, line in enumerate(lines):
            if line not in bodies or bodies[line] in subject.left_out:
                continue
            if (essence := _essence(changed := mutate_code(source, operator, occurrence))) not in seen:
                seen.add(essence)
                task = subject.other_tasks.get(bodies[line], subject.task)
                yield Mutant(changed, f"{subject.path}:{line}: {changed.splitlines()[line - 1].strip()}", task)


def _bodies(source: str) -> dict[int, str]:
    """The innermost function of each line that is in a body."""
    functions = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef))
    return {line: each.name for each in functions for line in range(each.body[0].lineno, (each.end_lineno or 0) + 1)}


def _essence(source: str) -> str | None:
    """None if it is no program."""
    try:
        return ast.dump(ast.parse(source))
    except SyntaxError:
        return None
