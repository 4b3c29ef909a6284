"""The task `wheeler`: sort as far as the strings go, and order the states that stay tied by trial."""

from itertools import combinations, groupby, pairwise, product

Pairs = set[tuple[int, int]]


def _ranks(labels: list[int], predecessors: list[list[int]]) -> list[int]:
    rank = labels
    while True:
        seen = ([rank[source] for source in sources] for sources in predecessors)
        keys = [(rank[state], min(each), max(each)) for state, each in enumerate(seen)]
        place = {key: index for index, key in enumerate(sorted(set(keys)))}
        if len(place) == len(set(rank)):
            return rank
        rank = [place[key] for key in keys]


def answer(labels: list[int], predecessors: list[list[int]]) -> list[int] | None:
    states, rank = range(len(labels)), _ranks(labels, predecessors)
    ties = {key: list(tie) for key, tie in groupby(sorted(states, key=rank.__getitem__), rank.__getitem__)}
    successors = [[v for v in states if u in predecessors[v]] for u in states]

    def implied(u: int, v: int) -> list[tuple[int, int]]:
        back = list(product(predecessors[u], predecessors[v])) if labels[u] == labels[v] else []
        return back + [(x, y) for x, y in product(successors[u], successors[v]) if labels[x] == labels[y]]

    def assuming(known: Pairs, pairs: list[tuple[int, int]]) -> Pairs | None:
        known = set(known)
        for u, v in pairs:
            if rank[u] > rank[v] or (v, u) in known:
                return None
            if rank[u] == rank[v] and u != v and (u, v) not in known:
                known.add((u, v))
                pairs += implied(u, v)
                pairs += [(w, v) for w in ties[rank[u]] if (w, u) in known]
                pairs += [(u, w) for w in ties[rank[u]] if (v, w) in known]
        return known

    neighbours = (pair for lower, higher in pairwise(ties.values()) for pair in product(lower, higher))
    trials = [assuming(set(), [each for u, v in neighbours for each in implied(u, v)])]
    tied = [pair for tie in ties.values() for pair in combinations(tie, 2)]
    while trials:
        if (known := trials.pop()) is not None:
            if not (free := [(u, v) for u, v in tied if (u, v) not in known and (v, u) not in known]):
                return sorted(states, key=lambda v: (rank[v], sum((u, v) in known for u in ties[rank[v]])))
            trials += [assuming(known, [pair]) for pair in (free[0], free[0][::-1])]
    return None
