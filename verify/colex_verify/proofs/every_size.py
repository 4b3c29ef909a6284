"""Runs the proof for automata of every size, and its guards."""

import inspect
from collections.abc import Sequence
from itertools import product

from colex_order.encoding import query
from colex_order.support.files import FilePath
from colex_verify.lemmas import Setting
from colex_verify.proofs.examples import EXAMPLES
from colex_verify.proofs.models import Model
from colex_verify.proofs.results import Assumption, Counterexample, ProofResult, Theorem, Verdict
from colex_verify.smt.every_size.axioms import state_axioms
from colex_verify.smt.every_size.case_lemmas import prove_case_lemmas
from colex_verify.smt.every_size.kernel import Kernel, Statement
from colex_verify.smt.every_size.loop_lemmas import QuerySource, prove_loop_lemmas
from colex_verify.smt.every_size.order_lemmas import prove_order_lemmas
from colex_verify.smt.every_size.walk_lemmas import prove_walk_lemmas
from colex_verify.smt.solving import write_queries
from colex_verify.support.deadline import Deadline, NoVerdict
from colex_verify.support.shipped import listed, tables_of

_EVALUATED = "evaluation on concrete automata"
_BOUNDED_CHECKS = {"short_difference": "`colex audit`, lemma strings_differ_early"}
_WALKS_EXIST = Assumption(
    "outermost_walks_exist",
    "assumption",
    "left-minimal and right-maximal walks exist, so the hypotheses about them can be met; no step cites this",
    "`colex audit --digraphs --states 5`",
)


def shipped_source() -> QuerySource:
    constants = {name: value for name, value in vars(query).items() if type(value) is int}
    return QuerySource(inspect.getsource(query.decide), inspect.getsource(query.holds), constants)


def build_proof(proof: Kernel, source: QuerySource, leftmost: bool = True) -> None:
    state_axioms(proof, leftmost)
    prove_order_lemmas(proof)
    prove_walk_lemmas(proof)
    prove_case_lemmas(proof)
    prove_loop_lemmas(proof, source)


def prove_every_size(*, timeout: float | None = None, smt2: FilePath | None = None) -> ProofResult:
    """Prove that the decision tree, and the shipped `decide`, answer u ≤ v on every forward-stable automaton."""
    proof, reason = Kernel(deadline := Deadline.after(timeout)), None
    try:
        build_proof(proof, shipped_source())
        guard(proof.statements, example_models(), deadline)
    except NoVerdict as error:
        reason = str(error)
    if smt2 is not None:
        write_queries(proof.obligations, smt2)
    theorems = [
        Theorem(each.name, each.meaning, tuple(sorted(each.rests_on)))
        for each in proof.statements
        if each.kind == "theorem"
    ]
    assumptions = [
        Assumption(each.name, each.kind, each.meaning, _BOUNDED_CHECKS.get(each.name, _EVALUATED))
        for each in proof.statements
        if each.kind != "theorem"
    ]
    # A step that fails shows a gap in the proof; only a wrong answer refutes the theorem.
    wrong = _wrong_answer() if reason else None
    verdict: Verdict = "refuted" if wrong else "inconclusive" if reason else "proved"
    return ProofResult(verdict, theorems, [*assumptions, _WALKS_EXIST], reason, wrong)


def example_models() -> list[Model]:
    """For each example automaton, one pair for each case that it reaches, and every pair whose walks meet."""
    models = []
    for nfa in EXAMPLES:
        at, tables = Setting(nfa), tables_of(nfa)
        cases = {(u, v): query.decide(tables, u, v) for u, v in product(nfa.states, repeat=2)}
        pairs = {case if case < query.CASE_E else pair: pair for pair, case in cases.items()}
        models += [Model(at, tables, *pair) for pair in pairs.values()]
    return models


def guard(statements: Sequence[Statement], models: Sequence[Model], deadline: Deadline) -> None:
    """Each axiom must be true of every model, and each theorem's premise of at least one."""
    for statement in statements:
        deadline.check()
        if statement.kind != "theorem":
            if not models or not all(model.satisfies(statement) for model in models):
                raise NoVerdict(f"the {statement.kind} {statement.name} is false of a concrete automaton")
        elif all(next(model.instances(statement), None) is None for model in models):
            raise NoVerdict(f"no concrete automaton meets the premise of {statement.name}")


def _wrong_answer() -> Counterexample | None:
    for nfa in EXAMPLES:
        order, tables = Setting(nfa).order, tables_of(nfa)
        for u, v in product(nfa.states, repeat=2):
            if query.holds(query.decide(tables, u, v)) != ((u, v) in order):
                return Counterexample(
                    nfa.labels, nfa.predecessors, listed(tables.inf_parent), listed(tables.sup_parent), (u, v)
                )
    return None
