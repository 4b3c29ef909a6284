"""The three reasons for which a graph is not Wheeler, in state and edge numbers."""

from typing import NamedTuple

Walks = list[tuple[int, int]]
"""Two walks, backwards and in step, that show that the first pair (u, v) has u before v in every Wheeler order.

The states of each pair differ, and one letter enters both, but for the last pair: there the first has the smaller
letter, or none. Each step reverses an edge of each walk, and edges of one letter may not cross.
"""


class TwoLetters(NamedTuple):
    """Two edges of different letters enter one state, which would have to come before itself."""

    first_edge: int
    second_edge: int


class Incomparable(NamedTuple):
    """Each of two states must come before the other."""

    one_way: Walks
    other_way: Walks


class Unorderable(NamedTuple):
    """In every order that obeys the `given` walks, two edges of one letter in one of the `groups` cross."""

    groups: list[list[int]]
    given: list[Walks]


Reason = TwoLetters | Incomparable | Unorderable
