"""From whatever `load` takes to its encoding, in one call."""

from collections.abc import Callable

from colex_order import encoding
from colex_order.automata.nfa import NFA
from colex_order.formats.reading import load


def encode(nfa: object, *, progress: Callable[[str, int, int], None] | None = None) -> encoding.Encoding:
    """The `Encoding` of the order of an `NFA`, or of anything else that `load` takes.

    `progress` is told the stage, the stages done and the stages in all. Raises `InputError` as `load` does, and for an
    automaton past the limits on size or memory.
    """
    return encoding.encode(nfa if isinstance(nfa, NFA) else load(nfa), progress=progress)
