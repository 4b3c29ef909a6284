"""Why to believe `colex_order`, and how to judge other implementations."""
