"""Whether a partition of the states is forward-stable, and its quotient."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order import NFA
from colex_verify.certification.sparse.checker import Classes, Numbers
from colex_verify.support.deadline import NoVerdict

Blocks = NDArray[np.integer]
"""A number for each state, at least 0 and below 2³¹."""


class Instability(NamedTuple):
    """Two states of one block that differ in their letters, or in the blocks that lead to them."""

    first: int
    second: int
    reason: str


def leaders(blocks: Blocks) -> NDArray[np.int64]:
    """For each state, the first of its block."""
    firsts = np.full(int(blocks.max()) + 1, len(blocks))
    np.minimum.at(firsts, blocks, np.arange(len(blocks)))
    return firsts[blocks]


def _edges(nfa: NFA) -> tuple[Numbers, Numbers]:
    """Sources and targets, the loops of `#` included."""
    return nfa.sources, np.repeat(np.arange(nfa.state_count, dtype=np.int32), np.diff(nfa.starts))


def instability(nfa: NFA, blocks: Blocks, among: Blocks | None = None) -> Instability | None:
    """The reason completes "they share a block, but …". Predecessors are compared in all blocks, or `among` some."""
    names, firsts = nfa.names, leaders(blocks)
    for v in np.flatnonzero(nfa.labels[firsts] != nfa.labels)[:1].tolist():
        u = int(firsts[v])
        return Instability(u, v, f"they are entered by {nfa.letter_of(u)} and {nfa.letter_of(v)}")
    sources, targets = _edges(nfa)
    sizes = np.bincount(blocks)
    shared = (sizes[blocks] > 1 if among is None else np.isin(blocks, among))[targets]
    sources, targets = sources[shared], targets[shared]
    ways_in, edges = np.unique(targets.astype(np.int64) << 32 | blocks[sources], return_index=True)
    joins = blocks[ways_in >> 32].astype(np.int64) << 32 | ways_in & 0xFFFFFFFF
    _, places, reached = np.unique(joins, return_index=True, return_counts=True)
    for edge in edges[places][reached < sizes[joins[places] >> 32]][:1]:
        source, u = int(sources[edge]), int(targets[edge])
        others = blocks == blocks[u]
        others[targets[blocks[sources] == blocks[source]]] = False
        v = int(others.argmax())
        return Instability(u, v, f"{names[source]} leads to {names[u]}, and no state of its block leads to {names[v]}")
    return None


def stable_quotient(nfa: NFA, class_of: Blocks) -> Classes:
    """For classes that are numbered without gaps. `NoVerdict` if they are not forward-stable."""
    if instability(nfa, class_of):
        raise NoVerdict("a partition that passed its check is not forward-stable when it is replayed")
    members, (sources, targets) = np.empty(int(class_of.max()) + 1, np.int32), _edges(nfa)
    members[class_of] = leaders(class_of)
    edges = np.sort(class_of[targets].astype(np.int64) << 32 | class_of[sources])
    edges = edges[np.append(True, edges[1:] != edges[:-1])]
    starts = np.append(0, np.bincount(edges >> 32, minlength=len(members)).cumsum()).astype(np.int32)
    classes = Classes(nfa.labels[members], starts, edges.astype(np.int32), members)
    for values in classes:
        values.setflags(write=False)  # as the checker's are, so that one compiled search serves both
    return classes
