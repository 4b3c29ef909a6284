"""Everything that an encoding keeps. No transition is among it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from colex_order.automata.names import StateNames
from colex_order.construction.tables import Tables
from colex_order.runtime.execution import IntArray, Pace, as_array, as_ints


@dataclass(frozen=True, eq=False)
class Contents:
    class_of: IntArray
    tables: Tables  # of NumPy arrays
    label_ends: IntArray  # for each label but the last, the first class with a larger one
    letters: tuple[str, ...]
    names: StateNames
    fingerprint: str  # of the automaton

    @cached_property
    def views(self) -> Tables:
        """The tables, for interpreted code."""
        return Tables(*(as_ints(as_array(table).data) for table in self.tables))

    @cached_property
    def pace(self) -> Pace:
        """Of all batches of queries, so that many small ones turn to compiled code too."""
        return Pace()

    @cached_property
    def _first_members(self) -> IntArray:
        members = np.empty(len(self.tables.phi), np.int32)
        members.fill(len(self.class_of))
        np.minimum.at(members, self.class_of, np.arange(len(self.class_of), dtype=np.int32))
        return members

    def class_name(self, index: int) -> str:
        """The name of a class's first member."""
        return self.names[int(self._first_members[index])]

    def class_label(self, index: int) -> int:
        return int(self.label_ends.searchsorted(np.int32(index), side="right"))
