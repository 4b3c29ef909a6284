"""The automaton: as its file states it, in the paper's normal form, and the way from one to the other."""
