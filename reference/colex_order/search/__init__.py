"""Where patterns end, found by ranges of the ranks of the infimum and supremum strings."""

from colex_order.search.batches import Batch, Matches
from colex_order.search.index import PatternIndex

__all__ = ["Batch", "Matches", "PatternIndex"]
