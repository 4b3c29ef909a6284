"""The definitions once more, on bit masks. Nothing here comes from the encoding."""

from colex_order.runtime.arrays import Ints
from colex_verify.audit.kernels.masks import has, sources_of


def find_classes(labels: Ints, rows: Ints, alike: Ints) -> bool:
    """Set `alike[u]` to u's class in the coarsest forward-stable partition; true if all classes are singletons."""
    size = len(labels)
    for u in range(size):
        alike[u] = 0
        for v in range(size):
            alike[u] |= int(labels[u] == labels[v]) << v
    changed = True
    while changed:
        changed, singletons = False, True
        for u in range(size):
            for v in range(u):
                if has(alike[u], v):
                    singletons = False
                    if rows[u] & ~sources_of(alike, rows[v]) or rows[v] & ~sources_of(alike, rows[u]):
                        alike[u] ^= 1 << v
                        alike[v] ^= 1 << u
                        changed = True
    return singletons


def find_order(labels: Ints, rows: Ints, size: int, above: Ints) -> None:
    """Set `above[u]` to the v with u ≤ v: start from all that axiom 1 allows, and drop what breaks axiom 2."""
    for u in range(size):
        above[u] = 0
        for v in range(size):
            above[u] |= int(labels[u] <= labels[v]) << v
    changed = True
    while changed:
        changed = False
        for u in range(size):
            above_all = -1
            for source in range(size):
                if has(rows[u], source):
                    above_all &= above[source]
            for v in range(size):
                if u != v and labels[u] == labels[v] and has(above[u], v) and rows[v] & ~above_all:
                    above[u] ^= 1 << v
                    changed = True


def find_string_order(labels: Ints, rows: Ints, size: int, ranks: Ints, keys: Ints) -> None:
    """Set `ranks[u]` and `ranks[size + u]` to how many strings are below u's infimum and supremum; a letter a round."""
    for item in range(2 * size):
        ranks[item] = 0
    changed = True
    while changed:
        for u in range(size):
            low, high = 2 * size, 0
            for source in range(size):
                if has(rows[u], source):
                    low, high = min(low, ranks[source]), max(high, ranks[size + source])
            keys[u], keys[size + u] = labels[u] * 2 * size + low, labels[u] * 2 * size + high
        changed = False
        for item in range(2 * size):
            smaller = 0
            for other in range(2 * size):
                smaller += int(keys[other] < keys[item])
            changed |= smaller != ranks[item]
            ranks[item] = smaller


def find_extreme_graph(rows: Ints, size: int, ranks: Ints, supremum: bool, extreme: Ints) -> None:
    for u in range(size):
        best = extreme[u] = 0
        for source in range(size):
            if has(rows[u], source):
                merit = 1 + ranks[size + source] if supremum else 2 * size - ranks[source]
                if merit > best:
                    best, extreme[u] = merit, 0
                extreme[u] |= int(merit == best) << source


def walks_are_outermost(rows: Ints, size: int, parent: Ints, rightmost: bool, beside: Ints) -> bool:
    """Whether all walks are leftmost (or rightmost). `beside[x]`: where a rival can be while the walk is at x."""
    for node in range(size):
        if not (0 <= parent[node] < size and has(rows[node], parent[node])):
            return False
        beside[node] = 1 << node
    changed = True
    while changed:
        changed = False
        for node in range(size):
            earlier = sources_of(rows, beside[node])
            changed |= earlier & ~beside[parent[node]] != 0
            beside[parent[node]] |= earlier
    for node in range(size):
        outside = beside[node] & (-1 << (node + 1) if rightmost else (1 << node) - 1)
        if has(sources_of(rows, outside), parent[node]):
            return False
    return True


def conflict_depth(labels: Ints, rows: Ints, size: int, above: Ints, parent: Ints, supremum: bool, start: int) -> int:
    """φ, or γ if `supremum`, to the letter."""
    own, rivals, deepest = start, 1 << start, 1
    for position in range(2, 2 * size):
        own = parent[own]
        rivals = sources_of(rows, rivals) & ~(1 << own)
        if rivals == 0:
            break
        for rival in range(size):
            if labels[rival] != labels[own]:
                rivals &= ~(1 << rival)
            elif has(rivals, rival) and not (has(above[rival], own) if supremum else has(above[own], rival)):
                deepest = position
    return deepest
