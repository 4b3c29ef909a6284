"""What must be true of one state, class, rank or pair.

Whatever comes from `lookups`, or is read from the room `edge_from`, is a guess that the condition then tests.
"""

from colex_order.runtime.arrays import Ints
from colex_verify.certification.sparse.evidence.lookups import scan, seek
from colex_verify.certification.sparse.records import NONE, Children, Claim, Lists, Pairs, Partition, Splits, Strings


def is_slot(lists: Lists, owner: int, slot: int) -> bool:
    return lists.starts[owner] <= slot < lists.starts[owner + 1]


def holds_at(lists: Lists, owner: int, slot: int, item: int) -> bool:
    return is_slot(lists, owner, slot) and lists.items[slot] == item


def is_edge(predecessors: Lists, source: int, target: int) -> bool:
    return holds_at(predecessors, target, scan(predecessors, target, source), source)


# The partition.


def has_member(partition: Partition, v: int) -> bool:
    """Each class has a state."""
    return 0 <= partition.members[v] < len(partition.labels) and partition.class_of[partition.members[v]] == v


def keeps_its_label(partition: Partition, labels: Ints, state: int) -> bool:
    """Each state has a class, with its own label."""
    return 0 <= partition.class_of[state] < len(labels) and labels[partition.class_of[state]] == partition.labels[state]


def transitions_are_edges(partition: Partition, predecessors: Lists, state: int, edge_from: Ints) -> bool:
    """The class of each predecessor of a state is a predecessor of its class."""
    arcs, v = partition.predecessors, partition.class_of[state]
    for edge in range(predecessors.starts[v], predecessors.starts[v + 1]):
        edge_from[predecessors.items[edge]] = edge
    for arc in range(arcs.starts[state], arcs.starts[state + 1]):
        if not 0 <= arcs.items[arc] < len(partition.labels):
            return False
        source = partition.class_of[arcs.items[arc]]
        if not holds_at(predecessors, v, edge_from[source], source):
            return False
    return True


def edges_are_transitions(partition: Partition, predecessors: Lists, state: int, arc_from: Ints) -> bool:
    """Each predecessor of a state's class holds a predecessor of the state."""
    arcs, v = partition.predecessors, partition.class_of[state]
    for arc in range(arcs.starts[state], arcs.starts[state + 1]):
        arc_from[partition.class_of[arcs.items[arc]]] = arc
    for edge in range(predecessors.starts[v], predecessors.starts[v + 1]):
        arc = arc_from[predecessors.items[edge]]
        if not (is_slot(arcs, state, arc) and partition.class_of[arcs.items[arc]] == predecessors.items[edge]):
            return False
    return True


# The ranks and parents.


def is_in_range(claim: Claim, strings: Strings, v: int) -> bool:
    """A class's ranks are among those checked."""
    return 0 <= claim.inf_rank[v] < len(strings.letter) and 0 <= claim.sup_rank[v] < len(strings.letter)


def parents_are_predecessors(claim: Claim, predecessors: Lists, v: int) -> bool:
    """Both parents of a class are predecessors of it."""
    return is_edge(predecessors, claim.inf_parent[v], v) and is_edge(predecessors, claim.sup_parent[v], v)


def parents_are_extreme(claim: Claim, predecessors: Lists, v: int) -> bool:
    """No predecessor of a class has a more extreme rank than its parent."""
    least, greatest = claim.inf_rank[claim.inf_parent[v]], claim.sup_rank[claim.sup_parent[v]]
    for edge in range(predecessors.starts[v], predecessors.starts[v + 1]):
        source = predecessors.items[edge]
        if claim.inf_rank[source] < least or claim.sup_rank[source] > greatest:
            return False
    return True


