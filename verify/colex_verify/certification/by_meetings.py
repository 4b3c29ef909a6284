"""The method `sparse`, put to a claim."""

from dataclasses import replace

import numpy as np

from colex_order.runtime.execution import as_array
from colex_verify.certification.claims import ListedClaim, Pair
from colex_verify.certification.job import Job
from colex_verify.certification.probes import disagreeing_call, probe_pairs
from colex_verify.certification.results import Certificate, Refutation
from colex_verify.certification.sparse.checker import CheckFailed, Numbers, checked_pairs
from colex_verify.certification.sparse.records import Claim, Pairs
from colex_verify.certification.truth import CertifiedOrder, among, check_order, packed

_STEPS_ASKED = 200_000


def by_meetings(job: Job) -> Certificate:
    """It raises `OverBudget`."""
    job.report("deciding the meeting pairs", 3, 5)
    pairs, size = checked_pairs(job.checked.classes, job.checked.tables), job.quotient.size
    refuted = Certificate("refuted", "sparse", size, size * size, meeting_pairs=len(pairs.lows))
    job.report("comparing the answers", 4, 5)
    try:
        order = check_order(job.checked, pairs)
    except CheckFailed:
        if isinstance(job.claim, ListedClaim) or not (pair := _first_wrong_meeting(job.checked.tables, pairs)):
            raise
        return replace(refuted, refutation=job.refutation_of_classes(*pair))
    if wrong := _wrong_listed(job, job.claim, order) if isinstance(job.claim, ListedClaim) else _wrong_call(job, order):
        return replace(refuted, refutation=wrong)
    return replace(refuted, verdict="certified", strict_pairs=int(order.counts_above().sum()))


def _first_wrong_meeting(tables: Claim, pairs: Pairs) -> Pair | None:
    """Of the pairs that fail `query_agrees`, the nearest to its meeting: the query is right on its parents."""
    lows, highs, steps, dropped = map(as_array, (pairs.lows, pairs.highs.items, pairs.steps, pairs.dropped))
    parents, kept = packed(as_array(tables.sup_parent)[lows], as_array(tables.inf_parent)[highs]), dropped == 0
    answers = (lows < highs) & (np.maximum(as_array(tables.gamma)[lows], as_array(tables.phi)[highs]) <= steps)
    answers &= (steps == 1) | among(packed(lows, highs)[kept], parents)
    if len(wrong := np.flatnonzero(answers != kept)) == 0:
        return None
    index = wrong[steps[wrong].argmin()]
    return int(lows[index]), int(highs[index])


def _wrong_call(job: Job, order: CertifiedOrder) -> Refutation | None:
    """The query is right. This tries the code around it."""
    meetings = _affordable_meetings(order)
    probes = probe_pairs(job, meetings)
    pairs = np.concatenate((meetings, probes))
    for u, v in pairs[job.claim.answers(*pairs.T) != order.holds(*job.contents.class_of[pairs.T])][:1].tolist():
        return job.refutation((u, v))
    return disagreeing_call(job, probes)


def _affordable_meetings(order: CertifiedOrder) -> Numbers:
    """The meeting pairs of states with the shortest walks. On a graph of modest size that is all of them."""
    steps, members = as_array(order.pairs.steps), order.classes.members
    shortest = steps.argsort(kind="stable")
    chosen = shortest[steps[shortest].cumsum(dtype=np.int64) <= _STEPS_ASKED]
    return members[np.column_stack([classes[chosen] for classes in order.meetings])]


def _wrong_listed(job: Job, claim: ListedClaim, order: CertifiedOrder) -> Refutation | None:
    """No pair too many, and then as many pairs above each class as it has."""
    lefts, rights = claim.written()
    lows, highs, size = job.contents.class_of[lefts], job.contents.class_of[rights], job.quotient.size
    for at in np.flatnonzero(~order.holds(lows, highs))[:1]:
        return job.refutation((int(lefts[at]), int(rights[at])))
    listed = np.bincount(np.unique(packed(lows, highs)[lows != highs]) >> 32, minlength=size)
    for low in np.flatnonzero(listed != order.counts_above())[:1].tolist():
        missing = order.holds(np.full(size, low, np.int32), np.arange(size, dtype=np.int32))
        missing[highs[lows == low]] = False
        return job.refutation_of_classes(low, int(missing.argmax()))
    return job.uneven_class()
