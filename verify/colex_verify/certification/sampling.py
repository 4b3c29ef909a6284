"""The method `sampled`: some pairs of classes, with an equal share for each case of the query that can be found."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from colex_order import InputError
from colex_order.definitions.automata import Graph
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import cases_of
from colex_order.encoding.query import CASE_A
from colex_order.runtime.execution import as_array
from colex_verify.certification.job import Job
from colex_verify.certification.preceding import Pair, Search
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.results import Certificate
from colex_verify.support.deadline import NoVerdict

_CANDIDATES_A_PICK = 2
_LONGEST_RUN = 200
_STEPS_A_PAIR = 500_000
_MOST_SETTLED_PAIRS = 2_000_000


def by_sample(job: Job, samples: int, seed: int) -> Certificate:
    checked, size = Counter[str](), job.quotient.size
    search = Search(job.quotient, _STEPS_A_PAIR, _MOST_SETTLED_PAIRS)
    sample, wrong = _sample_pairs(job, samples, seed), None
    answers = job.claimed(*np.array(list(sample), np.int32).T).tolist()
    for done, ((pair, case), answer) in enumerate(zip(sample.items(), answers, strict=True)):
        job.report("checking the sample", done, len(sample))
        if (holds := search.holds(pair)) is not None:
            checked["abcdef"[case]] += 1
            if holds != answer:
                wrong = job.refutation_of_classes(*pair)
                break
    cases = {case: checked[case] for case in "abcdef"}
    if wrong := wrong or job.uneven_class():
        return Certificate("refuted", "sampled", size, checked.total(), cases=cases, refutation=wrong)
    if 2 * checked.total() <= len(sample):
        raise NoVerdict("most sampled pairs were too long to check")
    return Certificate("sampled", "sampled", size, checked.total(), cases=cases, skipped=len(sample) - checked.total())


def _sample_pairs(job: Job, count: int, seed: int) -> dict[Pair, int]:
    """Up to `count` pairs, each with its case. The encoding only guides the choice."""
    contents, quotient = job.contents, job.quotient
    chance, size, wanted = random.Random(seed), quotient.size, _CANDIDATES_A_PICK * count
    candidates = [(chance.randrange(size), chance.randrange(size)) for _ in range(wanted)]
    candidates += _overlapping(contents, chance, wanted)
    candidates += _after_a_fork(quotient, chance, wanted)
    candidates += [(v, u) for u, v in candidates[wanted:]]
    chance.shuffle(candidates)
    pairs = list(dict.fromkeys(candidates))
    states = quotient.classes.members[np.array(pairs)]
    try:
        cases = cases_of(contents, states[:, 0], states[:, 1]).tolist()
    except InputError:
        job.claim.answers(*states.T)  # names the pair that has no answer
        raise
    taken, turns = [0] * 6, []
    for case in cases:
        turns.append(taken[case] + (count if case == CASE_A else 0))
        taken[case] += 1
    return {pairs[index]: cases[index] for index in np.argsort(turns, kind="stable")[:count].tolist()}


def _overlapping(contents: Contents, chance: random.Random, count: int) -> Iterator[Pair]:
    """Pairs whose intervals overlap or just fail to, which is where case (c) ends."""
    low, high = as_array(contents.tables.inf_rank), as_array(contents.tables.sup_rank)
    by_infimum = low.argsort(kind="stable")
    firsts, ends = low[by_infimum].searchsorted(low), low[by_infimum].searchsorted(np.maximum(low, high))
    wide = np.flatnonzero(ends - firsts > 1)
    for _ in range(count):
        u = int(wide[chance.randrange(len(wide))]) if len(wide) else chance.randrange(len(low))
        yield u, int(by_infimum[min(chance.randint(int(firsts[u]), int(ends[u]) + 1), len(low) - 1)])


def _after_a_fork(quotient: Quotient, chance: random.Random, count: int) -> Iterator[Pair]:
    """Pairs that one state reaches by one string. Only their walks can meet, as in cases (e) and (f)."""
    successors, labels = quotient.successors, quotient.labels
    # Successors are listed along the extension, so two of one label are neighbours.
    sources, letters = successors.owners(), quotient.classes.labels[successors.items]
    forks = np.unique(sources[1:][(np.diff(sources) == 0) & (np.diff(letters) == 0)]).tolist()
    while forks and count > 0:
        count -= 1
        pair: Pair | None = (fork := chance.choice(forks), fork)
        for _ in range(chance.choice((2, 10, _LONGEST_RUN))):
            if pair and (pair := _step(labels, successors, pair, chance)):
                count -= 1
                yield pair


def _step(labels: Sequence[int], successors: Graph, pair: Pair, chance: random.Random) -> Pair | None:
    lefts, rights = (chance.sample(successors[u], min(len(successors[u]), 30)) for u in pair)
    return next(((u, v) for u in lefts for v in rights if u != v and labels[u] == labels[v]), None)
