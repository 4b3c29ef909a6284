"""Planted faults of the theory. Each replaces one stage of `Plain`."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property

from colex_order import definitions as plain
from colex_order.definitions import NFA, Graph
from colex_order.definitions.automata import reversed_graph
from colex_order.definitions.extremes import spelling
from colex_order.definitions.forward_visit import forward_visit_rounds
from colex_order.definitions.partitions import numbered
from colex_verify.faults.plain import Plain
from colex_verify.faults.registry import fault


def refined(nfa: NFA, summary: Callable[[list[int]], Hashable], rounds: int) -> list[int]:
    blocks = list(nfa.labels)
    for _ in range(rounds):
        keys = [(blocks[u], summary(sorted(blocks[source] for source in nfa.predecessors[u]))) for u in nfa.states]
        blocks = numbered(keys)
    return blocks


def ranked(strings: Iterable[tuple[Sequence[int], Sequence[int]]]) -> list[tuple[int, int]]:
    pairs = [(tuple(low), tuple(high)) for low, high in strings]
    scale = sorted({string for pair in pairs for string in pair})
    return [(scale.index(low), scale.index(high)) for low, high in pairs]


def _smallest_predecessors(graph: Graph, nodes: Sequence[int]) -> list[int]:
    return [min(sources, key=nodes.index) for sources in graph]


@fault("partition", since=1)
class OneRefinementRound(Plain):
    """Splits the blocks once, instead of until they are stable."""

    @cached_property
    def blocks(self) -> list[int]:
        return refined(self.nfa, frozenset, 1)


@fault("partition", since=1)
class CountedPredecessors(Plain):
    """Separates states by how many predecessors they have in a block, not by whether they have one."""

    @cached_property
    def blocks(self) -> list[int]:
        return refined(self.nfa, tuple, len(self.nfa.states))


@fault("partition", since=1)
class TwoWaySplit(Plain):
    """Splits two ways, as for a DFA, and so tells states apart only by their first block of predecessors."""

    @cached_property
    def blocks(self) -> list[int]:
        return refined(self.nfa, min, len(self.nfa.states))


@fault("partition", since=1)
class EqualIntervalsMerged(Plain):
    """Merges the states that have one infimum and one supremum string."""

    @cached_property
    def blocks(self) -> list[int]:
        return numbered(plain.string_ranks(self.nfa))


@fault("extension", since=1)
class SortedByInfimum(Plain):
    """Takes the order of the infimum strings for an extension."""

    def extension(self, quotient: NFA) -> list[int]:
        ranks = plain.string_ranks(quotient)
        return sorted(quotient.states, key=lambda state: ranks[state][0])


@fault("extension", since=1)
class SortedByInterval(Plain):
    """Sorts by infimum, then by supremum, which is an extension only of a DFA."""

    def extension(self, quotient: NFA) -> list[int]:
        return sorted(quotient.states, key=plain.string_ranks(quotient).__getitem__)


@fault("extension", since=1)
class LettersAsText(Plain):
    """Compares labels as text, so that 10 comes before 2."""

    def __init__(self, nfa: NFA) -> None:
        super().__init__(NFA(map(sorted(set(nfa.labels), key=str).index, nfa.labels), nfa.predecessors))


@fault("intervals", since=1)
class StringsCutAtN(Plain):
    """Compares n letters of the strings, where 2n − 1 are needed."""

    @cached_property
    def ranks(self) -> Sequence[tuple[int, int]]:
        nfa, size = self.classes, len(self.classes.states)
        strings = ((plain.infimum_string(nfa, u), plain.supremum_string(nfa, u)) for u in nfa.states)
        return ranked((low.first(size), high.first(size)) for low, high in strings)


@fault("intervals", since=1)
class GreedyStrings(Plain):
    """Spells the strings by the first and the last predecessor in the extension."""

    @cached_property
    def ranks(self) -> Sequence[tuple[int, int]]:
        nfa = self.classes
        parents = [[best(sources) for sources in nfa.predecessors] for best in (min, max)]
        lows, highs = (
            [spelling(nfa, plain.parent_walk(parent, u)).first(2 * len(parent)) for u in nfa.states]
            for parent in parents
        )
        return ranked(zip(lows, highs, strict=True))


@fault("intervals", since=1)
class SeparateRankScales(Plain):
    """Ranks the infimum strings and the supremum strings each among themselves."""

    @cached_property
    def ranks(self) -> Sequence[tuple[int, int]]:
        lows, highs = (sorted(set(column)) for column in zip(*Plain(self.nfa).ranks, strict=True))
        return [(lows.index(low), highs.index(high)) for low, high in Plain(self.nfa).ranks]


@fault("intervals", since=1)
class EqualStringsRankedApart(Plain):
    """Gives two states different ranks for one string."""

    @cached_property
    def ranks(self) -> Sequence[tuple[int, int]]:
        return ranked(((low, state), (high, state)) for state, (low, high) in enumerate(Plain(self.nfa).ranks))


@fault("leftmost", since=1)
class SmallestPredecessor(Plain):
    """Follows the smallest (largest) predecessor instead of running Forward Visit."""

    def parents(self, graph: Graph, nodes: Sequence[int]) -> list[int]:
        return _smallest_predecessors(graph, nodes)


@fault("leftmost", since=1)
class ForwardVisitAsPrinted(Plain):
    """Follows the paper's pseudocode, which lets right-hand edges into the left graph."""

    def parents(self, graph: Graph, nodes: Sequence[int]) -> list[int]:
        return plain.forward_visit(graph, nodes, as_printed=True)


