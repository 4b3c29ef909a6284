"""Places a long, narrow Hasse diagram in several rows. Graphviz would lay it out as one strip."""

from collections import Counter
from collections.abc import Sequence
from math import ceil, sqrt

_LEVELS_IN_A_ROW, _STRIP_FROM = 12, 5
_WIDER_THAN_HIGH = 1.5


def folded_places(labels: Sequence[Sequence[str]], covers: Sequence[Sequence[int]]) -> list[tuple[float, float]] | None:
    """Each node's place in inches, in rows that run right and left in turn; None if one row will do.

    `covers` are the edges, sorted, each to a later node.
    """
    levels = [0] * len(labels)
    for low, high in covers:
        levels[high] = max(levels[high], levels[low] + 1)
    # A node's size in inches, with the gap to the next.
    step, height = 0.75 + 0.15 * max(len(line) for lines in labels for line in lines), 0.3 + 0.35 * len(labels[0])
    crowds = Counter(levels)
    length = ceil(sqrt(_WIDER_THAN_HIGH * len(crowds) * max(crowds.values()) * height / step))
    if len(crowds) <= max(length, _LEVELS_IN_A_ROW, _STRIP_FROM * max(crowds.values())):
        return None
    tops = [0.0]
    for first in range(0, len(crowds), length):
        tops.append(tops[-1] + 0.3 + max(crowds[level] for level in range(first, first + length)))
    places, placed = [], Counter[int]()
    for level in levels:
        row, column = divmod(level, length)
        down = (tops[row] + tops[row + 1] - crowds[level]) / 2 + placed[level]
        places.append((step * (length - 1 - column if row % 2 else column), -height * down))
        placed[level] += 1
    return places
