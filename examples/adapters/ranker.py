"""A small tool of the usual kind, with no adapter: it reads an edge list, and writes each state's two ranks.

colex test --task intervals --letters acgt --run 'python examples/adapters/ranker.py'
"""

import sys


def intervals(edges: list[tuple[int, int, str]]) -> list[tuple[int, int]]:
    """Rank the infimum and supremum strings by one more letter a round, until no rank changes."""
    letter = {0: ""} | {target: label for _, target, label in edges}
    sources: list[list[int]] = [[0], *([] for _ in range(len(letter) - 1))]
    for source, target, _ in edges:
        sources[target].append(source)
    ranks = [(0, 0)] * len(sources)
    while True:
        keys = [
            ((letter[state], min(ranks[u][0] for u in each)), (letter[state], max(ranks[u][1] for u in each)))
            for state, each in enumerate(sources)
        ]
        rank = {key: index for index, key in enumerate(sorted({key for pair in keys for key in pair}))}
        if ranks == (ranks := [(rank[low], rank[high]) for low, high in keys]):
            return ranks


if __name__ == "__main__":
    for low, high in intervals([(int(u), int(v), label) for u, v, label in map(str.split, sys.stdin)]):
        print(low, high)
