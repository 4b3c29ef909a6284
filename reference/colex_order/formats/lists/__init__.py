"""Files about the states of an automaton, such as answers and pairs: rows of names and numbers, in any spelling."""
