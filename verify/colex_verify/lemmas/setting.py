"""What the paper fixes before each statement."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, permutations, product

from colex_order import definitions as plain
from colex_order.definitions import NFA, Graph, Lasso, Relation

_MOST_PARENT_FUNCTIONS = 16


@dataclass(frozen=True)
class Setting:
    """A forward-stable automaton whose numbering is a co-lex extension (see `definitions.renumbered`)."""

    nfa: NFA

    @cached_property
    def order(self) -> Relation:
        """The maximum co-lex order."""
        return plain.maximum_colex_order(self.nfa)

    @cached_property
    def preceding(self) -> dict[tuple[int, int], set[tuple[int, int]]]:
        """For each pair of distinct states, the pairs that precede it."""
        return {(u, v): plain.preceding_pairs(self.nfa, u, v) for u, v in permutations(self.nfa.states, 2)}

    @cached_property
    def infima(self) -> list[Lasso]:
        """Each state's infimum string."""
        return [plain.infimum_string(self.nfa, state) for state in self.nfa.states]

    @cached_property
    def suprema(self) -> list[Lasso]:
        """Each state's supremum string."""
        return [plain.supremum_string(self.nfa, state) for state in self.nfa.states]

    @cached_property
    def inf_graph(self) -> Graph:
        """The edges that lie on an infimum walk."""
        return plain.infimum_graph(self.nfa)

    @cached_property
    def sup_graph(self) -> Graph:
        """The edges that lie on a supremum walk."""
        return plain.supremum_graph(self.nfa)

    @cached_property
    def inf_walks(self) -> list[set[Lasso]]:
        """Infimum walks to each state. There may be infinitely many, so these come from up to 16 parent functions."""
        return _some_walks(self.inf_graph)

    @cached_property
    def sup_walks(self) -> list[set[Lasso]]:
        """The mirror image of `inf_walks`."""
        return _some_walks(self.sup_graph)

    @cached_property
    def left_minimal(self) -> list[set[Lasso]]:
        """Forward Visit's walk to each state, and any other of `inf_walks` that is left-minimal."""
        return _leftmost(self.inf_graph, self.nfa.states, self.inf_walks)

    @cached_property
    def right_maximal(self) -> list[set[Lasso]]:
        """The mirror image of `left_minimal`."""
        return _leftmost(self.sup_graph, self.nfa.states[::-1], self.sup_walks)

    def overlapping(self) -> Iterator[tuple[int, int]]:
        """The pairs u < v with sup u > inf v, which get past case (c)."""
        return ((u, v) for u, v in self.preceding if u < v and self.infima[v] < self.suprema[u])


def _some_walks(graph: Graph) -> list[set[Lasso]]:
    parents = list(islice(product(*graph), _MOST_PARENT_FUNCTIONS))
    return [{plain.parent_walk(parent, node) for parent in parents} for node in range(len(graph))]


def _leftmost(graph: Graph, nodes: range, candidates: list[set[Lasso]]) -> list[set[Lasso]]:
    parent = plain.forward_visit(graph, nodes)
    own = [plain.parent_walk(parent, node) for node in range(len(graph))]
    return [
        {first, *(walk for walk in walks - {first} if plain.is_leftmost_walk(graph, nodes, walk))}
        for first, walks in zip(own, candidates, strict=True)
    ]
