"""The maximum co-lex order is the set of pairs that no pair with inverted labels precedes."""

from itertools import permutations

from colex_verify.smt.every_size.kernel import Instance, Kernel
from colex_verify.smt.every_size.terms import TRUE, Term, equal
from colex_verify.smt.every_size.vocabulary import (
    alike,
    edge,
    k,
    label,
    le,
    place,
    refuted,
    refuted_within,
    w,
    x,
    x1,
    y,
    y1,
    z,
)


def prove_order_lemmas(proof: Kernel) -> None:
    by, meaning = [proof["numbered_place"](x), proof["numbered_place"](y)], "the numbering is a total order"
    proof.prove("total", meaning, [x, y], equal(place(x), place(y)), equal(x, y), by)
    _unrefuted_pairs_obey_the_axioms(proof)
    prove_transitivity(proof)
    _unrefuted_pairs_are_antisymmetric(proof)
    _refuted_is_not_le(proof)
    prove_characterisation(proof)
    _corollaries(proof)


def _unrefuted_pairs_obey_the_axioms(proof: Kernel) -> None:
    within_if, within_only_if = proof["refuted_within_if"], proof["refuted_within_only_if"]
    found = proof["refuted_only_if"](x, y)
    (steps,) = found.witnesses()
    by = [found, within_only_if(steps, x, y), within_if(0, x, y, x, y), proof["refuted_if"](x, y, 0)]
    bounds = (label(x) >= label(y)) & ~equal(x, y)
    proof.prove(
        "refuted_labels", "a refuted pair is distinct, with no increase in label", [x, y], refuted(x, y), bounds, by
    )
    proof.prove("inverted_labels", "inverted labels refute a pair", [x, y], label(x) > label(y), refuted(x, y), by)
    found = proof["refuted_only_if"](x1, y1)
    (steps,) = found.witnesses()
    proof.prove(
        "refuted_forward",
        "a pair that a refuted pair precedes is refuted",
        [x, y, x1, y1],
        ~equal(x, y) & alike(x, y) & edge(x1, x) & edge(y1, y) & refuted(x1, y1),
        refuted(x, y),
        [
            found,
            within_only_if(steps, x1, y1),
            within_if(steps + 1, x, y, x1, y1),
            proof["refuted_if"](x, y, steps + 1),
        ],
    )


def prove_transitivity(proof: Kernel, prefix: str = "") -> None:
    """With a prefix, it is proved again, from the statement of that prefix that states have predecessors."""
    back, middle = proof["refuted_within_only_if"](k, x, z), proof[f"{prefix}has_predecessor"](y)
    (left, right), (between,) = back.witnesses(), middle.witnesses()
    forward, inverted = proof["refuted_forward"], proof["inverted_labels"]
    either = refuted(x, y) | refuted(y, z)
    by = [back, middle, inverted(x, y), inverted(y, z), proof["refuted_if"](x, z, k)]
    by += [forward(x, y, left, between), forward(y, z, between, right)]
    meaning = "a refutation of (x, z) gives one of (x, y) or of (y, z)"
    step = proof.induct(
        f"{prefix}refutation_splits",
        meaning,
        [k, x, y, z],
        0,
        refuted_within(k, x, z),
        either,
        by,
        [(left, between, right)],
    )
    by = _at_some_depth(proof, x, z)
    by.append(step(*by[0].witnesses(), x, y, z))
    proof.prove(
        f"{prefix}unrefuted_transitive", "the unrefuted pairs are transitive", [x, y, z], refuted(x, z), either, by
    )


def _at_some_depth(proof: Kernel, left: Term, right: Term) -> list[Instance]:
    """First the instance that names a refutation's depth, then the one that shows it is not negative."""
    found = proof["refuted_only_if"](left, right)
    return [found, proof["refuted_within_only_if"](*found.witnesses(), left, right)]


def _axioms_of_unrefuted_pairs(
    proof: Kernel, prefix: str, a: Term, b: Term, c: Term, a1: Term, b1: Term
) -> list[Instance]:
    return [
        proof["refuted_labels"](a, a),
        *(proof["inverted_labels"](*pair) for pair in permutations((a, b))),
        *(proof[f"{prefix}unrefuted_transitive"](*triple) for triple in ((a, b, c), (c, b, a))),
        *(proof["refuted_forward"](*pairs) for pairs in ((a, b, a1, b1), (b, a, b1, a1))),
    ]


def _unrefuted_pairs_are_antisymmetric(proof: Kernel) -> None:
    stable = proof["forward_stable"](x, y)
    by = [stable, *_axioms_of_unrefuted_pairs(proof, "", *stable.witnesses())]
    meaning = "of two distinct states, at least one direction is refuted"
    proof.prove("unrefuted_antisymmetric", meaning, [x, y], ~equal(x, y), refuted(x, y) | refuted(y, x), by)


def _refuted_is_not_le(proof: Kernel) -> None:
    back = proof["refuted_within_only_if"](k, x, y)
    by = [back, proof["axiom_1"](x, y), proof["axiom_2"](x, y, *back.witnesses())]
    meaning = "no co-lex order holds a refuted pair"
    proof.induct("refuted_is_not_le", meaning, [k, x, y], 0, refuted_within(k, x, y), ~le(x, y), by, [back.witnesses()])


def prove_characterisation(proof: Kernel, prefix: str = "") -> None:
    sound = proof["refuted_is_not_le"]
    largest, by = proof["maximum"](x, y), _at_some_depth(proof, x, y)
    by += [sound(*by[0].witnesses(), x, y), largest, *_axioms_of_unrefuted_pairs(proof, prefix, *largest.witnesses())]
    by.append(proof[f"{prefix}unrefuted_antisymmetric"](*largest.witnesses()[:2]))
    meaning = "x ≤ y just if no pair with inverted labels precedes (x, y)"
    proof.prove(f"{prefix}preceding_pairs", meaning, [x, y], TRUE, equal(le(x, y), ~refuted(x, y)), by)


def _corollaries(proof: Kernel) -> None:
    same, labels = proof["preceding_pairs"], proof["refuted_labels"]
    proof.prove("le_reflexive", "case (a): le is reflexive", [w], TRUE, le(w, w), [same(w, w), labels(w, w)])
    by = [same(x, y), same(y, z), same(x, z), proof["unrefuted_transitive"](x, y, z)]
    proof.prove("le_transitive", "le is transitive", [x, y, z], le(x, y) & le(y, z), le(x, z), by)
    meaning = "a smaller label puts a state below, and so earlier in the extension"
    by = [same(x, y), labels(x, y), proof["extension"](x, y), proof["total"](x, y)]
    proof.prove("smaller_label", meaning, [x, y], label(x) < label(y), le(x, y) & (place(x) < place(y)), by)
    meaning = "case (b): a pair inverted in the extension is refuted, and not in le"
    by = [same(x, y), proof["extension"](x, y)]
    proof.prove("case_b", meaning, [x, y], place(y) < place(x), refuted(x, y) & ~le(x, y), by)
