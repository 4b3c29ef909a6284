"""Small automata, numbered along an extension, on which the proof's axioms are tried before they are trusted."""

from colex_order.definitions import NFA

EXAMPLES = (
    NFA([0, 1, 1, 1], [[0], [3], [1, 3], [0, 1, 2, 3]]),  # case (e), by φ
    NFA([0, 1, 1, 1], [[0], [0, 1, 2], [1, 2], [2]]),  # case (e), by γ
    NFA([0, 1, 1, 2, 2], [[0], [0], [0, 1], [1], [1, 2]]),  # two letters, and a choice of infimum walks
    NFA([0, 1, 1, 1, 1, 1, 1], [[0], [0, 5], [1, 3], [0, 3], [5], [3, 4], [4]]),  # needs outermost walks
)

# For the checker. These need be neither forward-stable nor numbered along an extension.
CHECKER_EXAMPLES = (
    *EXAMPLES[:3],
    NFA([0, 1, 2, 3, 3], [[0], [0], [0], [1, 2], [1, 2]]),  # two states that refute each other are one class
    NFA([0, 1, 1, 1, 1], [[0], [2], [3, 4], [2, 3], [0, 4]]),  # meeting pairs that hold, two steps from their meeting
    # Four classes of one label have the same two ranks, and are parted in two rounds.
    NFA([0, 1, 2, 2, 2, 2, 3], [[0], [0], [0, 6], [0, 1, 6], [0, 2, 6], [0, 3, 6], [0]]),
)
