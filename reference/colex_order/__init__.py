"""Co-lex orders of automata: read an automaton, encode its maximum co-lex order, and query it."""

from typing import TYPE_CHECKING

from colex_order.support.lazy import lazy_attributes

if TYPE_CHECKING:
    from colex_order.automata.nfa import NFA
    from colex_order.chains import ChainPartition, chain_partition
    from colex_order.encoding import Encoding, Explanation
    from colex_order.errors import InputError
    from colex_order.formats.reading import load
    from colex_order.formats.writing import dump
    from colex_order.search import PatternIndex
    from colex_order.shortcuts import encode
else:
    # Lazy, so that `colex_order.definitions` needs the standard library alone.
    __getattr__ = lazy_attributes(
        __name__,
        {
            "chains": ("ChainPartition", "chain_partition"),
            "encoding": ("Encoding", "Explanation"),
            "shortcuts": ("encode",),
            "search": ("PatternIndex",),
            "errors": ("InputError",),
            "formats.reading": ("load",),
            "formats.writing": ("dump",),
            "automata.nfa": ("NFA",),
        },
    )

__all__ = [
    "NFA",
    "ChainPartition",
    "Encoding",
    "Explanation",
    "InputError",
    "PatternIndex",
    "chain_partition",
    "dump",
    "encode",
    "load",
]
