"""Turns a function that only checks into what must be true if it finds no flaw: one statement for each condition.

A check is made of `for` over a `range`, `if`, assignments, and `if …: return FAILURE`. It leaves no loop early in any
other way, carries no variable from one turn to the next, and writes only to an array that it made itself.
"""

import ast
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from colex_order.runtime.arrays import zeros
from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.source import source_of
from colex_verify.smt.every_size.terms import BOOL, INT, TRUE, Term, choice, equal, term
from colex_verify.smt.every_size.translation import Room, Search, Thing, Translator, Values
from colex_verify.support.deadline import NoVerdict


@dataclass(frozen=True)
class _Scope:
    """A place in a check: the condition that it belongs to, and the loops and branches that lead to it."""

    name: str
    meaning: str
    is_failure: Callable[[Translator, ast.expr], bool]
    loops: tuple[Term, ...] = ()
    path: Term = TRUE


Demands = Iterator[tuple[_Scope, Term]]


def _is_flaw(code: Translator, value: ast.expr) -> bool:
    """A pair that starts with a constant other than 0."""
    match value:
        case ast.Tuple([ast.Name(name), _]):
            return type(flaw := code.source.outer.get(name)) is int and flaw != 0
    return False


def _is_false(_: Translator, value: ast.expr) -> bool:
    return isinstance(value, ast.Constant) and value.value is False


def _never(_code: Translator, _value: ast.expr) -> bool:
    return False


def assume_passed(proof: Kernel, function: object, arguments: Sequence[Thing], searches: dict[str, Search]) -> None:
    """Each statement is named after its condition. It has the loops' variables, outermost first."""
    code = Translator(source_of(function), searches)
    body = code.source.body[: -1 if isinstance(code.source.body[-1], ast.Return) else None]
    merged: dict[_Scope, Term] = {}
    for scope, demand in _demands(code, body, code.bound(arguments), _Scope(code.source.name, "", _is_flaw)):
        merged[scope] = merged[scope] & demand if scope in merged else demand
    names: list[str] = []
    for scope, demand in merged.items():
        names.append(scope.name)
        name = scope.name + f"_{names.count(scope.name)}" * (names.count(scope.name) > 1)
        if _guesses(scope.path, scope):
            raise NoVerdict(f"in {scope.name}, a loop or a branch depends on an array that is written to")
        guesses = {read: Term("variable", f"guess{at}", INT) for at, read in enumerate(_guesses(demand, scope))}
        shown = demand.substituted(guesses)
        proof.assume(name, "check", scope.meaning, scope.loops, scope.path, shown, *guesses.values())


def _guesses(formula: Term, scope: _Scope) -> list[Term]:
    return list(dict.fromkeys(part for part in formula.parts() if part.kind == "variable" and part not in scope.loops))


def _demands(code: Translator, block: Sequence[ast.stmt], values: Values, scope: _Scope) -> Demands:
    for statement in block:
        match statement:
            case ast.For(ast.Name(name), ast.Call(called, [_] | [_, _] as bounds, []), body, []) if (
                code.source.builtin(called) == "range"
            ):
                *first, end = (code.value(bound, values) for bound in bounds)
                index, values = Term("variable", f"index{len(scope.loops)}", INT), _unknown_after(statement, values)
                path = scope.path & (index >= (first[0] if first else term(0))) & (index < end)
                inner = replace(scope, loops=(*scope.loops, index), path=path)
                yield from _demands(code, body, {**values, name: index}, inner)
            case ast.If(test, [ast.Return(ast.expr() as value)], []) if scope.is_failure(code, value):
                yield from _denied(code, test, values, scope)
            case ast.If(test, body, otherwise):
                taken = code.value(test, values, BOOL)
                yield from _demands(code, body, values, replace(scope, path=scope.path & taken))
                yield from _demands(code, otherwise, values, replace(scope, path=scope.path & ~taken))
                values = _unknown_after(statement, values)
            case ast.Assign([ast.Name(name)], ast.Call(called, [size], [])) if code.source.callee(called) is zeros:
                code.value(size, values)
                values = {**values, name: Room()}
            case ast.Assign([ast.Subscript(owner, at)], value) if isinstance(code.thing(owner, values), Room):
                code.value(at, values), code.value(value, values)
            case ast.Expr(ast.Call(_, _, []) as call):
                inner_code, given = _entered(code, call, values)
                yield from _demands(inner_code, inner_code.source.body, given, replace(scope, is_failure=_never))
            case _:
                values = code.assigned(statement, values)


def _unknown_after(statement: ast.stmt, values: Values) -> Values:
    stored = {node.id for node in ast.walk(statement) if isinstance(node, ast.Name) and type(node.ctx) is ast.Store}
    return {name: thing for name, thing in values.items() if name not in stored}


def _entered(code: Translator, call: ast.Call, values: Values) -> tuple[Translator, Values]:
    inner = code.of(code.source.callee(call.func))
    return inner, inner.bound([code.thing(argument, values) for argument in call.args])


def _denied(code: Translator, test: ast.expr, values: Values, scope: _Scope) -> Demands:
    """A check's own `if not condition(…)` names the statement, and that condition may itself be a check."""
    match test:
        case ast.UnaryOp(ast.Not(), ast.Call(_, _, []) as call) if scope.is_failure is _is_flaw:
            inner, given = _entered(code, call, values)
            *body, last = inner.source.body
            scope = replace(scope, name=inner.source.name, meaning=inner.source.summary, is_failure=_is_false)
            match last:
                case ast.Return(ast.Constant(value=True)):
                    yield from _demands(inner, body, given, scope)
                case _:
                    yield scope, inner.returned(inner.run(inner.source.body, given)[0])
        case _:
            yield scope, ~code.value(test, values, BOOL)


def loop_equation(function: object, arguments: Sequence[Thing], searches: dict[str, Search]) -> Term:
    """A function that is `while …: …` and `return …` equals itself after one turn, or else what it returns."""
    code = Translator(source_of(function), searches)
    values = code.bound(arguments)
    match [statement for statement in code.source.body if not isinstance(statement, ast.Expr)]:
        case [ast.While(test, body, []), ast.Return(ast.expr() as result)]:
            returns, turned = code.run(body, values)
            if not returns:
                again = code.searched(function, [turned[name] for name in code.source.parameters])
                value = choice(code.value(test, values, BOOL), again, code.value(result, values))
                return equal(code.searched(function, arguments), value)
    raise NoVerdict(f"the proof expects {code.source.name} to be one loop, and then a return")
