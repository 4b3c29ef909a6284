"""With few meeting pairs, the work of `sparse` is counted, and grows as the docs say."""

import sys
from pathlib import Path

import numpy as np
import pytest

import mutants
from colex_order import NFA
from colex_order.encoding.encoding import contents_of
from colex_verify import certify, generate
from colex_verify.certification import sparse
from colex_verify.certification.replay import pairs
from colex_verify.certification.truth import certified_order

# The state w is reached by two strings, so two of its successors by one letter are a meeting pair.
WIDE = [("s", "b", "one"), ("s", "c", "two"), ("one", "m", "w"), ("two", "m", "w")]


def row(name, letter, length, start="s"):
    return [(f"{name}{at - 1}" if at else start, letter, f"{name}{at}") for at in range(length)]


def level_hub(size):
    """One meeting pair, whose many predecessors all have one letter."""
    moves = [*WIDE, ("w", "z", "u"), ("w", "z", "v"), *row("a", "a", size), *row("y", "y", size)]
    for at in range(size):
        moves += [
            (f"a{at}", "m", f"low{at}"),
            (f"low{at}", "z", "u"),
            (f"y{at}", "m", f"high{at}"),
            (f"high{at}", "z", "v"),
        ]
    return moves


def fan(size):
    """A state with many predecessors and many children is in many meeting pairs.

    Its partners' infimum walks all come through w, but each has a supremum walk of its own.
    """
    moves = [*WIDE, ("w", "z", "hub"), *row("a", "a", size), *row("y", "y", size)]
    for at in range(size):
        moves += [(f"a{at}", "z", "hub"), ("hub", f"x{at}", f"child{at}")]
        moves += [("w", "z", f"v{at}"), (f"y{at}", "z", f"v{at}"), (f"v{at}", "b", f"leaf{at}")]
    return moves


def twins(size):
    """Two rows tie in rank, and come apart one state a round. Two hubs after them stay tied until the last."""
    moves = [("s", letter, letter) for letter in "abc"] + [(source, "m", "l0") for source in "ac"]
    moves += [(source, "m", "r0") for source in "abc"] + [*row("l", "m", size)[1:], *row("r", "m", size)[1:]]
    moves += [(f"{name}{at}", "z", hub) for name in "lr" for at in range(size - 1) for hub in "uv"]
    return [*moves, (f"l{size - 1}", "z", "u"), (f"r{size - 1}", "z", "v")]


def lines_run(nfa):
    """Of the checker's own code, for each state and transition."""
    folder, count = str(Path(sparse.__file__).parent), 0

    def trace(frame, event, _):
        nonlocal count
        count += event == "line"
        return trace if frame.f_code.co_filename.startswith(folder) else None

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        order = certified_order(nfa)
    finally:
        sys.settrace(before)
    assert len(order.pairs.lows) <= nfa.state_count
    return count / (nfa.state_count + nfa.transition_count)


FAMILIES = {
    "copies": lambda size: generate("copies", states=2 * size),
    "hub": lambda size: generate("hub", states=2 * size),
    **{
        moves.__name__: lambda size, moves=moves: NFA.from_transitions(moves(size), "s")
        for moves in (level_hub, fan, twins)
    },
}


@pytest.mark.parametrize("family", FAMILIES)
def test_the_work_for_each_state_hardly_grows(monkeypatch, family):
    monkeypatch.setenv("COLEX_COMPILE", "never")
    assert lines_run(FAMILIES[family](400)) < 1.3 * lines_run(FAMILIES[family](40))


@pytest.mark.parametrize("family", ["copies", "hub", "level_hub", "fan"])
def test_a_wrong_phi_is_refuted_without_all_pairs_of_predecessors(monkeypatch, family):
    monkeypatch.setattr(pairs, "_BREADTH_FIRST_STEPS", (100,))
    monkeypatch.setattr(pairs, "_MOST_STEPS", 1_000)
    nfa = FAMILIES[family](200)
    order = certified_order(nfa)
    steps, phi = np.array(order.pairs.steps), np.array(contents_of(order.encoding).tables.phi)
    last = np.where(np.array(order.pairs.dropped) == 0, steps, 0).argmax()
    phi[order.pairs.highs.items[last]] = steps[last] + 1
    wrong = mutants.altered(order.encoding, phi=phi)
    refutation = certify(nfa, wrong).refutation
    assert refutation.broken in ("maximality", "transitivity")
    assert order.encoding.leq(*refutation.pair) and not wrong.leq(*refutation.pair)
