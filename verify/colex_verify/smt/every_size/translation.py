"""Turns Python expressions and loop-free code into terms. Anything that it does not fully understand is refused.

Integers are unbounded. An array is a function on all integers, so nothing is known of a read outside its bounds.
"""

import ast
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import count
from types import FunctionType
from typing import NamedTuple, cast

from colex_verify.smt.every_size.source import Source, check_only_reads, source_of
from colex_verify.smt.every_size.terms import (
    BOOL,
    FALSE,
    INT,
    TRUE,
    Symbol,
    Term,
    Value,
    builtin,
    choice,
    equal,
    maximum,
    term,
)
from colex_verify.support.deadline import NoVerdict

_ARITHMETIC = {ast.Add: "+", ast.Sub: "-"}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=", ast.NotEq: "distinct"}


@dataclass(frozen=True)
class Array:
    name: str

    def __getitem__(self, index: Value) -> Term:
        return Symbol(self.name, INT)(index)

    @property
    def length(self) -> Term:
        return Symbol(f"{self.name}.length", INT)()


@dataclass(frozen=True)
class Record:
    """A named tuple of arrays, or of other records."""

    name: str
    fields: Mapping[str, "Array | Record"]

    @staticmethod
    def of(name: str, arrays: str, **others: "Array | Record") -> "Record":
        return Record(name, {**{each: Array(f"{name}.{each}") for each in arrays.split()}, **others})

    def __getitem__(self, name: str) -> Array:
        return cast(Array, self.fields[name])


class Room:
    """An array that the code may write to. Each read gives a new unknown."""

    _reads = count()

    def read(self) -> Term:
        return Term("variable", f"read{next(self._reads)}", INT)


Thing = Term | Array | Record | Room
Values = Mapping[str, Thing]
Returns = list[tuple[Term, Term]]  # each `return` in order: its condition, and its value


class Search(NamedTuple):
    """A function with a loop, on fixed arrays. It only reads, so it is some function of the integers that follow."""

    function: object
    arrays: tuple[Array | Record, ...]


