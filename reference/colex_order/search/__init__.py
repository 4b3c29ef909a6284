"""Where patterns end, found as one interval of each chain of the order."""

from colex_order.search.index import PatternIndex

__all__ = ["PatternIndex"]
