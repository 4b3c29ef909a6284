"""The statements on which the construction of φ and γ rests. They are not in the paper; see docs/construction.md."""

from collections.abc import Callable
from functools import partial
from itertools import count, product
from math import inf

from colex_order import definitions as plain
from colex_order.definitions import Lasso
from colex_verify.lemmas.setting import Setting

Depth = Callable[[Lasso], float]
"""φ or γ of a walk's first state."""


def first_meeting_decides(at: Setting) -> bool:
    """If sup I_u > inf I_v, then u <_FS v just if the walks meet and no conflict reaches their meeting."""
    phi, gamma = (partial(depth, at.nfa, at.order) for depth in (plain.phi, plain.gamma))

    def is_below(high: Lasso, low: Lasso) -> bool:
        j, meet = _parting(at, high, low)
        return meet and _reach(gamma, high, j) < j and _reach(phi, low, j) < j

    return all(
        is_below(*walks) == ((u, v) in at.order)
        for u, v in at.preceding
        if at.infima[v] < at.suprema[u]
        for walks in product(at.right_maximal[u], at.left_minimal[v])
    )


def deepest_conflicts_never_end(at: Setting) -> bool:
    """A conflict that reaches position 2n − 1 reaches every position. Tried here as far as the recurrence looks."""
    size = len(at.nfa.states)
    sides = (plain.inf_conflicts, at.left_minimal), (plain.sup_conflicts, at.right_maximal)
    found = (
        conflicts(at.nfa, at.order, walk, 4 * size) for conflicts, each in sides for walks in each for walk in walks
    )
    return all(2 * size - 1 not in positions or 4 * size in positions for positions in found)


def recurrence_gives_the_depths(at: Setting) -> bool:
    """φ and γ are the least solution of the recurrence, whether or not t + 2 waits for the offsets before it."""
    states = at.nfa.states
    parents = plain.forward_visit(at.inf_graph, states), plain.forward_visit(at.sup_graph, states[::-1])
    walks = [[plain.parent_walk(parent, state) for state in states] for parent in parents]
    defined = [
        [depth(at.nfa, at.order, walk) for walk in side]
        for depth, side in zip((plain.phi, plain.gamma), walks, strict=True)
    ]

    def applied(depths: list[list[int]], waits: bool) -> list[list[int]]:
        return [[_next_depth(at, walks, depths, side, state, waits) for state in states] for side in (0, 1)]

    depths, before = [[1] * len(states)] * 2, None
    while depths != before:
        before, depths = depths, applied(depths, waits=True)
    return depths == defined == applied(defined, waits=False)


def _next_depth(
    at: Setting, walks: list[list[Lasso]], depths: list[list[int]], side: int, state: int, waits: bool
) -> int:
    """The right-hand side of the recurrence: for φ on side 0, and for γ on side 1."""
    deepest = 2 * len(at.nfa.states) - 1
    own = walks[side][state].from_position(2)

    def reach(of_side: int, walk: Lasso, length: int) -> float:
        known = depths[of_side]
        return _reach(lambda rest: inf if known[rest.at(1)] == deepest else known[rest.at(1)], walk, length)

    def conflict(rival: Lasso, offset: int) -> bool:
        a, b = own.at(offset + 1), rival.at(offset + 1)
        if not (at.infima[a] < at.suprema[b] if side else at.infima[b] < at.suprema[a]):
            return False
        j, meet = _parting(at, walks[1 - side][a], walks[side][b])
        return not meet or reach(1 - side, walks[1 - side][a], j) >= j or reach(side, rival, offset + j) >= offset + j

    given: list[float] = [depths[side][state]]
    for rival in (walks[side][source] for source in at.nfa.predecessors[state]):
        apart, meet = _parting(at, own, rival)
        given.append(1 + next((offset for offset in range(apart) if not conflict(rival, offset)), apart))
        if meet and reach(side, rival, apart) >= apart and (given[-1] > apart or not waits):
            given.append(reach(side, rival, apart) + 2)
    return int(min(max(given), deepest))


def _parting(at: Setting, one: Lasso, other: Lasso) -> tuple[int, bool]:
    """The first offset at which the walks meet or their labels differ, at most 2n − 2; and whether they meet."""
    labels, last = at.nfa.labels, 2 * len(at.nfa.states) - 2
    pairs = ((offset, one.at(offset + 1), other.at(offset + 1)) for offset in count())
    return next((offset, x == y) for offset, x, y in pairs if x == y or labels[x] != labels[y] or offset == last)


def _reach(depth: Depth, walk: Lasso, length: int) -> float:
    return max((depth(walk.from_position(offset + 1)) - 1 + offset for offset in range(length)), default=-1)
