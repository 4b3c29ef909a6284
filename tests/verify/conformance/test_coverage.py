"""What a run covers and says of it: input classes, few letters, skipped cases and `max_states`."""

import json
import sys
from functools import partial
from itertools import islice, product

import pytest

import wrong_programs as wrong
from colex_order import InputError
from colex_order import definitions as plain
from colex_verify import Template, check
from colex_verify.conformance import any_size, runner
from colex_verify.conformance.growing_cases import growing_cases
from colex_verify.conformance.protocol import SHAPES, Scope, is_acyclic, is_path, is_tree
from colex_verify.conformance.skipping import advice
from colex_verify.conformance.small_cases import small_automata
from colex_verify.conformance.suite import required_cases, suite
from colex_verify.conformance.tasks import TASKS
from colex_verify.conformance.tasks.task import Malformed
from colex_verify.conformance.thread_cases import RANKING
from colex_verify.support.deadline import NoVerdict
from colex_verify.support.questions import Question
from effort import some
from helpers import PAPER, reply

ranker = partial(wrong.ranker, wrong.exact)


@pytest.fixture
def only_small(monkeypatch):
    monkeypatch.setattr(runner, "suite", lambda scope, seed, _: islice(required_cases(scope, seed), 60))


def longest_walk(nfa):
    """From the initial state, or None if there is a cycle."""
    states = {0}
    for length in nfa.states:
        if not (states := {target for state in states for target in nfa.successors[state] if target}):
            return length
    return None


@pytest.mark.parametrize("inputs", some(SHAPES, 3))
def test_each_shape_has_thousands_of_cases_and_no_other(inputs):
    automata = [case.nfa for case in suite(Scope("intervals", inputs), 1)]
    assert len(set(automata)) > 5_000 and max(len(nfa.states) for nfa in automata) > 256
    assert all(plain.satisfies_assumptions(nfa) and longest_walk(nfa) is not None for nfa in automata[::3])
    assert all(len(sources) == 1 for nfa in automata for sources in nfa.predecessors) == (inputs != "acyclic")
    assert all(map(plain.is_deterministic, automata)) == (inputs != "acyclic")
    assert all(longest_walk(nfa) == nfa.states[-1] for nfa in automata) == (inputs == "path")


def test_shapes_are_told_apart():
    lists = [[0], [2], [0]], [[0], [0], [0]], [[0], [0], [0, 1]], [[0], [0, 2], [1]], [[0], [2], [1]], [[1], [0], [1]]
    automata = [plain.NFA([0, 1, 2], each) for each in lists]
    assert [is_path(nfa) + is_tree(nfa) + is_acyclic(nfa) for nfa in automata] == [3, 2, 1, 0, 0, 0]


def test_small_paths_and_tries_are_listed_once_each():
    def counts(*scope):
        return [len(each) for required in (True, False) for each in small_automata(Scope("lcp", *scope), required)]

    assert counts("path") == [1, 1, 3, 13, 75, 541, 4_683]  # the ordered Bell numbers
    assert counts("path", 2) == [1, *(2**length - 1 for length in range(1, 11))]
    audited = [each for required in (True, False) for each in small_automata(Scope("lcp", "dfa"), required)]
    assert counts("tree")[:4] == [sum(is_tree(nfa) for _, nfa in each) for each in audited]


@pytest.mark.parametrize(("task", "inputs", "letters"), [("search", "any", 1), ("order", "dfa", 2), ("lcp", "path", 4)])
def test_cases_are_made_within_the_letters(task, inputs, letters):
    automata = [case.nfa for case in required_cases(Scope(task, inputs, letters), 0)]
    assert max(len(nfa.letters) for nfa in automata) == letters
    assert sum(len(nfa.states) > 100 for nfa in automata) > 15
    assert task != "search" or all(nfa.patterns for nfa in automata[1:])


def test_a_tool_with_few_letters_skips_nothing(only_small):
    report = check(ranker, task="intervals", inputs="path", max_label=2)
    assert (report.skipped, report.exhaustive, report.largest) == (0, 6, 7)
    assert (
        str(report).splitlines()[1]
        == "covered: 60 cases, the largest of 7 states; exhaustive up to 6 states and 2 letters"
    )
    template = Template("seq 0 $(({states} - 1)) | sed 's/.*/x/'", letters="a")
    report = check(template, task="partition", inputs="path", known_failures=["*"])
    assert (report.skipped, report.exhaustive, report.letters) == (1, 0, 1)  # the automaton without an edge


