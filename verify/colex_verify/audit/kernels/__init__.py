"""The audit's inner loops, in the subset of Python that Numba compiles. A set of states is a bit mask."""
