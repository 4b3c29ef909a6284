"""The decision: an order that has been checked, or a reason that has been replayed."""

from contextlib import suppress
from itertools import pairwise, product

import numpy as np

from colex_order.runtime.execution import IntArray
from colex_verify.support.deadline import NEVER, Deadline, NoVerdict
from colex_verify.wheeler.checking import order_fault
from colex_verify.wheeler.forced import Forced, forced_order, incomparable, two_letters
from colex_verify.wheeler.graphs import StatedGraph
from colex_verify.wheeler.pairs import pair_count, reordered
from colex_verify.wheeler.reasons import Reason, Unorderable
from colex_verify.wheeler.replaying import reason_holds
from colex_verify.wheeler.ties import Edges, crossed_parts, guessed_order, tied_cycles, winding

MOST_PAIRS = 10_000_000
_PAIRS_IN_A_SAMPLE = 100_000
_MOST_TRIALS_A_PASS = 100


def decide(graph: StatedGraph, deadline: Deadline = NEVER) -> IntArray | Reason:
    """The state numbers in a Wheeler order, or why there is none. Raises `NoVerdict` if it cannot tell."""
    found = _unchecked(graph, deadline)
    if isinstance(found, np.ndarray):
        if fault := order_fault(graph, found):
            raise NoVerdict(f"the order found fails its check, which is a bug: {fault}")
    elif not reason_holds(graph, found, deadline):
        raise NoVerdict("the reason found fails its check, which is a bug")
    return found


def order_or_none(graph: StatedGraph, deadline: Deadline = NEVER) -> list[int] | None:
    """`decide`, without the reason."""
    found = decide(graph, deadline)
    return found.tolist() if isinstance(found, np.ndarray) else None


def _unchecked(graph: StatedGraph, deadline: Deadline) -> IntArray | Reason:
    deadline.check()
    if clash := two_letters(graph):
        return clash
    forced = forced_order(graph)
    return incomparable(forced) or _within_classes(graph, forced, deadline)


def _within_classes(graph: StatedGraph, forced: Forced, deadline: Deadline) -> IntArray | Unorderable:
    deadline.check()
    cycles = tied_cycles(forced)
    if cycle := winding(graph, forced, cycles):
        return cycle
    guess = guessed_order(graph, forced, cycles)
    order, class_at, is_whole = guess.copy(), forced.class_of[guess], True
    for part in crossed_parts(graph, forced, guess):
        for edges in _attempts(part, class_at):
            if (solution := reordered(edges, class_at, deadline)) is None:
                return _reason(_shrunk(edges, class_at, deadline), forced, guess)
            order[solution[0]] = guess[solution[1]]
        is_whole &= edges is part
    if not is_whole:
        raise NoVerdict(f"the order within the classes involves over {MOST_PAIRS:,} pairs at once, the limit")
    return order


def _attempts(part: Edges, class_at: IntArray) -> list[Edges]:
    """A sample of a large part, which may show cheaply that no order exists; then as much as is within the limit."""
    most = _cut_down(part, class_at, MOST_PAIRS)
    sample = _cut_down(most, class_at, _PAIRS_IN_A_SAMPLE)
    return [most] if sample is most else [sample, most]


def _cut_down(edges: Edges, class_at: IntArray, pairs: int) -> Edges:
    """The edges among the first states of each class."""
    while pair_count(edges, class_at) > pairs:
        depth = np.maximum(*(ends - class_at.searchsorted(class_at[ends]) for ends in (edges.sources, edges.targets)))
        edges = edges.only(np.sort(depth.argsort(kind="stable")[: len(depth) // 2]))
    return edges


def _shrunk(edges: Edges, class_at: IntArray, deadline: Deadline) -> Edges:
    """Fewer edges that still cannot be ordered. If few are left, and time sufficed, each is needed."""
    share = NEVER if deadline.left is None else Deadline.after(deadline.left / 2)
    run = len(edges.numbers)
    with suppress(NoVerdict):
        while run > 1 and len(edges.numbers) <= _MOST_TRIALS_A_PASS * (run := (run + 1) // 2):
            for start in reversed(range(0, len(edges.numbers), run)):
                rest = edges.only(np.r_[:start, start + run : len(edges.numbers)])
                if len(rest.numbers) > 1 and reordered(rest, class_at, share) is None:
                    edges = rest
    return edges


def _reason(edges: Edges, forced: Forced, order: IntArray) -> Unorderable:
    """The edges by layer, and the walks that order a layer's targets where their classes differ."""
    groups, given = [], []
    for layer in np.split(np.arange(len(edges.layers)), np.flatnonzero(np.diff(edges.layers)) + 1):
        groups.append(edges.numbers[layer].tolist())
        targets = order[np.unique(edges.targets[layer])]
        classes = np.split(targets, np.flatnonzero(np.diff(forced.class_of[targets])) + 1)
        for earlier, later in pairwise(classes):
            given += [forced.walks(u, v) for u, v in product(earlier.tolist(), later.tolist())]
    return Unorderable(groups, given)
