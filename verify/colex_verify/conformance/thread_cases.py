"""Threads: one long run of a letter, tangled at its ends. They take walks and rounds as far as these are known to go.

Each was the worst that a search found at 7 to 14 states, and keeps its distance from n or 2n at every size.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from random import Random

from colex_order.definitions import NFA

_ENDS = (1, 2, 3, 4, -4, -3, -2, -1)


@dataclass(frozen=True)
class Thread:
    """A path over the letters 1 and 2. Negative states count from its end."""

    sources: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """The predecessors of the states that have others than the one before them."""
    letter: int = 1
    others: Sequence[int] = ()
    """The states with the other letter."""

    def __call__(self, size: int) -> NFA:
        labels, lists = [0] + [self.letter] * (size - 1), [[0], *([state] for state in range(size - 1))]
        for state in self.others:
            labels[state] = 3 - self.letter
        for state, sources in self.sources.items():
            lists[state] = [source % size for source in sources]
        return NFA(labels, lists)


def random_thread(chance: Random, size: int) -> NFA:
    size = len(_ENDS) + 1 + size % 12  # a longer one with two cycles would be slow to judge
    tangled = chance.sample(_ENDS, chance.randint(1, 4))
    sources = {state: (state - 1, *chance.sample((0, *_ENDS), chance.randint(1, 2))) for state in tangled}
    return Thread(sources, chance.randint(1, 2), chance.sample(_ENDS, chance.randint(0, 2)))(size)


# Two strings that agree for as long as they can.
RANKING = Thread({1: (0, -1), 2: (1, -1)}, 2, (-1,))
RANKING_DFA = Thread({1: (0, -1), 2: (1, -3), -2: (-4,)}, 2, (-3, -1))
RANKING_ONE_LETTER = Thread({-1: (-2, -1)})


def propagation(size: int) -> NFA:
    """A pair of states that only a distant pair refutes. An odd size needs a second long cycle for that.

    With it, the definition of the strings takes n⁴ steps, so the large sizes must be even.
    """
    return Thread({1: (0, 2), 3: (2, -1)} | ({4: (3, -1)} if size % 2 else {}))(size)


# A query whose two walks go on for long, and then cross, or meet with or without a conflict.
CROSSING_DFA = Thread({1: (0, -2, -1), 3: (2, -2), -1: (0, -1)}, 2, (1, -2))
# Where they cross depends on the extension. This one is for the extension that breaks ties by number.
CROSSING_BY_NUMBER = Thread({1: (0, 3, -4), 2: (0, 1, -3), 4: (3, -1), -2: (-4,)}, 2, (1, -3, -1))
CROSSING_ONE_LETTER = Thread({1: (0, 2), 3: (2, 3), -3: (-4, -2), -1: (-2, -1)})
CROSSING_ACYCLIC = Thread({2: (0, 1), 3: (0, 1, 2)})
MEETING = Thread({1: (0, 1)})
MEETING_ACYCLIC = Thread({2: (0, 1), 3: (1, 2), 4: (2, 3)})
CONTESTED = Thread({1: (0, 2), 2: (1, 2)})
CONTESTED_ACYCLIC = Thread({2: (0, 1), 3: (0, 1, 2), 4: (2, 3)})

# A deep conflict on which a query's answer rests.
DECIDING_PHI = Thread({1: (0, 2), -3: (-4, -2), -1: (-2, -1)})
DECIDING_GAMMA = Thread({1: (0, 2, -4), 2: (1, 3), -1: (-2, -1)}, 1, (1,))
DECIDING_GAMMA_ONE_LETTER = Thread({1: (0, 2), -2: (1, 2, 3), -1: (4, -2)})

# A conflict that is deep, and yet ends.
PHI = Thread({1: (0, 2), 2: (1, -2), -3: (-4, -2), -1: (-2, -1)})
PHI_DFA = Thread({2: (0, 1), -1: (-2, -1)}, 1, (1,))
PHI_ACYCLIC = Thread({2: (0, 1), -3: (1, -4), -1: (-3, -2)}, 1, (1,))
GAMMA = Thread({1: (0, -1), -4: (2, 4, -5), -1: (-2, -1)})
GAMMA_DFA = Thread({1: (0, 1, -1), 2: (1, -1)}, 2, (2,))
GAMMA_ACYCLIC = Thread({2: (0, 1), -4: (0, -5), -1: (0, -3, -2)}, 1, (1, -1))
