"""The task `search`, with each set of states as the bits of an integer."""


def answer(labels: list[int], predecessors: list[list[int]], patterns: list[list[int]]) -> list[list[int]]:
    size = len(labels)
    successors, entered_by = [0] * size, dict[int, int]()
    for state in range(size):
        entered_by[labels[state]] = entered_by.get(labels[state], 0) | 1 << state
        for source in predecessors[state]:
            successors[source] = successors[source] | 1 << state
    ends = []
    for pattern in patterns:
        active = (1 << size) - 1
        for letter in pattern:
            reached = 0
            while active:
                state = active.bit_length() - 1
                reached, active = reached | successors[state], active ^ 1 << state
            active = reached & entered_by.get(letter, 0)
        ends.append([state for state in range(size) if active >> state & 1])
    return ends
