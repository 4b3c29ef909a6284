"""Runs the proof for automata of every size, and its guards."""

from collections.abc import Sequence
from itertools import product

from colex_order.construction.tables import Tables
from colex_order.encoding import query
from colex_order.support.files import FilePath
from colex_verify.certification.sparse import checks, conditions, records
from colex_verify.lemmas import Setting
from colex_verify.proofs.checker_models import certified_model
from colex_verify.proofs.evaluation import Model
from colex_verify.proofs.examples import CHECKER_EXAMPLES, EXAMPLES
from colex_verify.proofs.models import automaton_model, pair_model
from colex_verify.proofs.results import Assumption, ProofResult, Theorem, Verdict
from colex_verify.proofs.search import prove_search, search_models
from colex_verify.proofs.shipped_answers import check_callers, wrong_answer
from colex_verify.smt.every_size.axioms import state_axioms
from colex_verify.smt.every_size.case_lemmas import prove_case_lemmas
from colex_verify.smt.every_size.kernel import Kernel, Statement
from colex_verify.smt.every_size.loop_lemmas import prove_loop_lemmas
from colex_verify.smt.every_size.order_lemmas import prove_order_lemmas
from colex_verify.smt.every_size.query_run import QueryCode, define_run
from colex_verify.smt.every_size.sparse.answer_lemmas import prove_answer_lemmas
from colex_verify.smt.every_size.sparse.axioms import state_checker_axioms
from colex_verify.smt.every_size.sparse.pair_lemmas import prove_pair_lemmas
from colex_verify.smt.every_size.sparse.quotient_lemmas import prove_quotient_lemmas
from colex_verify.smt.every_size.sparse.rank_lemmas import prove_rank_lemmas
from colex_verify.smt.every_size.sparse.split_lemmas import prove_split_lemmas
from colex_verify.smt.every_size.sparse.string_lemmas import prove_string_lemmas
from colex_verify.smt.every_size.sparse.vocabulary import CHECKS, CheckerCode
from colex_verify.smt.every_size.translation import Search
from colex_verify.smt.every_size.walk_lemmas import prove_walk_lemmas
from colex_verify.smt.solving import write_queries
from colex_verify.support.deadline import Deadline, NoVerdict
from colex_verify.support.shipped import tables_of

_EVALUATED = "evaluation on concrete automata"
_AUDITED = Assumption(
    "outermost_walks_exist",
    "audited",
    "one parent function gives all left-minimal walks, and one all right-maximal walks; `encode` finds them",
    "`colex audit --digraphs --states 5`",
)


def shipped_query() -> QueryCode:
    return QueryCode(query.decide, query.holds, Tables)


def shipped_checker() -> CheckerCode:
    kinds = tuple(kind for kind in vars(records).values() if isinstance(kind, type) and issubclass(kind, tuple))
    return CheckerCode({name: getattr(checks, name) for name in CHECKS}, conditions.block_in, kinds)


def prove_query(proof: Kernel, code: QueryCode) -> None:
    state_axioms(proof)
    define_run(proof, code)
    prove_order_lemmas(proof)
    prove_walk_lemmas(proof)
    prove_case_lemmas(proof)
    prove_loop_lemmas(proof, code)


def prove_checker(proof: Kernel, code: QueryCode, checker: CheckerCode) -> dict[str, Search]:
    """After `prove_query`. Gives the searches that the checks call."""
    searches = state_checker_axioms(proof, checker)
    prove_quotient_lemmas(proof)
    prove_rank_lemmas(proof)
    prove_string_lemmas(proof)
    prove_split_lemmas(proof)
    prove_pair_lemmas(proof)
    prove_answer_lemmas(proof, code)
    return searches


def prove_every_size(*, timeout: float | None = None, smt2: FilePath | None = None) -> ProofResult:
    """Prove that the shipped query answers u ≤ v: with the paper's tables, and with any that `sparse` certifies.

    It also proves the search by rank ranges exact, and gives a `ProofResult`. After `timeout` seconds the verdict is
    `inconclusive`. `smt2` is a folder, or a `.smt2` file, for the solver's obligations.
    """
    proof, reason, wrong = Kernel(deadline := Deadline.after(timeout)), None, None
    try:
        prove_query(proof, shipped_query())
        check_callers()
        searches = prove_checker(proof, shipped_query(), shipped_checker())
        prove_search(proof)
        checked = [certified_model(nfa, searches) for nfa in CHECKER_EXAMPLES]
        guard(proof.statements, [*example_models(), checked, search_models()], deadline)
    except NoVerdict as error:
        reason = str(error)
    if smt2 is not None:
        write_queries(proof.obligations, smt2)
    # A step that fails shows a gap in the proof; only a wrong answer refutes the theorem.
    try:
        deadline.check()
        if found := wrong_answer():
            way, wrong = found
            reason = f"{way} answers {wrong.pair} wrongly" + (f", and {reason}" if reason else "")
    except NoVerdict as error:
        reason = reason or str(error)
    verdict: Verdict = "refuted" if wrong else "inconclusive" if reason else "proved"
    theorems = [
        Theorem(each.name, each.meaning, tuple(sorted(each.rests_on)))
        for each in proof.statements
        if each.kind == "theorem"
    ]
    given = [Assumption(each.name, each.kind, each.meaning, _EVALUATED) for each in proof.statements]
    return ProofResult(verdict, theorems, [each for each in given if each.kind != "theorem"], reason, wrong, [_AUDITED])


def example_models() -> list[list[Model]]:
    """The example automata; then, in each, one pair for each case that it reaches, and every pair whose walks meet."""
    automata, pairs = [], []
    for nfa in EXAMPLES:
        at, tables = Setting(nfa), tables_of(nfa)
        automata.append(automaton_model(at, tables))
        cases = {(u, v): query.decide(tables, u, v) for u, v in product(nfa.states, repeat=2)}
        chosen = {case if case < query.CASE_E else pair: pair for pair, case in cases.items()}
        pairs += [pair_model(automata[-1], at, tables, *pair) for pair in chosen.values()]
    return [automata, pairs]


def guard(statements: Sequence[Statement], groups: Sequence[Sequence[Model]], deadline: Deadline) -> None:
    """Each axiom must be true of every model, and each theorem's premise of at least one.

    The models are those of the first group that gives all the statement's symbols a meaning.
    """
    for statement in statements:
        deadline.check()
        models = next((group for group in groups if group and group[0].speaks_of(statement)), None)
        if models is None:
            raise NoVerdict(f"no concrete automaton gives {statement.name} a meaning")
        if statement.kind != "theorem":
            if not all(model.satisfies(statement) for model in models):
                raise NoVerdict(f"the {statement.kind} {statement.name} is false of a concrete automaton")
        elif not any(model.meets_premise(statement) for model in models):
            raise NoVerdict(f"no concrete automaton meets the premise of {statement.name}")
