"""The only way to make a theorem.

A statement reads: for all `variables`, if `premise`, then there are `witnesses` such that `conclusion`. A step names
the instances of earlier statements that it uses, so the solver meets no quantifier and needs no triggers.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from colex_verify.smt.every_size.terms import FALSE, INT, Symbol, Term, Value, equal, implies, script, term
from colex_verify.smt.solving import Query, true_atoms
from colex_verify.support.deadline import NEVER, Deadline, NoVerdict

RESOURCE_LIMIT = 20_000_000  # Z3's own count of work, which unlike time is the same in every run
_WITNESS_MARK = "!"


class BrokenStep(NoVerdict):
    """A step does not follow from what it cites."""


@dataclass(frozen=True, eq=False)
class Statement:
    name: str
    kind: str  # theorem, or how it is assumed: definition, hypothesis, or check (that a checker has passed)
    meaning: str
    variables: tuple[Term, ...]
    premise: Term
    conclusion: Term
    witnesses: tuple[Term, ...]
    rests_on: frozenset[str]

    def __call__(self, *values: Value) -> "Instance":
        return Instance(self, tuple(map(term, values)))


class Instance(NamedTuple):
    statement: Statement
    values: tuple[Term, ...]

    def witnesses(self) -> list[Term]:
        """Names for what the statement says exists: functions of all its variables, reserved for it."""
        own = self.statement
        return [Symbol(f"{own.name}{_WITNESS_MARK}{each.head}", each.sort)(*self.values) for each in own.witnesses]

    def formula(self) -> Term:
        names, values = self.statement.variables + self.statement.witnesses, [*self.values, *self.witnesses()]
        return _instantiated(implies(self.statement.premise, self.statement.conclusion), names, values)


def _instantiated(formula: Term, names: Sequence[Term], values: Sequence[Term]) -> Term:
    if [name.sort for name in names] != [value.sort for value in values]:
        raise TypeError(f"{', '.join(map(str, values))} do not fit {', '.join(map(str, names))}")
    return formula.substituted(dict(zip(names, values, strict=True)))


def falls(old: Sequence[Term], new: Sequence[Term]) -> Term:
    """The first part that changes gets smaller, and not negative. That cannot go on for ever."""
    result = FALSE
    for was, now in reversed(list(zip(old, new, strict=True))):
        result = ((now >= 0) & (now < was)) | (equal(now, was) & result)
    return result


class Kernel:
    """Holds the statements admitted so far, and the solver's obligations behind them."""

    def __init__(self, deadline: Deadline = NEVER) -> None:
        self._deadline = deadline
        self._statements: dict[str, Statement] = {}
        self._obligations: list[Query] = []

    def __getitem__(self, name: str) -> Statement:
        if name not in self._statements:
            raise BrokenStep(f"the proof cites {name}, which is missing")
        return self._statements[name]

    @property
    def statements(self) -> list[Statement]:
        return list(self._statements.values())

    @property
    def obligations(self) -> list[Query]:
        return list(self._obligations)

    def assume(
        self, name: str, kind: str, meaning: str, names: Sequence[Term], premise: Term, conclusion: Term, *exists: Term
    ) -> Statement:
        """Admit a statement without proof. Whatever uses it, however indirectly, lists it in `rests_on`."""
        if kind not in ("definition", "hypothesis", "check"):
            raise ValueError(f"{name} cannot be assumed as a {kind}")
        return self._admit(Statement(name, kind, meaning, tuple(names), premise, conclusion, exists, frozenset({name})))

    def prove(
        self,
        name: str,
        meaning: str,
        names: Sequence[Term],
        premise: Term,
        conclusion: Term,
        by: Iterable[Instance],
        exists: Mapping[Term, Term] | None = None,
    ) -> Statement:
        """Admit a statement whose denial contradicts the cited instances. `exists` gives each witness its value."""
        chosen = exists or {}
        statement = Statement(name, "theorem", meaning, tuple(names), premise, conclusion, tuple(chosen), frozenset())
        shown = _instantiated(conclusion, list(chosen), list(chosen.values()))
        return self._derive(statement, list(by), [premise, ~shown])

    def induct(
        self,
        name: str,
        meaning: str,
        names: Sequence[Term],
        start: Value,
        premise: Term,
        conclusion: Term,
        by: Iterable[Instance],
        before: Iterable[Sequence[Value]] = ((),),
    ) -> Statement:
        """Induction on the first variable, from `start`, which must not depend on any of them.

        The step may use the statement for the previous number, at each of `before`: values for the other variables.
        """
        counter = names[0]
        if counter.sort != INT or any(part.kind == "variable" for part in term(start).parts()):
            raise TypeError("induction needs an integer variable and a fixed start")
        premise = (counter >= start) & premise
        claim = implies(premise, conclusion)
        earlier = [_instantiated(claim, names, [counter - 1, *map(term, values)]) for values in before]
        statement = Statement(name, "theorem", meaning, tuple(names), premise, conclusion, (), frozenset())
        return self._derive(statement, list(by), [*earlier, premise, ~conclusion])

    def descend(
        self,
        name: str,
        meaning: str,
        names: Sequence[Term],
        measure: Sequence[Term],
        premise: Term,
        conclusion: Term,
        by: Iterable[Instance],
        before: Sequence[Value],
    ) -> Statement:
        """Well-founded induction: the step may use the statement at `before`, if the measure falls there."""
        values = [*map(term, before)]
        smaller = falls(measure, [_instantiated(part, names, values) for part in measure])
        earlier = implies(smaller, _instantiated(implies(premise, conclusion), names, values))
        statement = Statement(name, "theorem", meaning, tuple(names), premise, conclusion, (), frozenset())
        return self._derive(statement, list(by), [earlier, premise, ~conclusion])

    def _derive(self, statement: Statement, cited: list[Instance], denial: list[Term]) -> Statement:
        name = statement.name
        if any(self._statements.get(each.statement.name) is not each.statement for each in cited):
            raise ValueError(f"{name} cites a statement that this kernel did not admit")
        facts = [*(instance.formula() for instance in cited), *denial]
        obligation = Query(f"{len(self._obligations) + 1:03}-{name}", statement.meaning, "QF_UFLIA", script(facts))
        self._obligations.append(obligation)
        if true_atoms(obligation, self._deadline, RESOURCE_LIMIT) is not None:
            raise BrokenStep(f"the step {name} does not follow from what it cites")
        rests_on = frozenset[str]().union(*(instance.statement.rests_on for instance in cited))
        return self._admit(replace(statement, rests_on=rests_on))

    def _admit(self, statement: Statement) -> Statement:
        bound = [*statement.variables, *statement.witnesses]
        if len(set(bound)) < len(bound) or any(each.kind != "variable" for each in bound):
            raise ValueError(f"{statement.name} must bind distinct variables")
        for formula, allowed in ((statement.premise, statement.variables), (statement.conclusion, bound)):
            for part in formula.parts():
                if _WITNESS_MARK in part.head or (part.kind == "variable" and part not in allowed):
                    raise ValueError(f"{statement.name} mentions {part.head}, which it does not bind")
        if statement.name in self._statements or _WITNESS_MARK in statement.name:
            raise ValueError(f"the name {statement.name} is taken")
        self._statements[statement.name] = statement
        return statement
