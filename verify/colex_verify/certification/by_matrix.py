"""The methods `z3` and `quadratic`, which both hold the claim as a matrix."""

from collections.abc import Sequence

import numpy as np

from colex_order.definitions import Graph
from colex_order.encoding.all_pairs import BitMatrix, answer_matrix, unpack
from colex_order.support.files import FilePath
from colex_verify.certification import quadratic
from colex_verify.certification.claims import ListedClaim, Pair
from colex_verify.certification.job import Job
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.results import Certificate
from colex_verify.smt import one_automaton
from colex_verify.smt.solving import Query, true_atoms, write_queries
from colex_verify.support.deadline import Deadline, NoVerdict


def by_matrix(job: Job, method: str, smt2: FilePath | None, deadline: Deadline) -> Certificate:
    size, claimed = job.quotient.size, _claimed(job)
    failed = _first_satisfiable(job, claimed, smt2, deadline) if method == "z3" else None
    # The quadratic algorithm runs in any case: it finds the pair to report, and it must agree with Z3.
    true = quadratic.maximum_order(job.quotient, deadline, lambda rows: job.report("finding the order", rows, size))
    pair = _first_difference(claimed, true, size)
    if method == "z3" and (failed is None) != (pair is None):
        raise NoVerdict("Z3 and the quadratic algorithm disagree")
    if wrong := job.refutation_of_classes(*pair) if pair else job.uneven_class():
        return Certificate("refuted", method, size, size * size, refutation=wrong)
    return Certificate("certified", method, size, size * size, int(np.bitwise_count(claimed).sum()) - size)


def _claimed(job: Job) -> BitMatrix:
    size = job.quotient.size
    if not isinstance(job.claim, ListedClaim):
        return answer_matrix(size, job.claimed, lambda rows: job.report("asking about every pair", rows, size))
    matrix = np.zeros((size, (size + 7) // 8), np.uint8)
    rows, columns = (job.contents.class_of[states] for states in job.claim.written())
    np.bitwise_or.at(matrix, (rows, columns >> 3), (1 << (columns & 7)).astype(np.uint8))
    return matrix


def _first_difference(claimed: BitMatrix, true: BitMatrix, size: int) -> Pair | None:
    """A pair too many if there is one, since it breaks an axiom; else a missing pair."""
    for wrong in (claimed & ~true, true & ~claimed):
        if len(rows := np.flatnonzero(wrong.any(axis=1))):
            return int(rows[0]), int(unpack(wrong[rows[0]], size).argmax())
    return None


def z3_queries(labels: Sequence[int], predecessors: Graph, quotient: Quotient, claim: list[list[bool]]) -> list[Query]:
    classes = list(quotient.labels), list(quotient.predecessors)
    return [
        one_automaton.is_stable(labels, predecessors, quotient.class_of),
        one_automaton.is_coarsest(*classes),
        one_automaton.is_colex_order(*classes, claim),
        one_automaton.is_maximum(*classes, claim),
    ]


def _first_satisfiable(job: Job, claimed: BitMatrix, smt2: FilePath | None, deadline: Deadline) -> Query | None:
    claim = unpack(claimed, job.quotient.size).tolist()
    queries = z3_queries(job.nfa.labels.tolist(), job.nfa.predecessor_lists(), job.quotient, claim)
    if smt2 is not None:
        write_queries(queries, smt2)
    for done, query in enumerate(queries):
        job.report(f"asking Z3: {query.name}", done, len(queries))
        if true_atoms(query, deadline) is not None:
            return query
    return None
