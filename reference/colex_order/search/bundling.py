"""Lays an automaton's edges out along the chains of its order."""

from itertools import chain as concatenated

import numpy as np
from numpy.typing import NDArray

from colex_order.automata.nfa import NFA
from colex_order.runtime.arrays import Graph, Ints
from colex_order.runtime.execution import IntArray, as_ints
from colex_order.search.intervals import Bundles


def places_along(chains: list[list[int]]) -> IntArray:
    """Each class's place in the chains, laid end to end."""
    classes = np.fromiter(concatenated.from_iterable(chains), np.int32)
    places = np.empty_like(classes)
    places[classes] = np.arange(len(classes), dtype=np.int32)
    return places


def bundled(nfa: NFA, place_of: IntArray, lengths: list[int]) -> Bundles:
    """`place_of` gives the place of each state's class, and `lengths` the number of classes in each chain."""
    chain_at = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    label_at = np.empty_like(chain_at)
    label_at[place_of] = nfa.labels
    edges = np.sort(place_of[nfa.sources].astype(np.int64) << 32 | np.repeat(place_of, np.diff(nfa.starts)))
    edges = edges[np.diff(edges, prepend=-1) > 0]
    sources, targets = (edges >> 32).astype(np.int32), edges.astype(np.int32)
    keys = np.stack([chain_at[sources], label_at[targets], chain_at[targets]])
    order = np.lexsort(keys[::-1])  # stable, so each bundle stays sorted by source and target
    keys = keys[:, order]
    firsts = np.flatnonzero(np.diff(keys, prepend=-1).any(axis=0))
    source_chain, letter, target_chain = keys[:, firsts]
    return Bundles(
        chain_starts=_table(np.cumsum([0, *lengths])),
        first_bundle=_table(source_chain.searchsorted(np.arange(len(lengths) + 1))),
        letter=_table(letter),
        target_chain=_table(target_chain),
        first_edge=_table(np.append(firsts, len(order))),
        sources=_table(sources[order]),
        targets=_table(targets[order]),
        successors=Graph(_table(sources.searchsorted(np.arange(len(chain_at) + 1))), _table(targets)),
        label_at=_table(label_at),
        chain_at=_table(chain_at),
    )


def _table(values: NDArray[np.integer]) -> Ints:
    return as_ints(np.ascontiguousarray(values, np.int32))
