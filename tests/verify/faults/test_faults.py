"""The default run catches every planted fault, and passes every valid choice."""

from itertools import islice
from random import Random

import pytest

from colex_order import definitions as plain
from colex_verify import check
from colex_verify.conformance.judges import judge
from colex_verify.conformance.protocol import TASKS, Scope, automaton_of
from colex_verify.conformance.suite import curated, suite
from colex_verify.faults import FAULTS, Plain
from colex_verify.faults.measuring import audit_stage, certify_refutes
from colex_verify.support.shipped import encoded
from helpers import ROOT

# These are wrong at their stage, but no wrong `leq` is known.
RIGHT_ORDER = {"forward-visit-as-printed", "depth-capped-at-n", "first-fit-chains"}


def as_function(implementation, task):
    if task == "leftmost":
        return lambda graph: implementation(plain.NFA([1] * len(graph), graph)).answer(task)
    return lambda labels, predecessors: implementation(plain.NFA(labels, predecessors)).answer(task)


def counterexample(fault, task):
    inputs = "any" if fault.stage == "partition" else "forward-stable"
    report = check(as_function(fault, task), task=task, inputs=inputs)
    assert report.failures[0].kind == "wrong" and not report.failures[0].case.startswith(("random", "large", "small/4"))
    return automaton_of(report.failures[0].request, task)


@pytest.mark.parametrize("name", FAULTS)
def test_each_check_catches_the_fault(name):
    fault = FAULTS[name]
    witness = counterexample(fault, fault.stage)
    assert name == "first-fit-chains" or audit_stage(fault, witness)
    assert name == "first-fit-chains" or audit_stage(Plain, witness) is None
    if name not in RIGHT_ORDER:
        witness = witness if fault.stage == "order" else counterexample(fault, "order")
        assert certify_refutes(fault, witness) and not certify_refutes(Plain, witness)
    assert f"| `{name}` | {fault.__doc__} |" in (ROOT / "docs/faults.md").read_text()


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
        return [chain[::-1] for chain in answer[::-1]] if task == "chains" else answer


@pytest.mark.parametrize("task", TASKS)
def test_other_valid_choices_pass(task):
    cases = list(islice(suite(Scope(task, "any"), seed=1), 0, 2_500, 5))
    for case in (case for case in cases if len(case.nfa.states) < 50):
        assert judge(task, case.nfa, OtherChoices(case.nfa).answer(task)) is None, case.name
