"""Checks an LCP array against certified ranks, in O(n log n), with nothing of the code that builds one.

Write the string of rank r as its first letter and then the string of rank `rest[r]`. The true lengths L satisfy

    L[r] = 0                                        if r = 0, or the first letters of r − 1 and r differ;
    L[r] = 1 + min L[rest[r − 1] + 1 … rest[r]]     otherwise,

since two strings agree as far as the least alike neighbours between them. No other array of natural numbers does: if a
solution capped at k equals L capped at k, as it does for k = 0, then the equations make that so for k + 1.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.signedinteger[Any]]


class Strings(NamedTuple):
    """The distinct infimum and supremum strings, in order."""

    letter: Numbers
    rest: Numbers
    owner: Numbers
    """2u if it is the infimum string of state u, and 2u + 1 if the supremum string."""


def strings_of(labels: Numbers, starts: Numbers, sources: Numbers, inf_rank: Numbers, sup_rank: Numbers) -> Strings:
    """State u has the predecessors `sources[starts[u] : starts[u + 1]]`. The ranks may have gaps."""
    ranks = np.column_stack((inf_rank, sup_rank))
    ranks = (np.cumsum(np.bincount(ranks.ravel()) > 0, dtype=np.int32) - 1)[ranks]
    least = np.minimum.reduceat(ranks[sources, 0], starts[:-1])
    greatest = np.maximum.reduceat(ranks[sources, 1], starts[:-1])
    owner = np.empty(ranks.max() + 1, np.int64)
    owner[ranks.ravel()] = np.arange(ranks.size)
    return Strings(labels[owner // 2], np.column_stack((least, greatest)).ravel()[owner], owner)


def is_lcp_array(strings: Strings, lengths: Numbers) -> bool:
    if len(lengths) != len(strings.letter):
        return False
    alike = np.flatnonzero(strings.letter[:-1] == strings.letter[1:]) + 1
    expected = np.zeros(len(lengths), np.int64)
    expected[alike] = 1 + _minima(lengths, strings.rest[alike - 1] + 1, strings.rest[alike] + 1)
    return bool(lengths.min() >= 0 and np.array_equal(lengths, expected))


def _minima(values: Numbers, firsts: Numbers, ends: Numbers) -> Numbers:
    """The least value of each range, which is not empty. Two runs of some length 2ᵏ cover a range."""
    minima, waiting, run = np.empty(len(firsts), np.int64), np.arange(len(firsts)), 1
    while len(waiting):
        covered = ends[waiting] - firsts[waiting] < 2 * run
        now, waiting = waiting[covered], waiting[~covered]
        minima[now] = np.minimum(values[firsts[now]], values[ends[now] - run])
        values, run = np.minimum(values[:-run], values[run:]), 2 * run
    return minima
