"""Measures the required cases on every mutant that cosmic-ray makes of plain implementations of the tasks.

A mutant is killed by the first required case that it answers wrongly, crashes on, or takes far too long over. One that
survives must agree with the definitions on every automaton of up to 4 states and on random larger ones. If it does
not, the suite has a gap: the automaton is printed, and the exit status is 1.

Results are kept in a folder, so a run that is stopped goes on where it was.
"""

import argparse
import gc
import hashlib
import json
import multiprocessing
import os
import resource
import signal
import sys
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from mutated import SUBJECTS, Mutant, Solver, Subject, mutants_of

from colex_order import definitions
from colex_order.definitions import NFA
from colex_verify.conformance.protocol import Scope
from colex_verify.conformance.random_cases import patterns_for
from colex_verify.conformance.small_cases import small_automata
from colex_verify.conformance.subjects import as_json
from colex_verify.conformance.suite import required_cases
from colex_verify.conformance.tasks import judge
from colex_verify.conformance.tasks.task import Malformed
from colex_verify.support.questions import Question
from colex_verify.support.workers import core_count, local_workers

RANDOM_AUTOMATA = 1_000
SLOWDOWN, SPARE_SECONDS = 30, 0.2
QUICK_STATES = 40
MEMORY = 4 << 30
OUTCOMES = ("wrong", "crash", "hang", "agrees", "gap")


class Trial(NamedTuple):
    name: str
    task: str
    question: Question


def random_automata(scope: Scope) -> Iterator[NFA]:
    """Of 5 to 24 states, by a generator that the suite does not use."""
    chance = Random(0)
    while True:
        size, letters = chance.randint(5, 24), chance.randint(1, 3)
        reach, extra = chance.choice((2, size)), 0 if scope.inputs == "tree" else chance.random()
        lists = [[0], *([max(0, state - chance.randint(1, reach))] for state in range(1, size))]
        for _ in range(int(extra * size)):
            chance.choice(lists[1:]).append(chance.randrange(size))
        nfa = NFA([0, *(chance.randint(1, letters) for _ in range(1, size))], lists)
        nfa = definitions.renumbered(nfa, [0, *chance.sample(range(1, size), size - 1)])
        if fitted := scope.fitted(nfa):
            yield fitted


@cache
def required(scope: Scope) -> list[Trial]:
    cases = sorted(required_cases(scope, 0), key=lambda case: len(case.nfa.states))
    return [Trial(case.name, scope.task, Question.of(case.nfa)) for case in cases]


@cache
def beyond(scope: Scope) -> list[Trial]:
    """The required cases hold the smallest automata already."""
    listed = [nfa for automata in islice(small_automata(scope, required=False), 1) for _, nfa in automata]
    questions = map(Question.of, [*listed, *islice(random_automata(scope), RANDOM_AUTOMATA)])
    chance, trials = Random(0), []
    for question in questions:
        patterns = patterns_for(question, chance) if scope.task == "search" else ()
        trials.append(Trial("", scope.task, Question(question.labels, question.lists, patterns)))
    return trials


def is_right(trial: Trial, answer: object) -> bool:
    try:
        return judge(trial.task, trial.question, as_json(answer)) is None
    except (Malformed, ValueError):
        return False


