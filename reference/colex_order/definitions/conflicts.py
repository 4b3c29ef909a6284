"""Inf and sup conflicts, and the functions φ and γ. `order` is the maximum co-lex order."""

from collections.abc import Iterator
from itertools import count, takewhile

from colex_order.definitions.automata import NFA
from colex_order.definitions.lassos import Lasso
from colex_order.definitions.relations import Relation


def _rivals(nfa: NFA, walk: Lasso) -> Iterator[tuple[int, int]]:
    """Each (j, ū_j) of a walk ū that, from position 2 to j, avoids `walk` and has its labels. It may never end."""
    ends = {walk.at(1)}
    for position in count(2):
        own = walk.at(position)
        sources = {source for end in ends for source in nfa.predecessors[end]}
        ends = {source for source in sources if source != own and nfa.labels[source] == nfa.labels[own]}
        if not ends:
            return
        yield from ((position, end) for end in ends)


def rivals_up_to(nfa: NFA, walk: Lasso, last: int) -> Iterator[tuple[int, int]]:
    return takewhile(lambda rival: rival[0] <= last, _rivals(nfa, walk))


def inf_conflicts(nfa: NFA, order: Relation, walk: Lasso, last: int) -> set[int]:
    """Inf conflict: the positions j ≤ `last` at which u_j is not below some rival ū_j."""
    return {j for j, rival in rivals_up_to(nfa, walk, last) if (walk.at(j), rival) not in order}


def sup_conflicts(nfa: NFA, order: Relation, walk: Lasso, last: int) -> set[int]:
    """Sup conflict: the positions j ≤ `last` at which some rival ū_j is not below u_j."""
    return {j for j, rival in rivals_up_to(nfa, walk, last) if (rival, walk.at(j)) not in order}


def phi(nfa: NFA, order: Relation, walk: Lasso) -> int:
    """φ: the deepest position below 2n that is in inf conflict with an infimum walk, or 1."""
    return max(inf_conflicts(nfa, order, walk, 2 * len(nfa.states) - 1), default=1)


def gamma(nfa: NFA, order: Relation, walk: Lasso) -> int:
    """γ: the deepest position below 2n that is in sup conflict with a supremum walk, or 1."""
    return max(sup_conflicts(nfa, order, walk, 2 * len(nfa.states) - 1), default=1)


def phi_j(nfa: NFA, order: Relation, walk: Lasso, j: int) -> int:
    """φ^j: the deepest position that an inf conflict reaches from one of the walk's first j − 1 states."""
    return max(phi(nfa, order, walk.from_position(i)) + i - 1 for i in range(1, j))


def gamma_j(nfa: NFA, order: Relation, walk: Lasso, j: int) -> int:
    """γ^j: the deepest position that a sup conflict reaches from one of the walk's first j − 1 states."""
    return max(gamma(nfa, order, walk.from_position(i)) + i - 1 for i in range(1, j))
