"""Pairs of every kind, put to each call that users have. They catch a fault in the code around the proved query."""

from dataclasses import replace

import numpy as np

from colex_order.encoding.contents import Contents
from colex_order.runtime.execution import as_array
from colex_verify.certification.claims import other_calls
from colex_verify.certification.job import Job
from colex_verify.certification.results import Refutation
from colex_verify.certification.sparse.checker import Answers, Numbers

_FEWEST, _MOST = 2_000, 30_000
_LONGEST_WALK = 64
_NAMED_OF_A_KIND = 12


def walk_ends(contents: Contents, lows: Numbers, highs: Numbers, steps: int) -> tuple[Answers, Answers]:
    """For pairs of classes: whether the query ends within so many steps, and whether it does at a meeting."""
    inf_rank, sup_rank, inf_parent, sup_parent = map(as_array, contents.tables[:4])
    ends, meets = np.ones(len(lows), np.bool_), np.zeros(len(lows), np.bool_)
    walking = np.flatnonzero((lows < highs) & (sup_rank[lows] > inf_rank[highs]))
    lows, highs = lows[walking], highs[walking]
    while len(walking) and (steps := steps - 1) >= 0:
        lows, highs = sup_parent[lows], inf_parent[highs]
        meets[walking[lows == highs]] = True
        going = lows < highs
        walking, lows, highs = walking[going], lows[going], highs[going]
    ends[walking] = False
    return ends, meets


def probe_pairs(job: Job, more: Numbers | None = None) -> Numbers:
    """Pairs of states whose queries are short: all of a small automaton's, else some of each kind and of `more`."""
    states, members, class_of = job.nfa.state_count, job.quotient.classes.members, job.contents.class_of
    count, chance = min(max(_FEWEST, states // 8), _MOST), np.random.default_rng(0)
    if states * states <= count:
        pairs = np.argwhere(np.ones((states, states)))
    else:
        some, others = chance.integers(0, states, (2, count // 4))
        beside = members[np.minimum(class_of[some] + 1, len(members) - 1)]
        kinds = [np.column_stack((some, other)) for other in (others, beside, members[class_of[some]])]
        if more is not None and len(more):
            kinds.append(more[chance.integers(0, len(more), min(len(more), count // 4))])
        pairs = np.concatenate([*kinds, *(kind[:, ::-1] for kind in kinds)])
    short, _ = walk_ends(job.contents, class_of[pairs[:, 0]], class_of[pairs[:, 1]], _LONGEST_WALK)
    return pairs[short].astype(np.int32)


def disagreeing_call(job: Job, pairs: Numbers) -> Refutation | None:
    """Holds the calls that take names to `leq_many`, on a few of the pairs of each kind."""
    lows, highs = job.contents.class_of[pairs.T]
    answers, tables = job.claim.answers(*pairs.T), job.contents.tables
    overlap = as_array(tables.sup_rank)[lows] > as_array(tables.inf_rank)[highs]
    _, meets = walk_ends(job.contents, lows, highs, _LONGEST_WALK)
    kinds = np.packbits([lows == highs, lows < highs, pairs[:, 0] == pairs[:, 1], overlap, meets, answers], axis=0)[0]
    chosen = np.concatenate([np.flatnonzero(kinds == kind)[:_NAMED_OF_A_KIND] for kind in np.unique(kinds)])
    for call in other_calls(job.encoding, job.nfa):
        for at in chosen[call.answers(*pairs[chosen].T) != answers[chosen]][:1]:
            pair = int(pairs[at, 0]), int(pairs[at, 1])
            culprit = replace(job, claim=call) if job.replay.evidence(pair).holds == answers[at] else job
            return culprit.refutation(pair)
    return None
