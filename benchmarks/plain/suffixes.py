"""The task `extension` on paths and tries, by prefix doubling."""


def answer(labels: list[int], predecessors: list[list[int]]) -> list[int]:
    size, rank, compared = len(labels), labels, 1
    ancestor = [sources[0] for sources in predecessors]
    while compared < size - 1:
        radix = max(rank) + 1
        keys = [rank[state] * radix + rank[ancestor[state]] for state in range(size)]
        order, rank = sorted(range(size), key=keys.__getitem__), [0] * size
        for place in range(1, size):
            rank[order[place]] = rank[order[place - 1]] + (keys[order[place]] != keys[order[place - 1]])
        ancestor = [ancestor[state] for state in ancestor]
        compared = 2 * compared
    return sorted(range(size), key=rank.__getitem__)
