"""The certifier's own quotient, which shares no code with the encoding's."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from colex_order.definitions.automata import Graph, reversed_graph
from colex_verify.support.deadline import Deadline


@dataclass(frozen=True)
class Quotient:
    labels: list[int]
    predecessors: list[list[int]]
    members: list[int]  # each class's first state
    class_of: Sequence[int]

    @property
    def size(self) -> int:
        return len(self.labels)

    def edge_pairs(self) -> int:
        """The pairs of equally labelled edges, which is the cost of checking all pairs."""
        edges: dict[int, int] = defaultdict(int)
        for label, sources in zip(self.labels, self.predecessors, strict=True):
            edges[label] += len(sources)
        return sum(count * count for count in edges.values())


def quotient_by(labels: Sequence[int], predecessors: Graph, class_of: Sequence[int]) -> Quotient:
    """The classes must be forward-stable, and numbered from 0 without gaps."""
    first = {class_of[state]: state for state in reversed(range(len(labels)))}
    members = [first[index] for index in range(len(first))]
    sources = [sorted({class_of[source] for source in predecessors[state]}) for state in members]
    return Quotient([labels[state] for state in members], sources, members, class_of)


def coarsest_blocks(labels: Sequence[int], predecessors: Graph, deadline: Deadline) -> list[int]:
    """The coarsest forward-stable partition, by splitting blocks on the set of their predecessors' blocks.

    Only the successors of states that changed block are looked at again, and a block's largest part keeps its number.
    """
    successors, numbers = reversed_graph(predecessors), dict[int, int]()
    block_of = [numbers.setdefault(label, len(numbers)) for label in labels]
    blocks: list[set[int]] = [set() for _ in numbers]
    for state, block in enumerate(block_of):
        blocks[block].add(state)
    stale = set(range(len(labels)))
    while stale:
        deadline.check()
        parts: dict[int, dict[frozenset[int], set[int]]] = defaultdict(lambda: defaultdict(set))
        for state in stale:
            if len(blocks[block_of[state]]) > 1:
                parts[block_of[state]][frozenset(block_of[source] for source in predecessors[state])].add(state)
        stale = set()
        for block, changed in parts.items():
            blocks[block].difference_update(*changed.values())
            *smaller, blocks[block] = sorted(filter(None, [blocks[block], *changed.values()]), key=len)
            for part in smaller:
                for state in part:
                    block_of[state] = len(blocks)
                    stale.update(successors[state])
                blocks.append(part)
    return block_of


def differing_pair(first: Sequence[int], second: Sequence[int]) -> tuple[int, int] | None:
    """Two states that exactly one of the partitions puts together."""
    leaders: tuple[dict[int, int], dict[int, int]] = {}, {}
    for state, (one, other) in enumerate(zip(first, second, strict=True)):
        candidates = leaders[0].setdefault(one, state), leaders[1].setdefault(other, state)
        if candidates[0] != candidates[1]:
            return min(candidates), state
    return None
