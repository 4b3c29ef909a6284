"""Reading and writing automata."""

from colex_order.formats.reading import load
from colex_order.formats.writing import dump

__all__ = ["dump", "load"]
