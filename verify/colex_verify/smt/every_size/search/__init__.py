"""The proof, for automata of every size and patterns of every length, that searching by rank ranges is exact."""
