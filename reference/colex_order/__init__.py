"""Co-lex orders of automata: read an automaton, encode its maximum co-lex order, and query it."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from colex_order.encoding import Encoding, Explanation, encode
    from colex_order.errors import InputError
    from colex_order.formats import dump, load
    from colex_order.nfa import NFA

__all__ = ["NFA", "Encoding", "Explanation", "InputError", "dump", "encode", "load"]

# Loaded on first use, so that `colex_order.definitions` needs the standard library alone.
_HOMES = {
    "NFA": "nfa",
    "Encoding": "encoding",
    "Explanation": "encoding",
    "InputError": "errors",
    "dump": "formats",
    "encode": "encoding",
    "load": "formats",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
