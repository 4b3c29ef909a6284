"""Runs the steps that all methods share, then the first method that fits, and gives the verdict."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import chain

from colex_order import NFA, Encoding, InputError, load
from colex_order.automata.names import Name
from colex_order.encoding import encode
from colex_order.encoding.encoding import contents_of
from colex_order.formats.common.options import check_choice
from colex_order.support.files import FilePath
from colex_order.support.progress import Progress
from colex_verify.certification import any_order as axioms
from colex_verify.certification.by_matrix import by_matrix
from colex_verify.certification.by_meetings import by_meetings
from colex_verify.certification.claim_files import listed_claim
from colex_verify.certification.claims import EncodedClaim, ListedClaim, Unanswered
from colex_verify.certification.identity import check_same_automaton, wrong_letters, wrong_names
from colex_verify.certification.job import Job
from colex_verify.certification.methods import METHODS, fitting_methods, limits_of
from colex_verify.certification.probes import disagreeing_call, probe_pairs
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.results import Certificate, Refutation
from colex_verify.certification.sampling import by_sample
from colex_verify.certification.sparse.checker import CheckFailed
from colex_verify.certification.sparse.evidence.budget import OverBudget
from colex_verify.certification.truth import check_ranks, stable_classes
from colex_verify.certification.wrong_tables import table_refutation, witness_against
from colex_verify.support.deadline import Deadline, NoVerdict

_UNCONFIRMED = ", but no witness against the claim was found; the checker's own evidence or tables may be wrong"


def certify(
    nfa: object,
    claim: Iterable[tuple[Name, Name]] | Mapping[str, object] | Encoding | ListedClaim | None = None,
    *,
    method: str | None = None,
    timeout: float | None = None,
    samples: int = 5_000,
    seed: int = 0,
    smt2: FilePath | None = None,
    any_order: bool = False,
    progress: Progress | None = None,
) -> Certificate:
    """Check `claim` against the CFS order of `nfa`, and give a `Certificate`.

    `nfa` is anything that `colex_order.load` takes. The claim is pairs of names, what `colex order --json` writes, an
    encoding, or by default `encode(nfa)`. With `any_order`, it only has to be a co-lex order. The method is the first
    of `METHODS` that fits, unless one is named; `samples` and `seed` are for the method `sampled`. After `timeout`
    seconds the verdict is `inconclusive`. `smt2` is a folder, or a `.smt2` file, for Z3's queries. `progress` is told
    the stage, the stages done and the stages in all.

    It raises `InputError` for a claim that cannot be read, an encoding of another automaton, or an automaton that is
    too large for the named method.
    """
    check_choice("method", method, METHODS)
    if samples < 1 or (smt2 is not None and method not in (None, "z3")):
        raise InputError("samples must be positive" if samples < 1 else "only the method z3 has SMT-LIB queries")
    if any_order and (claim is None or isinstance(claim, Encoding) or method or smt2 is not None):
        raise InputError("asking for any co-lex order needs a claim that lists its pairs, and takes no method")
    run = _Run("z3" if smt2 is not None else method, Deadline.after(timeout), samples, seed, smt2, progress)

    def work() -> Certificate:
        automaton = nfa if isinstance(nfa, NFA) else load(nfa)
        if claim is None or isinstance(claim, Encoding):
            return run.certificate(automaton, claim)
        listed = claim if isinstance(claim, ListedClaim) else listed_claim(automaton, claim)
        return axioms.certify_any_order(automaton, listed) if any_order else run.certificate(automaton, listed)

    try:
        return run.deadline.run(work)
    except NoVerdict as error:
        unfinished = axioms.METHOD if any_order else run.current or run.asked or "refinement"
        reason = str(error) + _UNCONFIRMED * isinstance(error, CheckFailed)
        return Certificate("inconclusive", unfinished, run.classes, reason=reason, maximum=not any_order)


@dataclass
class _Run:
    asked: str | None
    deadline: Deadline
    samples: int
    seed: int
    smt2: FilePath | None
    progress: Progress | None
    # How far it has come, for a verdict that has to do without the rest.
    classes: int = 0
    current: str | None = None

    def report(self, what: str, done: int, total: int) -> None:
        self.deadline.check()
        if self.progress:
            self.progress(what, done, total)

    def certificate(self, nfa: NFA, claim: Encoding | ListedClaim | None) -> Certificate:
        encoding = claim if isinstance(claim, Encoding) else encode(nfa, progress=self.report)
        check_same_automaton(nfa, contents_of(encoding))
        self.classes = encoding.class_count
        outcome = self._common_steps(nfa, encoding, claim if isinstance(claim, ListedClaim) else None)
        return self._refuted(outcome) if isinstance(outcome, Refutation) else self._by_first_fitting(outcome)

    def _common_steps(self, nfa: NFA, encoding: Encoding, listed: ListedClaim | None) -> Job | Refutation:
        """The partition, the ranks and parents, the names and the letters."""
        contents = contents_of(encoding)
        try:
            self.report("checking the partition", 1, 5)
            classes = stable_classes(nfa, contents)
            self.report("checking the ranks and parents", 2, 5)
            checked = check_ranks(encoding, classes)
        except CheckFailed:
            if listed or not (wrong := witness_against(nfa, encoding, self.report)):
                raise
            return wrong
        for cell in () if listed else chain(wrong_names(nfa, contents), wrong_letters(nfa, contents)):
            return table_refutation(nfa, cell)
        quotient = Quotient(classes, contents.class_of.data)
        job = Job(nfa, encoding, quotient, listed or EncodedClaim.of(encoding), self.report, checked)
        return job.group_of_several_classes() or job

    def _by_first_fitting(self, job: Job) -> Certificate:
        too_much = None
        for method in fitting_methods(job, self.asked):
            self.current = method
            try:
                result = self._by(method, job)
            except OverBudget as error:
                too_much = error
            except Unanswered as error:
                return self._refuted(job.refutation_of_unanswered(error.pair))
            else:
                return replace(result, reason=_why_not_sparse(too_much, method)) if too_much else result
        raise InputError(f"too large for sparse: {too_much}")

    def _by(self, method: str, job: Job) -> Certificate:
        if method == "sparse":
            return by_meetings(job)
        if method == "sampled":
            result = by_sample(job, self.samples, self.seed)
        else:
            result = by_matrix(job, method, self.smt2, self.deadline)
        if result.refutation or isinstance(job.claim, ListedClaim):
            return result
        wrong = disagreeing_call(job, probe_pairs(job))
        return replace(result, verdict="refuted", strict_pairs=None, refutation=wrong) if wrong else result

    def _refuted(self, wrong: Refutation) -> Certificate:
        method = "refinement" if wrong.broken == "quotient" else self.current or self.asked or "refinement"
        return Certificate("refuted", method, self.classes, 1, refutation=wrong)


def _why_not_sparse(too_much: OverBudget, method: str) -> str:
    nor_quadratic = f"; nor does quadratic, which takes up to {limits_of('quadratic')}" * (method == "sampled")
    return f"sparse does not fit: {too_much}{nor_quadratic}"
