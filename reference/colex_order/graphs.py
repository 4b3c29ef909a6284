"""Graphs as flat arrays, and the small kernels on them that several stages share."""

from typing import NamedTuple

from colex_order.runtime.arrays import Ints, scratch, zeros


class Graph(NamedTuple):
    """Adjacency lists: node `u` has the neighbours `items[starts[u]:starts[u + 1]]`."""

    starts: Ints
    items: Ints


def bucket_starts(keys: Ints, buckets: int) -> Ints:
    """For counting sort: entry `k + 1` is where key `k` starts, so that filling turns it into where `k` ends."""
    starts = zeros(buckets + 1)
    for index in range(len(keys)):
        if keys[index] + 1 < buckets:
            starts[keys[index] + 2] += 1
    for key in range(buckets):
        starts[key + 1] += starts[key]
    return starts


def places_by_key(keys: Ints) -> Graph:
    """For each key, the places that hold it, in increasing order. Every key is below their number."""
    starts, items = bucket_starts(keys, len(keys)), scratch(len(keys))
    for place in range(len(keys)):
        items[starts[keys[place] + 1]] = place
        starts[keys[place] + 1] += 1
    return Graph(starts, items)


def transpose(graph: Graph) -> Graph:
    """Reverse every edge. Each resulting list is increasing."""
    starts = bucket_starts(graph.items, len(graph.starts) - 1)
    items = scratch(len(graph.items))
    for node in range(len(graph.starts) - 1):
        for edge in range(graph.starts[node], graph.starts[node + 1]):
            slot = graph.items[edge] + 1
            items[starts[slot]] = node
            starts[slot] += 1
    return Graph(starts, items)


def mirror(graph: Graph) -> Graph:
    """Reverse the order of the nodes. Increasing lists stay increasing."""
    size, edges = len(graph.starts) - 1, len(graph.items)
    starts, items = scratch(size + 1), scratch(edges)
    for node in range(size + 1):
        starts[node] = edges - graph.starts[size - node]
    for edge in range(edges):
        items[edge] = size - 1 - graph.items[edges - 1 - edge]
    return Graph(starts, items)


def in_degrees(successors: Graph) -> Ints:
    degrees = zeros(len(successors.starts) - 1)
    for edge in range(len(successors.items)):
        degrees[successors.items[edge]] += 1
    return degrees


def reachable(successors: Graph, roots: Ints) -> Ints:
    """1 for each node that a root reaches, else 0."""
    seen = zeros(len(successors.starts) - 1)
    stack = scratch(len(seen) + len(roots))
    for index in range(len(roots)):
        seen[roots[index]] = 1
        stack[index] = roots[index]
    height = len(roots)
    while height > 0:
        height -= 1
        node = stack[height]
        for edge in range(successors.starts[node], successors.starts[node + 1]):
            target = successors.items[edge]
            if not seen[target]:
                seen[target] = 1
                stack[height] = target
                height += 1
    return seen
