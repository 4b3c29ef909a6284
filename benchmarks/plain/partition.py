"""The task `partition`, by a queue of splitters."""


def answer(labels: list[int], predecessors: list[list[int]]) -> list[int]:
    states = range(len(labels))
    successors: list[list[int]] = [[] for _ in states]
    for state in states:
        for source in predecessors[state]:
            successors[source].append(state)
    letters = sorted(set(labels))
    block = [letters.index(label) for label in labels]
    members = [{state for state in states if labels[state] == letter} for letter in letters]
    waiting = set(block)
    while waiting:
        reached = {target for state in members[waiting.pop()] for target in successors[state]}
        for old in {block[state] for state in reached}:
            if members[old] - reached:
                members.append(members[old] & reached)
                members[old] = members[old] - reached
                for state in members[-1]:
                    block[state] = len(members) - 1
                waiting.update((old, len(members) - 1))
    return block
