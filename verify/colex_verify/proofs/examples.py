"""Small automata, numbered along an extension, on which the proof's axioms are tried before they are trusted."""

from colex_order.definitions import NFA

EXAMPLES = (
    NFA([0, 1, 1, 1], [[0], [3], [1, 3], [0, 1, 2, 3]]),  # case (e), by φ
    NFA([0, 1, 1, 1], [[0], [0, 1, 2], [1, 2], [2]]),  # case (e), by γ
    NFA([0, 1, 1, 2, 2], [[0], [0], [0, 1], [1], [1, 2]]),  # two letters, and a choice of infimum walks
    NFA([0, 1, 1, 1, 1, 1, 1], [[0], [0, 5], [1, 3], [0, 3], [5], [3, 4], [4]]),  # needs outermost walks
)