@fault("leftmost", since=1)
class ShortestPathsOnly(Plain):
    """Runs Forward Visit with shortest paths in the left graph too."""

    def parents(self, graph: Graph, nodes: Sequence[int]) -> list[int]:
        successors, parent = reversed_graph(graph), dict[int, int]()
        for done in forward_visit_rounds(graph, nodes):
            parent.update((node, done.parent[node]) for node in done.cycle)
            queue = deque(done.cycle)
            while queue:
                node = queue.popleft()
                children = sorted((child for child in successors[node] if child not in parent), key=nodes.index)
                parent.update(dict.fromkeys(children, node))
                queue.extend(children)
        return [parent[node] for node in range(len(graph))]


@fault("encoding", since=1)
class SmallestInfimumPredecessor(Plain):
    """Follows the smallest predecessor in the infimum graph, and runs Forward Visit only on the other."""

    @cached_property
    def inf_parent(self) -> list[int]:
        return _smallest_predecessors(self.extreme_graph(0), self.classes.states)


@fault("encoding", since=1)
class LargestSupremumPredecessor(Plain):
    """Follows the largest predecessor in the supremum graph, and runs Forward Visit only on the other."""

    @cached_property
    def sup_parent(self) -> list[int]:
        return _smallest_predecessors(self.extreme_graph(1), self.classes.states[::-1])


@fault("encoding", since=1)
class LeftmostSupremumWalks(Plain):
    """Takes leftmost walks in the supremum graph too."""

    @cached_property
    def sup_parent(self) -> list[int]:
        return self.parents(self.extreme_graph(1), self.classes.states)


@fault("encoding", since=1)
class RightmostInfimumWalks(Plain):
    """Takes rightmost walks in the infimum graph too."""

    @cached_property
    def inf_parent(self) -> list[int]:
        return self.parents(self.extreme_graph(0), self.classes.states[::-1])


@fault("encoding", since=1)
class UnprunedWalks(Plain):
    """Runs Forward Visit on the whole automaton, not on the infimum and supremum graphs."""

    def extreme_graph(self, side: int) -> Graph:
        return self.classes.predecessors


@fault("encoding", since=1)
class LostPhi(Plain):
    """Leaves φ at 1."""

    def depth(self, state: int, side: int) -> int:
        return super().depth(state, side) if side else 1


@fault("encoding", since=1)
class LostGamma(Plain):
    """Leaves γ at 1."""

    def depth(self, state: int, side: int) -> int:
        return 1 if side else super().depth(state, side)


@fault("encoding", since=1)
class DepthOneShort(Plain):
    """Counts a conflict's position from 0."""

    def depth(self, state: int, side: int) -> int:
        return max(1, super().depth(state, side) - 1)


@fault("encoding", since=1)
class DepthOneLong(Plain):
    """Stores the first position after a conflict, not the last one in it."""

    def depth(self, state: int, side: int) -> int:
        return (depth := super().depth(state, side)) + (depth > 1)


