"""What the shipped `decide` and `holds` do, as definitions that are translated from their source."""

import ast
from dataclasses import dataclass
from functools import reduce

from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.source import check_plain_tuple, source_of
from colex_verify.smt.every_size.terms import BOOL, FALSE, INT, Symbol, Term, Value, choice, equal
from colex_verify.smt.every_size.translation import Record, Translator, Values
from colex_verify.smt.every_size.vocabulary import a, b, i, is_place
from colex_verify.support.deadline import NoVerdict

TABLES = Record.of("tables", "inf_rank sup_rank inf_parent sup_parent phi gamma")
# All of these end in the two numbers that `decide` is called with.
decided = Symbol("decided", INT)  # what it returns
running = Symbol("running", BOOL)  # i: the loop is entered, and its body has run i times
stopped = Symbol("stopped", BOOL)  # i: it returns without a further turn
VARIABLES = {name: Symbol(f"run_{name}", INT) for name in ("u", "v", "step", "deepest")}  # i: after so many turns


@dataclass(frozen=True)
class QueryCode:
    """The loaded objects, not their names or their text."""

    decide: object
    holds: object
    tables_type: type

    def answer(self, case: Term) -> Term:
        result = Translator(source_of(self.holds)).result([case])
        if result.sort != BOOL:
            raise NoVerdict("the proof expects `holds` to return a Boolean")
        return result


def define_run(proof: Kernel, query: QueryCode) -> None:
    check_plain_tuple(query.tables_type)
    code = Translator(source_of(query.decide))
    opening, loop, closing = _around_loop(code.source.body)
    early_returns, first = code.run(opening, code.bound([TABLES, a, b]))
    fixed = {name: thing for name, thing in first.items() if not isinstance(thing, Term)}

    def after(turns: Value) -> Values:
        return {**fixed, **{name: symbol(turns, a, b) for name, symbol in VARIABLES.items()}}

    def now_hold(values: Values) -> Term:
        if {name: thing for name, thing in values.items() if name not in VARIABLES} != fixed:
            raise NoVerdict(f"the loop's invariant speaks of exactly these variables: {', '.join(VARIABLES)}")
        return reduce(Term.__and__, (equal(code.value(ast.Name(x), values), VARIABLES[x](i, a, b)) for x in VARIABLES))

    inner_returns, following = code.run(loop.body, after(i - 1))
    result = code.returned(early_returns + code.run(closing, after(i))[0])
    if inner_returns or result.sort != INT:
        raise NoVerdict("the proof expects `decide` to return integers, and none from inside its loop")
    entered = ~reduce(Term.__or__, (condition for condition, _ in early_returns), FALSE)
    goes_on, went_on = (code.value(loop.test, after(turns), BOOL) for turns in (i, i - 1))
    turn = choice(i > 0, now_hold(following), now_hold(first))
    turn &= equal(running(i, a, b), choice(i > 0, running(i - 1, a, b) & went_on, entered))
    turn &= equal(stopped(i, a, b), ~entered | (running(i, a, b) & ~goes_on))
    called = (i >= 0) & is_place(a) & is_place(b)
    proof.assume("run", "definition", "the run of `decide`, as translated from its source", [i, a, b], called, turn)
    meaning = "what `decide` returns, as translated from its source"
    proof.assume("decided", "definition", meaning, [i, a, b], called & stopped(i, a, b), equal(decided(a, b), result))


def _around_loop(body: list[ast.stmt]) -> tuple[list[ast.stmt], ast.While, list[ast.stmt]]:
    for index, statement in enumerate(body):
        if isinstance(statement, ast.While) and not statement.orelse:
            return body[:index], statement, body[index + 1 :]
    raise NoVerdict("the proof expects the query to have one while loop")
