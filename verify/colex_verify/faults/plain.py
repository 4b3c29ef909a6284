"""A correct implementation of every task, in stages that a fault can replace one at a time."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

import colex_order
from colex_order import definitions as plain
from colex_order.chains.dilworth import smallest_chain_partition
from colex_order.definitions import NFA, Graph, Relation
from colex_order.definitions.lcp import common_prefixes
from colex_order.encoding.all_pairs import pack
from colex_verify.support.deadline import NEVER
from colex_verify.support.questions import Question
from colex_verify.wheeler.decision import order_or_none
from colex_verify.wheeler.graphs import graph_of

# All the faults are tried on one automaton in turn, and most of their stages are the same.
_blocks = lru_cache(8)(plain.coarsest_forward_stable_partition)
_order = lru_cache(8)(plain.maximum_colex_order)
_ranks = lru_cache(8)(plain.string_ranks)


@lru_cache(8)
def _quotient(nfa: NFA, blocks: tuple[int, ...]) -> NFA:
    return plain.quotient(nfa, blocks)


@lru_cache(8)
def _forward_visit(graph: tuple[tuple[int, ...], ...], nodes: tuple[int, ...]) -> list[int]:
    return plain.forward_visit(graph, nodes)


class Plain:
    """From `classes` on, stages work on the quotient, renumbered along the extension."""

    stage = "none"
    """The task that sees a fault's mistake first."""
    since = 1
    """The first version of the vectors that flags it."""
    is_harmless = False
    """Set where it is known, without running it, to be right on this automaton."""

    def __init__(self, nfa: NFA) -> None:
        self.nfa, self.patterns = (nfa.automaton, nfa.patterns) if isinstance(nfa, Question) else (nfa, ())

    @classmethod
    def concerns(cls, task: str) -> bool:
        """Whether the fault is tried on that task."""
        if task == "order":
            return cls.stage not in ("chains", "wheeler", "search", "lcp")
        return cls.stage == task or (task, cls.stage) == ("encoding", "leftmost")

    def answer(self, task: str) -> object:
        """The answer to that task, as in the test protocol."""
        if task == "wheeler":
            return self.wheeler_order()
        if task == "search":
            return [sorted(self.ends(pattern)) for pattern in self.patterns]
        if task == "leftmost":
            return self.parents(self.nfa.predecessors, self.nfa.states)
        if task == "partition":
            return self.blocks
        if task == "lcp":
            return self.common_prefixes()
        place = self.place
        if task == "extension":
            return sorted(self.nfa.states, key=place.__getitem__)
        if task == "intervals":
            return [list(self.ranks[index]) for index in place]
        if task == "encoding":
            states = sorted(self.nfa.states, key=place.__getitem__)
            member = {index: state for state, index in enumerate(place)}
            return {
                "extension": states,
                "inf_parent": [member[self.inf_parent[index]] for index in place],
                "sup_parent": [member[self.sup_parent[index]] for index in place],
                "phi": [self.phi[index] for index in place],
                "gamma": [self.gamma[index] for index in place],
            }
        if task == "chains":
            return [[state for state in self.nfa.states if place[state] in chain] for chain in self.chains()]
        return [[int(self.leq(u, v)) for v in place] for u in place]

    @cached_property
    def blocks(self) -> list[int]:
        """Each state's block in the coarsest forward-stable partition."""
        return _blocks(self.nfa)

    def extension(self, quotient: NFA) -> list[int]:
        """Always the smallest number with no state left below it, so a numbering that is an extension is kept."""
        order, taken = _order(quotient), []
        below = {v: sum((u, v) in order for u in quotient.states) for v in quotient.states}
        while below:
            taken.append(u := min(below, key=below.__getitem__))
            below = {v: count - ((u, v) in order) for v, count in below.items() if v != u}
        return taken

    @cached_property
    def place(self) -> list[int]:
        """Each state's class, along the extension."""
        extension = self.extension(_quotient(self.nfa, tuple(self.blocks)))
        return [extension.index(block) for block in self.blocks]

    @cached_property
    def classes(self) -> NFA:
        """The quotient, numbered along the extension."""
        return _quotient(self.nfa, tuple(self.place))

    @cached_property
    def order(self) -> Relation:
        """Its maximum co-lex order."""
        return _order(self.classes)

    @cached_property
    def ranks(self) -> Sequence[tuple[int, int]]:
        """Each class's infimum and supremum rank."""
        return _ranks(self.classes)

    def common_prefixes(self) -> list[int]:
        """The LCP array."""
        return common_prefixes(self.nfa)

    def extreme_graph(self, side: int) -> Graph:
        """Side 0 is the infimum, side 1 the supremum."""
        ranks, best = [pair[side] for pair in self.ranks], (min, max)[side]
        bests = [best(ranks[source] for source in sources) for sources in self.classes.predecessors]
        return [
            [source for source in self.classes.predecessors[u] if ranks[source] == bests[u]]
            for u in self.classes.states
        ]

    def parents(self, graph: Graph, nodes: Sequence[int]) -> list[int]:
        """Each node's parent on its leftmost walk, with the nodes in that order."""
        return list(_forward_visit(tuple(map(tuple, graph)), tuple(nodes)))

    @cached_property
    def inf_parent(self) -> list[int]:
        """Each class's parent on its left-minimal infimum walk."""
        return self.parents(self.extreme_graph(0), self.classes.states)

    @cached_property
    def sup_parent(self) -> list[int]:
        """Each class's parent on its right-maximal supremum walk."""
        return self.parents(self.extreme_graph(1), self.classes.states[::-1])

    def rivals(self, own: int, later: set[int]) -> set[int]:
        """The predecessors of `later` that have the label of `own`, and are not `own`."""
        labels, sources = self.classes.labels, self.classes.predecessors
        return {
            source for rival in later for source in sources[rival] if source != own and labels[source] == labels[own]
        }

    def in_conflict(self, low: int, high: int) -> bool:
        """Whether `low` is not at most `high`."""
        return (low, high) not in self.order

    def depth(self, state: int, side: int) -> int:
        """The class's φ, for side 0, or its γ."""
        parent, rivals, deepest = (self.inf_parent, self.sup_parent)[side], {state}, 1
        for position in range(2, 2 * len(parent)):
            state = parent[state]
            if not (rivals := self.rivals(state, rivals)):
                break
            if any(self.in_conflict(*((rival, state) if side else (state, rival))) for rival in rivals):
                deepest = position
        return deepest

    @cached_property
    def phi(self) -> list[int]:
        """Each class's φ."""
        return [self.depth(state, 0) for state in self.classes.states]

    @cached_property
    def gamma(self) -> list[int]:
        """Each class's γ."""
        return [self.depth(state, 1) for state in self.classes.states]

    def separated(self, u: int, v: int) -> bool:
        """Whether sup u ≤ inf v."""
        return self.ranks[u][1] <= self.ranks[v][0]

    def longest_walk(self) -> int:
        """The most steps that a query takes."""
        return 2 * len(self.classes.states) - 1

    def walks(self, u: int, v: int) -> Iterator[tuple[int, int]]:
        """The supremum walk to `u` and the infimum walk to `v`, side by side."""
        for _ in range(self.longest_walk()):
            yield u, v
            u, v = self.sup_parent[u], self.inf_parent[v]

    def reaches(self, trail: list[tuple[int, int]]) -> bool:
        """Whether a conflict from the pairs before a meeting reaches it."""
        return any(max(self.gamma[u], self.phi[v]) + offset > len(trail) for offset, (u, v) in enumerate(trail))

    def leq(self, u: int, v: int) -> bool:
        """The query's answer for two classes."""
        if u >= v or self.separated(u, v):
            return u <= v
        trail: list[tuple[int, int]] = []
        for left, right in self.walks(u, v):
            if left >= right:
                return left == right and not self.reaches(trail)
            trail.append((left, right))
        return True

    def chains(self) -> list[list[int]]:
        """A smallest partition of the classes into chains."""
        states = self.classes.states
        matrix = np.array([pair in self.order for pair in product(states, repeat=2)]).reshape(len(states), -1)
        return smallest_chain_partition(pack(matrix), [[state] for state in states])[0]

    def wheeler_order(self) -> list[int] | None:
        """The decision's, since the definition takes factorial time."""
        loaded = colex_order.NFA.from_predecessors(self.nfa.labels, self.nfa.predecessors)
        return order_or_none(graph_of(loaded), NEVER)

    def ends(self, pattern: Sequence[int]) -> set[int]:
        """The states in which the pattern ends."""
        states = set(self.nfa.states)
        for letter in pattern:
            states = self.step(states, letter)
        return states

    def step(self, states: set[int], letter: int) -> set[int]:
        """The states that the letter leads to from these."""
        nfa = self.nfa
        return {target for state in states for target in nfa.successors[state] if nfa.labels[target] == letter}
