"""The task `extension`: a total order that holds the maximum co-lex order."""

from itertools import combinations

import numpy as np

from colex_order import NFA
from colex_order import definitions as plain
from colex_order.automata.names import StateNames
from colex_order.encoding.encoding import contents_of
from colex_order.formats.lists.fields import Longs
from colex_verify.certification.truth import certified_order
from colex_verify.conformance.answers.evidence import Finding, Ranks, why_below
from colex_verify.conformance.answers.layouts import InOrder
from colex_verify.conformance.answers.listings import Listing
from colex_verify.conformance.tasks.task import AtScale, Source, Task, encoded, normal_form, permutation, true_order
from colex_verify.support.deadline import Deadline

_INVERTED = "{0} comes before {1}, but {1} is below {0} in the maximum co-lex order"


def shipped_extension(nfa: plain.NFA) -> list[int]:
    return sorted(nfa.states, key=encoded(nfa).class_of.__getitem__)


def judge_extension(nfa: plain.NFA, answer: object) -> str | None:
    order = true_order(nfa)
    for u, v in combinations(permutation(answer, len(nfa.states), "the extension"), 2):
        if (v, u) in order and (u, v) not in order:
            return _INVERTED.format(u, v)
    return None


def _solve(source: Source, _: Deadline) -> tuple[StateNames, Longs]:
    contents = contents_of(source.encoding())
    return contents.names, contents.class_of.argsort(kind="stable")


def _refute(nfa: NFA, listing: Listing, deadline: Deadline) -> Finding | None:
    order = certified_order(nfa, deadline)
    ranks = Ranks(nfa, order.encoding)
    places = _inverted_intervals(ranks, listing.states) or _inverted_pair(ranks, listing, order.lows, order.highs)
    if places is None:
        return None
    u, v = (int(listing.states[place]) for place in places)
    why, witness = why_below(ranks, v, u)
    return Finding(f"{_INVERTED.format(nfa.names[u], nfa.names[v])}: {why}", [v, u], witness)


def _inverted_intervals(ranks: Ranks, states: Longs) -> tuple[int, int] | None:
    lows, highs = ranks.bounds(states)
    for later in np.flatnonzero(highs <= np.maximum.accumulate(lows))[:1].tolist():
        return int(lows[:later].argmax()), later
    return None


def _inverted_pair(ranks: Ranks, listing: Listing, lows: np.ndarray, highs: np.ndarray) -> tuple[int, int] | None:
    classes, places = ranks.class_of[listing.states], np.arange(len(listing.states))
    first, last = np.full(len(places), len(places)), np.zeros(len(places), np.int64)
    np.minimum.at(first, classes, places)
    np.maximum.at(last, classes, places)
    for pair in np.flatnonzero(first[highs] < last[lows])[:1]:
        return int(first[highs[pair]]), int(last[lows[pair]])
    return None


TASK = Task(
    summary="the states along a co-lex extension",
    reference=shipped_extension,
    judge=judge_extension,
    at_scale=AtScale(InOrder(), _solve, normal_form, _refute, certifies="no state comes after one that is above it"),
)
