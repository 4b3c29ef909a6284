"""All that the proof takes for granted, the link to the shipped tables aside. Each is evaluated on real automata."""

from collections.abc import Sequence

from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.terms import TRUE, Term, choice, equal, implies, maximum
from colex_verify.smt.every_size.vocabulary import (
    INF,
    SIDES,
    SUP,
    Side,
    agree,
    alike,
    apart,
    contested,
    deepest,
    edge,
    i,
    is_place,
    j,
    k,
    label,
    le,
    n,
    numbered,
    overlap,
    place,
    r,
    refuted,
    refuted_within,
    w,
    w1,
    x,
    x1,
    y,
    y1,
    z,
)


def state_axioms(kernel: Kernel) -> None:
    _numbering(kernel)
    _preceding_pairs(kernel)
    _orders(kernel)
    for side in SIDES:
        _walk(kernel, side)
        _conflicts(kernel, side)
    _both_walks(kernel)
    _conflict_depths(kernel)


def define_by_witness(
    kernel: Kernel, name: str, meaning: str, names: Sequence[Term], holds: Term, because: Term, *witnesses: Term
) -> None:
    """`holds` just if there are `witnesses` such that `because`: admitted as `name_if` and `name_only_if`."""
    kernel.assume(f"{name}_if", "definition", meaning, [*names, *witnesses], because, holds)
    kernel.assume(f"{name}_only_if", "definition", meaning, names, holds, because, *witnesses)


def _numbering(kernel: Kernel) -> None:
    meaning = "n is the number of states, and `place` numbers them from 0 to n − 1"
    kernel.assume("places", "definition", meaning, [x], TRUE, is_place(place(x)))
    kernel.assume("place_numbered", "definition", meaning, [r], is_place(r), equal(place(numbered(r)), r))
    kernel.assume("numbered_place", "definition", meaning, [x], TRUE, equal(numbered(place(x)), x))


def _step_back() -> Term:
    return ~equal(x, y) & alike(x, y) & edge(x1, x) & edge(y1, y)


def _preceding_pairs(kernel: Kernel) -> None:
    kernel.assume("has_predecessor", "hypothesis", "every state has a predecessor", [x], TRUE, edge(w, x), w)
    earlier = (k > 0) & _step_back() & refuted_within(k - 1, x1, y1)
    because = (k >= 0) & ((label(x) > label(y)) | earlier)
    meaning = "a pair with inverted labels precedes (x, y) within k steps"
    define_by_witness(kernel, "refuted_within", meaning, [k, x, y], refuted_within(k, x, y), because, x1, y1)
    meaning = "a pair with inverted labels precedes (x, y)"
    define_by_witness(kernel, "refuted", meaning, [x, y], refuted(x, y), refuted_within(k, x, y), k)


def _orders(kernel: Kernel) -> None:
    """`le` is the union of all co-lex orders. Where a definition ranges over relations, one instance is enough."""
    meaning = "le, a union of co-lex orders, respects labels"
    kernel.assume("axiom_1", "definition", meaning, [x, y], le(x, y), label(x) <= label(y))
    meaning = "le, a union of co-lex orders, propagates to predecessors"
    kernel.assume("axiom_2", "definition", meaning, [x, y, x1, y1], le(x, y) & _step_back(), le(x1, y1))
    unrefuted = ~refuted(x, y)
    not_transitive = unrefuted & ~refuted(y, z) & refuted(x, z)
    not_an_order = refuted(x, x) | (unrefuted & ~refuted(y, x) & ~equal(x, y)) | not_transitive
    not_colex = unrefuted & ((label(x) > label(y)) | (_step_back() & refuted(x1, y1)))
    meaning = "if the unrefuted pairs are a co-lex order, le contains them"
    kernel.assume(
        "maximum",
        "definition",
        meaning,
        [w, w1],
        ~refuted(w, w1) & ~le(w, w1),
        not_an_order | not_colex,
        x,
        y,
        z,
        x1,
        y1,
    )
    meaning = (
        "the automaton is forward-stable: if being unrefuted both ways is a stable partition, it is all singletons"
    )
    kernel.assume(
        "forward_stable",
        "hypothesis",
        meaning,
        [w, w1],
        _tied(w, w1) & ~equal(w, w1),
        _tie_is_unstable(),
        x,
        y,
        z,
        x1,
        y1,
    )
    meaning = "the numbering is an extension: it contains le"
    kernel.assume("extension", "hypothesis", meaning, [x, y], le(x, y), place(x) <= place(y))


def _tied(first: Term, second: Term) -> Term:
    return ~refuted(first, second) & ~refuted(second, first)