def test_mostly_skipped_is_said_first(only_small):
    def paths_only(labels, predecessors):
        if not is_path(plain.NFA(labels, predecessors)):
            raise NotImplementedError
        return ranker(labels, predecessors)

    report = check(paths_only, task="intervals")
    first, second, third = str(report).splitlines()
    assert first == "warning: 55 of 60 cases (91%) were skipped; try --inputs path"
    assert second.startswith("passed") and third.endswith("not exhaustive") and report.skipped == 55


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        (plain.is_deterministic, "try --inputs dfa"),
        (lambda nfa: is_acyclic(nfa) and max(nfa.labels) <= 2, "try --inputs acyclic --max-label 2"),
        (lambda nfa: len(nfa.letters) <= 1, "try --max-label 1"),
        (lambda nfa: len(nfa.states) <= 4, "the largest that the tool answered has 4 states"),
        (lambda nfa: False, "does the tool know --task order?"),
    ],
)
def test_the_likely_option(answers, expected):
    scope = Scope("order", "any")
    automata = [case.nfa for case in islice(required_cases(scope, 0), 0, 1_150, 2)]
    assert advice(scope, list(filter(answers, automata)), [nfa for nfa in automata if not answers(nfa)]) == expected


def test_the_command_gives_the_coverage(colex):
    script = """input(); print('{"id": 1, "unsupported": true}')"""
    result = colex(
        "test",
        "--json",
        "--replay",
        '{"labels": [0], "predecessors": [[0]]}',
        "--",
        sys.executable,
        "-c",
        script,
        status=3,
    )
    assert [reply(result)[key] for key in ("largest", "skipped", "exhaustive")] == [0, 1, 0]
    assert result.stderr.startswith("warning: 1 of 1 cases")
    with pytest.raises(InputError, match="not a path"):
        check(ranker, inputs="path", files=[PAPER])


def test_max_states_finds_narrow_ranks_and_shrinks_to_the_bound(only_small, monkeypatch):
    monkeypatch.setattr(runner, "MOST_STATES", 500)  # so that bisection is all the shrinking

    def in_nine_bits(labels, predecessors):
        return [
            [rank % 512 for rank in pair]
            for pair in any_size.reference_answer("intervals", Question(labels, predecessors))
        ]

    steps = []
    report = check(
        in_nine_bits,
        task="intervals",
        inputs="path",
        max_states=3_000,
        shrink_budget=300,
        progress=lambda *step: steps.append(step),
    )
    (failure,) = report.failures
    assert (failure.case, failure.kind, len(failure.request["labels"])) == ("growing/run/750", "wrong", 513)
    assert len(failure.expected) == 513 and ("growing/run/750", 0, 32) in steps


def test_max_states_finds_deep_recursion_and_is_off_by_default(only_small):
    def recursive(labels, predecessors):
        def depth(state):
            return state and 1 + depth(predecessors[state][0])

        return list(map(depth, range(len(labels))))

    assert check(recursive, task="partition", inputs="path").largest < 400
    (failure,) = check(recursive, task="partition", inputs="path", max_states=1_500, shrink_budget=0).failures
    assert failure.kind == "crash" and "RecursionError" in failure.reason


def test_a_right_tool_passes_up_to_max_states(only_small, monkeypatch):
    def right(labels, predecessors):
        return any_size.reference_answer("extension", Question(labels, predecessors))

    report = check(right, task="extension", inputs="tree", max_states=450, max_label=3)
    assert report and (report.largest, report.skipped) == (450, 0)
    for bad in (0, 1.5, 10**9):
        with pytest.raises(InputError, match="max_states"):
            check(right, max_states=bad)

    def gives_up(task, question, answer, _):
        if len(question.states) > 400:
            raise NoVerdict("too hard")

    monkeypatch.setattr(runner, "judge", gives_up)
    report = check(lambda *_: [], task="encoding", inputs="path", max_states=900)
    assert report.verdict == "inconclusive" and "could not be judged" in str(report) and "up to 500" in str(report)


@pytest.mark.parametrize("task", [task for task in TASKS if task != "encoding"])
def test_large_answers_are_judged(task):
    case = next(each for each in growing_cases(Scope(task, "any"), 0, 420) if "pangenome" in each.name)
    question = case.make(case.size)
    right = json.loads(json.dumps(any_size.reference_answer(task, question)))
    assert len(question.states) > 400 and any_size.judge(task, question, right) is None
    damaged = (
        [[state] for state in question.states]
        if task == "chains"
        else list(question.states)
        if right is None
        else right[::-1]
    )
    assert any_size.judge(task, question, [0] * len(right) if task == "partition" else damaged)
    for answer in ("/dev/zero", {"0": 1}, [], [None] * 420):
        with pytest.raises(Malformed):
            any_size.judge(task, question, answer)


def test_growing_cases_stay_in_their_class():
    for inputs, letters in product(("forward-stable", "dfa", "acyclic"), (None, 1)):
        scope = Scope("order", inputs, letters)
        members = list(filter(None, (case.make(40) for case in growing_cases(scope, 0, 1_000))))
        assert len(members) > 5 and all(scope.fitted(nfa) == nfa.automaton and len(nfa.states) <= 40 for nfa in members)


def test_shrinking_is_not_held_up_by_two_long_cycles_of_one_letter():
    """The first edit gives them, and the definition of the strings would take minutes."""
    bounded = wrong.PROGRAMS["ranker/n+64"].function
    (failure,) = check(bounded, task="intervals", only=RANKING(140), shrink_budget=1).failures
    assert failure.kind == "wrong" and "did not fail so" not in failure.reason
