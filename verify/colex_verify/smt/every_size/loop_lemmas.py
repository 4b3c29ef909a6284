"""The shipped loop computes the decision tree. Its terms are derived from the source that is passed in."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

from colex_verify.smt.every_size.case_lemmas import parts_at, tree_case
from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.terms import BOOL, FALSE, INT, STATE, TRUE, Symbol, Term, Value, choice, equal, term
from colex_verify.smt.every_size.translation import TABLES, Translator, around_loop, function_body, returned
from colex_verify.smt.every_size.vocabulary import INF, SUP, apart, deepest, i, le, n, overlap, place, u, v
from colex_verify.support.deadline import NoVerdict

_VARIABLES = {"u": STATE, "v": STATE, "step": INT, "deepest": INT}
running = Symbol("running", BOOL)  # i: the loop is entered, and its body has run i times


@dataclass(frozen=True)
class QuerySource:
    decide: str
    holds: str
    constants: Mapping[str, int]


def after(turns: Value) -> dict[str, Term]:
    """The function's variables after so many turns of the loop."""
    return {name: Symbol(f"run_{name}", sort)(turns) for name, sort in _VARIABLES.items()}


def _same(first: Mapping[str, Term], second: Mapping[str, Term]) -> Term:
    if first.keys() != second.keys():
        raise NoVerdict(f"the loop's invariant speaks of exactly these variables: {', '.join(_VARIABLES)}")
    return reduce(Term.__and__, (equal(first[name], second[name]) for name in first))


def _assume_tables(proof: Kernel) -> None:
    for side, depth in ((SUP, "gamma"), (INF, "phi")):
        here = side.at(i)
        stored = equal(TABLES[f"{side.name}_parent"](here), side.at(i + 1)) & equal(TABLES[depth](here), side.depth(i))
        proof.assume(
            f"{side.name}_tables",
            "hypothesis",
            f"the tables hold the {side.name} walk and its {depth}",
            [i],
            i >= 1,
            stored,
        )
    compared = equal(TABLES["sup_rank"](u) <= TABLES["inf_rank"](v), ~overlap)
    proof.assume("rank_tables", "hypothesis", "the ranks compare as the strings do", [], TRUE, compared)


def prove_loop_lemmas(proof: Kernel, source: QuerySource) -> None:
    code = Translator(source.constants)
    opening, loop, closing = around_loop(function_body(source.decide, "decide", ("tables", "u", "v")))
    early_returns, first = code.run(opening, {"u": u, "v": v})
    inner_returns, following = code.run(loop.body, after(i - 1))
    if inner_returns:
        raise NoVerdict("the proof expects no return inside the query's loop")
    entered = ~reduce(Term.__or__, (condition for condition, _ in early_returns), FALSE)
    goes_on, went_on = (code.value(loop.test, after(turns), BOOL) for turns in (i, i - 1))
    _assume_tables(proof)
    turn = choice(i > 0, _same(following, after(i)), _same(first, after(i)))
    turn &= equal(running(i), choice(i > 0, running(i - 1) & went_on, entered))
    run = proof.assume("run", "definition", "the run of `decide`, as translated from its source", [i], i >= 0, turn)

    expected = {"u": SUP.at(i + 1), "v": INF.at(i + 1), "step": i + 1, "deepest": deepest(i)}
    invariant = _same(after(i), expected) & apart(i) & overlap & (place(u) < place(v))
    by = [run(i), proof["sup_tables"](i), proof["inf_tables"](i), proof["rank_tables"]()]
    by += [proof["apart"](i), proof["deepest"](i)]
    kept = proof.induct("loop_invariant", "the loop follows both walks", [i], 0, running(i), invariant, by)
    by = [kept(i), proof["walks_part"](i)]
    proof.prove("loop_ends", "the loop turns fewer than 2n − 1 times", [i], (i >= 0) & running(i), i + 1 < n * 2, by)

    # Running off the end of a function gives None, which is no case and no answer.
    result = returned(early_returns + code.run(closing, after(i))[0], term(-1))
    answer_returns = code.run(function_body(source.holds, "holds", ("case",)), {"case": result})[0]
    stopped = (i >= 0) & (~entered | (running(i) & ~goes_on))
    by += [proof["apart"](i + 1), proof["walks_part"](i + 1), proof["rank_tables"](), proof["total"](u, v)]
    tree = equal(result, tree_case(i + 1)) & (~entered | parts_at(i + 1))
    computes = proof.prove("loop_is_tree", "`decide` returns the leaf of the decision tree", [i], stopped, tree, by)
    by = [computes(i), proof["decision_tree"](i + 1), proof["rank_tables"](), proof["total"](u, v)]
    by += [proof["le_reflexive"](u), proof["case_b"](u, v)]
    right = returned([(condition, equal(answer, le(u, v))) for condition, answer in answer_returns], FALSE)
    proof.prove("shipped_query", "`holds(decide(tables, u, v))` is u ≤ v", [i], stopped, right, by)
