"""The states that empty-string edges lead to, counted before they are listed."""

import numpy as np

from colex_order.errors import InputError
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, filled, scratch
from colex_order.runtime.execution import IntArray, as_ints, runnable, worth_compiling

MOST_STEPS = 10_000_000
_MOST_INTERPRETED_STEPS = 200_000


class Closures:
    """`sizes[i]` states are in the closure of `roots[i]`, itself included."""

    def __init__(self, follows: Graph, roots: IntArray) -> None:
        self._follows, self._roots, self.sizes = follows, roots, np.zeros(len(roots), np.int32)
        self._compile, nowhere = False, np.zeros(0, np.int32)
        if self._search(_MOST_INTERPRETED_STEPS, nowhere):
            return
        self._compile = worth_compiling(MOST_STEPS)
        if not self._search(MOST_STEPS, nowhere):
            raise InputError(f"closing the empty-string edges takes over {MOST_STEPS:,} steps, the limit")

    def members(self) -> IntArray:
        """Closure after closure."""
        self._search(MOST_STEPS, members := np.empty(self.sizes.sum(), np.int32))
        return members

    def _search(self, most_steps: int, members: IntArray) -> bool:
        run = runnable(search_closures, self._compile)
        return run(self._follows, as_ints(self._roots), most_steps, as_ints(self.sizes), as_ints(members))


def search_closures(follows: Graph, roots: Ints, most_steps: int, sizes: Ints, members: Ints) -> bool:
    """Fill `sizes`, and `members` unless it is empty. False if that takes too many steps."""
    seen_from, queue = filled(len(follows.starts), -1), scratch(len(follows.starts))
    steps = listed = 0
    for index in range(len(roots)):
        queue[0] = roots[index]
        seen_from[roots[index]] = index
        head, tail = 0, 1
        while head < tail:
            state = queue[head]
            head += 1
            if len(members) > 0:
                members[listed] = state
                listed += 1
            for edge in range(follows.starts[state], follows.starts[state + 1]):
                steps += 1
                if seen_from[follows.items[edge]] != index:
                    seen_from[follows.items[edge]] = index
                    queue[tail] = follows.items[edge]
                    tail += 1
        sizes[index] = tail
        if steps > most_steps:
            return False
    return True