@dataclass(frozen=True)
class Translator:
    """Translates parts of one function, and notes each search that it meets under the name of its symbol."""

    source: Source
    searches: dict[str, Search] = field(default_factory=dict)
    callers: tuple[object, ...] = ()

    def of(self, callee: object) -> "Translator":
        if callee in self.callers:
            raise NoVerdict(f"the proof cannot follow recursion, in {self.source.name}")
        return Translator(source_of(callee), self.searches, (*self.callers, callee))

    def bound(self, arguments: Sequence[Thing]) -> Values:
        if len(arguments) != len(self.source.parameters):
            raise NoVerdict(f"the proof expects {self.source.name} to have {len(arguments)} parameters")
        return dict(zip(self.source.parameters, arguments, strict=True))

    def value(self, node: ast.expr, values: Values, sort: str = INT) -> Term:
        result = self.thing(node, values)
        if not isinstance(result, Term) or result.sort != sort:
            raise self.source.refusal(node)
        return result

    def thing(self, node: ast.expr, values: Values) -> Thing:
        match node:
            case ast.Constant(value=constant):
                return self._constant(node, constant)
            case ast.Name(id=name):
                return values[name] if name in values else self._constant(node, self.source.outer.get(name))
            case ast.Attribute(owner, name) if isinstance(record := self.thing(owner, values), Record):
                if name in record.fields:
                    return record.fields[name]
            case ast.Subscript(owner, index) if isinstance(array := self.thing(owner, values), Array | Room):
                at = self.value(index, values)
                return array.read() if isinstance(array, Room) else array[at]
            case ast.Call(_, _, []):
                return self._call(node, values)
            case ast.BinOp(ast.Constant(value=int()) as left, ast.Mult(), right):
                return builtin("*", INT, self.value(left, values), self.value(right, values))
            case ast.BinOp(left, operator, right) if type(operator) in _ARITHMETIC:
                return builtin(_ARITHMETIC[type(operator)], INT, self.value(left, values), self.value(right, values))
            case ast.UnaryOp(ast.Not(), operand):
                return ~self.value(operand, values, BOOL)
            case ast.Compare(left, [ast.In()], [ast.Tuple([_, *_] as options)]):
                tests = (equal(self.value(left, values), self.value(each, values)) for each in options)
                return reduce(Term.__or__, tests)
            case ast.Compare(left, signs, rights) if all(type(sign) in _COMPARISONS for sign in signs):
                sides = [self.value(each, values) for each in (left, *rights)]
                tests = (builtin(_COMPARISONS[type(sign)], BOOL, *sides[at : at + 2]) for at, sign in enumerate(signs))
                return reduce(Term.__and__, tests)
            case ast.BoolOp(connective, operands):
                join = Term.__and__ if isinstance(connective, ast.And) else Term.__or__
                return reduce(join, (self.value(operand, values, BOOL) for operand in operands))
        raise self.source.refusal(node)

    def _constant(self, node: ast.expr, constant: object) -> Term:
        if type(constant) is bool:
            return TRUE if constant else FALSE
        if type(constant) is int:
            return term(constant)
        raise self.source.refusal(node)

    def _call(self, node: ast.Call, values: Values) -> Thing:
        callee, arguments = self.source.callee(node.func), [self.thing(each, values) for each in node.args]
        match self.source.builtin(node.func), arguments:
            case "len", [Array() as array]:
                return array.length
            case "max", [_, _, *_]:
                return maximum(*(self.value(each, values) for each in node.args))
            case None, _ if isinstance(callee, FunctionType):
                code = self.of(callee)
                return code.searched(callee, arguments) if code.source.has_loop else code.result(arguments)
        raise self.source.refusal(node)

    def searched(self, function: object, arguments: Sequence[Thing]) -> Term:
        check_only_reads(function)
        arrays = tuple(each for each in arguments if isinstance(each, Array | Record))
        numbers = [each for each in arguments[len(arrays) :] if isinstance(each, Term) and each.sort == INT]
        name, search = ".".join([self.source.name, *(each.name for each in arrays)]), Search(function, arrays)
        if len(arrays) + len(numbers) < len(arguments) or self.searches.setdefault(name, search) != search:
            raise NoVerdict(f"the proof expects one function {self.source.name}, of arrays and then integers")
        return Symbol(name, INT)(*numbers)

    def assigned(self, statement: ast.stmt, values: Values) -> Values:
        """The variables after a statement that does no more than assign to some."""
        match statement:
            case ast.Expr(ast.Constant(value=str())):
                return values
            case ast.Assign([ast.Name(name)], value):
                return {**values, name: self.thing(value, values)}
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(parts)) if len(targets) == len(parts):
                if len(names := [each.id for each in targets if isinstance(each, ast.Name)]) == len(parts):
                    return {**values, **{name: self.thing(parts[at], values) for at, name in enumerate(names)}}
            case ast.AugAssign(ast.Name(name), operator, value):
                return {**values, name: self.value(ast.BinOp(ast.Name(name), operator, value), values)}
        raise self.source.refusal(statement)

    def run(self, block: Sequence[ast.stmt], values: Values) -> tuple[Returns, Values]:
        """A block's returns, and the variables if none is taken."""
        returns = Returns()
        for statement in block:
            match statement:
                case ast.If(test, [ast.Return(ast.expr() as value)], []):
                    returns.append((self.value(test, values, BOOL), self._scalar(value, values)))
                case ast.Return(ast.expr() as value):
                    returns.append((TRUE, self._scalar(value, values)))
                case _:
                    values = self.assigned(statement, values)
        return returns, values

    def _scalar(self, node: ast.expr, values: Values) -> Term:
        if isinstance(result := self.thing(node, values), Term):
            return result
        raise self.source.refusal(node)

    def returned(self, returns: Returns) -> Term:
        if not returns or returns[-1][0] != TRUE or len({value.sort for _, value in returns}) > 1:
            raise NoVerdict(f"the proof expects {self.source.name} to end with a return, and to return one type")
        result = returns[-1][1]
        for condition, value in reversed(returns[:-1]):
            result = choice(condition, value, result)
        return result

    def result(self, arguments: Sequence[Thing]) -> Term:
        """The value of a function without loops."""
        return self.returned(self.run(self.source.body, self.bound(arguments))[0])
