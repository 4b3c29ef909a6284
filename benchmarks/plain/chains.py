"""The task `chains` on forward-stable automata, by augmenting paths."""


def _strictly_above(labels: list[int], predecessors: list[list[int]]) -> list[list[int]]:
    states = range(len(labels))
    successors: list[list[int]] = [[] for _ in states]
    for state in states:
        for source in predecessors[state]:
            successors[source].append(state)
    allowed = [[labels[u] <= labels[v] for v in states] for u in states]
    dropped = [(u, v) for u in states for v in states if not allowed[u][v]]
    for x, y in dropped:
        for u in successors[x]:
            for v in successors[y]:
                if allowed[u][v] and u != v and labels[u] == labels[v]:
                    allowed[u][v] = False
                    dropped.append((u, v))
    return [[v for v in states if allowed[u][v] and u != v] for u in states]


def _augment(start: int, above: list[list[int]], before: dict[int, int], after: dict[int, int]) -> None:
    queue, reached_from = [start], dict[int, int]()
    for u in queue:
        for v in above[u]:
            if v in reached_from:
                continue
            reached_from[v] = u
            if v not in before:
                while v >= 0:
                    before[v] = lower = reached_from[v]
                    after[lower], v = v, after.get(lower, -1)
                return
            queue.append(before[v])


def answer(labels: list[int], predecessors: list[list[int]]) -> list[list[int]]:
    above, before, after = _strictly_above(labels, predecessors), dict[int, int](), dict[int, int]()
    for state in range(len(labels)):
        _augment(state, above, before, after)
    chains = [[state] for state in range(len(labels)) if state not in before]
    for chain in chains:
        while chain[-1] in after:
            chain.append(after[chain[-1]])
    return chains