def ranks_spell(claim: Claim, strings: Strings, v: int) -> bool:
    """A rank stands for one string: a class's label, then its parent's string."""
    low, high = claim.inf_rank[v], claim.sup_rank[v]
    return (
        strings.letter[low] == claim.labels[v]
        and strings.letter[high] == claim.labels[v]
        and strings.rest[low] == claim.inf_rank[claim.inf_parent[v]]
        and strings.rest[high] == claim.sup_rank[claim.sup_parent[v]]
    )


def rank_increases(strings: Strings, rank: int) -> bool:
    """The rank before each is in use, and has a smaller letter or else a smaller rest."""
    if strings.letter[rank - 1] == strings.letter[rank]:
        return strings.rest[rank - 1] < strings.rest[rank]
    return NONE < strings.letter[rank - 1] < strings.letter[rank]


def stays_adjacent(strings: Strings, rank: int) -> bool:
    """This rank and the one before have one letter, and their rests are neighbours again."""
    return strings.letter[rank - 1] == strings.letter[rank] and strings.rest[rank - 1] + 1 == strings.rest[rank]


def neighbours_part(strings: Strings, rank: int) -> bool:
    """Two neighbouring ranks do not stay adjacent for ever.

    That makes all the strings distinct: while two agree, the gap between their ranks never shrinks, and it is bounded.
    """
    return not stays_adjacent(strings, rank) or 0 <= strings.height[strings.rest[rank]] < strings.height[rank]


def numbering_follows_ranks(claim: Claim, strings: Strings, v: int) -> bool:
    """A class's infimum is below the supremum of each later one."""
    least = strings.least_sup
    return least[v] <= claim.sup_rank[v] and (
        v + 1 == len(claim.labels) or (least[v] <= least[v + 1] and claim.inf_rank[v] < least[v + 1])
    )


# That the partition is the coarsest.


def block_in(splits: Splits, time: int, block: int) -> int:
    """The block that this one was part of after that round."""
    while splits.born[block] > time and 0 <= splits.parent[block] < block:
        block = splits.parent[block]
    return block


def source_block(predecessors: Lists, splits: Splits, time: int, edge: int) -> int:
    return block_in(splits, time, splits.block[predecessors.items[edge]])


def note_sources(predecessors: Lists, splits: Splits, time: int, v: int, edge_from: Ints) -> None:
    for edge in range(predecessors.starts[v], predecessors.starts[v + 1]):
        edge_from[source_block(predecessors, splits, time, edge)] = edge


def leads_by(predecessors: Lists, splits: Splits, time: int, block: int, v: int, edge: int) -> bool:
    return is_slot(predecessors, v, edge) and source_block(predecessors, splits, time, edge) == block


def has_position(splits: Splits, v: int, size: int) -> bool:
    """Each class is in the order."""
    return 0 <= splits.position[v] < size and splits.order[splits.position[v]] == v


def intervals_ascend(claim: Claim, u: int, v: int, strictly: bool) -> bool:
    """Along the order the two ranks never fall, and they rise unless a round parts the neighbours."""
    if claim.inf_rank[u] != claim.inf_rank[v]:
        return claim.inf_rank[u] < claim.inf_rank[v]
    return claim.sup_rank[u] < claim.sup_rank[v] or (not strictly and claim.sup_rank[u] == claim.sup_rank[v])


def was_one_block(splits: Splits, time: int, u: int, v: int) -> bool:
    """Neighbours share a block until they are parted."""
    return block_in(splits, time, splits.block[u]) == block_in(splits, time, splits.block[v])


def blocks_agree(predecessors: Lists, splits: Splits, time: int, u: int, v: int, edge_from: Ints) -> bool:
    """Before neighbours are parted, each block that leads to the second leads to the first."""
    for edge in range(predecessors.starts[v], predecessors.starts[v + 1]):
        block = source_block(predecessors, splits, time, edge)
        if not leads_by(predecessors, splits, time, block, u, edge_from[block]):
            return False
    return True


