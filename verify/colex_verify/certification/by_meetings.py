"""The method `sparse`, put to a claim."""

import numpy as np

from colex_verify.certification.claims import ListedClaim
from colex_verify.certification.job import Job
from colex_verify.certification.probes import disagreeing_call, probe_pairs
from colex_verify.certification.results import Certificate, Refutation
from colex_verify.certification.sparse import checker
from colex_verify.certification.truth import CertifiedOrder, packed, sparse_order


def by_meetings(job: Job) -> Certificate:
    """For tables that have passed their checks. It raises `OverBudget`."""
    job.report("deciding the meeting pairs", 3, 5)
    order, size = sparse_order(job.encoding, job.quotient.classes), job.quotient.size
    job.report("comparing the answers", 4, 5)
    wrong = _wrong_listed(job, job.claim, order) if isinstance(job.claim, ListedClaim) else _wrong_answer(job, order)
    meetings = len(order.meetings.lows)
    if wrong:
        return Certificate("refuted", "sparse", size, size * size, refutation=wrong, meeting_pairs=meetings)
    return Certificate(
        "certified", "sparse", size, size * size, int(order.counts_above().sum()), meeting_pairs=meetings
    )


def _wrong_answer(job: Job, order: CertifiedOrder) -> Refutation | None:
    if pair := checker.wrong_meeting(order.meetings, job.claimed):
        return job.refutation_of_classes(*pair)
    pairs = probe_pairs(job, order.classes.members[np.column_stack(order.meetings[:2])])
    for u, v in pairs[job.claim.answers(*pairs.T) != order.holds(*job.contents.class_of[pairs.T])][:1].tolist():
        return job.refutation((u, v))
    return disagreeing_call(job, pairs)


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
