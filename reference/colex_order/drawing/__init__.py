"""Pictures as DOT text, and as SVG or PNG where Graphviz is installed."""

from colex_order.drawing.graphviz import render
from colex_order.drawing.pictures import draw_automaton, draw_order, draw_pair

__all__ = ["draw_automaton", "draw_order", "draw_pair", "render"]
