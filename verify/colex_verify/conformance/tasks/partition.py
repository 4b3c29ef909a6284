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
from colex_verify.certification.replay.partitions import instability, leaders
from colex_verify.certification.truth import certified_ranks
from colex_verify.conformance.answers.evidence import Finding, edges_behind, unconfirmed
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
from colex_verify.support.deadline import Deadline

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
    if (mixed := true[leaders(given)] != true).any():
        return _unstable(nfa, given, given[mixed])
    firsts = leaders(true)
    for v in np.flatnonzero(given[firsts] != given)[:1].tolist():
        if instability(nfa, true):
            raise unconfirmed()
        u = int(firsts[v])
        witness = edges_behind(nfa, (u, v), lambda x, y: bool(true[x] == true[y]))
        return Finding(_APART.format(nfa.names[u], nfa.names[v]), [v, u], witness)
    return None


def _unstable(nfa: NFA, given: Longs, mixed: Longs) -> Finding:
    """Of the blocks that join distinct classes, one is not stable, or else the classes would not be the coarsest."""
    if not (found := instability(nfa, given, among=mixed)):
        raise unconfirmed()
    u, v, why = found
    witness = edges_behind(nfa, (u, v), lambda _x, _y: False)
    return Finding(f"states {nfa.names[u]} and {nfa.names[v]} share a block, but {why}", [v, u], witness)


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
