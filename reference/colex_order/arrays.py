"""Flat integer arrays and graphs: lists when interpreted, 32-bit arrays when compiled."""

from typing import NamedTuple, Protocol


class Ints(Protocol):
    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> int: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...


class Graph(NamedTuple):
    """Adjacency lists: node `u` has the neighbours `items[starts[u]:starts[u + 1]]`."""

    starts: Ints
    items: Ints


def zeros(size: int) -> Ints:
    """The kernels' only way to allocate. The compiler swaps in `numpy.zeros`."""
    return [0] * size


def filled(size: int, value: int) -> Ints:
    result = zeros(size)
    for index in range(size):
        result[index] = value
    return result


def prefix(values: Ints, size: int) -> Ints:
    result = zeros(size)
    for index in range(size):
        result[index] = values[index]
    return result


def largest(values: Ints) -> int:
    result = 0
    for index in range(len(values)):
        result = max(result, values[index])
    return result


def bucket_starts(keys: Ints, buckets: int) -> Ints:
    """For counting sort: entry `k + 1` is where key `k` starts, so that filling turns it into where `k` ends."""
    starts = zeros(buckets + 1)
    for index in range(len(keys)):
        if keys[index] + 1 < buckets:
            starts[keys[index] + 2] += 1
    for key in range(buckets):
        starts[key + 1] += starts[key]
    return starts


def transpose(graph: Graph) -> Graph:
    """Reverse every edge. Each resulting list is increasing."""
    starts = bucket_starts(graph.items, len(graph.starts) - 1)
    items = zeros(len(graph.items))
    for node in range(len(graph.starts) - 1):
        for edge in range(graph.starts[node], graph.starts[node + 1]):
            slot = graph.items[edge] + 1
            items[starts[slot]] = node
            starts[slot] += 1
    return Graph(starts, items)
