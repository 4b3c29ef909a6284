"""The cell of a table that breaks its definition."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from colex_order import NFA
from colex_order.encoding.contents import Contents
from colex_order.runtime.execution import as_array
from colex_verify.certification.sparse.checker import Classes, Numbers


class Cell(NamedTuple):
    state: int
    reason: str


def cells_out_of_range(nfa: NFA, contents: Contents) -> Iterator[Cell]:
    """Here and below, only the first cell may be asked for: each test relies on those before it."""
    size, class_of = len(contents.tables.phi), contents.class_of
    if len(class_of) != nfa.state_count:
        yield Cell(0, f"class_of has {len(class_of):,} entries, not {nfa.state_count:,}")
    for state in np.flatnonzero((class_of < 0) | (class_of >= size))[:1].tolist():
        yield Cell(state, f"class_of of {nfa.names[state]} is {class_of[state]}, which is out of range")
    for index in np.flatnonzero(np.bincount(class_of, minlength=size) == 0)[:1]:
        yield Cell(0, f"class {index} has no state")
    for name, table in contents.tables._asdict().items():
        values, end = as_array(table), size if name.endswith("parent") else 2 * size
        if len(values) != size:
            yield Cell(0, f"{name} has {len(values):,} entries, not {size:,}")
        for index in np.flatnonzero((values < 0) | (values >= end))[:1]:
            state = int((class_of == index).argmax())
            yield Cell(state, f"{name} of {nfa.names[state]} is {values[index]}, which is out of range")


def wrong_cells(nfa: NFA, classes: Classes, contents: Contents) -> Iterator[Cell]:
    """For tables that are in range, and the quotient by their partition."""
    inf_rank, sup_rank, inf_parent, sup_parent = map(as_array, contents.tables[:4])
    yield from _stray_parents(nfa, classes, "inf", inf_parent)
    yield from _stray_parents(nfa, classes, "sup", sup_parent)
    yield from wrong_ranks(nfa, classes, inf_rank, sup_rank)
    least, greatest = _extremes(classes, inf_rank, sup_rank)
    for side, beaten in (("inf", inf_rank[inf_parent] != least), ("sup", sup_rank[sup_parent] != greatest)):
        for state in classes.members[beaten][:1].tolist():
            yield Cell(state, f"{side}_parent of {nfa.names[state]} is not a predecessor of extreme {side}_rank")
    for later in np.flatnonzero(sup_rank[1:] <= np.maximum.accumulate(inf_rank)[:-1])[:1] + 1:
        first, second = classes.members[[inf_rank[:later].argmax(), later]].tolist()
        yield Cell(first, f"{nfa.names[first]} is numbered before {nfa.names[second]}, which its ranks put below it")


def _stray_parents(nfa: NFA, classes: Classes, side: str, parents: Numbers) -> Iterator[Cell]:
    is_parent = classes.sources == np.repeat(parents, np.diff(classes.starts))
    for index in np.flatnonzero(~np.logical_or.reduceat(is_parent, classes.starts[:-1]))[:1]:
        state, parent = classes.members[[index, parents[index]]].tolist()
        reason = f"is the class of {nfa.names[parent]}, which holds none of its predecessors"
        yield Cell(state, f"{side}_parent of {nfa.names[state]} {reason}")


def _extremes(classes: Classes, inf_rank: Numbers, sup_rank: Numbers) -> tuple[Numbers, Numbers]:
    """Over each class's predecessors: the least infimum rank, and the greatest supremum rank."""
    sources, starts = classes.sources, classes.starts[:-1]
    return np.minimum.reduceat(inf_rank[sources], starts), np.maximum.reduceat(sup_rank[sources], starts)


def wrong_ranks(nfa: NFA, classes: Classes, inf_rank: Numbers, sup_rank: Numbers) -> Iterator[Cell]:
    """A string is its class's letter, and then the extreme string of a predecessor. Ranks number the distinct ones."""
    cells = np.append(inf_rank, sup_rank).argsort(kind="stable")
    ranks, rests = np.append(inf_rank, sup_rank)[cells], np.append(*_extremes(classes, inf_rank, sup_rank))[cells]
    rises = np.diff(ranks, prepend=-1)
    spelling_rises = np.diff(np.tile(classes.labels, 2)[cells].astype(np.int64) << 32 | rests, prepend=-2)

    def cell(at: int, reason: str) -> Cell:
        side, index = divmod(int(cells[at]), len(inf_rank))
        state = int(classes.members[index])
        return Cell(state, f"{('inf', 'sup')[side]}_rank of {nfa.names[state]} is {ranks[at]}{reason}")

    for at in np.flatnonzero(np.sign(rises) != np.sign(spelling_rises))[:1].tolist():
        other = cell(at - 1, "").reason
        yield cell(at, f" and {other}, but their letters, and then their predecessors' ranks, compare otherwise")
    for at in np.flatnonzero(rises > 1)[:1].tolist():
        yield cell(at, ", but no string has the rank before")
    # A rank leads to its rest while it and the rank before have one letter, and rests that are neighbours again.
    firsts = np.flatnonzero(rises)
    onward = np.where(spelling_rises[firsts] == 1, rests[firsts], 0)
    for _ in range(len(onward).bit_length()):
        onward = onward[onward]
    for at in firsts[onward > 0][:1].tolist():
        yield cell(at, f" and {cell(at - 1, '').reason}, but the two strings are equal")
