"""The queries that certify an order of one automaton, straight from the definitions."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from colex_verify.smt.solving import Query, all_of, any_of, asserted, declared

Lists = Sequence[Sequence[int]]


def _le(u: int, v: int) -> str:
    return f"le_{u}_{v}"


def _axioms(labels: Sequence[int], predecessors: Lists) -> Iterator[str]:
    """All that makes `le` a co-lex order, transitivity aside."""
    states = range(len(labels))
    yield from (_le(u, u) for u in states)
    yield from (f"(not (and {_le(u, v)} {_le(v, u)}))" for u, v in combinations(states, 2))
    for u, v in permutations(states, 2):
        if labels[u] > labels[v]:
            yield f"(not {_le(u, v)})"
        elif labels[u] == labels[v]:
            yield f"(=> {_le(u, v)} {all_of(_le(x, y) for x in predecessors[u] for y in predecessors[v])})"


def is_colex_order(labels: Sequence[int], predecessors: Lists, claim: Sequence[Sequence[bool]]) -> Query:
    """Transitivity takes n² terms, not n³: if u ≤ v, the bit set above v lies within the one above u."""
    states = range(len(labels))
    lines = [f"(define-fun {_le(u, v)} () Bool {str(claim[u][v]).lower()})" for u in states for v in states]
    for u in states:
        bits = " ".join(f"(ite {_le(u, v)} #b1 #b0)" for v in states)
        lines.append(f"(define-fun above_{u} () (_ BitVec {len(states) + 1}) (concat #b0 {bits}))")
    transitive = (f"(=> {_le(u, v)} (= (bvor above_{u} above_{v}) above_{u}))" for u, v in permutations(states, 2))
    lines.append(f"(assert (not {all_of([*_axioms(labels, predecessors), *transitive])}))")
    return Query("colex-order", "the claimed relation is a co-lex order of the quotient", "QF_BV", "\n".join(lines))


def is_maximum(labels: Sequence[int], predecessors: Lists, claim: Sequence[Sequence[bool]]) -> Query:
    """Leaving out transitivity admits more relations, so it only strengthens what `unsat` shows."""
    pairs = [(u, v) for u in range(len(labels)) for v in range(len(labels))]
    outside = any_of(_le(u, v) for u, v in pairs if not claim[u][v])
    lines = declared(_le(u, v) for u, v in pairs) + asserted([*_axioms(labels, predecessors), outside])
    return Query("maximum", "no co-lex order of the quotient has a pair outside the claim", "QF_BV", "\n".join(lines))


def is_stable(labels: Sequence[int], predecessors: Lists, block_of: Sequence[int]) -> Query:
    """Each state is compared with the first of its block: a letter, and the set of blocks that lead to it."""
    blocks = max(block_of) + 1
    lines = [f"(define-fun block_{u} () (_ BitVec {blocks}) (_ bv{1 << b} {blocks}))" for u, b in enumerate(block_of)]
    for u, sources in enumerate(predecessors):
        union = " ".join(f"block_{source}" for source in sources)
        lines.append(f"(define-fun from_{u} () (_ BitVec {blocks}) (bvor (_ bv0 {blocks}) {union}))")
        lines.append(f"(define-fun letter_{u} () (_ BitVec 32) (_ bv{labels[u]} 32))")
    first: dict[int, int] = {}
    pairs = [(first.setdefault(block, u), u) for u, block in enumerate(block_of)]
    alike = all_of(f"(and (= letter_{u} letter_{v}) (= from_{u} from_{v}))" for u, v in pairs)
    return Query("stable", "the partition is forward-stable", "QF_BV", "\n".join([*lines, f"(assert (not {alike}))"]))


def is_coarsest(labels: Sequence[int], predecessors: Lists) -> Query:
    """A coarser stable partition would join two states of the quotient, matching each predecessor to a predecessor."""

    def joined(u: int, v: int) -> str:
        return "true" if u == v else f"joined_{min(u, v)}_{max(u, v)}" if labels[u] == labels[v] else "false"

    def matched(u: int, v: int) -> str:
        return all_of(any_of(joined(x, y) for y in predecessors[v]) for x in predecessors[u])

    pairs = [(u, v) for u, v in combinations(range(len(labels)), 2) if labels[u] == labels[v]]
    rules = [f"(=> {joined(u, v)} (and {matched(u, v)} {matched(v, u)}))" for u, v in pairs]
    names = [joined(u, v) for u, v in pairs]
    lines = declared(names) + asserted([*rules, any_of(names)])
    return Query("coarsest", "no forward-stable partition is coarser", "QF_BV", "\n".join(lines))
