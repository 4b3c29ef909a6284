"""No mistake in the checker's evidence gives a wrong verdict."""

from collections import Counter
from functools import partial
from itertools import chain, cycle
from random import Random

import numpy as np
import pytest

import mutants
from colex_order import NFA, encode
from colex_order import definitions as plain
from colex_order.encoding.encoding import contents_of
from colex_verify import answer, certify, judge
from colex_verify.certification.sparse import checker, checks, ranges
from colex_verify.certification.sparse.evidence import drops, meetings, quotient, splits, strings
from effort import EXHAUSTIVE
from helpers import as_plain

FINDERS = [(quotient, "first_states"), *((module, "find") for module in (quotient, strings, splits, meetings))]
every_finder = pytest.mark.parametrize(("module", "name"), FINDERS, ids=lambda each: getattr(each, "__name__", each))

# Pairs that hold and one that does not, up to two steps from their meeting.
MEETING = NFA.from_predecessors([0, 1, 1, 1, 1], [[0], [2], [3, 4], [2, 3], [0, 4]])
# Pairs that precede each other, and fail by a third.
CYCLIC = NFA.from_predecessors([0, 1, 1, 1, 1], [[0], [0, 2], [1], [1, 4], [3, 4]])
# Four classes have the same two ranks, and are parted in two rounds. States 6 and 7 are one class.
TIED = NFA.from_predecessors([0, 1, 2, 2, 2, 2, 3, 3], [[0], [0], [0, 6], [0, 1, 6], [0, 2, 7], [0, 3, 6], [0], [0]])


def wrong_claims(module):
    """Those that only the check of this finder's evidence stands against."""
    meeting, tied = encode(MEETING), encode(TIED)
    claims = {
        quotient: [(TIED, mutants.altered(tied, class_of=np.roll(contents_of(tied).class_of, 1)))],
        strings: [(MEETING, mutants.swapped_ranks(meeting, Random(1)))],
        splits: [(TIED, mutants.split_class(tied, Random(0)))],
        meetings: [(MEETING, mutants.altered(meeting, phi=[depth] * 5, gamma=[1] * 5)) for depth in (1, 2)],
    }
    return claims[module]


def arrays_in(evidence, path=()):
    if isinstance(evidence, tuple):
        for index, part in enumerate(evidence):
            yield from arrays_in(part, (*path, index))
    elif not isinstance(evidence, int):
        yield path, np.array(evidence)


def with_change(evidence, path, change):
    if not path:
        return change(np.array(evidence, np.int32))
    parts = [with_change(part, path[1:], change) if at == path[0] else part for at, part in enumerate(evidence)]
    return tuple(parts) if type(evidence) is tuple else type(evidence)(*parts)


def set_cell(at, value):
    return lambda array: np.where(np.arange(len(array)) == at, value, array).astype(np.int32)


def changes_of(array, turns):
    """For each cell one other value, or all of interest; and two other lengths."""
    yield from (lambda array: array[:-1], lambda array: np.append(array, array[-1:]))
    for at, old in enumerate(array.tolist()):
        values = [old + 1, old - 1, -1, old - len(array), 2**31 - 1, -(2**31), 0]
        for value in set(values) - {old} if EXHAUSTIVE else [values[next(turns)]]:
            yield set_cell(at, value)


def each_fault(monkeypatch, module, name, run):
    """What `run` gives while the finder's result has each change in turn."""
    finder, seen, turns = getattr(module, name), [], cycle([0, 1, 0, 1, 2, 3, 0, 1, 4, 5, 6])
    monkeypatch.setattr(module, name, lambda *given: seen.append(finder(*given)) or seen[-1])
    run()
    for path, array in arrays_in(seen[0]):
        for change in changes_of(array, turns):
            monkeypatch.setattr(module, name, lambda *given, at=(path, change): with_change(finder(*given), *at))
            yield run()
    monkeypatch.setattr(module, name, finder)


@every_finder
@pytest.mark.parametrize("nfa", [MEETING, TIED], ids=["meeting", "tied"])
def test_with_any_cell_changed_a_right_encoding_is_certified_or_inconclusive(monkeypatch, nfa, module, name):
    encoding, strict_pairs = encode(nfa), certify(nfa, method="quadratic").strict_pairs
    results = list(each_fault(monkeypatch, module, name, lambda: certify(nfa, encoding, method="sparse")))
    verdicts = Counter(result.verdict for result in results)
    assert verdicts.keys() <= {"certified", "inconclusive"} and verdicts["inconclusive"] > 2
    assert {result.strict_pairs for result in results if result} <= {strict_pairs}
    assert all("own evidence" in result.reason for result in results if not result)


@every_finder
def test_with_any_cell_changed_a_wrong_encoding_is_never_certified(monkeypatch, module, name):
    for claim in wrong_claims(module):
        run = partial(certify, *claim, method="sparse")
        assert run().verdict == "refuted"
        verdicts = {result.verdict for result in each_fault(monkeypatch, module, name, run)}
        assert verdicts and verdicts <= {"refuted", "inconclusive"}


