"""Once a common step has failed: looks for a witness against the encoding, and replays it."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

import numpy as np

from colex_order import NFA, Encoding
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import contents_of
from colex_order.runtime.execution import as_array, as_ints
from colex_order.support.progress import Progress
from colex_verify.certification.claims import EncodedClaim, Unanswered
from colex_verify.certification.job import Job
from colex_verify.certification.probes import walk_ends
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.replay.cells import Cell, cells_out_of_range, wrong_cells
from colex_verify.certification.replay.partitions import instability, leaders, stable_quotient
from colex_verify.certification.results import Refutation
from colex_verify.certification.sparse.checker import Numbers, checking
from colex_verify.certification.sparse.evidence import splits
from colex_verify.certification.sparse.ranges import within
from colex_verify.certification.sparse.records import Lists
from colex_verify.certification.truth import CheckedRanks, reference_order, reference_ranks
from colex_verify.support.deadline import NoVerdict

_MOST_PAIRS = 8_000_000
_MOST_STEPS = 200_000_000
_LONG_QUERIES = 10


def table_refutation(nfa: NFA, cell: Cell) -> Refutation:
    name = nfa.names[cell.state]
    return Refutation((name, name), "table", f"{cell.reason}; no wrong answer was found")


def witness_against(nfa: NFA, encoding: Encoding, report: Progress) -> Refutation | None:
    """Two states on which the partition is wrong; else a wrong answer; else a wrong cell. None if all is right."""
    report("looking for a witness", 3, 5)
    contents, reference = contents_of(encoding), None
    with suppress(NoVerdict):
        reference = reference_ranks(nfa)
    if len(contents.class_of) == nfa.state_count and (wrong := _wrong_partition(nfa, contents, reference)):
        return wrong
    for cell in cells_out_of_range(nfa, contents):
        return table_refutation(nfa, cell)
    quotient = Quotient(stable_quotient(nfa, contents.class_of), contents.class_of.data)
    for cell in wrong_cells(nfa, quotient.classes, contents):
        job = Job(nfa, encoding, quotient, EncodedClaim.of(encoding), report, reference) if reference else None
        with suppress(NoVerdict):
            if job and (wrong := _wrong_answer(job, cell)):
                return wrong
        return table_refutation(nfa, cell)
    return None


def _wrong_partition(nfa: NFA, contents: Contents, reference: CheckedRanks | None) -> Refutation | None:
    """A stable partition joins two states that it separates, or it is not stable itself."""
    claimed, mixed = np.unique(contents.class_of, return_inverse=True)[1], None
    with suppress(NoVerdict):
        guess = contents_of(reference.encoding).class_of if reference else _refined(nfa)
        firsts = leaders(guess)
        if len(apart := np.flatnonzero(claimed[firsts] != claimed)) and not instability(nfa, guess):
            u, v = nfa.names[int(firsts[apart[0]])], nfa.names[int(apart[0])]
            return Refutation((u, v), "quotient", f"the coarsest forward-stable partition joins {u} and {v}", ((u, v),))
        mixed = claimed[guess[leaders(claimed)] != guess] if reference else None
    if found := instability(nfa, claimed, mixed):
        u, v = nfa.names[found.first], nfa.names[found.second]
        return Refutation((u, v), "quotient", f"{u} and {v} share a block, but {found.reason}", ((u, v),))
    return None


@checking("a second partition")
def _refined(nfa: NFA) -> Numbers:
    """For when `encode` itself is wrong."""
    blocks = splits.refinement(nfa.labels, Lists(as_ints(nfa.starts), as_ints(nfa.sources))).block
    return as_array(within(blocks, nfa.state_count, nfa.state_count))


def _wrong_answer(job: Job, cell: Cell) -> Refutation | None:
    """Compares with a fresh, certified encoding where the tables differ. `NoVerdict` if there is none to be had."""
    order, size = reference_order(job.checked), job.quotient.size
    fresh, members = contents_of(order.encoding), job.quotient.classes.members
    theirs, ours = fresh.class_of[members], job.contents.class_of[order.classes.members]
    meetings = ours[order.meetings[0]], ours[order.meetings[1]]
    for lows, highs in chain([meetings], _lines_through(_suspects(job, cell, fresh, theirs), size)):
        # Under wrong tables, each of many queries may walk 2n steps.
        asked, _ = walk_ends(job.contents, lows, highs, min(2 * size, 5_000, _MOST_STEPS // max(len(lows), 1)))
        asked[np.flatnonzero(~asked)[:_LONG_QUERIES]] = True
        lows, highs = lows[asked], highs[asked]
        try:
            for at in np.flatnonzero(job.claimed(lows, highs) != order.holds(theirs[lows], theirs[highs]))[:1]:
                return job.refutation_of_classes(int(lows[at]), int(highs[at]))
        except Unanswered as error:
            return job.refutation_of_unanswered(error.pair)
    return None


def _suspects(job: Job, cell: Cell, fresh: Contents, theirs: Numbers) -> Numbers:
    """The class that failed, those with other ranks or parents than the fresh ones, and then any."""
    claimed, true = ([as_array(table) for table in tables[:4]] for tables in (job.contents.tables, fresh.tables))
    suspicion = np.zeros(job.quotient.size, np.int32)
    suspicion[job.quotient.class_of[cell.state]] = 8
    for side in (0, 1):
        suspicion += 2 * (claimed[side] != true[side][theirs]) + (theirs[claimed[2 + side]] != true[2 + side][theirs])
    return np.argsort(-suspicion, kind="stable")[: max(3, _MOST_PAIRS // (2 * len(suspicion)))].astype(np.int32)


def _lines_through(suspects: Numbers, size: int) -> Iterator[tuple[Numbers, Numbers]]:
    """The rows and the columns of these classes."""
    for some in np.array_split(suspects, min(len(suspects), 1 + len(suspects) * size // 200_000)):
        rows = np.repeat(some, size), np.tile(np.arange(size, dtype=np.int32), len(some))
        yield from (rows, rows[::-1])
