"""The task `lcp`, by spelling out as many letters of each string as can be needed."""


def answer(labels: list[int], predecessors: list[list[int]]) -> list[int]:
    letters = [chr(label) for label in labels]
    low, high = letters, letters
    for _ in range(2 * len(labels) - 3):
        low = [letters[state] + min(map(low.__getitem__, each)) for state, each in enumerate(predecessors)]
        high = [letters[state] + max(map(high.__getitem__, each)) for state, each in enumerate(predecessors)]
    strings, lengths = sorted(set(low + high)), [0]
    for rank in range(1, len(strings)):
        length = 0
        while strings[rank - 1][length] == strings[rank][length]:
            length = length + 1
        lengths.append(length)
    return lengths
