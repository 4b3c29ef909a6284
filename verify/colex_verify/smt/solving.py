"""Puts SMT-LIB text to Z3. Scripts hold numbers only, never a user's text."""

import os
import time
from collections.abc import Iterable
from dataclasses import dataclass

import z3

from colex_order.support.compression import suffix_of
from colex_order.support.files import FilePath, make_folder, write_text
from colex_verify.support.deadline import NEVER, Deadline, NoVerdict


@dataclass(frozen=True)
class Query:
    """A complete script, but for its `check-sat`, that is unsatisfiable if the statement holds."""

    name: str
    statement: str
    logic: str
    body: str

    def script(self) -> str:
        return f"; unsat means: {self.statement}\n(set-logic {self.logic})\n{self.body}\n(check-sat)\n"


def write_queries(queries: Iterable[Query], path: FilePath) -> None:
    """One file a query in a folder; or, if the path ends in `.smt2`, one file with `reset` between them."""
    if suffix_of(os.fspath(path)) == "smt2":
        write_text(path, "(reset)\n".join(query.script() for query in queries))
        return
    folder = make_folder(path)
    for query in queries:
        write_text(folder / f"{query.name}.smt2", query.script())


def all_of(terms: Iterable[str]) -> str:
    return _joined("and", "true", list(terms))


def any_of(terms: Iterable[str]) -> str:
    return _joined("or", "false", list(terms))


def _joined(operator: str, neutral: str, terms: list[str]) -> str:
    return f"({operator} {' '.join(terms)})" if len(terms) > 1 else terms[0] if terms else neutral


def declared(names: Iterable[str]) -> list[str]:
    return [f"(declare-const {name} Bool)" for name in names]


def asserted(formulas: Iterable[str]) -> list[str]:
    return [f"(assert {formula})" for formula in formulas]


def true_atoms(query: Query, deadline: Deadline = NEVER, resource_limit: int = 0) -> set[str] | None:
    """The true Booleans of a model, or None if there is no model. Z3's `unknown` raises `NoVerdict`."""
    solver = z3.SolverFor(query.logic, z3.Context())
    solver.set("rlimit", resource_limit)
    solver.from_string(query.body)
    deadline.check()
    if deadline.end is not None:
        solver.set("timeout", max(1, min(2**31, int(1000 * (deadline.end - time.monotonic())))))
    result = solver.check()
    if result == z3.unsat:
        return None
    if result != z3.sat:
        if "keyboard" in solver.reason_unknown():
            raise KeyboardInterrupt
        raise NoVerdict(f"Z3 answered unknown ({solver.reason_unknown()}) on the query '{query.name}'")
    model = solver.model()
    return {declaration.name() for declaration in model.decls() if z3.is_true(model[declaration])}


def first_satisfiable(queries: Iterable[Query], context: z3.Context) -> Query | None:
    """For many tiny queries, which cost far less than a solver of their own."""
    for query in queries:
        answer = z3.Z3_eval_smtlib2_string(context.ref(), f"(push)\n{query.body}\n(check-sat)(pop)").strip()
        if answer == "sat":
            return query
        if answer != "unsat":
            raise NoVerdict(f"Z3 answered {answer} on the query '{query.name}'")
    return None