class Bench:
    """A subject's trials for one task, with the answer and the time of the unchanged program on each."""

    def __init__(self, subject: Subject, task: str) -> None:
        self._subject, self._scope = subject, Scope(task, subject.inputs)
        self.trials = required(self._scope) + beyond(self._scope)
        self.order = list(range(len(self.trials)))

    @cached_property
    def unchanged(self) -> list[tuple[object, float]]:
        solve, results = self._subject.loaded(self._subject.source), []
        for trial in self.trials:
            start = time.process_time()
            results.append((solve(trial.task, trial.question), time.process_time() - start))
            if not is_right(trial, results[-1][0]):
                raise SystemExit(f"{self._subject.path} is wrong on {self._scope.request(0, trial.question)}")
        return results

    def upholds(self, result: dict[str, Any]) -> bool:
        """Whether a result of an earlier run still stands. A gap is tried again, as is a case that has gone."""
        return result["outcome"] == "agrees" or any(trial.name == result.get("case") for trial in self.trials)

    def outcome(self, mutant: Mutant) -> dict[str, object]:
        """A child takes the mutant, so that nothing it does outlasts it."""
        context = multiprocessing.get_context("fork")
        place = context.RawValue("i", 0)
        child = context.Process(target=self._try, args=(mutant, self.unchanged, place))
        gc.freeze()  # or the child would collect all the cases, and that pause would look like a hang
        child.start()
        child.join()
        if child.exitcode == 0:
            return {"outcome": "agrees"}
        if not (trial := self.trials[place.value]).name:
            return {"outcome": "gap", "request": self._scope.request(0, trial.question)}
        if len(trial.question.states) <= QUICK_STATES:  # what killed one mutant is likely to kill the next
            self.order.insert(0, self.order.pop(self.order.index(place.value)))
        outcome = "wrong" if child.exitcode == 3 else "hang" if child.exitcode == -signal.SIGPROF else "crash"
        return {"outcome": outcome, "case": trial.name}

    def _try(self, mutant: Mutant, unchanged: Sequence[tuple[object, float]], place: Any) -> None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        signal.setitimer(signal.ITIMER_PROF, SPARE_SECONDS)
        solve: Solver = self._subject.loaded(mutant.source)
        for place.value in self.order:
            trial, (right, seconds) = self.trials[place.value], unchanged[place.value]
            signal.setitimer(signal.ITIMER_PROF, SPARE_SECONDS + SLOWDOWN * seconds)
            answer = solve(trial.task, trial.question)
            signal.setitimer(signal.ITIMER_PROF, 0)
            if repr(answer) != repr(right) and not is_right(trial, answer):
                sys.exit(3)


@cache
def remember_definitions() -> None:
    """`Plain` calls these, which are not mutated, on the same automata for every mutant."""
    for name in ("coarsest_forward_stable_partition", "maximum_colex_order", "string_ranks", "forward_visit"):
        setattr(definitions, name, cache(getattr(definitions, name)))


def measured(name: str, folder: Path) -> list[dict[str, Any]]:
    remember_definitions()
    subject, file = SUBJECTS[name], folder / f"{name}.jsonl"
    lines = file.read_text().splitlines(keepends=True) if file.exists() else []
    kept = {result["key"]: result for result in (json.loads(line) for line in lines if line.endswith("\n"))}
    benches = {task: Bench(subject, task) for task in subject.tasks}
    results = []
    with file.open("a", buffering=1) as log:
        for mutant in mutants_of(subject):
            key = hashlib.sha256(mutant.source.encode()).hexdigest()[:16]
            if (result := kept.get(key)) is None or not benches[mutant.task].upholds(result):
                result = {"key": key, "change": mutant.change, **benches[mutant.task].outcome(mutant)}
                log.write(json.dumps(result) + "\n")
            results.append(result)
    return results


def row(title: str, tasks: str, results: Sequence[dict[str, Any]]) -> str:
    counts = Counter(result["outcome"] for result in results)
    return f"| {title} | {tasks} | {len(results):,} | " + " | ".join(f"{counts[each]:,}" for each in OUTCOMES) + " |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("subjects", nargs="*", metavar="SUBJECT", help=f"by default all: {', '.join(SUBJECTS)}")
    parser.add_argument("--folder", type=Path, default=Path(".mutants"), help="remove it to start afresh")
    parser.add_argument("--jobs", type=int, default=core_count())
    parser.add_argument("--survivors", action="store_true", help="list the mutants that agree")
    options = parser.parse_args()
    if unknown := set(names := options.subjects or list(SUBJECTS)) - set(SUBJECTS):
        parser.error(f"no subject is called {min(unknown)}")
    options.folder.mkdir(exist_ok=True)
    print("| program | tasks | mutants | " + " | ".join(OUTCOMES) + " |\n" + "|---" * 8 + "|")
    everything = []
    with local_workers(options.jobs) as (pool, _):
        for name, results in zip(names, pool.map(measured, names, [options.folder] * len(names)), strict=True):
            print(row(f"`{SUBJECTS[name].path}`", ", ".join(SUBJECTS[name].tasks), results), flush=True)
            everything += results
    print(row("all", "", everything))
    for result in everything:
        if result["outcome"] == "gap" or (options.survivors and result["outcome"] == "agrees"):
            print(
                f"{result['outcome']}: {result['change']}",
                *([json.dumps(result["request"])] if "request" in result else []),
            )
    return int(any(result["outcome"] == "gap" for result in everything))


if __name__ == "__main__":
    sys.exit(main())
