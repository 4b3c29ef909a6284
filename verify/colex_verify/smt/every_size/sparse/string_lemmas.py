"""The checked ranks are those of the infimum and supremum strings."""

from colex_verify.smt.every_size.bound_lemmas import letter_of, next_node
from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.sparse.rank_lemmas import compared, letter, measure, rest
from colex_verify.smt.every_size.sparse.vocabulary import beats, inf_rank, rank, smaller, sup_rank
from colex_verify.smt.every_size.terms import TRUE, Term, choice, equal
from colex_verify.smt.every_size.vocabulary import SIDES, Side, a, b, d, n, numbered, place, same, x, y

LONGEST = n * 2 - 1
_NEXT = next_node(a), next_node(b)


def _rank_of(node: Term) -> Term:
    return choice(node < n, sup_rank[node], inf_rank[node - n])


def _is_node(node: Term) -> Term:
    return (node >= 0) & (node < n * 2)


def prove_string_lemmas(proof: Kernel) -> None:
    _nodes(proof)
    _ranks_compare_strings(proof)
    for side in SIDES:
        _strings_are_extreme(proof, side)


def _nodes(proof: Kernel) -> None:
    by, own = [], _rank_of(a)
    for number in (a, a - n):
        by += [proof["class_tables"](number), proof["place_numbered"](number)]
        by += [proof["class_label"](numbered(number)), proof["stored_parents"](numbered(number))]
    holds = (own >= 0) & (own < letter.length) & equal(letter[own], letter_of(a))
    holds &= _is_node(next_node(a)) & equal(rest[own], _rank_of(next_node(a)))
    proof.prove("node_ranks", "a node's rank spells its letter, and then the next node", [a], _is_node(a), holds, by)


def _ranks_compare_strings(proof: Kernel) -> None:
    low, high, nodes = _rank_of(a), _rank_of(b), _is_node(a) & _is_node(b)
    known = [*(proof["node_ranks"](node) for node in (a, b, *_NEXT)), *compared(proof, low, high)]
    by, meaning = [*known, proof["same"](d, a, b)], "stored walks of one rank spell one string"
    proof.induct("sparse_equal_ranks", meaning, [d, a, b], 0, nodes & equal(low, high), same(d, a, b), by, [_NEXT])
    by = [*known, proof["same"](n * 2, a, b), proof["split_needs_kinds"](LONGEST, a, b)]
    by.append(proof["kinds_bounded"](n * 2, n * 2))
    premise, meaning = nodes & (low < high), "stored walks of two ranks differ within 2n − 1 letters"
    differ = proof.descend(
        "ranks_differ", meaning, [a, b], measure(low, high), premise, ~same(LONGEST, a, b), by, _NEXT
    )
    by, meaning = [*known, proof["same"](d, a, b), proof["smaller"](d, a, b)], "the first difference follows the ranks"
    first = proof.induct("ranks_decide", meaning, [d, a, b], 0, premise & ~same(d, a, b), smaller(d, a, b), by, [_NEXT])
    by, meaning = [differ(a, b), first(LONGEST, a, b)], "the stored walk of smaller rank spells the smaller string"
    proof.prove("sparse_smaller_rank", meaning, [a, b], premise, smaller(LONGEST, a, b), by)


def _strings_are_extreme(proof: Kernel, side: Side) -> None:
    found = proof[f"{side.name}_beats"](d, x, y)
    (source,) = found.witnesses()
    listed, (low, high) = proof["edge_is_listed"](source, x), side.ordered(place(y), place(x))
    by = [found, listed, proof["parents_are_extreme"](place(x), *listed.witnesses()), proof["class_count"]()]
    by += [proof[name](state) for name in ("places", "class_label", "stored_parents") for state in (x, y)]
    by += compared(proof, rank(side)[high], rank(side)[low], low, high)
    meaning, before = "a walk beyond a stored one leads to a more extreme rank", [(source, side.parent(y))]
    beyond = rank(side)[low] < rank(side)[high]
    step = proof.induct(f"{side.name}_beyond", meaning, [d, x, y], 0, beats(side)(d, x, y), beyond, by, before)
    by, meaning = [step(d, x, x), proof[f"{side.name}_beats"](d, x, x)], f"the stored {side.name} walks are extreme"
    proof.prove(f"sparse_{side.name}_extreme", meaning, [d, x], TRUE, ~beats(side)(d, x, x), by)
