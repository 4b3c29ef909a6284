"""Forward Visit, line by line after the pseudocode. It recurses, so it suits a few hundred nodes at most."""

from collections import deque
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache

from colex_order.definitions.automata import Graph, reversed_graph
from colex_order.definitions.relations import Pair, closure


@dataclass(frozen=True)
class Round:
    """One run of ComputeWalks: C, L and R, the edges of G_L and G_R, and p afterwards."""

    cycle: list[int]
    left: set[int]
    right: set[int]
    left_edges: set[Pair]
    right_edges: set[Pair]
    parent: dict[int, int]


class _Visit:
    def __init__(self, graph: Graph, nodes: Sequence[int], as_printed: bool) -> None:
        self.place = {node: index for index, node in enumerate(nodes)}
        self.neighbours = [sorted(targets, key=self.place.__getitem__) for targets in reversed_graph(graph)]
        self.as_printed = as_printed
        self.parent: dict[int, int] = {}
        self.next: dict[int, int] = {}
        self.colour = dict.fromkeys(nodes, "white")
        self.rounds: list[Round] = []

    def dfs(self, u: int) -> None:
        self.colour[u] = "gray"
        for v in self.neighbours[u]:
            if self.colour[v] == "white":
                self.next[u] = v
                self.dfs(v)
            elif self.colour[v] == "gray":
                self.next[u] = v
                cycle = [u]
                while self.next[cycle[-1]] != u:
                    cycle.append(self.next[cycle[-1]])
                self.compute_walks(cycle)
        self.colour[u] = "black"

    def compute_walks(self, cycle: list[int]) -> None:
        leaving = {(u, v) for u in cycle for v in self.open_neighbours(u)}
        left, left_edges = self.side(leaving, {(u, v) for u, v in leaving if self.place[v] < self.place[self.next[u]]})
        right, right_edges = self.side(
            leaving, {(u, v) for u, v in leaving if self.place[v] > self.place[self.next[u]]}
        )

        @cache
        def distance(v: int) -> int:
            return 0 if v in cycle else 1 + max(distance(u) for u, target in left_edges if target == v)

        self.search(cycle, lambda u, v: (u, v) in right_edges)
        self.search(cycle, lambda u, v: (u, v) in left_edges and distance(v) == distance(u) + 1)
        self.parent.update((self.next[u], u) for u in cycle)
        self.colour.update(dict.fromkeys(self.parent, "black"))
        self.rounds.append(Round(cycle, left, right, left_edges, right_edges, dict(self.parent)))

    def open_neighbours(self, u: int) -> list[int]:
        return [v for v in self.neighbours[u] if v not in self.parent]

    def side(self, leaving: set[Pair], on_that_side: set[Pair]) -> tuple[set[int], set[Pair]]:
        """L and the edges of G_L, or R and those of G_R."""
        entered = {v for _, v in on_that_side}
        first_edges = {(u, v) for u, v in leaving if v in entered} if self.as_printed else on_that_side
        reached = closure(entered, self.open_neighbours)
        return entered, first_edges | {(u, v) for u in reached for v in self.open_neighbours(u)}

    def search(self, cycle: Collection[int], may_follow: Callable[[int, int], bool]) -> None:
        queue, found = deque(cycle), set(cycle)
        while queue:
            u = queue.popleft()
            for v in self.neighbours[u]:
                if v not in found and may_follow(u, v):
                    found.add(v)
                    self.parent[v] = u
                    queue.append(v)


def forward_visit_rounds(
    graph: Graph, nodes: Sequence[int], *, as_printed: bool = False, roots: Sequence[int] = ()
) -> list[Round]:
    """Each run of ComputeWalks. Searches start from `roots`, then from the other nodes in their order."""
    visit = _Visit(graph, nodes, as_printed)
    for node in (*roots, *nodes):
        if visit.colour[node] == "white":
            visit.dfs(node)
    return visit.rounds


def forward_visit(
    graph: Graph, nodes: Sequence[int], *, as_printed: bool = False, roots: Sequence[int] = ()
) -> list[int]:
    """Forward Visit: the function p. As printed, its walks need not be leftmost; see the errata."""
    parent = forward_visit_rounds(graph, nodes, as_printed=as_printed, roots=roots)[-1].parent
    return [parent[node] for node in range(len(graph))]
