"""A reader and a writer for each file format. `colex_order.load` and `colex_order.dump` are the way in."""
