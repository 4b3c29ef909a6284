"""The required cases reach the worst known value of each measure, and so wrong programs fail."""

import json
import re
from functools import cache, partial
from itertools import takewhile

import pytest

import measures
import wrong_programs as wrong
from colex_verify import check
from colex_verify.conformance import suite
from colex_verify.conformance.protocol import INPUTS, Scope
from colex_verify.conformance.subjects import as_json
from colex_verify.conformance.tasks import judge
from colex_verify.faults import Plain
from effort import EXHAUSTIVE
from helpers import ROOT

MEASURES = {
    "common prefix": (measures.common_prefix, "intervals"),
    "rounds of ranking": (lambda nfa: measures.common_prefix(nfa) + 1, "intervals"),
    "rounds of refinement": (measures.refinement_rounds, "partition"),
    "rounds of propagation": (measures.propagation_rounds, "order"),
    "a query's walk": (measures.walk, "order"),
    "a conflict that ends": (measures.ending_conflict, "encoding"),
    "a cycle": (measures.cycle, "intervals"),
    "an augmenting path": (measures.augmenting_path, "chains"),
}
COLUMNS = [("forward-stable",), ("dfa",), ("wheeler",), ("acyclic",), ("tree", "path")]


@cache
def extremes(task, inputs, size):
    cases = takewhile(lambda case: int(case.name.split("/")[2]) <= size, suite.extreme_cases(Scope(task, inputs), 0))
    return [case.nfa for case in cases if case.name.split("/")[2] == str(size) and len(case.nfa.states) == size]


@pytest.mark.parametrize("size", [15, 16, 140] if EXHAUSTIVE else [16])
@pytest.mark.parametrize("title", MEASURES)
def test_the_table_of_the_docs_is_what_the_suite_reaches(title, size):
    (row,) = (line for line in (ROOT / "docs/testing.md").read_text().splitlines() if line.startswith(f"| {title}"))
    measure, task = MEASURES[title]
    for classes, cell in zip(COLUMNS, row.strip("| ").split(" | ")[2:], strict=True):
        for inputs in classes:
            reached = max(measure(nfa) for nfa in extremes(task, inputs, size))
            if formula := re.fullmatch(r"(2?)n − (\d)", cell):
                stated = int(formula[1] or 1) * size - int(formula[2])
                assert reached == stated or (reached, size % 2) == (stated + 1, 1), inputs
            else:
                assert cell == "-" and reached <= 1, inputs


@pytest.mark.parametrize(
    ("task", "inputs", "function", "states"),
    [
        ("intervals", "forward-stable", partial(wrong.ranker, lambda n: n + 3), 8),
        ("intervals", "forward-stable", partial(wrong.ranker, lambda n: 3 * n // 2 + 1), 12),
        ("partition", "any", partial(wrong.refiner, wrong.WITH_ENDS["ends-size-sum"]), 15),
        ("extension", "path", partial(wrong.suffix_sorter, 4, wrong.TIES["shallow"]), 8),
    ],
    ids=["n + 2 rounds", "3n/2 rounds", "least, greatest, size and sum", "four letters"],
)
def test_programs_that_release_0_1_passed_fail(task, inputs, function, states):
    (failure,) = check(function, task=task, inputs=inputs, budget=500, shrink_budget=300).failures
    assert failure.kind == "wrong" and len(failure.request["labels"]) <= states


def survivors(programs, scope):
    """The cases that were made for these programs go first, which saves time."""
    made_for = "extreme/alike" if scope.task == "partition" else "extreme/"
    cases = sorted(suite.required_cases(scope, 0), key=lambda case: (made_for not in case.name, case.name[0] != "e"))
    for case in cases:
        if not programs:
            break
        arguments = [value for key, value in scope.request(0, case.nfa).items() if key not in ("id", "task")]
        verdict = cache(lambda text, nfa=case.nfa: judge(scope.task, nfa, json.loads(text)))
        programs = {name: each for name, each in programs.items() if not verdict(json.dumps(each.function(*arguments)))}
    return list(programs)


SCOPES = sorted({(program.task, inputs) for program in wrong.PROGRAMS.values() for inputs in program.inputs})
QUICK = [("partition", "acyclic", 2), ("extension", "path", 2)]


@pytest.mark.parametrize(
    ("task", "inputs", "letters"), [(*scope, k) for scope in SCOPES for k in (None, 4, 2, 1)] if EXHAUSTIVE else QUICK
)
def test_no_wrong_program_passes(task, inputs, letters):
    programs = {
        name: program
        for name, program in wrong.PROGRAMS.items()
        if program.task == task and inputs in program.inputs and program.fewest_letters <= (letters or 999)
    }
    assert (programs or letters) and survivors(programs, Scope(task, inputs, letters)) == []


@pytest.mark.parametrize("inputs", INPUTS)
def test_the_same_programs_are_right_without_their_bounds(inputs):
    for nfa in extremes("partition", inputs, 16):
        arguments = nfa.labels, nfa.predecessors
        assert judge("intervals", nfa, as_json(wrong.ranker(wrong.exact, *arguments))) is None
        assert judge("lcp", nfa, wrong.capped_lcp(wrong.exact, *arguments)) is None
        assert judge("partition", nfa, wrong.refiner(tuple, *arguments)) is None
        assert judge("wheeler", nfa, wrong.recogniser(wrong.exact, 999, *arguments)) is None
        if inputs in ("forward-stable", "dfa"):
            assert judge("order", nfa, wrong.propagator(wrong.exact, *arguments)) is None
            assert judge("order", nfa, wrong.walker(wrong.exact, lambda _, depth: depth, *arguments)) is None
            assert judge("chains", nfa, wrong.matcher(wrong.exact, *arguments)) is None
        if inputs in ("path", "tree"):
            assert judge("extension", nfa, wrong.suffix_sorter(99, wrong.TIES["number"], *arguments)) is None


def test_a_walk_cut_short_fails_under_another_extension_too():
    cut = type("Cut", (Plain,), {"longest_walk": lambda self: len(self.classes.states) + 2})
    assert any(judge("order", nfa, cut(nfa).answer("order")) for nfa in extremes("order", "forward-stable", 16))