def _tie_is_unstable() -> Term:
    """If x1 is tied to no predecessor of y, it is in particular not tied to the predecessor y1."""
    no_equivalence = ~_tied(x, x) | (_tied(x, y) & _tied(y, z) & ~_tied(x, z))
    unmatched = ~equal(x, y) & edge(x1, x) & edge(y1, y) & ~_tied(x1, y1)
    return no_equivalence | (_tied(x, y) & (~alike(x, y) | unmatched))


def _walk(kernel: Kernel, side: Side) -> None:
    at, name = side.at, side.name
    kernel.assume(
        f"{name}_is_walk", "hypothesis", f"the {name} walk follows edges", [i], i >= 1, edge(at(i + 1), at(i))
    )
    follows, meaning = equal(at(i + 1), side.parent(at(i))), f"a parent function gives the {name} walk"
    kernel.assume(f"{name}_follows_parents", "hypothesis", meaning, [i], i >= 1, follows)
    because = (equal(i, 1) & equal(x, at(1))) | ((i > 1) & alike(x, at(i)) & edge(x, y) & side.along(i - 1, y))
    meaning = f"a walk with the {name} walk's first i labels is at x"
    define_by_witness(kernel, f"{name}_along", meaning, [i, x], side.along(i, x), because, y)
    continued = side.along(i, y) & edge(x, y)
    meaning = f"no walk spells a string beyond the {name} walk's"
    kernel.assume(
        f"{name}_is_extreme", "hypothesis", meaning, [i, x, y], continued, side.within(label(x), label(at(i + 1)))
    )
    meaning = f"the {name} walk is {'right-maximal' if side == SUP else 'left-minimal'}: no other joins it from outside"
    outermost = side.within(place(y), place(at(i)))
    kernel.assume(
        f"{name}_is_outermost", "hypothesis", meaning, [i, y], side.along(i, y) & edge(at(i + 1), y), outermost
    )


def _conflicts(kernel: Kernel, side: Side) -> None:
    at, name = side.at, side.name
    avoids = (i > k) & ~equal(x, at(i)) & alike(x, at(i)) & edge(x, y) & side.rival(k, i - 1, y)
    because = (k >= 1) & ((equal(i, k) & equal(x, at(k))) | avoids)
    meaning = f"condition (i) of {name} conflicts, for the walk's part from position k"
    define_by_witness(kernel, f"{name}_rival", meaning, [k, i, x], side.rival(k, i, x), because, y)
    meaning = "x is a rival from some position"
    define_by_witness(kernel, f"{name}_departed", meaning, [i, x], side.departed(i, x), side.rival(k, i, x), k)
    because = (i > k) & side.rival(k, i, x) & ~le(*side.ordered(x, at(i)))
    define_by_witness(kernel, f"{name}_conflict", f"{name} conflict", [k, i], side.conflict(k, i), because, x)
    meaning = f"{'γ' if side == SUP else 'φ'} is the deepest conflict below 2n, or 1"
    reached = equal(side.depth(k), 1) | side.conflict(k, k + side.depth(k) - 1)
    kernel.assume(f"{name}_depth_reached", "definition", meaning, [k], k >= 1, reached)
    counted = side.conflict(k, i) & (i - k + 1 < n * 2)
    kernel.assume(f"{name}_depth_largest", "definition", meaning, [k, i], counted, side.depth(k) >= i - k + 1)


def _both_walks(kernel: Kernel) -> None:
    high, low = SUP.at(i), INF.at(i)
    for holds, here, meaning in (
        (agree, alike(high, low), "the two walks have equal labels up to position i"),
        (apart, place(high) < place(low), "the sup walk is before the inf walk up to position i"),
    ):
        kernel.assume(
            holds.name, "definition", meaning, [i], i >= 0, equal(holds(i), implies(i > 0, holds(i - 1) & here))
        )
    first_difference = (i >= 1) & agree(i - 1) & (label(high) > label(low))
    define_by_witness(kernel, "overlap", "sup I_u > inf I_v", [], overlap, first_difference, i)


def _conflict_depths(kernel: Kernel) -> None:
    because = SUP.conflict(k, j) | INF.conflict(k, j)
    define_by_witness(kernel, "contested", "a conflict reaches position j", [j], contested(j), because, k)
    value = choice(i > 0, maximum(deepest(i - 1), SUP.depth(i) + i - 1, INF.depth(i) + i - 1), 0)
    kernel.assume("deepest", "definition", "the larger of γ^(i+1) and φ^(i+1)", [i], i >= 0, equal(deepest(i), value))
