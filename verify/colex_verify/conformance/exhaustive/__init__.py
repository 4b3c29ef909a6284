"""Puts every automaton of a slice to another implementation, for `colex_verify.audit.audit`."""
