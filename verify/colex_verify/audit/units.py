"""Audits units of work on our own encoding. This is what a worker runs."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from colex_order.construction.stages import USUAL_BUDGET
from colex_order.runtime.execution import IntArray, as_ints, runnable
from colex_verify.audit.deep_checks import failed_checks, failed_graph_checks
from colex_verify.audit.kernels.comparison import ENCODINGS, STAGES, TOTAL_ORDERS, check_automata, check_digraphs
from colex_verify.audit.reports import Failure, Findings, Plan
from colex_verify.audit.slices import Unit, from_masks


def audit_units(plan: Plan, units: Sequence[Unit]) -> list[Findings]:
    plan.check_code()
    results = [Findings() for _ in units]
    for unit, findings in zip(units, results, strict=True):
        for batch in plan.slice.batches(unit, plan.slice.compiled):
            findings.add(_audit_batch(plan, unit, batch))
    return results


def _audit_batch(plan: Plan, unit: Unit, batch: IntArray) -> Findings:
    size, labels = len(unit.labels), as_ints(np.array(unit.labels, np.int32))
    found, outcomes, counts = as_ints(batch.reshape(-1)), np.zeros(len(batch), np.int32), np.zeros(8, np.int32)
    findings = Findings(Counter({str(size): len(batch)}))
    if plan.slice.digraphs:
        runnable(check_digraphs, plan.slice.compiled)(size, found, as_ints(outcomes))
    else:
        run = runnable(check_automata, plan.slice.compiled)
        budget = USUAL_BUDGET if plan.step_budget is None else plan.step_budget
        run(labels, found, plan.all_extensions, budget, as_ints(outcomes), as_ints(counts))
        findings.cases.update(dict(zip("abcdef", counts.tolist(), strict=False)))
        findings.total_orders[str(size)], findings.encodings = int(counts[TOTAL_ORDERS]), int(counts[ENCODINGS])
    deep = size <= plan.deep_up_to
    for index in range(len(batch)) if deep else np.flatnonzero(outcomes).tolist():
        nfa = from_masks(unit.labels, batch[index].tolist())
        failed = failed_graph_checks(nfa.predecessors) if plan.slice.digraphs else failed_checks(nfa)
        findings.deeply_checked += not outcomes[index]
        if check := STAGES[outcomes[index]] if outcomes[index] else next(failed, None):
            failure = Failure(size, list(nfa.labels), list(map(list, nfa.predecessors)), check)
            findings.add(Findings(failures=1, first_failure=failure))
    return findings
