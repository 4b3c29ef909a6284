"""The default run catches every planted fault, and passes every valid choice."""

from functools import cache
from itertools import islice
from random import Random

import pytest

from colex_order import definitions as plain
from colex_verify import check
from colex_verify.conformance.limit_cases import LARGE
from colex_verify.conformance.protocol import Scope, automaton_of
from colex_verify.conformance.suite import curated, required_cases
from colex_verify.conformance.tasks import TASKS, judge
from colex_verify.conformance.vectors import catches
from colex_verify.faults import FAULTS, Plain
from colex_verify.faults.measuring import audit_stage, certify_refutes
from colex_verify.faults.programs import Misreading
from colex_verify.support.questions import Question
from colex_verify.support.shipped import encoded
from effort import long_form
from helpers import ROOT

# These are wrong at their stage, but no wrong `leq` is known.
RIGHT_ORDER = {"forward-visit-as-printed", "depth-capped-at-n", "first-fit-chains"}


def as_function(implementation, task):
    if task == "leftmost":
        return lambda graph: implementation(plain.NFA([1] * len(graph), graph)).answer(task)
    return lambda *request: implementation(Question(*request)).answer(task)


def counterexample(fault, task):
    inputs = "any" if fault.stage in ("partition", "wheeler", "search") else "forward-stable"
    report = check(as_function(fault, task), task=task, inputs=inputs)
    assert report.failures[0].kind == "wrong" and not report.failures[0].case.startswith(("random", "large", "small/4"))
    return automaton_of(report.failures[0].request, task)


SLOW = {"walk-cut-at-fixed-length": pytest.param("walk-cut-at-fixed-length", marks=long_form)}


@pytest.mark.parametrize("name", [SLOW.get(name, name) for name, fault in FAULTS.items() if fault.since == 1])
def test_each_check_catches_the_fault(name):
    fault = FAULTS[name]
    witness = counterexample(fault, fault.stage)
    assert name == "first-fit-chains" or audit_stage(fault, witness)
    assert name == "first-fit-chains" or audit_stage(Plain, witness) is None
    if name not in RIGHT_ORDER:
        witness = witness if fault.stage == "order" else counterexample(fault, "order")
        assert certify_refutes(fault, witness) and not certify_refutes(Plain, witness)


@cache
def unrandom_cases(task, inputs):
    return [case for case in required_cases(Scope(task, inputs), 0) if not case.name.startswith("random/")]


def is_caught(name, task, inputs):
    """By a case of the required run that no luck is needed for. A large one is tried only if it was made for it."""
    made_for_it = [f"large/{case}" for case, (_, faults) in LARGE.items() if name in faults]
    cases = unrandom_cases(task, inputs)
    chosen = (case for case in cases if (case.name in made_for_it if made_for_it else len(case.nfa.states) < 20))
    return any(catches(task, case.nfa, name) for case in chosen)


@pytest.mark.parametrize("name", [name for name, fault in FAULTS.items() if fault.stage in ("wheeler", "search")])
def test_the_suite_catches_each_fault_of_wheeler_and_search(name):
    assert is_caught(name, FAULTS[name].stage, "any")


@pytest.mark.parametrize("name", [name for name, fault in FAULTS.items() if issubclass(fault, Misreading)])
def test_the_suite_catches_each_fault_of_a_program(name):
    assert is_caught(name, "order", "forward-stable") and is_caught(name, "intervals", "dfa")


def test_a_large_hub_shows_in_every_task_that_can_see_it():
    assert is_caught("in-degree-in-a-byte", "partition", "forward-stable")
    assert is_caught("in-degree-in-a-byte", "search", "forward-stable")
    assert is_caught("rounds-capped-at-64", "partition", "forward-stable")


@pytest.mark.parametrize(
    ("name", "task", "part", "smallest"),
    [
        ("label-as-signed-char", "order", "labels", [0, 1, 128]),
        ("lists-taken-as-sorted", "intervals", "predecessors", [[0], [1, 0]]),
        ("pattern-reversed", "search", "patterns", [[1, 2]]),
    ],
)
def test_shrinking_keeps_what_the_fault_needs_and_no_more(name, task, part, smallest):
    (failure,) = check(as_function(FAULTS[name], task), task=task).failures
    assert sorted(failure.request[part]) == smallest or failure.request[part] == [smallest[0][::-1]]
    assert any("sorted predecessor lists" in note for note in failure.notes) == (part == "predecessors")


@pytest.mark.parametrize("name", [name for name, fault in FAULTS.items() if fault.since == 3])
def test_the_suite_catches_each_bound_and_fingerprint(name):
    assert is_caught(name, FAULTS[name].stage, "forward-stable")


def test_the_docs_count_the_faults():
    assert f"holds {len(FAULTS)} " in (ROOT / "docs/faults.md").read_text()


def by_key(key):
    """The extension that always takes the available state with the smallest key."""

    def extension(self, quotient):
        order, ranks = plain.maximum_colex_order(quotient), plain.string_ranks(quotient)
        left, taken = list(quotient.states), []
        while left:
            available = [v for v in left if sum((u, v) in order for u in left) == 1]
            taken.append(min(available, key=lambda state: key(state, *ranks[state])))
            left.remove(taken[-1])
        return taken

    return extension


EXTENSIONS = {
    "smallest number": by_key(lambda state, low, high: state),
    "largest number": by_key(lambda state, low, high: -state),
    "smallest infimum": by_key(lambda state, low, high: (low, high, state)),
    "largest infimum": by_key(lambda state, low, high: (-low, -high, state)),
    "smallest supremum": by_key(lambda state, low, high: (high, low, -state)),
    "largest supremum": by_key(lambda state, low, high: (-high, -low, -state)),
    "refinement": lambda self, quotient: sorted(quotient.states, key=encoded(quotient).class_of.__getitem__),
}


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize(
    "name", ["smallest-infimum-predecessor", "largest-supremum-predecessor", "shortest-paths-only"]
)
def test_rare_faults_have_many_witnesses_under_other_tie_breaks(name, extension):
    variant = type("Variant", (FAULTS[name],), {"extension": EXTENSIONS[extension]})
    own = [nfa for key, nfa in curated().items() if key.startswith(name) and nfa.labels[0] == 0]
    assert sum(judge("order", nfa, variant(nfa).answer("order")) is not None for nfa in own) >= 12


class OtherChoices(Plain):
    extension = EXTENSIONS["largest supremum"]

    def parents(self, graph, nodes):
        return plain.forward_visit(graph, nodes, roots=Random(0).sample(nodes, len(nodes)))

    def answer(self, task):
        answer = super().answer(task)
        if task == "partition":
            return [f"block {block}" for block in answer]
        if task == "intervals":
            return [[3 * rank - 7 for rank in pair] for pair in answer]
        if task == "wheeler" and answer:
            states = [0, *self.nfa.states[:0:-1]]
            return [states[state] for state in Plain(plain.renumbered(self.nfa, states)).answer(task)]
        if task == "search":
            return [states[::-1] for states in answer]
        return [chain[::-1] for chain in answer[::-1]] if task == "chains" else answer


@pytest.mark.parametrize("task", TASKS)
def test_other_valid_choices_pass(task):
    cases = islice(required_cases(Scope(task, "any"), seed=1), 0, 1_400, 4)
    for case in (case for case in cases if len(case.nfa.states) < 50):
        assert judge(task, case.nfa, OtherChoices(case.nfa).answer(task)) is None, case.name
