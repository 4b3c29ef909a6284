"""The task `extension`, by refining an ordered partition for as many rounds as can be needed."""


def answer(labels: list[int], predecessors: list[list[int]]) -> list[int]:
    states, rank = range(len(labels)), labels
    for _ in range(len(labels) - 2):
        keys = [(rank[state], *sorted({rank[source] for source in predecessors[state]})) for state in states]
        place = {key: index for index, key in enumerate(sorted(set(keys)))}
        if len(place) == len(set(rank)):
            break
        rank = [place[key] for key in keys]
    return sorted(states, key=rank.__getitem__)
