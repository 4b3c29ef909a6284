"""Cases for the faults of programs rather than of the theory: large labels, large degrees and many states."""

from collections.abc import Callable
from random import Random

from colex_order.definitions import NFA
from colex_verify.support.questions import Question

PAST_A_BYTE = 260

# Each set holds the bound, a label below it, and labels that wrap round to 0 and to one another.
LABEL_SETS = {
    "with-gaps": (2, 3, 7, 19, 20, 64, 100),
    "past-127": (1, 2, 126, 127, 128, 129, 254, 255),
    "past-255": (1, 2, 255, 256, 257, 258, 512, 1_000),
    "past-32767": (1, 2, 32_766, 32_767, 32_768, 32_769, 65_535),
    "past-65535": (1, 2, 65_535, 65_536, 65_537, 65_538, 1_114_111),
}


def fan(labels: tuple[int, ...]) -> NFA:
    """A state for each label, and after each of them a state with the first label."""
    firsts = range(1, len(labels) + 1)
    return NFA([0, *labels, *[labels[0]] * len(labels)], [[0], *([0] for _ in firsts), *([state] for state in firsts)])


def spread(nfa: NFA, labels: tuple[int, ...], chance: Random) -> NFA:
    """The same automaton, with its labels mapped in order to some of these. It must not have more."""
    letters = sorted(set(nfa.labels[1:]))
    new = dict(zip(letters, sorted(chance.sample(labels, len(letters))), strict=True))
    return NFA((new.get(label, 0) for label in nfa.labels), nfa.predecessors)


# State 5 is entered from the highest state and then from the lowest, which alone overlaps it with state 6.
UNSORTED = Question([0, 1, 2, 3, 4, 5, 5], [[0], [0], [0], [0], [0], [3, 1], [2]])


def _path() -> Question:
    return Question([0] + [1] * PAST_A_BYTE, [[0], *([state] for state in range(PAST_A_BYTE))])


def _trie() -> tuple[list[int], list[list[int]], list[int]]:
    """The labels and lists of a binary trie, and its states but the root in co-lex order."""
    strings: list[tuple[int, ...]] = [()]
    for state in range(1, PAST_A_BYTE + 7):
        strings.append((2 - state % 2, *strings[(state - 1) // 2]))
    lists = [[0], *([(state - 1) // 2] for state in range(1, len(strings)))]
    return [0, *(string[0] for string in strings[1:])], lists, sorted(range(1, len(strings)), key=strings.__getitem__)


def _in_degree() -> Question:
    """A hub overlaps two other states, by the last two edges of its list alone. It is a DFA."""
    labels, lists, (lowest, low, *middle, high, highest) = _trie()
    return Question([*labels, 3, 3, 3], [*lists, [*middle, lowest, highest], [low], [high]])


def _in_degree_twins() -> Question:
    """Two hubs differ by the last edge of a list alone."""
    labels, lists, states = _trie()
    return Question([*labels, 3, 3], [*lists, states[:-1], [*states[:-2], states[-1]]])


def _in_degree_wheeler() -> Question:
    """A hub lies between two other states, in a Wheeler DFA. A loss of edges need not show, but an overflow does."""
    labels, lists, (lowest, low, *middle, high, highest) = _trie()
    return Question([*labels, 3, 3, 3], [*lists, [*middle, low, high], [lowest], [highest]])


def _out_degree() -> Question:
    """One state leads to every state of the trie, and to one that would else equal another."""
    labels, lists, _ = _trie()
    hub = len(labels)
    return Question([*labels, 3, 4, 4], [[0], *([*sources, hub] for sources in lists[1:]), [0], [0, hub], [0]])


def _alphabet() -> Question:
    """One state leaves by every letter, and the initial state by the last. It is a Wheeler DFA."""
    letters = range(2, PAST_A_BYTE + 2)
    return Question([0, 1, *letters, letters[-1]], [[0], [0], *([1] for _ in letters), [0]])


LARGE: dict[str, tuple[Callable[[], Question], tuple[str, ...]]] = {
    "path": (_path, ("state-in-a-byte", "rounds-capped-at-64")),
    "in-degree": (_in_degree, ("in-degree-in-a-byte",)),
    "in-degree-twins": (_in_degree_twins, ("in-degree-in-a-byte",)),
    "in-degree-wheeler": (_in_degree_wheeler, ()),
    "out-degree": (_out_degree, ("out-degree-in-a-byte",)),
    "alphabet": (_alphabet, ("out-degree-in-a-byte",)),
}
"""Each with the planted faults that it is made for. Their numbering and the order of their lists are part of that."""
