"""A growing set of clauses, put to Z3."""

from colex_verify.smt.solving import Query, any_of, asserted, declared, true_atoms
from colex_verify.support.deadline import Deadline


class Clauses:
    """Literal 2b is the Boolean b, and 2b + 1 its negation. Boolean 0 is false."""

    def __init__(self) -> None:
        self._clauses: dict[tuple[int, ...], str] = {(1,): "(not b0)"}
        self._booleans = {0}

    def add(self, literals: list[int]) -> None:
        clause = tuple(sorted(set(literals)))
        self._clauses[clause] = any_of(f"(not b{item >> 1})" if item & 1 else f"b{item >> 1}" for item in clause)
        self._booleans.update(item >> 1 for item in clause)

    def solve(self, deadline: Deadline) -> list[int] | None:
        """The true Booleans of a model, or None if there is no model."""
        lines = declared(f"b{number}" for number in sorted(self._booleans)) + asserted(self._clauses.values())
        true = true_atoms(Query("classes", "the classes cannot be ordered", "QF_FD", "\n".join(lines)), deadline)
        return None if true is None else [int(name[1:]) for name in true]
