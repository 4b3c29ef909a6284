"""All that the checker's proof takes for granted: what the quotient is, and that the checks have passed."""

from colex_verify.smt.every_size.axioms import define_by_witness
from colex_verify.smt.every_size.bound_lemmas import letter_of, next_node
from colex_verify.smt.every_size.check_translation import assume_passed, loop_equation
from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.source import check_plain_tuple
from colex_verify.smt.every_size.sparse.vocabulary import (
    ARCS,
    CHECKS,
    EDGES,
    PARTITION,
    SPLITS,
    CheckerCode,
    beats,
    block_in,
    class_before,
    class_of,
    cut,
    e,
    f,
    is_slot,
    is_state,
    labels,
    leads,
    least_witness,
    mates,
    parent,
    related,
    s,
    smaller,
    sources,
    t,
)
from colex_verify.smt.every_size.terms import TRUE, choice, equal
from colex_verify.smt.every_size.translation import Search
from colex_verify.smt.every_size.vocabulary import (
    SIDES,
    a,
    alike,
    b,
    c,
    d,
    edge,
    label,
    n,
    numbered,
    place,
    x,
    x1,
    y,
)


def state_checker_axioms(proof: Kernel, checker: CheckerCode) -> dict[str, Search]:
    """Gives the searches that the checks call."""
    searches: dict[str, Search] = {}
    for kind in checker.records:
        check_plain_tuple(kind)
    for name, arguments in CHECKS.items():
        assume_passed(proof, checker.checks[name], arguments, searches)
    equation = loop_equation(checker.block_in, [SPLITS, d, c], searches)
    proof.assume("block_in", "definition", "`block_in`, as translated from its source", [d, c], TRUE, equation)
    _quotient(proof)
    _strings(proof)
    _any_stable_partition(proof)
    _along_the_order(proof)
    return searches


def _quotient(proof: Kernel) -> None:
    meaning = "the states of the proof are the checker's classes"
    proof.assume("class_count", "definition", meaning, [], TRUE, equal(n, labels.length))
    proof.assume("class_label", "definition", meaning, [x], TRUE, equal(label(x), labels[place(x)]))
    because = is_state(t) & equal(class_of[t], place(y)) & is_slot(ARCS, t, e) & equal(class_before(e), place(x))
    meaning = "the quotient has an edge just if the automaton has a transition between the two classes"
    define_by_witness(proof, "edge", meaning, [x, y], edge(x, y), because, t, e)
    for side in SIDES:
        stored, meaning = equal(side.parent(x), numbered(parent(side)[place(x)])), f"the stored {side.name} parent"
        proof.assume(f"{side.name}_stored", "definition", meaning, [x], TRUE, stored)


def _strings(proof: Kernel) -> None:
    later = equal(letter_of(a), letter_of(b)) & smaller(d - 1, next_node(a), next_node(b))
    value, meaning = (d > 0) & ((letter_of(a) < letter_of(b)) | later), "the order of two nodes' first d letters"
    proof.assume("smaller", "definition", meaning, [d, a, b], d >= 0, equal(smaller(d, a, b), value))
    for side in SIDES:
        later = alike(x, y) & edge(x1, x) & beats(side)(d - 1, x1, side.parent(y))
        because = (d > 0) & (~side.within(label(x), label(y)) | later)
        meaning = f"within d letters, some walk to x is beyond the stored {side.name} walk to y"
        # Only this direction is needed, since the theorem says that no walk is.
        proof.assume(f"{side.name}_beats", "definition", meaning, [d, x, y], beats(side)(d, x, y), because, x1)


def _any_stable_partition(proof: Kernel) -> None:
    alike_states = is_state(s) & mates(t, s) & equal(PARTITION["labels"][s], PARTITION["labels"][t])
    meaning = "`mates` is any forward-stable partition: it is symmetric, and keeps labels"
    proof.assume("mates_are_alike", "hypothesis", meaning, [s, t], mates(s, t), alike_states)
    matched = is_slot(ARCS, t, f) & mates(ARCS["items"][e], ARCS["items"][f])
    meaning = "`mates` is any forward-stable partition: a predecessor of one has a mate that precedes the other"
    proof.assume("mates_match", "hypothesis", meaning, [s, t, e], mates(s, t) & is_slot(ARCS, s, e), matched, f)
    because = mates(s, t) & equal(class_of[s], a) & equal(class_of[t], b)
    define_by_witness(proof, "related", "two classes hold mates", [a, b], related(a, b), because, s, t)


def _along_the_order(proof: Kernel) -> None:
    parted, witness, earlier = SPLITS["parted"][b], SPLITS["witness"][b], least_witness(d, a, b - 1)
    value, meaning = (a < b) & ((parted <= d) | cut(d, a, b - 1)), "by round d, neighbours between a and b are parted"
    proof.assume("cut", "definition", meaning, [d, a, b], TRUE, equal(cut(d, a, b), value))
    value = choice(equal(parted, d) & (~cut(d, a, b - 1) | (witness < earlier)), witness, earlier)
    meaning, first = "the least witness of round d, in a span that no earlier round cuts", (a < b) & ~cut(d - 1, a, b)
    proof.assume("least_witness", "definition", meaning, [d, a, b], first, equal(least_witness(d, a, b), value))
    because = is_slot(EDGES, a, e) & equal(block_in(d, SPLITS["block"][sources[e]]), c)
    define_by_witness(proof, "leads", "after round d, block c leads to class a", [d, c, a], leads(d, c, a), because, e)
