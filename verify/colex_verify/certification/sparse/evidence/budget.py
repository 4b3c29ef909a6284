"""How many meeting pairs, and how much work on them, the method takes on: a fixed part, and a part that grows."""

from collections.abc import Callable

from colex_verify.certification.sparse.records import NONE, Lists
from colex_verify.certification.sparse.running import size_of

MOST_PAIRS, PAIRS_A_CLASS = 4_000_000, 2
MOST_STEPS, STEPS_AN_EDGE = 2_000_000_000, 100
_FIRST_TRY = 100_000


class OverBudget(Exception):
    """Nothing is known to be wrong, but the meeting pairs are too many or too costly."""


def most_pairs(predecessors: Lists) -> int:
    return MOST_PAIRS + PAIRS_A_CLASS * (len(predecessors.starts) - 1)


def steps_spent(attempt: Callable[[int, int], int], predecessors: Lists, what: str) -> int:
    """`attempt` takes the work to expect and a number of steps. It gives those that are left, or NONE.

    A small automaton may take many steps, which shows only in trying.
    """
    most, size = MOST_STEPS + STEPS_AN_EDGE * len(predecessors.items), size_of(predecessors)
    for work, steps in ((size, min(most, _FIRST_TRY + size)), (most, most)):
        if (left := attempt(work, steps)) != NONE:
            return steps - left
    raise OverBudget(f"{what} takes over {most:,} steps")
