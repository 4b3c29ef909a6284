"""Proves the one formula for N states, and holds it to the code."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import as_completed
from functools import cache
from itertools import accumulate

from colex_order import InputError
from colex_order import definitions as plain
from colex_order.construction.stages import finish_tables, ranked, walk_tables
from colex_order.construction.tables import Tables
from colex_order.encoding import query
from colex_order.formats.common.options import check_choice
from colex_order.support.files import FilePath
from colex_verify.proofs.results import Assumption, Counterexample, ProofResult, Theorem
from colex_verify.proofs.shipped_answers import wrong_answer
from colex_verify.smt.one_size import FAULTS, Formula
from colex_verify.smt.solving import Query, true_atoms, write_queries
from colex_verify.support.deadline import Deadline, NoVerdict
from colex_verify.support.shipped import flat, listed
from colex_verify.support.workers import core_count, local_workers

MOST_STATES = 8
_FIRST_SIZE = {"a": 2, "b": 2, "c": 2, "d": 3, "e": 4, "f": 3}
_HYPOTHESES = {
    "automaton": "state 0 is initial, every state has a predecessor, and the numbering is a co-lex extension",
    "walks": "one parent function gives left-minimal infimum walks, and one right-maximal supremum walks",
}

formula_for = cache(Formula)


def prove_size(
    states: int,
    *,
    timeout: float | None = None,
    smt2: FilePath | None = None,
    fault: str | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> ProofResult:
    """Prove the decision tree right on all automata of exactly `states` states, and give a `ProofResult`.

    `fault` plants one, to see it fail. After `timeout` seconds the verdict is `inconclusive`. `smt2` is a folder, or a
    `.smt2` file, for the queries. `progress` is told the stage, the cases done and the cases in all. It raises
    `InputError` for an unknown fault, or a number of states that is out of range.
    """
    check_choice("fault", fault, FAULTS)
    if not 2 <= states <= MOST_STATES:
        raise InputError(f"the number of states must be from 2 to {MOST_STATES}")
    deadline, formula = Deadline.after(timeout), formula_for(states, fault)
    cases = formula.obligations()
    assumptions = [Assumption(name, "hypothesis", text, "replay on the code") for name, text in _HYPOTHESES.items()]
    if smt2 is not None:
        write_queries((_obligation(formula, number, facts) for number, facts in enumerate(cases, 1)), smt2)
    try:
        if atoms := _first_model(states, fault, cases, deadline, progress):
            found, wrong = replayed(formula, atoms)
            if not wrong:
                raise NoVerdict(f"the formula has a counterexample that the code answers rightly: {found}")
            reason = f"replayed on the code, leq{found.pair} is wrong"
            return ProofResult("refuted", [], assumptions, reason, found)
        reached = list(_reached_cases(formula, deadline))
        if erring := wrong_answer():
            way, found = erring
            return ProofResult("refuted", [], assumptions, f"{way} answers {found.pair} wrongly", found)
    except NoVerdict as error:
        return ProofResult("inconclusive", [], assumptions, str(error))
    statement = f"on all automata of {states} states, the decision tree answers u ≤ v ({len(cases)} queries)"
    return ProofResult("proved", [Theorem("decision_tree", statement, tuple(_HYPOTHESES)), *reached], assumptions)


def _obligation(formula: Formula, number: int, facts: Sequence[str]) -> Query:
    return formula.query(
        f"case-{number:04}", "this lemma holds, or no automaton of this case is answered wrongly", facts
    )


def _solve_case(states: int, fault: str | None, number: int, facts: list[str], deadline: Deadline) -> set[str] | None:
    return true_atoms(_obligation(formula_for(states, fault), number, facts), deadline)


def _first_model(
    states: int,
    fault: str | None,
    cases: list[list[str]],
    deadline: Deadline,
    progress: Callable[[str, int, int], None] | None,
) -> set[str] | None:
    with local_workers(min(len(cases), core_count())) as (pool, _):
        futures = [pool.submit(_solve_case, states, fault, *case, deadline) for case in enumerate(cases, 1)]
        for done, future in enumerate(as_completed(futures), 1):
            if atoms := future.result():
                return atoms
            if progress:
                progress("cases", done, len(cases))
    return None


def _reached_cases(formula: Formula, deadline: Deadline) -> Iterator[Theorem]:
    """The guard against vacuity: the premises have a model for each case, and on it the code agrees."""
    for case in (case for case, size in _FIRST_SIZE.items() if size <= formula.size):
        atoms = true_atoms(formula.query(f"reach-{case}", "", [f"case_{case}"]), deadline)
        if atoms is None or replayed(formula, atoms)[1]:
            raise NoVerdict(f"case ({case}) is never reached, or the code answers its example wrongly")
        yield Theorem(f"case_{case}_reached", f"the premises have a model that case ({case}) decides", ())


def replayed(formula: Formula, atoms: set[str]) -> tuple[Counterexample, bool]:
    """A model as an automaton, and whether the code errs on it. If formula and code differ, there is no verdict."""
    states = formula.states

    def chosen(prefix: str) -> int:
        return next(x for x in states if f"{prefix}_{x}" in atoms)

    labels = list(accumulate(int(f"step_{u}" in atoms) for u in states))
    nfa = plain.NFA(labels, ([u for u in states if f"edge_{u}_{v}" in atoms] for v in states))
    inf_parent, sup_parent = ([chosen(f"{side}_parent_{u}") for u in states] for side in ("inf", "sup"))
    found = Counterexample(labels, nfa.predecessors, inf_parent, sup_parent, (chosen("sup_at_1"), chosen("inf_at_1")))
    order, tables = plain.maximum_colex_order(nfa), _tables(nfa, found, formula.fault)
    case = query.decide(tables, *found.pair)
    valid = formula.fault == "no-leftmost" or (
        plain.gives_leftmost_walks(plain.infimum_graph(nfa), states, inf_parent)
        and plain.gives_leftmost_walks(plain.supremum_graph(nfa), states[::-1], sup_parent)
    )
    if not valid or order != {(u, v) for u, v in formula.pairs if f"le_{u}_{v}" in atoms}:
        raise NoVerdict(f"the formula has drifted from the definitions: {found}")
    wrong = query.holds(case) != (found.pair in order)
    if not wrong and f"case_{'abcdef?'[case]}" not in atoms:
        raise NoVerdict(f"the formula has drifted from the code: {found}")
    return found, wrong


def _tables(nfa: plain.NFA, found: Counterexample, fault: str | None) -> Tables:
    """The shipped ranks, φ and γ for the model's walks, with the planted fault if there is one."""
    classes = ranked(list(nfa.labels), flat(nfa.successors))
    tables = walk_tables(classes)._replace(inf_parent=list(found.inf_parent), sup_parent=list(found.sup_parent))
    finish_tables(classes, tables)
    short = int(fault == "off-by-one")
    phi = [1 if fault == "no-phi" else depth - short for depth in listed(tables.phi)]
    gamma = [1 if fault == "no-gamma" else depth - short for depth in listed(tables.gamma)]
    return tables._replace(phi=phi, gamma=gamma)
