"""What several checks share: time limits, workers, safe terminal text, and the shipped kernels on plain automata."""
