"""Chooses a method, runs it, and gives the verdict."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from colex_order import NFA, Encoding, InputError, encode
from colex_order.automata.names import Name
from colex_order.definitions import Graph
from colex_order.encoding.all_pairs import BitMatrix, unpack
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import contents_of
from colex_order.formats.common.options import check_choice
from colex_order.support.files import FilePath
from colex_verify.certification import quadratic
from colex_verify.certification.claims import EncodedClaim, ListedClaim, state_pairs
from colex_verify.certification.one_pair import Pair, refutation, search_back
from colex_verify.certification.quotients import Quotient, coarsest_blocks, differing_pair, quotient_by
from colex_verify.certification.results import Certificate, Refutation
from colex_verify.certification.sampling import sample_pairs
from colex_verify.smt import one_automaton
from colex_verify.smt.solving import Query, true_atoms, write_queries
from colex_verify.support.deadline import Deadline, NoVerdict

METHODS = ("z3", "quadratic", "sampled")
# Classes, pairs of equally labelled edges, and transitions.
_Z3_BY_DEFAULT = (320, 1_000_000, 10_000)
_Z3_AT_MOST = (1_100, 10_000_000, 100_000)
_STEPS_A_SAMPLED_PAIR = 500_000
_MOST_SETTLED_PAIRS = 2_000_000


@dataclass(frozen=True)
class _Job:
    nfa: NFA
    quotient: Quotient
    claim: EncodedClaim | ListedClaim
    deadline: Deadline

    def refutation_of(self, pair: Pair) -> Refutation:
        return refutation(self.quotient, pair, self.claim.holds, lambda at: self.nfa.names[self.quotient.members[at]])


def certify(
    nfa: NFA,
    claim: Iterable[tuple[Name, Name]] | Encoding | None = None,
    *,
    method: str | None = None,
    timeout: float | None = None,
    samples: int = 5_000,
    seed: int = 0,
    smt2: FilePath | None = None,
) -> Certificate:
    """Check `claim` against the CFS order of `nfa`: pairs of names, an encoding, or by default `encode(nfa)`.

    The method is the strongest that fits, unless one is named. `smt2` is a folder, or a `.smt2` file, for the queries.
    """
    check_choice("method", method, METHODS)
    if samples < 1 or (smt2 is not None and method not in (None, "z3")):
        raise InputError("samples must be positive" if samples < 1 else "only the method z3 has SMT-LIB queries")
    deadline, method = Deadline.after(timeout), "z3" if smt2 is not None else method
    pairs = None if claim is None or isinstance(claim, Encoding) else set(state_pairs(nfa, claim))
    contents = contents_of(claim if isinstance(claim, Encoding) else encode(nfa))
    if contents.fingerprint != nfa.fingerprint() or list(contents.names) != list(nfa.names):
        raise InputError("the encoding is of another automaton, or of one read with other options")
    classes = len(contents.tables.phi)
    try:
        if wrong := _wrong_partition(nfa, contents, deadline):
            if pairs is not None:
                raise NoVerdict(f"the checkers disagree about the quotient: {wrong.reason}")
            return Certificate("refuted", "refinement", classes, 1, refutation=wrong)
        quotient = quotient_by(nfa.labels.tolist(), nfa.predecessor_lists(), contents.class_of.tolist())
        job = _Job(nfa, quotient, EncodedClaim(contents) if pairs is None else ListedClaim(pairs, quotient), deadline)
        method = _fitting_method(job, method)
        return _by_sample(job, contents, samples, seed) if method == "sampled" else _all_pairs(job, method, smt2)
    except NoVerdict as error:
        return Certificate("inconclusive", method or "refinement", classes, reason=str(error))


def _wrong_partition(nfa: NFA, contents: Contents, deadline: Deadline) -> Refutation | None:
    blocks = coarsest_blocks(nfa.labels.tolist(), nfa.predecessor_lists(), deadline)
    pair = differing_pair(blocks, contents.class_of.tolist())
    if pair is None:
        if max(blocks) + 1 != len(contents.tables.phi):
            raise InputError("the encoding has a class without states")
        return None
    u, v = nfa.names[pair[0]], nfa.names[pair[1]]
    truth = "joins" if blocks[pair[0]] == blocks[pair[1]] else "separates"
    return Refutation((u, v), "quotient", f"the coarsest forward-stable partition {truth} {u} and {v}", ((u, v),))


def _fitting_method(job: _Job, asked: str | None) -> str:
    sizes = job.quotient.size, job.quotient.edge_pairs(), len(job.nfa.sources)
    limits = {
        "z3": _Z3_AT_MOST if asked else _Z3_BY_DEFAULT,
        "quadratic": (quadratic.MOST_CLASSES, quadratic.MOST_EDGE_PAIRS),
        "sampled": (),
    }
    fitting = [name for name in METHODS if all(size <= most for size, most in zip(sizes, limits[name], strict=False))]
    if asked and asked not in fitting:
        units = zip(limits[asked], ("classes", "pairs of equally labelled edges", "transitions"), strict=False)
        raise InputError(f"too large for {asked}, which takes up to {', '.join(f'{n:,} {unit}' for n, unit in units)}")
    return asked or fitting[0]


def _all_pairs(job: _Job, method: str, smt2: FilePath | None) -> Certificate:
    size, claimed = job.quotient.size, job.claim.matrix(job.deadline)
    failed = _first_satisfiable(job, claimed, smt2) if method == "z3" else None
    # The quadratic algorithm runs in any case: it finds the pair to report, and it must agree with Z3.
    pair = _first_difference(claimed, quadratic.maximum_order(job.quotient, job.deadline), size)
    if method == "z3" and (failed is None) != (pair is None):
        raise NoVerdict("Z3 and the quadratic algorithm disagree")
    if wrong := job.refutation_of(pair) if pair else _uneven_class(job):
        return Certificate("refuted", method, size, size * size, refutation=wrong)
    job.deadline.check()
    return Certificate("certified", method, size, size * size, int(np.bitwise_count(claimed).sum()) - size)


def _uneven_class(job: _Job) -> Refutation | None:
    return job.claim.uneven_class(job.nfa) if isinstance(job.claim, ListedClaim) else None


def _first_difference(claimed: BitMatrix, true: BitMatrix, size: int) -> Pair | None:
    """A pair too many if there is one, since it breaks an axiom; else a missing pair."""
    for wrong in (claimed & ~true, true & ~claimed):
        if len(rows := np.flatnonzero(wrong.any(axis=1))):
            return int(rows[0]), int(unpack(wrong[rows[0]], size).argmax())
    return None


def z3_queries(labels: Sequence[int], predecessors: Graph, quotient: Quotient, claim: list[list[bool]]) -> list[Query]:
    return [
        one_automaton.is_stable(labels, predecessors, quotient.class_of),
        one_automaton.is_coarsest(quotient.labels, quotient.predecessors),
        one_automaton.is_colex_order(quotient.labels, quotient.predecessors, claim),
        one_automaton.is_maximum(quotient.labels, quotient.predecessors, claim),
    ]


def _first_satisfiable(job: _Job, claimed: BitMatrix, smt2: FilePath | None) -> Query | None:
    claim = unpack(claimed, job.quotient.size).tolist()
    queries = z3_queries(job.nfa.labels.tolist(), job.nfa.predecessor_lists(), job.quotient, claim)
    if smt2 is not None:
        write_queries(queries, smt2)
    return next((query for query in queries if true_atoms(query, job.deadline) is not None), None)


def _by_sample(job: _Job, contents: Contents, samples: int, seed: int) -> Certificate:
    checked, settled, size = Counter[str](), set[Pair](), job.quotient.size
    sample, wrong = sample_pairs(contents, job.quotient, samples, seed), None
    for pair, case in sample.items():
        job.deadline.check()
        if evidence := search_back(job.quotient, pair, _STEPS_A_SAMPLED_PAIR, settled):
            checked["abcdef"[case]] += 1
            if evidence.holds != job.claim.holds(*pair):
                wrong = job.refutation_of(pair)
                break
            if evidence.holds and len(settled) < _MOST_SETTLED_PAIRS:
                settled.update(evidence.pairs)
    cases = {case: checked[case] for case in "abcdef"}
    if wrong := wrong or _uneven_class(job):
        return Certificate("refuted", "sampled", size, checked.total(), cases=cases, refutation=wrong)
    if 2 * checked.total() <= len(sample):
        raise NoVerdict("most sampled pairs were too long to check")
    return Certificate("sampled", "sampled", size, checked.total(), cases=cases, skipped=len(sample) - checked.total())
