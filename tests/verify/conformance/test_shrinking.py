import json
import shlex
import sys

import pytest

from colex_order import definitions as plain
from colex_verify import check
from colex_verify.conformance.protocol import INPUTS, Scope
from colex_verify.conformance.shrinking import shrink
from colex_verify.conformance.suite import required_cases
from colex_verify.faults import FAULTS
from colex_verify.support.deadline import NEVER
from helpers import reply

CAPPED = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    blocks = request["labels"]
    for _ in range(64):
        keys = [(block, frozenset(blocks[u] for u in us)) for block, us in zip(blocks, request["predecessors"])]
        numbers = {}
        blocks = [numbers.setdefault(key, len(numbers)) for key in keys]
    print(json.dumps({"id": request["id"], "answer": blocks}), flush=True)
"""


def large(name, scope):
    return next(case.nfa for case in required_cases(scope, 0, version=2) if case.name == f"large/{name}")


@pytest.mark.parametrize("inputs", [inputs for inputs in INPUTS if inputs not in ("path", "tree")])
def test_shrinking_stays_in_the_class_and_gets_small(inputs):
    scope = Scope("order", inputs)

    def has_three_letters_and_a_join(nfa):
        assert scope.refitted(nfa) == nfa
        return len(set(nfa.labels)) > 3 and any(len(sources) > 1 for sources in nfa.predecessors)

    start = large("many-letters", scope)
    assert has_three_letters_and_a_join(start)
    small = shrink(start, scope, has_three_letters_and_a_join, NEVER)
    assert small.finished and len(small.question.states) == 4


def test_two_long_rails_shrink_to_a_path_in_few_large_steps():
    scope, sizes = Scope("partition", "forward-stable"), []

    def needs_65_rounds(nfa):
        sizes.append(len(nfa.states))
        return len(nfa.states) > 64 and len(set(FAULTS["rounds-capped-at-64"](nfa).blocks)) < len(nfa.states)

    start = large("long-prefixes", scope)
    assert len(start.states) > 250 and needs_65_rounds(start)
    assert len(shrink(start, scope, needs_65_rounds, NEVER).question.states) == 67
    assert sum(size > 100 for size in sizes) < 10


def test_a_long_counterexample_goes_to_a_file_and_can_be_replayed(colex, tmp_path):
    rails = Scope("partition", "any").request(1, large("long-prefixes", Scope("partition", "forward-stable")))
    tool, options = ["--", sys.executable, "-c", CAPPED], ["--replay", json.dumps(rails), "--shrink-budget", 0]
    output = colex("test", *options, "--counterexample", tmp_path / "case.json", *tool, status=1).stdout
    assert "the budget of 0 s ended the shrinking" in output and f"characters; in {tmp_path / 'case.json'}" in output
    assert len(output) < 1_500
    kept = json.loads((tmp_path / "case.json").read_text())
    assert kept["labels"] == rails["labels"] and len(kept["expected"]) == len(kept["actual"]) == len(kept["labels"])
    again = shlex.split(output.partition("replay: colex ")[2])[:-1]
    assert reply(colex(*again[:1], "--json", "--shrink-budget", 0, *again[1:], CAPPED, status=1))["failures"] == 1


def test_a_report_leaves_long_values_to_its_failure():
    path = plain.NFA([0] + [1] * 150, [[0], *([state] for state in range(150))])
    report = check(lambda labels, _: labels, task="partition", only=path, shrink_budget=0)
    assert len(str(report)) < 600 and len(report.failures[0].actual) == 151
    assert json.dumps(report.failures[0].actual) in report.junit()
