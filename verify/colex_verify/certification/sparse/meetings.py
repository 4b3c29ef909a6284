"""Lists the meeting pairs, and finds from the transitions alone which of them hold."""

from colex_order.runtime.arrays import Ints, scratch
from colex_verify.certification.sparse.conditions import NONE, Claim, Lists, overlaps
from colex_verify.certification.sparse.partition import holders


def list_meetings(claim: Claim, lows: Ints, highs: Ints, depths: Ints, most_steps: int) -> int:
    """Fill in the meeting pairs, and the steps to each one's meeting. Gives their number, or NONE if it runs out.

    One step back from a meeting pair is another, or a pair (w, w) with inf w < sup w. So they grow from those.
    """
    size = len(claim.labels)
    sup_children, inf_children = holders(claim.sup_parent, size), holders(claim.inf_parent, size)
    count, index = 0, -size
    while index < count:
        x, y, depth = index + size, index + size, 0
        if index >= 0:
            x, y, depth = lows[index], highs[index], depths[index]
        index += 1
        if claim.sup_rank[x] <= claim.inf_rank[y]:
            continue
        # The numbering follows the labels, so both lists of children are sorted by label.
        first, end = inf_children.starts[y], inf_children.starts[y + 1]
        most_steps -= 1 + end - first + sup_children.starts[x + 1] - sup_children.starts[x]
        for left in range(sup_children.starts[x], sup_children.starts[x + 1]):
            u = sup_children.items[left]
            while first < end and claim.labels[inf_children.items[first]] < claim.labels[u]:
                first += 1
            for right in range(first, end):
                v = inf_children.items[right]
                if claim.labels[v] != claim.labels[u]:
                    break
                if u != v:
                    if count == len(lows):
                        return NONE
                    lows[count], highs[count], depths[count] = u, v, depth + 1
                    count += 1
        if most_steps < 0:
            return NONE
    return count


def drop_refuted(claim: Claim, predecessors: Lists, targets: Ints, lows: Ints, meetings: Lists, holds: Ints) -> None:
    """Set `holds`, which starts as all 1, to 0 for the meeting pairs that fail.

    Pair `i` is (lows[i], meetings.items[i]), in sorted order. Edge `e` of `predecessors` enters `targets[e]`.
    """
    dropped, count = scratch(len(lows)), 0
    for index in range(len(lows)):
        if has_unlisted_predecessors(claim, predecessors, meetings, lows[index], meetings.items[index]):
            holds[index], dropped[count] = 0, index
            count += 1
    if count > 0:
        drop_successors(holders(predecessors.items, len(claim.labels)), targets, lows, meetings, holds, dropped, count)


def has_unlisted_predecessors(claim: Claim, predecessors: Lists, meetings: Lists, u: int, v: int) -> bool:
    for left in range(predecessors.starts[u], predecessors.starts[u + 1]):
        for right in range(predecessors.starts[v], predecessors.starts[v + 1]):
            a, b = predecessors.items[left], predecessors.items[right]
            if overlaps(claim, a, b) and _place(meetings, a, b) == NONE:
                return True
    return False


def drop_successors(
    leaving: Lists, targets: Ints, lows: Ints, meetings: Lists, holds: Ints, dropped: Ints, count: int
) -> None:
    while count > 0:
        count -= 1
        a, b = lows[dropped[count]], meetings.items[dropped[count]]
        for left in range(leaving.starts[a], leaving.starts[a + 1]):
            for right in range(leaving.starts[b], leaving.starts[b + 1]):
                index = _place(meetings, targets[leaving.items[left]], targets[leaving.items[right]])
                if index != NONE and holds[index]:
                    holds[index], dropped[count] = 0, index
                    count += 1


def _place(meetings: Lists, u: int, v: int) -> int:
    first, end = meetings.starts[u], meetings.starts[u + 1]
    while first < end:
        middle = (first + end) // 2
        if meetings.items[middle] == v:
            return middle
        first, end = (middle + 1, end) if meetings.items[middle] < v else (first, middle)
    return NONE
