"""Checks a claimed Wheeler order, by one sort of the edges. It shares nothing with the code that finds orders."""

from collections.abc import Sequence

import numpy as np

from colex_order.runtime.execution import IntArray
from colex_verify.wheeler.graphs import StatedGraph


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
    return _late_source(graph, states) or _edges_out_of_order(graph, place)


def _late_source(graph: StatedGraph, states: IntArray) -> str | None:
    entered = np.zeros(graph.size, np.bool_)
    entered[graph.targets] = True
    for index in np.flatnonzero(entered[states[:-1]] & ~entered[states[1:]])[:1]:
        early, late = graph.names[int(states[index])], graph.names[int(states[index + 1])]
        return f"no edge enters {late}, so it must come before {early}"
    return None


def _edges_out_of_order(graph: StatedGraph, place: IntArray) -> str | None:
    """Sorted by letter, source and target, the edges' targets must never fall, and must rise at each new letter."""
    edges = np.lexsort((place[graph.targets], place[graph.sources], graph.labels))
    new_letter, rise = np.diff(graph.labels[edges]) > 0, np.diff(place[graph.targets[edges]])
    for index in np.flatnonzero((rise < 0) | (new_letter & (rise == 0)))[:1]:
        (u, a, v), (x, b, y) = graph.triple(edges[index]), graph.triple(edges[index + 1])
        both = f"{u} -{a}-> {v} and {x} -{b}-> {y}"
        if rise[index] == 0:
            return f"two letters enter {v}: {both}"
        if new_letter[index]:
            return f"{v} has the smaller letter, so it must come before {y}: {both}"
        return f"{both} cross: {u} comes before {x}, but {v} after {y}"
    return None
