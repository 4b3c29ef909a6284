"""Evaluates the proof's statements, once their symbols have meanings."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import cast

from colex_verify.smt.every_size.kernel import Statement
from colex_verify.smt.every_size.terms import STATE, Term

Meanings = Mapping[str, Callable[..., int]]

_FORMS = {
    "true": "True",
    "false": "False",
    "not": "(not {})",
    "=>": "(not {} or {})",
    "ite": "({1} if {0} else {2})",
    "=": "({} == {})",
    "distinct": "({} != {})",
    **{sign: f"({{}} {sign} {{}})" for sign in ("and", "or", "+", "-", "*", "<", "<=", ">", ">=")},
}


@dataclass(frozen=True)
class Model:
    """Meanings for some symbols. Variables range over `states` or `numbers`, and integer witnesses over `witnesses`."""

    meanings: Meanings
    states: range
    numbers: range
    witnesses: range

    def speaks_of(self, statement: Statement) -> bool:
        return _symbols(statement) <= self.meanings.keys()

    def meets_premise(self, statement: Statement) -> bool:
        return self._finds(_search(statement.variables, statement.premise, "numbers"))

    def satisfies(self, statement: Statement) -> bool:
        witnessed = _search(statement.witnesses, statement.conclusion, "witnesses")
        return not self._finds(_search(statement.variables, statement.premise, "numbers", f"not {witnessed}"))

    def value(self, term: Term, values: Mapping[Term, int]) -> int:
        return self._run(_python(term), {_python(name): value for name, value in values.items()})

    def _finds(self, search: str) -> bool:
        return bool(self._run(search, {}))

    def _run(self, expression: str, values: Mapping[str, int]) -> int:
        # Python's own loops are ten times as fast as a walk over the term. The text comes from the proof alone.
        return cast(int, eval(_compiled(expression), {**vars(self), **values}))


_compiled = cache(lambda expression: compile(expression, "<statement>", "eval"))


@cache
def _symbols(statement: Statement) -> set[str]:
    return {part.head for part in (statement.premise & statement.conclusion).parts() if part.kind == "symbol"}


def _python(term: Term) -> str:
    arguments = [_python(argument) for argument in term.arguments]
    if term.kind == "symbol":
        return f"meanings[{term.head!r}]({', '.join(arguments)})"
    if term.kind == "variable":
        return "_" + term.head.replace(".", "_")
    return term.head if term.head.isdecimal() else _FORMS[term.head].format(*arguments)


def _conjuncts(term: Term) -> Iterator[Term]:
    if (term.kind, term.head) != ("builtin", "and"):
        yield term
    else:
        yield from (each for argument in term.arguments for each in _conjuncts(argument))


@cache
def _search(names: Sequence[Term], condition: Term, numbers: str, found: str = "True") -> str:
    """Whether some values meet the condition, and `found`. Each conjunct is tried once its variables have values."""
    loops = [
        "for _ in (0,)",
        *(f"for {_python(each)} in {'states' if each.sort == STATE else numbers}" for each in names),
    ]
    for conjunct in _conjuncts(condition):
        last = max((names.index(part) + 1 for part in conjunct.parts() if part in names), default=0)
        loops[last] += f" if {_python(conjunct)}"
    return f"any({found} {' '.join(loops)})"
