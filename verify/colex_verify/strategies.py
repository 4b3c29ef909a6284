"""Hypothesis strategies for `colex_order.definitions.NFA`. They build valid automata, and filter nothing out.

Every automaton meets the paper's assumptions, has at most `max_states` states, and shrinks towards fewer states,
fewer edges and smaller letters. A falsifying example prints as a call of `NFA` that can be pasted.
"""

from collections.abc import Callable

from hypothesis import strategies as st

from colex_order import definitions as plain
from colex_order.definitions import NFA
from colex_order.definitions.automata import reachable_part

__all__ = ["dfas", "forward_stable_nfas", "nfas", "wheeler_nfas"]

Row = tuple[int, int, list[int]]


def _rows(max_states: int, max_letters: int) -> st.SearchStrategy[list[Row]]:
    """For each state but the initial one: a letter, a parent and more predecessors. Any row can be deleted alone."""
    if max_states < 1 or max_letters < 1:
        raise ValueError("max_states and max_letters must be positive")
    state = st.integers(0, max_states - 1)
    row = st.tuples(
        st.integers(1, max_letters), state, st.lists(state, max_size=3) | st.lists(state, max_size=max_states)
    )
    return st.lists(row, max_size=max_states - 1)


def _connected(rows: list[Row]) -> NFA:
    lists = (
        [min(parent, index), *(min(source, len(rows)) for source in more)]
        for index, (_, parent, more) in enumerate(rows)
    )
    return NFA([0, *(label for label, _, _ in rows)], [[0], *lists])


def _stable(rows: list[Row]) -> NFA:
    nfa = _connected(rows)
    return plain.quotient(nfa, plain.coarsest_forward_stable_partition(nfa))


def _deterministic(rows: list[Row]) -> NFA:
    """A state's parent is the nearest one that has its letter free. The latest state has all letters free."""
    moves: dict[tuple[int, int], int] = {}
    for state, (label, parent, _) in enumerate(rows, 1):
        moves[next(u for u in range(min(parent, state - 1), state) if (u, label) not in moves), label] = state
    for state, (label, _, more) in enumerate(rows, 1):
        for source in more:
            moves.setdefault((min(source, len(rows)), label), state)
    lists = ([source for (source, _), target in moves.items() if target == state] for state in range(1, len(rows) + 1))
    return NFA([0, *(label for label, _, _ in rows)], [[0], *lists])


def _wheeler(rows: list[Row]) -> NFA:
    """Within a letter, sorted sources meet sorted targets. Dropping what is unreachable keeps that so."""
    rows = sorted(rows, key=lambda row: row[0])
    predecessors: list[list[int]] = [[0], *([] for _ in rows)]
    for letter in {label for label, _, _ in rows}:
        edges = [
            (source, state) for state, row in enumerate(rows, 1) if row[0] == letter for source in (row[1], *row[2])
        ]
        sources = sorted(min(source, len(rows)) for source, _ in edges)
        for source, (_, target) in zip([0, *sources[1:]], edges, strict=True):
            predecessors[target].append(source)
    return reachable_part(NFA([0, *(label for label, _, _ in rows)], predecessors))


@st.composite
def _built(draw: st.DrawFn, rows: st.SearchStrategy[list[Row]], build: Callable[[list[Row]], NFA]) -> NFA:
    """Unlike `map`, this lets a falsifying example print as the automaton, and not as a call on its rows."""
    return build(draw(rows))


def nfas(*, max_states: int = 8, max_letters: int = 3) -> st.SearchStrategy[NFA]:
    """A Hypothesis strategy for the input-consistent `definitions.NFA` in which every state is reachable.

    They have at most `max_states` states and `max_letters` letters. Raises `ValueError` unless both are positive.
    """
    return _built(_rows(max_states, max_letters), _connected)


def forward_stable_nfas(*, max_states: int = 8, max_letters: int = 3) -> st.SearchStrategy[NFA]:
    """A strategy for forward-stable NFAs: the quotients of `nfas`, whose keywords it takes."""
    return _built(_rows(max_states, max_letters), _stable)


def dfas(*, max_states: int = 8, max_letters: int = 3) -> st.SearchStrategy[NFA]:
    """A strategy for the deterministic ones among `nfas`, whose keywords it takes."""
    return _built(_rows(max_states, max_letters), _deterministic)


def wheeler_nfas(*, max_states: int = 8, max_letters: int = 3) -> st.SearchStrategy[NFA]:
    """A strategy for NFAs whose numbering is a Wheeler order. It takes the keywords of `nfas`."""
    return _built(_rows(max_states, max_letters), _wheeler)
