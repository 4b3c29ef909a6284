"""Twins whose sets of predecessors differ, but have the same fingerprints.

A refinement that once tells two states apart keeps them apart, so the fingerprints must agree in every round. Here the
predecessors therefore all part in one round. The Thue–Morse sequence then deals 2^d of them into two halves with equal
sums of all powers below d, under any numbering of blocks that follows the states' numbers or their order.
"""

from collections.abc import Callable, Sequence
from itertools import combinations, islice, product
from random import Random

from colex_order.definitions import NFA
from colex_verify.conformance.random_cases import Draft


def _halves(states: Sequence[int]) -> list[list[int]]:
    return [[state for index, state in enumerate(states) if index.bit_count() % 2 == side] for side in (0, 1)]


def _power_of_two(most: int) -> int:
    return 1 << max(1, most).bit_length() - 1


Fan = Callable[[int], tuple[Draft, list[int]]]
"""Makes so many states that part from one another all in one round."""


def by_labels(count: int) -> tuple[Draft, list[int]]:
    """Label 1 is left for the twins."""
    draft = Draft(Random(0))
    return draft, [draft.add(2 + index, 0) for index in range(count)]


def by_one_letter(count: int) -> tuple[Draft, list[int]]:
    """Each state makes another choice from some pairs that part in the round before."""
    draft, _, pairs = _parting_pairs(max(1, count - 1).bit_length())
    return draft, [draft.add(1, *chosen) for chosen in islice(product(*pairs), count)]


def _parting_pairs(count: int, spare: int = 0) -> tuple[Draft, list[int], list[list[int]]]:
    """A path, and pairs of states that its last two tell apart, after its others have told the pairs apart."""
    draft = Draft(Random(0))
    line = draft.path(0, [1] * (count + 2 + spare))
    return draft, line, [[draft.add(1, marker, end) for end in line[-2:]] for marker in line[:count]]


def padded(make_fan: Fan, size: int) -> NFA:
    """The twins share their first and their last predecessors, as many as there is room for."""
    draft, fan = make_fan(size - 5)
    width = min(32, _power_of_two(len(fan) - 3))
    middle = (len(fan) - width) // 2
    for start in (middle, middle + 1):
        for half in _halves(fan[start : start + width]):
            draft.add(1, *fan[:start], *half, *fan[start + width :])
    return draft.finished()


def subsets(make_fan: Fan, size: int) -> NFA:
    """Every subset of a few states, so that a fingerprint with fewer values fails however blocks are numbered."""
    draft, (*inner, last) = make_fan(max(2, size - size.bit_length() - 2).bit_length())
    for chosen in product((False, True), repeat=len(inner)):
        draft.add(1, 0, *(state for state, taken in zip(inner, chosen, strict=True) if taken), last)
    return draft.finished()


def pairs(make_fan: Fan, size: int) -> NFA:
    """Pairs that a mask of few bits confuses, or a hash such as 31 a + b."""
    draft, (first, second, *rest) = make_fan(max(4, size // 2))
    draft.add(1, second, rest[0])
    for state in rest:
        draft.add(1, first, state)
    return draft.finished()


def crowded_pairs(make_fan: Fan, size: int) -> NFA:
    """So many pairs of so few states that a product or a small hash repeats, however blocks are numbered."""
    draft, fan = make_fan(max(4, size // 6))
    every = list(combinations(fan, 2))
    for pair in draft.chance.sample(every, min(len(every), size - len(fan))):
        draft.add(1, *pair)
    return draft.finished()


def swaps(make_fan: Fan, size: int) -> NFA:
    """Between common ends, two states move towards each other by 1, 2, 4 and so on, which keeps their sum."""
    draft, (first, *inner, last) = make_fan(max(6, size - size.bit_length() - 1))
    for step in (0, *(2**power for power in range((len(inner) // 2 - 1).bit_length()))):
        draft.add(1, first, inner[step], inner[-1 - step], last)
    return draft.finished()


def one_letter(size: int) -> NFA:
    """Each twin is entered from one state of every pair."""
    draft, line, (first, *inner, last) = _parting_pairs(_power_of_two((size - 13) // 3) + 2, size % 2)
    for half in _halves([state for pair in inner for state in pair]):
        draft.add(1, 0, *line, *first, *half, *last)
    return draft.finished()


def one_letter_choices(size: int) -> NFA:
    """As `one_letter`, with a twin for every choice from the pairs."""
    draft, _, (first, *inner, last) = _parting_pairs(max(1, (size // 3).bit_length()) + 2)
    for chosen in product(*inner):
        draft.add(1, 0, *first, *chosen, *last)
    return draft.finished()


def all_but_one(size: int) -> NFA:
    """The twins are entered from a whole path, but for one state at its end."""
    draft = Draft(Random(0))
    line = draft.path(0, [1] * (size - 3))
    draft.add(1, *line)
    draft.add(1, *line[:-2], line[-1])
    return draft.finished()


def dfa_of_a_trie(size: int) -> NFA:
    """Twins of a DFA share no predecessor. Their lowest and highest ones are their own successors, and twins too."""
    draft, leaves = _lowest_twins(size), [0]
    while 4 * len(leaves) + 5 <= size:
        leaves = [draft.add(letter, leaf) for leaf in leaves for letter in (2, 3)]
    return _with_looped_twins(draft, leaves, 3)


def dfa_of_a_fan(size: int) -> NFA:
    draft = _lowest_twins(size)
    fan = [draft.add(2 + index, 0) for index in range(min(32, _power_of_two(size - 6)))]
    return _with_looped_twins(draft, fan, len(fan) + 2)


def _lowest_twins(size: int) -> Draft:
    """An odd size adds a state, since an exclusive or agrees only if the halved blocks start at an even number."""
    draft = Draft(Random(0))
    for sources in [(), (), (0,)][: 2 + size % 2]:
        draft.add(1, *sources)
    return draft


def _with_looped_twins(draft: Draft, states: Sequence[int], label: int) -> NFA:
    for low, half in enumerate(_halves(states), 1):
        twin = draft.add(label, low, *half, len(draft) + 1)
        draft.add(label + 1, twin)
        draft.predecessors[low].append(twin)
    return draft.finished()


def wheeler(size: int) -> NFA:
    """One twin has the lower labels and one the higher, but the states' numbers are dealt between them."""
    first = 1 + size % 2
    halves = _halves(range(first, first + min(32, _power_of_two(size - 4))))
    labels = {state: label for label, state in enumerate((*range(first), *halves[0], *halves[1]))}
    return NFA([*map(labels.__getitem__, sorted(labels)), 1, 1], [*[[0]] * len(labels), *halves])
