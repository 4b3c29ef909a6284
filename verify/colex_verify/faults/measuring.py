"""Puts a fault's output before the project's own checks."""

import colex_order
from colex_order.construction.tables import Tables
from colex_order.definitions import NFA
from colex_verify.audit.kernels import comparison, truth
from colex_verify.certification import certify
from colex_verify.faults.plain import Plain


def audit_stage(fault: type[Plain], nfa: NFA) -> str | None:
    """The first stage at which the audit's comparison rejects the fault's output, if it does."""
    size, run = len(nfa.states), fault(nfa)
    rows = [sum(1 << source for source in sources) for sources in nfa.predecessors]
    if nfa.labels[0] != 0:
        parent = run.parents(nfa.predecessors, nfa.states)
        return None if truth.walks_are_outermost(rows, size, parent, False, [0] * size) else "walks"
    work = comparison.new_work(size)
    outcome = comparison.check_classes(list(nfa.labels), rows, run.place, len(run.classes.states), work)
    if outcome == comparison.PASSED:
        ranks = ([pair[side] for pair in run.ranks] for side in (0, 1))
        tables = Tables(next(ranks), next(ranks), run.inf_parent, run.sup_parent, run.phi, run.gamma)
        outcome = comparison.check_tables(work, tables, [0] * 8)
    classes = run.classes.states
    if outcome == comparison.PASSED and any(run.leq(u, v) != work.above[u] >> v & 1 for u in classes for v in classes):
        outcome = comparison.QUERY
    return None if outcome == comparison.PASSED else comparison.STAGES[outcome]


def certify_refutes(fault: type[Plain], nfa: NFA) -> bool:
    run = fault(nfa)
    claim = [(u, v) for u in nfa.states for v in nfa.states if run.leq(run.place[u], run.place[v])]
    return certify(colex_order.NFA.from_predecessors(nfa.labels, nfa.predecessors), claim).verdict == "refuted"