def witness_leads_left(predecessors: Lists, splits: Splits, time: int, u: int, witness: int, edge_from: Ints) -> bool:
    """The block that parts two neighbours leads to the first."""
    return leads_by(predecessors, splits, time, witness, u, edge_from[witness])


def blocks_descend(
    predecessors: Lists, splits: Splits, time: int, u: int, v: int, witness: int, edge_from: Ints
) -> bool:
    """The block that parts two neighbours does not lead to the second, and no smaller one leads to it alone."""
    for edge in range(predecessors.starts[v], predecessors.starts[v + 1]):
        block = source_block(predecessors, splits, time, edge)
        if block == witness or (
            block < witness and not leads_by(predecessors, splits, time, block, u, edge_from[block])
        ):
            return False
    return True


# The meeting pairs.


def overlaps(claim: Claim, u: int, v: int) -> bool:
    """The ranks alone do not show that u is at most v."""
    return u != v and claim.sup_rank[u] > claim.inf_rank[v]


def index_of(pairs: Pairs, u: int, v: int) -> int:
    """A pair counts as listed just if this finds it."""
    index = seek(pairs.highs, u, v)
    if 0 <= index < len(pairs.lows) and pairs.lows[index] == u and pairs.highs.items[index] == v:
        return index
    return NONE


def first_inf_child(children: Children, parent: int, label: int) -> int:
    return seek(children.by_inf, parent, children.label_starts[label])


def is_listed_child(claim: Claim, children: Children, v: int) -> bool:
    """Each class is where `children_are_listed` will look for it."""
    low, high, label = claim.inf_parent[v], claim.sup_parent[v], claim.labels[v]
    slot = seek(children.by_inf, low, v)
    return (
        holds_at(children.by_sup, high, seek(children.by_sup, high, v), v)
        and first_inf_child(children, low, label) <= slot < first_inf_child(children, low, label + 1)
        and children.by_inf.items[slot] == v
    )


def children_are_listed(claim: Claim, children: Children, pairs: Pairs, x: int, y: int) -> bool:
    """Distinct children of one label are listed, if their parents are, or are one class with two strings."""
    for left in range(children.by_sup.starts[x], children.by_sup.starts[x + 1]):
        u = children.by_sup.items[left]
        label = claim.labels[u]
        for right in range(first_inf_child(children, y, label), first_inf_child(children, y, label + 1)):
            v = children.by_inf.items[right]
            if u != v and index_of(pairs, u, v) == NONE:
                return False
    return True


def is_pair(claim: Claim, pairs: Pairs, index: int, u: int, v: int) -> bool:
    """A listed pair is two classes of one label, and can be found."""
    size = len(claim.labels)
    are_classes = 0 <= u < size and 0 <= v < size and u != v
    return are_classes and claim.labels[u] == claim.labels[v] and index_of(pairs, u, v) == index


def predecessors_hold(claim: Claim, predecessors: Lists, pairs: Pairs, u: int, v: int) -> bool:
    """Overlapping predecessors of a pair that is kept are listed and kept."""
    for left in range(predecessors.starts[u], predecessors.starts[u + 1]):
        for right in range(predecessors.starts[v], predecessors.starts[v + 1]):
            a, b = predecessors.items[left], predecessors.items[right]
            if overlaps(claim, a, b) and (index_of(pairs, a, b) == NONE or pairs.dropped[index_of(pairs, a, b)] != 0):
                return False
    return True


def drop_has_cause(claim: Claim, predecessors: Lists, pairs: Pairs, index: int, u: int, v: int) -> bool:
    """A pair that is dropped has overlapping predecessors that are not listed, or were dropped before."""
    a, b = pairs.low_cause[index], pairs.high_cause[index]
    cause = index_of(pairs, a, b)
    fails = overlaps(claim, a, b) and (cause == NONE or 0 < pairs.dropped[cause] < pairs.dropped[index])
    return fails and is_edge(predecessors, a, u) and is_edge(predecessors, b, v)
