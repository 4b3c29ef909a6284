"""A supremum and an infimum string that differ do so within 2n − 1 letters.

This is Moore's argument. There are 2n nodes, one for each state and side, and each spells a string along its parents.
While the first d letters leave some difference to be found, one more letter tells more nodes apart.
"""

from colex_verify.smt.every_size.axioms import define_by_witness
from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.terms import TRUE, Term, Value, choice, equal, implies
from colex_verify.smt.every_size.vocabulary import (
    INF,
    SIDES,
    SUP,
    Side,
    a,
    agree,
    alike,
    b,
    c,
    d,
    i,
    kinds,
    label,
    n,
    numbered,
    place,
    r,
    repeats,
    same,
)


def node_of(side: Side, state: Term) -> Term:
    return place(state) if side == SUP else place(state) + n


def letter_of(node: Term) -> Term:
    return label(numbered(choice(node < n, node, node - n)))


def next_node(node: Term) -> Term:
    return choice(node < n, node_of(SUP, SUP.parent(numbered(node))), node_of(INF, INF.parent(numbered(node - n))))


def _split(depth: Value, first: Term, second: Term, nodes: Term) -> Term:
    """Two of the first `nodes` nodes differ in the letter after the first `depth`, and not before."""
    among = (first >= 0) & (first < nodes) & (second >= 0) & (second < nodes)
    return among & same(depth, first, second) & ~same(depth + 1, first, second)


def prove_bound_lemmas(proof: Kernel) -> None:
    _definitions(proof)
    _sameness(proof)
    _counting(proof)
    _bound(proof)


def _definitions(proof: Kernel) -> None:
    longer = implies(d > 0, equal(letter_of(a), letter_of(b)) & same(d - 1, next_node(a), next_node(b)))
    meaning = "two nodes, each a state and a side, spell the same first d letters"
    proof.assume("same", "definition", meaning, [d, a, b], d >= 0, equal(same(d, a, b), longer))
    because, meaning = (a >= 0) & (a < r) & same(d, a, r), "a node spells the same d letters as an earlier one"
    define_by_witness(proof, "repeats", meaning, [d, r], repeats(d, r), because, a)
    value = choice(r > 0, kinds(d, r - 1) + choice(repeats(d, r - 1), 0, 1), 0)
    meaning = "how many strings of d letters the first r nodes spell"
    proof.assume("kinds", "definition", meaning, [d, r], r >= 0, equal(kinds(d, r), value))


def _sameness(proof: Kernel) -> None:
    unfold = proof["same"]
    proof.induct(
        "same_reflexive", "`same` is reflexive", [d, a], 0, TRUE, same(d, a, a), [unfold(d, a, a)], [(next_node(a),)]
    )
    by, before = [unfold(d, a, b), unfold(d, b, a)], [(next_node(a), next_node(b))]
    proof.induct("same_symmetric", "`same` is symmetric", [d, a, b], 0, same(d, a, b), same(d, b, a), by, before)
    by, meaning = [unfold(d, a, b), unfold(d + 1, a, b)], "`same` is closed under prefixes"
    proof.induct("same_prefix", meaning, [d, a, b], 0, same(d + 1, a, b), same(d, a, b), by, before)
    by, triple = [unfold(d, a, b), unfold(d, b, c), unfold(d, a, c)], [(next_node(a), next_node(b), next_node(c))]
    premise = same(d, a, b) & same(d, b, c)
    proof.induct("same_transitive", "`same` is transitive", [d, a, b, c], 0, premise, same(d, a, c), by, triple)


def _counting(proof: Kernel) -> None:
    unfold, repeats_if, last = proof["kinds"], proof["repeats_if"], r - 1
    by, bounded = [unfold(d, r), proof["repeats_only_if"](d, last)], (kinds(d, r) <= r) & (kinds(d, r) >= 1)
    meaning = "r nodes spell from 1 to r strings"
    proof.induct("kinds_bounded", meaning, [r, d], 1, TRUE, bounded, [*by, unfold(d, last)], [(d,)])
    found = proof["repeats_only_if"](d + 1, last)
    (twin,) = found.witnesses()
    by = [unfold(d, r), unfold(d + 1, r), found, proof["same_prefix"](d, twin, last), repeats_if(d, last, twin)]
    grows, meaning = kinds(d, r) <= kinds(d + 1, r), "one more letter tells no fewer nodes apart"
    by.append(proof.induct("kinds_grow", meaning, [r, d], 0, d >= 0, grows, by, [(d,)])(last, d))
    # If the last node is one of the two, it either starts a new kind, or has an earlier twin to take its place.
    by += [repeats_if(d, last, a), repeats_if(d, last, b), proof["same_symmetric"](d, a, b)]
    by.append(proof["same_reflexive"](d + 1, a))
    for depth in (d, d + 1):
        by += [proof["same_transitive"](depth, *triple) for triple in ((twin, last, b), (twin, last, a))]
        by += [proof["same_transitive"](depth, *triple) for triple in ((last, twin, b), (last, twin, a))]
        by += [proof["same_symmetric"](depth, *pair) for pair in ((twin, last), (b, a))]
    premise, meaning = (d >= 0) & _split(d, a, b, r), "a letter that splits two nodes adds a string"
    before = [(d, a, b), (d, twin, b), (d, twin, a)]
    proof.induct("kinds_rise", meaning, [r, d, a, b], 0, premise, kinds(d, r) < kinds(d + 1, r), by, before)


def _bound(proof: Kernel) -> None:
    unfold, nodes = proof["same"], n * 2
    by = [unfold(d, a, b), unfold(d + 1, a, b), proof["kinds_rise"](nodes, d, a, b), proof["kinds_bounded"](nodes, 0)]
    for node in (a, b):
        by += [proof["places"](SUP.parent(numbered(node))), proof["places"](INF.parent(numbered(node - n)))]
    meaning = "a split after d letters needs d + 2 strings"
    premise, many, before = _split(d, a, b, nodes), kinds(d + 1, nodes) >= d + 2, [(next_node(a), next_node(b))]
    needs = proof.induct("split_needs_kinds", meaning, [d, a, b], 0, premise, many, by, before)

    differ = (i >= 1) & agree(i - 1) & ~alike(SUP.at(i), INF.at(i))
    high, low = (node_of(side, side.at(i - d)) for side in SIDES)
    by = [unfold(d, high, low), unfold(d + 1, high, low), proof["agree_prefix"](i - 1, i - d), proof["agree"](i - d)]
    for side in SIDES:
        here = side.at(i - d)
        by += [proof["places"](here), proof["numbered_place"](here), proof[f"{side.name}_follows_parents"](i - d)]
    premise, meaning = differ & (d < i), "d positions before their difference, the walks split after d"
    splits = proof.induct("walks_split", meaning, [d, i], 0, premise, _split(d, high, low, nodes), by, [(i,)])
    by = [splits(i - 1, i), needs(i - 1, *(node_of(side, side.at(1)) for side in SIDES))]
    meaning = "a supremum and an infimum string that differ do so within 2n − 1 letters"
    by.append(proof["kinds_bounded"](nodes, i))
    proof.prove("short_difference", meaning, [i], differ, i < nodes, by)
