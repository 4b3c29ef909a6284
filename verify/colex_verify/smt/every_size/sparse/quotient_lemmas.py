"""The partition is forward-stable, the checker's lists are its quotient, and mates make a stable relation on that."""

from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.sparse.vocabulary import (
    ARCS,
    EDGES,
    PARTITION,
    class_before,
    class_of,
    e,
    f,
    is_slot,
    is_state,
    labels,
    related,
    s,
    sources,
    t,
)
from colex_verify.smt.every_size.terms import equal
from colex_verify.smt.every_size.vocabulary import a, b, edge, is_place, label, numbered, place, x, y


def prove_quotient_lemmas(proof: Kernel) -> None:
    _stability(proof)
    _edges(proof)
    _related_classes(proof)


def _stability(proof: Kernel) -> None:
    own = numbered(class_of[s])
    by = [proof["keeps_its_label"](s), proof["class_count"](), proof["class_label"](own)]
    by.append(proof["place_numbered"](class_of[s]))
    kept = is_place(class_of[s]) & equal(label(own), PARTITION["labels"][s])
    proof.prove("sparse_labels", "each state has a class, which has its label", [s], is_state(s), kept, by)
    listed = proof["transitions_are_edges"](s, e)
    back = proof["edges_are_transitions"](t, *listed.witnesses())
    premise = is_state(s) & is_state(t) & equal(class_of[s], class_of[t]) & is_slot(ARCS, s, e)
    matched, meaning = is_slot(ARCS, t, f) & equal(class_before(e), class_before(f)), "the partition is forward-stable"
    proof.prove("sparse_stable", meaning, [s, t, e], premise, matched, [listed, back], {f: back.witnesses()[0]})


def _edges(proof: Kernel) -> None:
    found = proof["edge_only_if"](x, y)
    listed = proof["transitions_are_edges"](*found.witnesses())
    holds, meaning = is_slot(EDGES, place(y), e) & equal(sources[e], place(x)), "each edge of the quotient is listed"
    proof.prove("edge_is_listed", meaning, [x, y], edge(x, y), holds, [found, listed], {e: listed.witnesses()[0]})
    member = PARTITION["members"][a]
    back = proof["edges_are_transitions"](member, e)
    (arc,) = back.witnesses()
    by = [proof["class_count"](), proof["has_member"](a), back, proof["transitions_are_edges"](member, arc)]
    by += [proof["sparse_labels"](ARCS["items"][arc]), proof["edge_if"](numbered(sources[e]), numbered(a), member, arc)]
    by += [proof["place_numbered"](a), proof["place_numbered"](sources[e])]
    holds = is_place(sources[e]) & edge(numbered(sources[e]), numbered(a))
    meaning = "each listed edge is one of the quotient"
    proof.prove("listed_is_edge", meaning, [a, e], is_place(a) & is_slot(EDGES, a, e), holds, by)


def _related_classes(proof: Kernel) -> None:
    found = proof["related_only_if"](a, b)
    one, other = found.witnesses()
    given = [found, proof["mates_are_alike"](one, other), proof["mates_are_alike"](other, one)]
    by = [*given, proof["related_if"](b, a, other, one), proof["class_count"]()]
    by += [proof["keeps_its_label"](one), proof["keeps_its_label"](other)]
    holds = related(b, a) & is_place(a) & is_place(b) & equal(labels[a], labels[b])
    proof.prove("related_are_alike", "`related` is symmetric, and keeps labels", [a, b], related(a, b), holds, by)
    back = proof["edges_are_transitions"](one, e)
    matched = proof["mates_match"](one, other, *back.witnesses())
    listed = proof["transitions_are_edges"](other, *matched.witnesses())
    (slot,), states = listed.witnesses(), [ARCS["items"][each.witnesses()[0]] for each in (back, matched)]
    by = [*given, back, matched, listed, proof["related_if"](sources[e], sources[slot], *states)]
    premise, holds = related(a, b) & is_slot(EDGES, a, e), is_slot(EDGES, b, f) & related(sources[e], sources[f])
    proof.prove("related_match", "`related` is forward-stable", [a, b, e], premise, holds, by, {f: slot})
