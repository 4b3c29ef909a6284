"""The paper's decision tree, as drawn."""

from collections.abc import Sequence
from itertools import count

from colex_order.definitions.automata import NFA
from colex_order.definitions.conflicts import gamma_j, phi_j
from colex_order.definitions.extremes import spelling
from colex_order.definitions.lassos import Lasso
from colex_order.definitions.relations import Relation


def decision_tree(
    nfa: NFA, order: Relation, extension: Sequence[int], sup_walk: Lasso, inf_walk: Lasso
) -> tuple[str, bool]:
    """The case, and the answer to u ≤ v, given a right-maximal walk to u and a left-minimal walk to v.

    The maximum co-lex order `order` serves only to define γ^j and φ^j.
    """
    u, v = sup_walk.mapped(extension.index), inf_walk.mapped(extension.index)
    if u.at(1) == v.at(1):
        return "a", True
    if v.at(1) < u.at(1):
        return "b", False
    if spelling(nfa, sup_walk) <= spelling(nfa, inf_walk):
        return "c", True
    crossing = next(j for j in count(1) if v.at(j) < u.at(j))
    if all(u.at(i) < v.at(i) for i in range(1, crossing)):
        return "d", False
    meeting = next(j for j in count(1) if u.at(j) == v.at(j))
    if max(gamma_j(nfa, order, sup_walk, meeting), phi_j(nfa, order, inf_walk, meeting)) >= meeting:
        return "e", False
    return "f", True
