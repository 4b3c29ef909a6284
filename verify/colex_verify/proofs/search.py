"""The proof of the search by rank ranges, and the meaning of its symbols by `colex_order.definitions`."""

from collections.abc import Sequence
from functools import cache

from colex_order import definitions as plain
from colex_order.definitions import NFA, ranges
from colex_verify.proofs.evaluation import Meanings, Model
from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.search.axioms import state_search_axioms
from colex_verify.smt.every_size.search.range_lemmas import prove_range_lemmas
from colex_verify.smt.every_size.search.string_lemmas import prove_string_lemmas

# Each automaton with a pattern, which repeats for ever.
SEARCH_EXAMPLES = (
    (NFA([0, 1, 2, 3, 1], [[0], [0], [0], [1, 2], [3]]), (1, 3, 1, 2)),  # a bubble, and a pattern that stops occurring
    (NFA([0, 1, 2, 1, 2], [[0], [0, 4], [1, 2], [0, 1, 2], [3, 4]]), (1, 1, 2)),
    (NFA([0, 1, 2, 3, 1, 2], [[0], [0, 5], [0], [0], [1, 2, 3], [4]]), (2, 1)),  # an item, then carried to a successor
    (NFA([0, 1, 2, 2, 2], [[0], [0, 3], [1], [2], [1, 4]]), (1, 2, 2)),  # needs the items of both ends
)


def prove_search(proof: Kernel) -> None:
    """Needs no other part of the proof."""
    state_search_axioms(proof)
    prove_string_lemmas(proof)
    prove_range_lemmas(proof)


def search_models() -> list[Model]:
    return [search_model(nfa, pattern) for nfa, pattern in SEARCH_EXAMPLES]


def search_model(nfa: NFA, pattern: Sequence[int]) -> Model:
    """Integers run from −1 to the number of strings or the largest label. Outside the ranks, any meaning will do."""
    ranked = plain.ranked_strings(nfa)
    meanings = {**_of_strings(ranked), **_of_pattern(ranked, pattern)}
    named = {f"search_{name}": cache(meaning) for name, meaning in meanings.items()}
    graph: Meanings = {"edge": lambda x, y: x in nfa.predecessors[y], "label": nfa.labels.__getitem__}
    numbers = range(-1, max(len(ranked.strings), *nfa.labels) + 1)
    return Model({**graph, **named}, nfa.states, numbers, range(-1, 2 * len(nfa.states) + 1))


def _of_strings(ranked: plain.RankedStrings) -> Meanings:
    size = len(ranked.strings)

    @cache
    def first(length: int, rank: int) -> tuple[int, ...]:
        return ranked.strings[rank % size].first(max(length, 0))

    pairs = [(ranked.letter(rank), ranked.rest(rank)) for rank in range(size)]
    return {
        "ranks": lambda: size,
        "letter": lambda rank: pairs[rank % size][0],
        "rest": lambda rank: pairs[rank % size][1],
        "inf": lambda state: ranked.ends[state][0],
        "sup": lambda state: ranked.ends[state][1],
        "share": lambda length, one, other: first(length, one) == first(length, other),
        "smaller": lambda length, one, other: first(length, one) < first(length, other),
        "lcp": lambda one, other: ranked.lcp(one, other) if 0 <= one < other < size else 0,
        "below": lambda count, letter, rest: sum(pair < (letter, rest) for pair in pairs[: max(count, 0)]),
        "charge": lambda state: ranges.charged_boundary(ranked, state) if len(set(ranked.ends[state])) == 2 else 0,
    }


def _of_pattern(ranked: plain.RankedStrings, pattern: Sequence[int]) -> Meanings:
    def letter(position: int) -> int:
        return pattern[(position - 1) % len(pattern)]

    @cache
    def after(length: int) -> plain.RankRange:
        return plain.range_step(ranked, after(length - 1), letter(length)) if length > 0 else plain.whole_range(ranked)

    return {
        "pattern": letter,
        "matches": lambda length, state: state in plain.pattern_ends(ranked.nfa, map(letter, range(1, length + 1))),
        "low": lambda length: after(length).ranks.start,
        "high": lambda length: after(length).ranks.stop,
        "carried": lambda length, state: state in after(length).carried,
    }
