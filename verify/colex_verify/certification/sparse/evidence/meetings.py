"""Lists the meeting pairs, and finds from the transitions alone which of them hold."""

from colex_order.runtime.arrays import Ints, scratch, zeros
from colex_verify.certification.sparse.conditions import first_inf_child, index_of, overlaps
from colex_verify.certification.sparse.records import NONE, Children, Claim, Lists, Pairs


def holders(keys: Ints, size: int) -> Lists:
    """For each key below `size`, the places that hold it, in increasing order."""
    starts, items = zeros(size + 1), scratch(len(keys))
    for place in range(len(keys)):
        starts[keys[place]] += 1
    for key in range(size):
        starts[key + 1] += starts[key]
    for place in range(len(keys) - 1, -1, -1):
        starts[keys[place]] -= 1
        items[starts[keys[place]]] = place
    return Lists(starts, items)


def list_meetings(claim: Claim, children: Children, lows: Ints, highs: Ints, depths: Ints, most_steps: int) -> int:
    """Fill in the meeting pairs, and the steps to each one's meeting. Gives their number, or NONE if it runs out.

    One step back from a meeting pair is another, or a pair (w, w) with inf w < sup w. So they grow from those.
    """
    size = len(claim.labels)
    count, index = 0, -size
    while index < count:
        x, y, depth = index + size, index + size, 0
        if index >= 0:
            x, y, depth = lows[index], highs[index], depths[index]
        index += 1
        if claim.sup_rank[x] <= claim.inf_rank[y]:
            continue
        most_steps -= 1 + children.by_sup.starts[x + 1] - children.by_sup.starts[x]
        for left in range(children.by_sup.starts[x], children.by_sup.starts[x + 1]):
            u = children.by_sup.items[left]
            label = claim.labels[u]
            for right in range(first_inf_child(children, y, label), first_inf_child(children, y, label + 1)):
                if u != children.by_inf.items[right]:
                    if count == len(lows):
                        return NONE
                    lows[count], highs[count], depths[count] = u, children.by_inf.items[right], depth + 1
                    count += 1
        if most_steps < 0:
            return NONE
    return count


def drop_refuted(claim: Claim, predecessors: Lists, targets: Ints, pairs: Pairs) -> None:
    """Mark the pairs that fail, each with its time and its cause. Edge `e` of `predecessors` enters `targets[e]`."""
    queue, count = scratch(len(pairs.lows)), 0
    for index in range(len(pairs.lows)):
        if _find_unlisted_cause(claim, predecessors, pairs, index):
            queue[count], pairs.dropped[index] = index, count + 1
            count += 1
    if count > 0:
        _drop_successors(holders(predecessors.items, len(claim.labels)), targets, pairs, queue, count)


def _find_unlisted_cause(claim: Claim, predecessors: Lists, pairs: Pairs, index: int) -> bool:
    u, v = pairs.lows[index], pairs.highs.items[index]
    for left in range(predecessors.starts[u], predecessors.starts[u + 1]):
        for right in range(predecessors.starts[v], predecessors.starts[v + 1]):
            a, b = predecessors.items[left], predecessors.items[right]
            if overlaps(claim, a, b) and index_of(pairs, a, b) == NONE:
                pairs.low_cause[index], pairs.high_cause[index] = a, b
                return True
    return False


def _drop_successors(leaving: Lists, targets: Ints, pairs: Pairs, queue: Ints, count: int) -> None:
    done = 0
    while done < count:
        a, b = pairs.lows[queue[done]], pairs.highs.items[queue[done]]
        done += 1
        for left in range(leaving.starts[a], leaving.starts[a + 1]):
            for right in range(leaving.starts[b], leaving.starts[b + 1]):
                index = index_of(pairs, targets[leaving.items[left]], targets[leaving.items[right]])
                if index != NONE and pairs.dropped[index] == 0:
                    queue[count], pairs.dropped[index] = index, count + 1
                    pairs.low_cause[index], pairs.high_cause[index] = a, b
                    count += 1
