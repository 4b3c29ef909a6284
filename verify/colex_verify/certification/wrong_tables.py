"""Once a table has failed its check: looks for a pair of states on which that shows."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from colex_order import NFA
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import contents_of
from colex_order.runtime.execution import as_array
from colex_verify.certification.job import Job
from colex_verify.certification.probes import walk_ends
from colex_verify.certification.quotients import differing_pair
from colex_verify.certification.results import Certificate, Refutation
from colex_verify.certification.sparse.checker import Flaw, Numbers
from colex_verify.certification.sparse.evidence.splits import refined
from colex_verify.certification.truth import certified_order, certified_ranks
from colex_verify.support.deadline import NoVerdict

_MOST_PAIRS = 8_000_000
_MOST_STEPS = 200_000_000
_LONG_QUERIES = 10


def table_refutation(nfa: NFA, flaw: Flaw) -> Refutation:
    name = nfa.names[flaw.state]
    return Refutation((name, name), "table", f"{flaw.what.format(name)}; no wrong answer was found")


def wrong_partition(nfa: NFA, contents: Contents) -> Refutation | None:
    if len(contents.class_of) != nfa.state_count:
        return None
    try:
        blocks = contents_of(certified_ranks(nfa)).class_of
    except NoVerdict:
        blocks = refined(nfa.labels, nfa.starts, nfa.sources)
    if (pair := differing_pair(blocks, contents.class_of)) is None:
        return None
    u, v = nfa.names[pair[0]], nfa.names[pair[1]]
    truth = "joins" if blocks[pair[0]] == blocks[pair[1]] else "separates"
    return Refutation((u, v), "quotient", f"the coarsest forward-stable partition {truth} {u} and {v}", ((u, v),))


def wrong_answer(job: Job, flaw: Flaw) -> Certificate:
    """Compares with a fresh, certified encoding where the tables differ. `NoVerdict` if there is none to be had."""
    job.report("looking for a wrong answer", 3, 5)
    order, size, compared = certified_order(job.nfa), job.quotient.size, 0
    fresh, members = contents_of(order.encoding), job.quotient.classes.members
    theirs, ours = fresh.class_of[members], job.contents.class_of[order.classes.members]
    meetings = ours[order.meetings.lows], ours[order.meetings.highs]
    for lows, highs in chain([meetings], _lines_through(_suspects(job, flaw, fresh, theirs), size)):
        # Under wrong tables, each of many queries may walk 2n steps.
        asked, _ = walk_ends(job.contents, lows, highs, min(2 * size, 5_000, _MOST_STEPS // max(len(lows), 1)))
        asked[np.flatnonzero(~asked)[:_LONG_QUERIES]] = True
        lows, highs, compared = lows[asked], highs[asked], compared + int(asked.sum())
        for at in np.flatnonzero(job.claimed(lows, highs) != order.holds(theirs[lows], theirs[highs]))[:1]:
            wrong = job.refutation_of_classes(int(lows[at]), int(highs[at]))
            return Certificate("refuted", "sparse", size, min(compared, size * size), refutation=wrong)
    return Certificate(
        "refuted", "sparse", size, min(compared, size * size), refutation=table_refutation(job.nfa, flaw)
    )


def _suspects(job: Job, flaw: Flaw, fresh: Contents, theirs: Numbers) -> Numbers:
    """The class that failed, those with other ranks or parents than the fresh ones, and then any."""
    claimed, true = ([as_array(table) for table in tables[:4]] for tables in (job.contents.tables, fresh.tables))
    suspicion = np.zeros(job.quotient.size, np.int32)
    suspicion[job.quotient.class_of[flaw.state]] = 8
    for side in (0, 1):
        suspicion += 2 * (claimed[side] != true[side][theirs]) + (theirs[claimed[2 + side]] != true[2 + side][theirs])
    return np.argsort(-suspicion, kind="stable")[: max(3, _MOST_PAIRS // (2 * len(suspicion)))].astype(np.int32)


def _lines_through(suspects: Numbers, size: int) -> Iterator[tuple[Numbers, Numbers]]:
    """The rows and the columns of these classes."""
    for some in np.array_split(suspects, min(len(suspects), 1 + len(suspects) * size // 200_000)):
        rows = np.repeat(some, size), np.tile(np.arange(size, dtype=np.int32), len(some))
        yield from (rows, rows[::-1])
