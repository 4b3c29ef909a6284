"""Checks a claimed Wheeler order, by one sort of the edges. It shares nothing with the code that finds orders."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from colex_order.runtime.execution import IntArray
from colex_verify.wheeler.graphs import StatedGraph


class Flaw(NamedTuple):
    reason: str
    states: list[int]
    """The two that are out of order, the one listed later first; then the sources of their edges."""
    edges: list[int]


def order_fault(graph: StatedGraph, order: Sequence[int] | IntArray) -> str | None:
    """Why these state numbers are not a Wheeler order, or None if they are one."""
    states = np.asarray(order)
    if len(states) != graph.size:
        return f"the order lists {len(states):,} states, and the graph has {graph.size:,}"
    if states.ndim != 1 or states.dtype.kind not in "iu" or states.min() < 0 or states.max() >= graph.size:
        return f"the order must hold state numbers from 0 to {graph.size - 1}"
    place = np.full(graph.size, -1, np.int32)
    place[states] = np.arange(graph.size)
    if place.min() < 0:
        return f"the order lacks {graph.names[int(place.argmin())]}"
    flaw = order_flaw(graph, states)
    return flaw.reason if flaw else None


def order_flaw(graph: StatedGraph, states: IntArray) -> Flaw | None:
    """The same, with its evidence, for an array that has each state once."""
    place = np.empty(graph.size, np.int32)
    place[states] = np.arange(graph.size)
    return _late_source(graph, states) or _edges_out_of_order(graph, place)


def _late_source(graph: StatedGraph, states: IntArray) -> Flaw | None:
    entered = np.zeros(graph.size, np.bool_)
    entered[graph.targets] = True
    for index in np.flatnonzero(entered[states[:-1]] & ~entered[states[1:]])[:1]:
        early, late = states[index : index + 2].tolist()
        reason = f"no edge enters {graph.names[late]}, so it must come before {graph.names[early]}"
        return Flaw(reason, [late, early], [int(np.argmax(graph.targets == early))])
    return None


def _edges_out_of_order(graph: StatedGraph, place: IntArray) -> Flaw | None:
    """Sorted by letter, source and target, the edges' targets must never fall, and must rise at each new letter."""
    edges = np.lexsort((place[graph.targets], place[graph.sources], graph.labels))
    new_letter, rise = np.diff(graph.labels[edges]) > 0, np.diff(place[graph.targets[edges]])
    for index in np.flatnonzero((rise < 0) | (new_letter & (rise == 0)))[:1]:
        pair = edges[index : index + 2].tolist()
        (u, a, v), (x, b, y) = map(graph.triple, pair)
        evidence = graph.targets[pair].tolist() + graph.sources[pair].tolist(), pair
        both = f"{u} -{a}-> {v} and {x} -{b}-> {y}"
        if rise[index] == 0:
            return Flaw(f"two letters enter {v}: {both}", *evidence)
        if new_letter[index]:
            return Flaw(f"{v} has the smaller letter, so it must come before {y}: {both}", *evidence)
        return Flaw(f"{both} cross: {u} comes before {x}, but {v} after {y}", *evidence)
    return None
