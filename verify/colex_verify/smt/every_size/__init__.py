"""The proof, for automata of every size, that the decision tree and the shipped query give the maximum order."""
