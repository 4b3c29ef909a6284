"""The task `partition`: the coarsest forward-stable partition."""

from typing import cast

import numpy as np

from colex_order import NFA
from colex_order import definitions as plain
from colex_order.automata.names import StateNames
from colex_order.definitions.partitions import numbered
from colex_order.encoding.encoding import contents_of
from colex_order.formats.lists.fields import Longs
from colex_order.runtime.execution import IntArray
from colex_verify.certification.quotients import differing_pair
from colex_verify.certification.truth import certified_ranks
from colex_verify.conformance.answers.evidence import Finding, edges_behind
from colex_verify.conformance.answers.layouts import PerState
from colex_verify.conformance.answers.listings import Listing
from colex_verify.conformance.tasks.task import (
    AtScale,
    Malformed,
    Source,
    Task,
    encoded,
    entries,
    normal_form,
    true_blocks,
)
from colex_verify.support.deadline import Deadline, NoVerdict

_APART = "states {} and {} are apart, but the coarsest forward-stable partition joins them"


def _judge(nfa: plain.NFA, answer: object) -> str | None:
    blocks = entries(answer, len(nfa.states), "the partition")
    if not all(type(block) in (int, str) for block in blocks):
        raise Malformed("a block must be named by an integer or a string")
    given, true = numbered(cast(list[int | str], blocks)), true_blocks(nfa)
    if (pair := differing_pair(given, true)) is None:
        return None
    if true[pair[0]] == true[pair[1]]:
        return _APART.format(*pair)
    return "states {} and {} share a block, but no forward-stable partition joins them".format(*pair)


def _solve(source: Source, _: Deadline) -> tuple[StateNames, IntArray]:
    contents = contents_of(source.encoding())
    return contents.names, contents.class_of


def _refute(nfa: NFA, listing: Listing, deadline: Deadline) -> Finding | None:
    assert listing.codes is not None
    true, given = contents_of(certified_ranks(nfa, deadline)).class_of, np.empty(nfa.state_count, np.int64)
    given[listing.states] = listing.codes
    if (mixed := true[_leaders(given)] != true).any():
        return _unstable(nfa, given, np.isin(given, given[mixed]))
    leaders = _leaders(true)
    for v in np.flatnonzero(given[leaders] != given)[:1].tolist():
        u = int(leaders[v])
        witness = edges_behind(nfa, (u, v), lambda x, y: bool(true[x] == true[y]))
        return Finding(_APART.format(nfa.names[u], nfa.names[v]), [v, u], witness)
    return None


def _leaders(blocks: IntArray | Longs) -> Longs:
    """For each state, the first of its block."""
    firsts = np.full(blocks.max() + 1, len(blocks))
    np.minimum.at(firsts, blocks, np.arange(len(blocks)))
    return firsts[blocks]


def _unstable(nfa: NFA, given: Longs, suspect: np.ndarray) -> Finding:
    """Of the blocks that join distinct classes, one is not stable, or else the classes would not be the coarsest."""
    names, leaders = nfa.names, _leaders(given)

    def found(u: int, v: int, why: str) -> Finding:
        witness = edges_behind(nfa, (u, v), lambda _x, _y: False)
        return Finding(f"states {names[u]} and {names[v]} share a block, but {why}", [v, u], witness)

    for v in np.flatnonzero(nfa.labels[leaders] != nfa.labels)[:1].tolist():
        u = int(leaders[v])
        return found(u, v, f"they are entered by {nfa.letter_of(u)} and {nfa.letter_of(v)}")
    sources, targets = nfa.edges()
    sources, targets = sources[suspect[targets]], targets[suspect[targets]]
    ways_in, edges = np.unique(targets.astype(np.int64) << 32 | given[sources], return_index=True)
    joins = given[ways_in >> 32] << 32 | ways_in & 0xFFFFFFFF
    _, firsts, reached = np.unique(joins, return_index=True, return_counts=True)
    for edge in edges[firsts][reached < np.bincount(given)[joins[firsts] >> 32]][:1]:
        source, u = int(sources[edge]), int(targets[edge])
        others = given == given[u]
        others[targets[given[sources] == given[source]]] = False
        v = int(others.argmax())
        return found(u, v, f"{names[source]} leads to {names[u]}, and no state of its block leads to {names[v]}")
    raise NoVerdict("the partition is stable and joins classes of the certified one, which cannot both be so")


TASK = Task(
    summary="each state's block in the coarsest forward-stable partition",
    reference=lambda nfa: encoded(nfa).class_of,
    judge=_judge,
    comparison="equal-up-to-renaming",
    at_scale=AtScale(
        PerState(("BLOCK",), numeric=False),
        _solve,
        normal_form,
        _refute,
        certifies="these blocks are the coarsest forward-stable partition",
    ),
)