@fault("encoding", since=1)
class DepthCappedAtN(Plain):
    """Follows conflicts to position n, not 2n − 1."""

    def depth(self, state: int, side: int) -> int:
        return min(super().depth(state, side), len(self.classes.states))


@fault("encoding", since=1)
class FirstStepConflictsOnly(Plain):
    """Looks for conflicts among a state's predecessors, and no deeper."""

    def depth(self, state: int, side: int) -> int:
        return min(super().depth(state, side), 2)


@fault("encoding", since=1)
class EveryRivalConflicts(Plain):
    """Counts every rival as a conflict, ordered or not."""

    def in_conflict(self, low: int, high: int) -> bool:
        return True


@fault("encoding", since=1)
class ConflictsByExtension(Plain):
    """Decides conflicts by the extension instead of the maximum order."""

    def in_conflict(self, low: int, high: int) -> bool:
        return high < low


@fault("encoding", since=1)
class ConflictsByInterval(Plain):
    """Counts a rival as a conflict whenever the intervals overlap."""

    def in_conflict(self, low: int, high: int) -> bool:
        return high < low or not self.separated(low, high)


@fault("encoding", since=1)
class OneConflictRound(Plain):
    """Computes φ and γ once, from a query that knows no conflicts yet."""

    def in_conflict(self, low: int, high: int) -> bool:
        return not self._first_guess.leq(low, high)

    @cached_property
    def _first_guess(self) -> Plain:
        return MeetingMeansTrue(self.nfa)


@fault("encoding", since=1)
class RivalsMayTouch(Plain):
    """Lets a rival pass through the walk itself."""

    def rivals(self, own: int, later: set[int]) -> set[int]:
        return super().rivals(own, later) | {own}


@fault("order", since=1)
class IntervalsOnly(Plain):
    """Answers by case (c) alone, which is the whole order only of a DFA."""

    def leq(self, u: int, v: int) -> bool:
        return u == v or self.separated(u, v)


@fault("order", since=1)
class ExtensionAsOrder(Plain):
    """Answers by the extension, a total order."""

    def leq(self, u: int, v: int) -> bool:
        return u <= v


@fault("order", since=1)
class MeetingMeansTrue(Plain):
    """Answers true whenever the walks meet, and so loses case (e)."""

    def reaches(self, trail: list[tuple[int, int]]) -> bool:
        return False


@fault("order", since=1)
class OffsetLost(Plain):
    """Forgets the term i − 1 in γ^j and φ^j."""

    def reaches(self, trail: list[tuple[int, int]]) -> bool:
        return any(max(self.gamma[u], self.phi[v]) > len(trail) for u, v in trail)


@fault("order", since=1)
class FirstPairOnly(Plain):
    """Reads γ and φ of the two states asked about, not of the states along their walks."""

    def reaches(self, trail: list[tuple[int, int]]) -> bool:
        return max(self.gamma[trail[0][0]], self.phi[trail[0][1]]) > len(trail)


@fault("order", since=1)
class LastPairOnly(Plain):
    """Reads γ and φ only of the last pair before the meeting."""

    def reaches(self, trail: list[tuple[int, int]]) -> bool:
        return super().reaches(trail[-1:])


@fault("order", since=1)
class PhiAndGammaSwapped(Plain):
    """Reads φ along the supremum walk and γ along the infimum walk."""

    def reaches(self, trail: list[tuple[int, int]]) -> bool:
        return super().reaches([(v, u) for u, v in trail])


@fault("order", since=1)
class WalkCutAtN(Plain):
    """Stops the query's walks after n steps, not 2n − 1."""

    def longest_walk(self) -> int:
        return len(self.classes.states)


@fault("order", since=1)
class WalkCutAtFixedLength(Plain):
    """Stops the query's walks after 32 steps."""

    def longest_walk(self) -> int:
        return 32


@fault("chains", since=1)
class FirstFitChains(Plain):
    """Puts each state on the first chain that takes it."""

    def chains(self) -> list[list[int]]:
        chains: list[list[int]] = []
        for state in self.classes.states:
            if (chain := next((chain for chain in chains if (chain[-1], state) in self.order), None)) is None:
                chains.append(chain := [])
            chain.append(state)
        return chains
