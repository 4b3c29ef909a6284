"""Why a query has its answer."""

from collections import deque
from dataclasses import dataclass

from colex_order.automata.nfa import NFA
from colex_order.encoding.contents import Contents
from colex_order.encoding.query import CASE_A, CASE_B, CASE_C, CASE_D, CASE_E, decide, holds

Pair = tuple[int, int]


@dataclass(frozen=True)
class Explanation:
    """The answer to a query, and the evidence. Walks run backwards from the states asked about."""

    answer: bool
    case: str
    """`a` to `f`, the leaf of the paper's decision tree."""
    reason: str
    sup_walk: tuple[str, ...] = ()
    """In cases (d) to (f), the stored walk to u, as far as the query read it. A class bears its first state's name."""
    inf_walk: tuple[str, ...] = ()
    deepest_conflict: int | None = None
    """In cases (e) and (f), the larger of γ^j and φ^j, where j is the length of the walks."""
    witness: tuple[tuple[str, ...], tuple[str, ...]] | None = None
    """For a false answer, given the automaton: the two walks of a preceding pair whose labels are inverted."""
    witness_letters: tuple[tuple[str, ...], tuple[str, ...]] | None = None


def explain(contents: Contents, u: int, v: int, nfa: NFA | None) -> Explanation:
    left, right = int(contents.class_of[u]), int(contents.class_of[v])
    case = decide(contents.views, left, right)
    trail = [] if case in (CASE_A, CASE_B, CASE_C) else _trail(contents, left, right)
    deepest = _deepest_conflict(contents, trail) if trail and case != CASE_D else None
    witness = letters = None
    if nfa is not None and not holds(case):
        to_u, to_v = zip(*inverted_pair_walks(contents, nfa, u, v), strict=True)
        witness = tuple(nfa.names[state] for state in to_u), tuple(nfa.names[state] for state in to_v)
        letters = tuple(map(nfa.letter_of, to_u)), tuple(map(nfa.letter_of, to_v))
    return Explanation(
        answer=holds(case),
        case="abcdef"[case],
        reason=_reason(contents, case, u, v, trail, deepest),
        sup_walk=tuple(contents.class_name(index) for index, _ in trail),
        inf_walk=tuple(contents.class_name(index) for _, index in trail),
        deepest_conflict=deepest,
        witness=witness,
        witness_letters=letters,
    )


def _trail(contents: Contents, left: int, right: int) -> list[Pair]:
    trail = [(left, right)]
    while left < right:
        left, right = contents.views.sup_parent[left], contents.views.inf_parent[right]
        trail.append((left, right))
    return trail


def _deepest_conflict(contents: Contents, trail: list[Pair]) -> int:
    tables = contents.views
    return max(max(tables.gamma[left], tables.phi[right]) + offset for offset, (left, right) in enumerate(trail[:-1]))


def _reason(contents: Contents, case: int, u: int, v: int, trail: list[Pair], deepest: int | None) -> str:
    first, second = contents.names[u], contents.names[v]
    if case == CASE_A:
        return "they are one state" if u == v else f"{first} and {second} are in one forward-stable class"
    if case == CASE_B:
        return f"{second} comes before {first} in the co-lex extension"
    if case == CASE_C:
        low, high = contents.views.sup_rank[contents.class_of[u]], contents.views.inf_rank[contents.class_of[v]]
        return f"the supremum string of {first} (rank {low}) is at most the infimum string of {second} (rank {high})"
    walks = f"the supremum walk to {first} and the infimum walk to {second}"
    if case == CASE_D:
        return f"{walks} cross in the extension at step {len(trail)}, without having met"
    if case == CASE_E:
        return f"{walks} meet at step {len(trail)}, but a conflict reaches step {deepest}"
    return f"{walks} meet at step {len(trail)}, and no conflict reaches that far"


def inverted_pair_walks(contents: Contents, nfa: NFA, u: int, v: int) -> list[Pair]:
    """The pairs from (u, v) back to a nearest preceding pair with inverted labels. It must be that u is not below v."""
    tables, class_of, labels = contents.views, contents.class_of.data, nfa.labels.data
    came_from: dict[Pair, Pair] = {}
    queue, seen, found = deque([(u, v)]), {(class_of[u], class_of[v])}, (u, v)
    while labels[found[0]] <= labels[found[1]]:
        pair = queue.popleft()
        for found in ((x, y) for x in nfa.predecessors(pair[0]) for y in nfa.predecessors(pair[1])):
            left, right = classes = class_of[found[0]], class_of[found[1]]
            if left != right and classes not in seen and tables.sup_rank[left] > tables.inf_rank[right]:
                seen.add(classes)
                came_from[found] = pair
                queue.append(found)
                if labels[found[0]] > labels[found[1]]:
                    break
    walks = [found]
    while walks[-1] != (u, v):
        walks.append(came_from[walks[-1]])
    return walks[::-1]
