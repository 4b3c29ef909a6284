"""The paper's statements about a forward-stable automaton. Each is true if it holds in the given setting."""

from collections.abc import Callable
from itertools import count, product

from colex_order import definitions as plain
from colex_order.definitions import Lasso
from colex_order.definitions.extremes import spelling
from colex_verify.lemmas.recurrence import (
    deepest_conflicts_never_end,
    first_meeting_decides,
    recurrence_gives_the_depths,
)
from colex_verify.lemmas.setting import Setting

_LITERAL_UP_TO = 5


def maximum_order_exists(at: Setting) -> bool:
    """The union of all co-lex orders is one. Past five states, only that the order by preceding pairs is one."""
    literal = len(at.nfa.states) > _LITERAL_UP_TO or plain.union_of_colex_orders(at.nfa) == at.order
    return literal and plain.is_colex_order(at.nfa, at.order)


def smaller_label_is_below(at: Setting) -> bool:
    """Observation: λ(u) < λ(v) implies u <_FS v."""
    return all((u, v) in at.order for u, v in at.preceding if at.nfa.labels[u] < at.nfa.labels[v])


def preceding_is_transitive(at: Setting) -> bool:
    """Observation: what precedes a preceding pair is a preceding pair."""
    return all(at.preceding[earlier] <= pairs for pairs in at.preceding.values() for earlier in pairs)


def preceding_pairs_characterise(at: Setting) -> bool:
    """Corollary: u <_FS v just if no preceding pair has inverted labels."""
    labels = at.nfa.labels
    return all(
        (pair in at.order) == all(labels[x] <= labels[y] for x, y in pairs) for pair, pairs in at.preceding.items()
    )


def extension_has_a_witness(at: Setting) -> bool:
    """Lemma: if u < v in the extension, some preceding pair has increasing labels."""
    labels = at.nfa.labels
    return all(any(labels[x] < labels[y] for x, y in pairs) for (u, v), pairs in at.preceding.items() if u < v)


def strings_differ_early(at: Setting) -> bool:
    """Lemma: a supremum and an infimum string that differ do so within 2n − 1 letters."""
    length = 2 * len(at.nfa.states) - 1
    return all(high == low or high.first(length) != low.first(length) for high, low in product(at.suprema, at.infima))


def separated_intervals_are_ordered(at: Setting) -> bool:
    """Lemma, case (c): sup I_u ≤ inf I_v implies u <_FS v."""
    return all((u, v) in at.order for u, v in at.preceding if not at.infima[v] < at.suprema[u])


def overlapping_walks_cross(at: Setting) -> bool:
    """Lemma, case (d): the walks cross before step 2n, with equal labels so far; if they never met, u is not below."""

    def crosses(high: Lasso, low: Lasso) -> bool:
        j = next((j for j in range(2, 2 * len(at.nfa.states)) if low.at(j) < high.at(j)), 0)
        before = [(high.at(i), low.at(i)) for i in range(1, j)]
        alike = j > 0 and all(at.nfa.labels[x] == at.nfa.labels[y] for x, y in before)
        return alike and (any(x == y for x, y in before) or before[0] not in at.order)

    return all(crosses(*walks) for u, v in at.overlapping() for walks in product(at.sup_walks[u], at.inf_walks[v]))


def extreme_graphs_hold_extreme_walks(at: Setting) -> bool:
    """Observation: every infinite walk of the infimum (supremum) graph is an infimum (supremum) walk."""
    sides = (at.inf_walks, at.infima), (at.sup_walks, at.suprema)
    return all(
        spelling(at.nfa, walk) == strings[u] for walks, strings in sides for u in at.nfa.states for walk in walks[u]
    )


def one_function_gives_all_walks(at: Setting) -> bool:
    """Corollary: one parent function gives a left-minimal walk to every state, and one a right-maximal walk."""
    sides = (at.inf_graph, at.nfa.states), (at.sup_graph, at.nfa.states[::-1])
    return all(plain.gives_leftmost_walks(*side, plain.forward_visit(*side)) for side in sides)


def conflicts_are_prefix_closed(at: Setting) -> bool:
    """Lemma: a conflict at position j is one at every position from 2 to j."""
    last = 2 * len(at.nfa.states)
    found = [plain.inf_conflicts(at.nfa, at.order, walk, last) for walks in at.inf_walks for walk in walks]
    found += [plain.sup_conflicts(at.nfa, at.order, walk, last) for walks in at.sup_walks for walk in walks]
    return all(positions == set(range(2, 2 + len(positions))) for positions in found)


def main_lemma(at: Setting) -> bool:
    """Lemma, cases (e) and (f): if the walks meet at j, u is not below v just if a conflict reaches j."""

    def holds(high: Lasso, low: Lasso) -> bool:
        j = next(j for j in count(2) if high.at(j) >= low.at(j))
        if high.at(j) != low.at(j):
            return True
        deepest = max(plain.gamma_j(at.nfa, at.order, high, j), plain.phi_j(at.nfa, at.order, low, j))
        return ((high.at(1), low.at(1)) not in at.order) == (deepest >= j)

    return all(holds(*walks) for u, v in at.overlapping() for walks in product(at.right_maximal[u], at.left_minimal[v]))


def main_theorem(at: Setting) -> bool:
    """Theorem: the decision tree answers u ≤_FS v."""
    return all(
        plain.decision_tree(at.nfa, at.order, at.nfa.states, high, low)[1] == ((u, v) in at.order)
        for u, v in product(at.nfa.states, repeat=2)
        for high, low in product(at.right_maximal[u], at.left_minimal[v])
    )


STATEMENTS: tuple[Callable[[Setting], bool], ...] = (
    maximum_order_exists,
    smaller_label_is_below,
    preceding_is_transitive,
    preceding_pairs_characterise,
    extension_has_a_witness,
    strings_differ_early,
    separated_intervals_are_ordered,
    overlapping_walks_cross,
    extreme_graphs_hold_extreme_walks,
    one_function_gives_all_walks,
    conflicts_are_prefix_closed,
    main_lemma,
    main_theorem,
    first_meeting_decides,
    deepest_conflicts_never_end,
    recurrence_gives_the_depths,
)
