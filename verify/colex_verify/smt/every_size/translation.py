"""Turns the Python source of the query into terms. Anything that it does not fully understand is refused."""

import ast
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

from colex_verify.smt.every_size.terms import BOOL, INT, STATE, Symbol, Term, builtin, choice, equal, maximum, term
from colex_verify.smt.every_size.vocabulary import n, place
from colex_verify.support.deadline import NoVerdict

Values = Mapping[str, Term]
TABLES = {
    name: Symbol(f"table_{name}", STATE if name.endswith("parent") else INT)
    for name in ("inf_rank", "sup_rank", "inf_parent", "sup_parent", "phi", "gamma")
}
_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=", ast.NotEq: "distinct"}


def _refused(node: ast.AST) -> NoVerdict:
    return NoVerdict(f"the proof cannot follow `{ast.unparse(node).splitlines()[0]}` in the query's source")


@dataclass(frozen=True)
class Translator:
    """A state, in the code, is its place in the extension."""

    constants: Mapping[str, int]

    def value(self, node: ast.expr, values: Values, sort: str | None = None) -> Term:
        result = self._value(node, values)
        if sort == INT and result.sort == STATE:
            return place(result)
        if sort not in (None, result.sort):
            raise _refused(node)
        return result

    def _value(self, node: ast.expr, values: Values) -> Term:
        match node:
            case ast.Constant(value=int(number)) if not isinstance(number, bool):
                return term(number)
            case ast.Name(id=name) if name in values or name in self.constants:
                return values[name] if name in values else term(self.constants[name])
            case ast.Subscript(ast.Attribute(ast.Name("tables"), table), index) if table in TABLES:
                return TABLES[table](self.value(index, values, STATE))
            case ast.Call(ast.Name("len"), [ast.Attribute(ast.Name("tables"), table)], []) if table in TABLES:
                return n
            case ast.Call(ast.Name("max"), [_, _, *_] as arguments, []):
                return maximum(*(self.value(argument, values, INT) for argument in arguments))
            case ast.BinOp(left, operator, right) if type(operator) in _ARITHMETIC:
                return builtin(
                    _ARITHMETIC[type(operator)], INT, *(self.value(each, values, INT) for each in (left, right))
                )
            case ast.Compare(left, [ast.In()], [ast.Tuple([_, *_] as options)]):
                return reduce(
                    Term.__or__,
                    (equal(self.value(left, values, INT), self.value(each, values, INT)) for each in options),
                )
            case ast.Compare(left, [comparison], [right]) if type(comparison) in _COMPARISONS:
                return builtin(
                    _COMPARISONS[type(comparison)], BOOL, *(self.value(each, values, INT) for each in (left, right))
                )
            case ast.BoolOp(connective, operands):
                join = Term.__and__ if isinstance(connective, ast.And) else Term.__or__
                return reduce(join, (self.value(operand, values, BOOL) for operand in operands))
        raise _refused(node)

    def run(self, block: Sequence[ast.stmt], start: Values) -> tuple[list[tuple[Term, Term]], Values]:
        """A block's returns, each with its condition, in order; and the variables if none is taken."""
        values, returns = dict(start), list[tuple[Term, Term]]()
        for statement in block:
            match statement:
                case ast.Expr(ast.Constant(value=str())):
                    pass
                case ast.Assign([ast.Name(name)], value) if name not in ("tables", "len", "max", *self.constants):
                    values[name] = self.value(value, values, values[name].sort if name in values else None)
                case ast.AugAssign(ast.Name(name), operator, value) if name in values:
                    values[name] = self.value(ast.BinOp(ast.Name(name), operator, value), values, values[name].sort)
                case ast.If(test, [ast.Return(ast.expr() as value)], []):
                    returns.append((self.value(test, values, BOOL), self.value(value, values)))
                case ast.Return(ast.expr() as value):
                    returns.append((builtin("true", BOOL), self.value(value, values)))
                case _:
                    raise _refused(statement)
        return returns, values


def returned(returns: Sequence[tuple[Term, Term]], otherwise: Term) -> Term:
    for condition, value in reversed(returns):
        otherwise = choice(condition, value, otherwise)
    return otherwise


def function_body(source: str, name: str, parameters: Sequence[str]) -> list[ast.stmt]:
    match ast.parse(source).body:
        case [ast.FunctionDef(decorator_list=[]) as function] if function.name == name:
            if [parameter.arg for parameter in function.args.args] == list(parameters):
                return function.body
    raise NoVerdict(f"the proof expects a plain function {name}({', '.join(parameters)})")


def around_loop(body: list[ast.stmt]) -> tuple[list[ast.stmt], ast.While, list[ast.stmt]]:
    for index, statement in enumerate(body):
        if isinstance(statement, ast.While) and not statement.orelse:
            return body[:index], statement, body[index + 1 :]
    raise NoVerdict("the proof expects the query to have one while loop")
