"""The quadratic algorithm on a bit matrix: refute each pair with inverted labels, then all that it precedes."""

from collections.abc import Callable
from typing import cast

import numpy as np
from numpy.typing import NDArray

from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints, scratch
from colex_order.runtime.execution import as_ints, runnable, worth_compiling
from colex_verify.certification.quotients import Quotient
from colex_verify.support.deadline import Deadline

MOST_CLASSES = 30_000
MOST_EDGE_PAIRS = 10_000_000_000
_ROWS_AT_ONCE = 256


def maximum_order(
    quotient: Quotient, deadline: Deadline, after_rows: Callable[[int], None] = lambda _: None
) -> NDArray[np.uint8]:
    """Bit `v % 8` of entry `[u, v // 8]` says whether u is at most v."""
    size, (labels, starts, sources, _) = quotient.size, quotient.classes
    successors = Graph(as_ints(quotient.successors.starts), as_ints(quotient.successors.items))
    highest, lowest = (as_ints(best.reduceat(labels[sources], starts[:-1])) for best in (np.maximum, np.minimum))
    matrix = np.array([np.packbits(label <= labels, bitorder="little") for label in labels])
    run = runnable(refute_rows, worth_compiling((size * size + quotient.edge_pairs()) // 30), check_bounds=True)
    for first in range(0, size, _ROWS_AT_ONCE):
        deadline.check()
        after_rows(first)
        end = min(first + _ROWS_AT_ONCE, size)
        run(as_ints(labels), successors, highest, lowest, cast(Ints, matrix.reshape(-1)), first, end)
    return matrix


def refute_rows(labels: Ints, successors: Graph, highest: Ints, lowest: Ints, bits: Ints, first: int, end: int) -> None:
    """Start from the pairs of these rows that have one label, and predecessors with inverted labels."""
    size = len(labels)
    stack = scratch(size)
    for u in range(first, end):
        for v in range(size):
            if labels[u] == labels[v] and highest[u] > lowest[v] and _refute(bits, size, u, v):
                stack[0] = u * size + v
                height = 1
                while height > 0:
                    x, y = divmod(stack[height - 1], size)
                    needed = height + _degree(successors, x) * _degree(successors, y)
                    if needed > len(stack):
                        stack = _grown(stack, height, 2 * needed)
                    height = _push_successors(labels, successors, bits, stack, height - 1, x, y)


def _degree(graph: Graph, node: int) -> int:
    return graph.starts[node + 1] - graph.starts[node]


def _grown(stack: Ints, height: int, size: int) -> Ints:
    larger = scratch(size)
    for index in range(height):
        larger[index] = stack[index]
    return larger


def _push_successors(labels: Ints, successors: Graph, bits: Ints, stack: Ints, height: int, x: int, y: int) -> int:
    for left in range(successors.starts[x], successors.starts[x + 1]):
        u = successors.items[left]
        for right in range(successors.starts[y], successors.starts[y + 1]):
            v = successors.items[right]
            if labels[u] == labels[v] and _refute(bits, len(labels), u, v):
                stack[height] = u * len(labels) + v
                height += 1
    return height


def _refute(bits: Ints, size: int, u: int, v: int) -> bool:
    """Clear the bit of a pair of distinct states; true if it was set."""
    byte, bit = u * ((size + 7) >> 3) + (v >> 3), 1 << (v & 7)
    if u == v or bits[byte] & bit == 0:
        return False
    bits[byte] -= bit
    return True