@pytest.mark.parametrize("task", ["chains", "extension", "intervals", "partition"] if EXHAUSTIVE else ["extension"])
def test_with_any_cell_changed_judge_refutes_no_right_answer(monkeypatch, task):
    right = answer(MEETING, task).by_name
    results = [
        each
        for finder in FINDERS[0 if EXHAUSTIVE else -1 :]
        for each in each_fault(monkeypatch, *finder, lambda: judge(MEETING, right, task))
    ]
    assert {result.verdict for result in results} == {"certified", "inconclusive"}


@pytest.mark.parametrize("method", ["sparse", "quadratic"] if EXHAUSTIVE else ["quadratic"])
def test_with_any_cell_changed_a_listed_order_is_not_refuted(monkeypatch, method):
    order = plain.cfs_order(as_plain(MEETING))
    for finder in FINDERS if method == "sparse" else FINDERS[:2]:
        results = each_fault(monkeypatch, *finder, lambda: certify(MEETING, order, method=method))
        assert {"inconclusive"} <= {result.verdict for result in results} <= {"certified", "inconclusive"}


@every_finder
def test_no_check_is_given_a_value_out_of_range(monkeypatch, module, name):
    def require(check, work, *arguments, require=checker._require):
        assert all(0 <= value < 100 for _, array in arrays_in(arguments) for value in array), "unchecked"
        require(check, work, *arguments)

    monkeypatch.setattr(checker, "_require", require)
    finder, seen = getattr(module, name), []
    monkeypatch.setattr(module, name, lambda *given: seen.append(finder(*given)) or seen[-1])
    assert certify(MEETING, method="sparse")
    for path, array in arrays_in(seen[0]):
        for change in (set_cell(len(array) - 1, -1), set_cell(0, 2**31 - 1), lambda array: array + 2.0**32):
            monkeypatch.setattr(module, name, lambda *given, at=(path, change): with_change(finder(*given), *at))
            assert "an array holds values" in certify(MEETING, method="sparse").reason


def tied_automata():
    """Each state but the first three is entered from both extremes, so only refining can part them."""
    chance = Random(0)
    for _ in range(100):
        sources = [[1, 2, *chance.sample(range(10), chance.randint(0, 2))] for _ in range(7)]
        yield NFA.from_predecessors([0, 1, 3] + [2] * 7, [[0], [0], [0], *sources])


def scribble(claim, _):
    claim.phi[1] = 1


@pytest.mark.parametrize(
    ("module", "name", "fault"),
    [
        (splits, "_refine", lambda *_: None),
        (splits, "_mark_losers", lambda *given: given[6]),
        (drops, "_decide_all", lambda *_: 0),
        (drops, "_drop_along_causes", lambda *_: None),
        (meetings, "_add_children", lambda *given: given[-1]),
        (meetings, "find", lambda *_: [][0]),
        (strings, "find", lambda *_: None),
        (strings, "find", scribble),
    ],
)
def test_a_fault_in_finding_evidence_leaves_no_verdict(monkeypatch, module, name, fault):
    monkeypatch.setenv("COLEX_COMPILE", "never")
    monkeypatch.setattr(module, name, fault)
    verdicts = (certify(nfa, method="sparse").verdict for nfa in chain([MEETING, CYCLIC], tied_automata()))
    assert next(verdict for verdict in verdicts if verdict != "certified") == "inconclusive"


@pytest.mark.parametrize("check", ["partition_flaw", "table_flaw", "split_flaw", "meeting_flaw", "query_flaw"])
@pytest.mark.parametrize("outcome", [(1, 0), (7, 0), (-1, -1), None])
def test_whatever_a_check_gives_but_a_pass_leaves_no_verdict(monkeypatch, check, outcome):
    monkeypatch.setenv("COLEX_COMPILE", "never")
    monkeypatch.setattr(checks, check, lambda *_: outcome)
    assert certify(MEETING, method="sparse").verdict == "inconclusive"


@pytest.mark.parametrize("mode", ["never", "always"])
@pytest.mark.xdist_group("encoding-kernels")
def test_even_without_its_range_check_a_stray_block_harms_no_check(monkeypatch, mode):
    encoding, find = encode(TIED), splits.find
    monkeypatch.setenv("COLEX_COMPILE", mode)
    monkeypatch.setattr(
        ranges, "of_splits", lambda found, _: type(found)(*(ranges.of_labels(each, len(each)) for each in found))
    )
    monkeypatch.setattr(splits, "find", lambda *given: with_change(find(*given), (2,), lambda blocks: blocks + 2**30))
    result = certify(TIED, encoding, method="sparse")
    assert result.verdict == "inconclusive" and "out of bounds" in result.reason
