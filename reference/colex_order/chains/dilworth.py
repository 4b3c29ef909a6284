"""Dilworth's theorem by bipartite matching, with König's antichain.

The order may have 10^8 pairs, too many for a library's edge lists, so rows are Python integers used as bit sets.
"""

from collections.abc import Iterator
from itertools import pairwise

from colex_order.encoding.all_pairs import BitMatrix


def smallest_chain_partition(order: BitMatrix, chains: list[list[int]]) -> tuple[list[list[int]], list[int]]:
    """Improve `chains` until an antichain of their number is found."""
    above = [int.from_bytes(row.tobytes(), "little") & ~(1 << u) for u, row in enumerate(order)]
    following = dict(link for chain in chains for link in pairwise(chain))
    preceding = {v: u for u, v in following.items()}
    while True:
        links = len(following)
        visited, unseen = _augment(above, following, preceding)
        if len(following) == links:
            antichain = [u for u in visited if unseen >> u & 1]
            return [list(_chain_from(u, following)) for u in range(len(above)) if u not in preceding], antichain


def _augment(above: list[int], following: dict[int, int], preceding: dict[int, int]) -> tuple[list[int], int]:
    """Search from each chain's last element, meeting no element twice. Gives those searched from, and those not met."""
    unseen, visited = (1 << len(above)) - 1, []
    unmatched = sum(1 << v for v in range(len(above)) if v not in preceding)
    for root in [u for u in range(len(above)) if u not in following]:
        path = [root]
        visited.append(root)
        while path:
            if options := above[path[-1]] & unmatched:
                v = _lowest(options)
                unmatched ^= 1 << v
                unseen &= ~(1 << v)
                for u in reversed(path):
                    preceding[v] = u
                    following[u], v = v, following.get(u, -1)
                break
            if options := above[path[-1]] & unseen:
                v = _lowest(options)
                unseen ^= 1 << v
                path.append(preceding[v])
                visited.append(preceding[v])
            else:
                path.pop()
    return visited, unseen


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def _chain_from(element: int, following: dict[int, int]) -> Iterator[int]:
    yield element
    while element in following:
        element = following[element]
        yield element
