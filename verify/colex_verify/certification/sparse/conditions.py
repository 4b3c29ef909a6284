"""What must be true of one state, class, rank or pair.

Whatever comes from `lookups`, or is read from a room such as `edge_from`, is a guess that the condition then tests.
"""

from colex_order.runtime.arrays import Ints
from colex_verify.certification.sparse.evidence.lookups import scan, seek, seek_key
from colex_verify.certification.sparse.records import NONE, Claim, Lists, Pairs, Partition, Sides, Splits, Strings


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
    """The rank before each has a smaller letter, or else a smaller rest."""
    if strings.letter[rank - 1] == strings.letter[rank]:
        return strings.rest[rank - 1] < strings.rest[rank]
    return strings.letter[rank - 1] < strings.letter[rank]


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


def is_kept(pairs: Pairs, u: int, v: int) -> bool:
    index = index_of(pairs, u, v)
    return index != NONE and pairs.dropped[index] == 0


def length(lists: Lists, owner: int) -> int:
    return lists.starts[owner + 1] - lists.starts[owner]


def is_child(children: Lists, labels: Ints, parent: int, v: int) -> bool:
    slot, label = seek(children, parent, v), labels[v]
    first, end = seek_key(children, labels, parent, label), seek_key(children, labels, parent, label + 1)
    return holds_at(children, parent, slot, v) and first <= slot < end


def is_listed_child(claim: Claim, children: Sides, v: int) -> bool:
    """Each class is where `children_are_listed` will look for it."""
    by_sup = is_child(children.by_sup, claim.labels, claim.sup_parent[v], v)
    return by_sup and is_child(children.by_inf, claim.labels, claim.inf_parent[v], v)


def children_are_listed(labels: Ints, children: Sides, pairs: Pairs, x: int, y: int) -> bool:
    """Distinct children of one label are listed, if their parents are, or are one class with two strings.

    It starts from the parent with fewer children.
    """
    lows, highs = children.by_sup, children.by_inf
    if length(lows, x) <= length(highs, y):
        for left in range(lows.starts[x], lows.starts[x + 1]):
            u = lows.items[left]
            for right in range(seek_key(highs, labels, y, labels[u]), seek_key(highs, labels, y, labels[u] + 1)):
                if u != highs.items[right] and index_of(pairs, u, highs.items[right]) == NONE:
                    return False
    else:
        for right in range(highs.starts[y], highs.starts[y + 1]):
            v = highs.items[right]
            for left in range(seek_key(lows, labels, x, labels[v]), seek_key(lows, labels, x, labels[v] + 1)):
                if lows.items[left] != v and index_of(pairs, lows.items[left], v) == NONE:
                    return False
    return True


def is_pair(claim: Claim, pairs: Pairs, index: int, u: int, v: int) -> bool:
    """A listed pair is two overlapping classes of one label, and can be found."""
    size = len(claim.labels)
    are_classes = 0 <= u < size and 0 <= v < size and overlaps(claim, u, v)
    return are_classes and claim.labels[u] == claim.labels[v] and index_of(pairs, u, v) == index


def walks_meet(claim: Claim, pairs: Pairs, index: int, u: int, v: int) -> bool:
    """The walks of a listed pair meet one step later than those of its parents, and within the query's limit."""
    a, b, steps = claim.sup_parent[u], claim.inf_parent[v], pairs.steps[index]
    if a == b:
        return steps == 1
    parents = index_of(pairs, a, b)
    return parents != NONE and steps == pairs.steps[parents] + 1 and 1 < steps < 2 * len(claim.labels) - 1


def is_ranked(predecessors: Lists, ranked: Lists, ranks: Ints, v: int, slot_of: Ints) -> bool:
    """Along a ranked list the ranks never fall, and unless it is empty it holds every predecessor."""
    for slot in range(ranked.starts[v], ranked.starts[v + 1]):
        slot_of[ranked.items[slot]] = slot
        if slot > ranked.starts[v] and ranks[ranked.items[slot - 1]] > ranks[ranked.items[slot]]:
            return False
    if length(ranked, v) > 0:
        for edge in range(predecessors.starts[v], predecessors.starts[v + 1]):
            if not holds_at(ranked, v, slot_of[predecessors.items[edge]], predecessors.items[edge]):
                return False
    return True


def divides(ranked: Lists, ranks: Ints, v: int, slot: int, rank: int) -> bool:
    """The list is not empty, and reaches this rank just at this slot."""
    first, end = ranked.starts[v], ranked.starts[v + 1]
    below = slot == first or (first < slot <= end and ranks[ranked.items[slot - 1]] < rank)
    return first < end and below and (slot == end or ranks[ranked.items[slot]] >= rank)


def predecessors_hold(claim: Claim, ranked: Sides, pairs: Pairs, u: int, v: int) -> bool:
    """Overlapping predecessors of a pair that is kept are listed and kept.

    No others are visited: each supremum above v's least infimum goes with the infima below it.
    """
    lows, highs, least = ranked.by_sup, ranked.by_inf, claim.inf_rank[claim.inf_parent[v]]
    first = seek_key(lows, claim.sup_rank, u, least + 1)
    if not divides(lows, claim.sup_rank, u, first, least + 1):
        return False
    for left in range(first, lows.starts[u + 1]):
        a = lows.items[left]
        end = seek_key(highs, claim.inf_rank, v, claim.sup_rank[a])
        if not divides(highs, claim.inf_rank, v, end, claim.sup_rank[a]):
            return False
        for right in range(highs.starts[v], end):
            if a != highs.items[right] and not is_kept(pairs, a, highs.items[right]):
                return False
    return True


def drop_has_cause(claim: Claim, predecessors: Lists, pairs: Pairs, index: int, u: int, v: int) -> bool:
    """A pair that is dropped has overlapping predecessors that are not listed, or were dropped before."""
    left, right = pairs.low_cause[index], pairs.high_cause[index]
    a, b = predecessors.items[left], predecessors.items[right]
    cause = index_of(pairs, a, b)
    fails = overlaps(claim, a, b) and (cause == NONE or 0 < pairs.dropped[cause] < pairs.dropped[index])
    return fails and is_slot(predecessors, u, left) and is_slot(predecessors, v, right)


# The query.


def has_its_limit(claim: Claim) -> bool:
    """The table from which the query takes its limit has one entry for each class."""
    return len(claim.phi) == len(claim.labels)


def query_agrees(claim: Claim, pairs: Pairs, index: int, u: int, v: int) -> bool:
    """A pair is kept just if it is in order, γ and φ end before its meeting, and its parents are kept or are one."""
    steps = pairs.steps[index]
    in_order = u < v and claim.gamma[u] <= steps and claim.phi[v] <= steps
    answer = in_order and (steps == 1 or is_kept(pairs, claim.sup_parent[u], claim.inf_parent[v]))
    if pairs.dropped[index] == 0:
        return answer
    return not answer
