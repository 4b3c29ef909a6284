"""Every statement of the paper and of the construction, as an executable property of one automaton or one graph."""

from colex_verify.lemmas.graphs import GRAPH_STATEMENTS
from colex_verify.lemmas.setting import Setting
from colex_verify.lemmas.statements import STATEMENTS

__all__ = ["GRAPH_STATEMENTS", "STATEMENTS", "Setting"]
