"""Forward-stable partitions and the quotient."""

from collections.abc import Hashable, Iterable, Sequence

from colex_order.definitions.automata import NFA

Partition = Sequence[int]
"""Each state's block."""


def numbered(keys: Iterable[Hashable]) -> list[int]:
    """The partition into equal keys, its blocks numbered in order of appearance."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def _ways_in(nfa: NFA, partition: Partition, state: int) -> tuple[int, frozenset[int]]:
    return nfa.labels[state], frozenset(partition[source] for source in nfa.predecessors[state])


def _refined(nfa: NFA, partition: Partition) -> list[int]:
    return numbered((partition[state], _ways_in(nfa, partition, state)) for state in nfa.states)


def is_forward_stable_partition(nfa: NFA, partition: Partition) -> bool:
    """Forward-stable partition: by any letter, a block reaches all the states of a block or none of them."""
    return _refined(nfa, partition) == numbered(partition)


def coarsest_forward_stable_partition(nfa: NFA) -> list[int]:
    """Start from one block, and separate states only when stability demands it."""
    partition = [0 for _ in nfa.states]
    while (finer := _refined(nfa, partition)) != partition:
        partition = finer
    return partition


def is_forward_stable(nfa: NFA) -> bool:
    """Forward-stable NFA: its coarsest forward-stable partition is all singletons."""
    return len(set(coarsest_forward_stable_partition(nfa))) == len(nfa.states)


def quotient(nfa: NFA, partition: Partition) -> NFA:
    """Quotient by a forward-stable partition whose blocks are numbered from 0: a state a block, and all edges."""
    labels = {partition[state]: nfa.labels[state] for state in nfa.states}
    predecessors: list[set[int]] = [set() for _ in labels]
    for state in nfa.states:
        predecessors[partition[state]].update(partition[source] for source in nfa.predecessors[state])
    return NFA((labels[block] for block in range(len(labels))), predecessors)
