"""Whether a graph, as its file states it, is Wheeler. Separate code checks every answer before it is given."""

from colex_verify.wheeler.verdicts import WheelerVerdict, decide_wheeler

__all__ = ["WheelerVerdict", "decide_wheeler"]
