"""What the checks on ranks and parents show."""

from colex_verify.smt.every_size.kernel import Instance, Kernel
from colex_verify.smt.every_size.sparse.vocabulary import (
    STRINGS,
    inf_rank,
    labels,
    parent,
    rank,
    related,
    scan,
    sources,
    sup_rank,
)
from colex_verify.smt.every_size.terms import TRUE, Term, equal, implies
from colex_verify.smt.every_size.vocabulary import INF, SIDES, Side, a, b, edge, is_place, n, numbered, place, w, x

letter, rest, height = STRINGS["letter"], STRINGS["rest"], STRINGS["height"]


def measure(low: Term, high: Term) -> list[Term]:
    """Of two ranks, one below the other. It falls with each letter that their strings share."""
    return [letter.length - (high - low), height[high]]


def compared(proof: Kernel, low: Term, high: Term, *classes: Term) -> list[Instance]:
    """All that is known of two ranks, and of the tables of these classes."""
    return [proof["ranks_apart"](high, low), *(proof["class_tables"](each) for each in classes)]


def prove_rank_lemmas(proof: Kernel) -> None:
    _ranks(proof)
    _parents(proof)
    _numbering(proof)
    for side in SIDES:
        _related_classes_tie(proof, side)


def _ranks(proof: Kernel) -> None:
    gap = rest[b] - rest[a]
    parts = implies(equal(gap, b - a), (height[rest[b]] >= 0) & (height[rest[b]] < height[b]))
    holds = (letter[a] <= letter[b]) & implies(equal(letter[a], letter[b]), (gap >= b - a) & parts)
    meaning = "of two ranks with one letter, the rests are further apart, or as far and lower"
    by, premise = [proof["rank_increases"](b), proof["neighbours_part"](b)], (a >= 0) & (a < b) & (b < letter.length)
    proof.induct("ranks_apart", meaning, [b, a], 0, premise, holds, by, [(a,)])


def _parents(proof: Kernel) -> None:
    by = [proof[name](a) for name in ("is_in_range", "ranks_spell", "parents_are_predecessors")]
    holds = TRUE
    for side in SIDES:
        own, source = rank(side)[a], parent(side)[a]
        by.append(proof["listed_is_edge"](a, scan(a, source)))
        holds &= (own >= 0) & (own < letter.length) & equal(letter[own], labels[a])
        holds &= equal(rest[own], rank(side)[source]) & is_place(source) & edge(numbered(source), numbered(a))
    meaning = "a class's ranks spell its label, and then its parents, which are predecessors"
    tables = proof.prove("class_tables", meaning, [a], is_place(a), holds, [*by, proof["class_count"]()])
    by, holds = [tables(place(x)), proof["places"](x), proof["numbered_place"](x)], TRUE
    for side in SIDES:
        by += [proof[f"{side.name}_stored"](x), proof["place_numbered"](parent(side)[place(x)])]
        holds &= equal(place(side.parent(x)), parent(side)[place(x)]) & edge(side.parent(x), x)
    stored = proof.prove("stored_parents", "the tables hold predecessors", [x], TRUE, holds, by)
    meaning = "every class has a predecessor"
    proof.prove("sparse_has_predecessor", meaning, [x], TRUE, edge(w, x), [stored(x)], {w: INF.parent(x)})


def _numbering(proof: Kernel) -> None:
    check, least, premise = proof["numbering_follows_ranks"], STRINGS["least_sup"], (a >= 0) & (a < b) & (b < n)
    by, holds = [check(b - 1), check(b), proof["class_count"]()], (inf_rank[a] < least[b]) & (least[b] <= sup_rank[b])
    meaning = "a class's infimum is below each later supremum"
    proof.induct("later_overlaps", meaning, [b, a], 0, premise, holds, by, [(a,)])


def _related_classes_tie(proof: Kernel, side: Side) -> None:
    """The more extreme of the two has a parent, whose match is a predecessor of the other, and less extreme again."""
    other, own = side.ordered(a, b)
    source = parent(side)[own]
    match = proof["related_match"](own, other, scan(own, source))
    (slot,) = match.witnesses()
    by = [match, proof["parents_are_predecessors"](own), proof["parents_are_extreme"](other, slot)]
    by += [proof["related_are_alike"](*pair) for pair in ((a, b), (source, sources[slot]))]
    by += [*compared(proof, rank(side)[a], rank(side)[b], a, b, source, sources[slot]), proof["class_count"]()]
    meaning, sizes = f"classes that hold mates have one {side.name} rank", measure(rank(side)[a], rank(side)[b])
    tied, before = rank(side)[a] >= rank(side)[b], side.ordered(sources[slot], source)
    proof.descend(f"related_{side.name}_ranks", meaning, [a, b], sizes, related(a, b), tied, by, before)
