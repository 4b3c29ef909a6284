"""A wrong order or reason never becomes a verdict."""

import numpy as np
import pytest

from colex_order import definitions as plain
from colex_verify.audit.questions import as_stated
from colex_verify.wheeler import decide_wheeler, decision
from colex_verify.wheeler.reasons import Incomparable, TwoLetters, Unorderable
from colex_verify.wheeler.replaying import reason_holds

# Wheeler as it is numbered, so no reason holds.
EDGES = [(0, 0, 1), (0, 0, 2), (0, 1, 3), (1, 2, 4), (2, 2, 4), (2, 2, 5), (3, 2, 6), (3, 3, 7), (1, 4, 8)]
WHEELER = as_stated(plain.LabelledGraph(9, EDGES))
FORGED = {
    "one letter twice": TwoLetters(3, 4),
    "two states": TwoLetters(0, 2),
    "the same way twice": Incomparable([(4, 6), (1, 3)], [(4, 6), (1, 3)]),
    "other states": Incomparable([(4, 6), (1, 3)], [(5, 6), (2, 3)]),
    "letters in the wrong order": Incomparable([(4, 6), (1, 3)], [(6, 4), (3, 1)]),
    "equal letters at the end": Incomparable([(4, 5), (1, 2)], [(5, 4), (2, 1)]),
    "an edge that is not there": Incomparable([(4, 6), (1, 3)], [(6, 4), (1, 3)]),
    "steps by two letters": Incomparable([(7, 8)], [(8, 7), (1, 3)]),
    "a state before itself": Incomparable([(0, 0)], [(0, 0)]),
    "no walk": Incomparable([], []),
    "edges that can be ordered": Unorderable([[3, 4, 5, 6]], []),
    "edges of two letters": Unorderable([[3, 6], [7, 8]], [[(1, 3)], [(7, 8)]]),
    "a false premise": Unorderable([[3, 6]], [[(1, 3)], [(6, 4)]]),
    "no edge": Unorderable([], []),
}


@pytest.mark.parametrize("reason", FORGED.values(), ids=FORGED)
def test_a_forged_reason_fails(reason):
    assert plain.is_wheeler_order(plain.LabelledGraph(9, EDGES), range(9))
    assert not reason_holds(WHEELER, reason)


def test_walks_may_not_meet():
    joined = as_stated(plain.LabelledGraph(4, [(0, 0, 1), (0, 1, 2), (1, 2, 3), (2, 2, 3)]))
    assert not reason_holds(joined, Incomparable([(3, 3), (1, 2)], [(3, 3), (1, 2)]))


@pytest.mark.parametrize("found", [np.array([0, 2, 1]), TwoLetters(0, 1), Unorderable([[0, 1]], [])])
def test_a_wrong_finding_gives_no_verdict(monkeypatch, found):
    monkeypatch.setattr(decision, "_unchecked", lambda *_: found)
    verdict = decide_wheeler([("s", "a", "p"), ("s", "b", "q")])
    assert verdict.wheeler is None and "fails its check" in verdict.reason
