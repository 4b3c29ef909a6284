"""Quantifier-free terms over states, integers and Booleans, and their SMT-LIB text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

STATE, INT, BOOL = "State", "Int", "Bool"


@dataclass(frozen=True)
class Term:
    kind: Literal["variable", "symbol", "builtin"]
    head: str
    sort: str
    arguments: tuple["Term", ...] = ()

    def __and__(self, other: "Term") -> "Term":
        return builtin("and", BOOL, self, other)

    def __or__(self, other: "Term") -> "Term":
        return builtin("or", BOOL, self, other)

    def __invert__(self) -> "Term":
        return builtin("not", BOOL, self)

    def __add__(self, other: "Value") -> "Term":
        return builtin("+", INT, self, other)

    def __sub__(self, other: "Value") -> "Term":
        return builtin("-", INT, self, other)

    def __mul__(self, other: int) -> "Term":
        return builtin("*", INT, other, self)

    def __lt__(self, other: "Value") -> "Term":
        return builtin("<", BOOL, self, other)

    def __le__(self, other: "Value") -> "Term":
        return builtin("<=", BOOL, self, other)

    def __gt__(self, other: "Value") -> "Term":
        return builtin("<", BOOL, other, self)

    def __ge__(self, other: "Value") -> "Term":
        return builtin("<=", BOOL, other, self)

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value; use &, | and ~")

    def parts(self) -> Iterator["Term"]:
        yield self
        for argument in self.arguments:
            yield from argument.parts()

    def substituted(self, values: Mapping["Term", "Term"]) -> "Term":
        if self.kind == "variable":
            return values.get(self, self)
        return Term(self.kind, self.head, self.sort, tuple(argument.substituted(values) for argument in self.arguments))

    def __str__(self) -> str:
        return f"({self.head} {' '.join(map(str, self.arguments))})" if self.arguments else self.head


Value = Term | int


def term(value: Value) -> Term:
    if isinstance(value, Term):
        return value
    return Term("builtin", str(value), INT) if value >= 0 else builtin("-", INT, 0, -value)


def builtin(head: str, sort: str, *arguments: Value) -> Term:
    return Term("builtin", head, sort, tuple(map(term, arguments)))


TRUE, FALSE = builtin("true", BOOL), builtin("false", BOOL)


def variables(names: str, sort: str) -> list[Term]:
    return [Term("variable", name, sort) for name in names.split()]


@dataclass(frozen=True)
class Symbol:
    """An uninterpreted function."""

    name: str
    sort: str

    def __call__(self, *arguments: Value) -> Term:
        return Term("symbol", self.name, self.sort, tuple(map(term, arguments)))


def equal(left: Value, right: Value) -> Term:
    return builtin("=", BOOL, left, right)


def implies(premise: Term, conclusion: Term) -> Term:
    return builtin("=>", BOOL, premise, conclusion)


def choice(condition: Term, then: Value, otherwise: Value) -> Term:
    return builtin("ite", term(then).sort, condition, then, otherwise)


def maximum(first: Term, *others: Term) -> Term:
    for other in others:
        first = choice(first < other, other, first)
    return first


def script(facts: Sequence[Term]) -> str:
    """Declare every symbol, and every variable as a constant; then assert the facts."""
    names = (part for fact in facts for part in fact.parts() if part.kind != "builtin")
    signatures = {(name.head, " ".join(each.sort for each in name.arguments), name.sort, name.kind) for name in names}
    declarations = [f"(declare-fun {head} ({domain}) {sort})" for head, domain, sort, _ in sorted(signatures)]
    if len({signature[0] for signature in signatures}) < len(signatures):
        raise TypeError("one name is used in two ways")
    return "\n".join([f"(declare-sort {STATE} 0)", *declarations, *(f"(assert {fact})" for fact in facts)])
