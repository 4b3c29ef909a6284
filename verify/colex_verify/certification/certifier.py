"""Checks the tables, chooses a method, runs it, and gives the verdict."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from colex_order import NFA, Encoding, InputError, load
from colex_order.automata.names import Name
from colex_order.encoding import encode
from colex_order.encoding.encoding import contents_of
from colex_order.formats.common.options import check_choice
from colex_order.support.files import FilePath
from colex_verify.certification import any_order as axioms
from colex_verify.certification import quadratic
from colex_verify.certification.by_matrix import by_matrix
from colex_verify.certification.by_meetings import by_meetings
from colex_verify.certification.claim_files import listed_claim
from colex_verify.certification.claims import EncodedClaim, ListedClaim, Unanswered
from colex_verify.certification.identity import check_letters, check_same_automaton
from colex_verify.certification.job import Job, Progress
from colex_verify.certification.probes import disagreeing_call, probe_pairs
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.results import Certificate
from colex_verify.certification.sampling import by_sample
from colex_verify.certification.sparse.checker import Flaw, OverBudget
from colex_verify.certification.truth import check_ranks, stable_classes
from colex_verify.certification.wrong_tables import table_refutation, wrong_answer, wrong_partition
from colex_verify.support.deadline import Deadline, NoVerdict

METHODS = ("z3", "sparse", "quadratic", "sampled")
# Classes, pairs of equally labelled edges, and transitions.
_Z3_BY_DEFAULT = (320, 1_000_000, 10_000)
_Z3_AT_MOST = (1_100, 10_000_000, 100_000)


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
    """Check `claim` against the CFS order of `nfa`, which may be anything that `colex_order.load` takes.

    The claim is pairs of names, what `colex order --json` writes, an encoding, or by default `encode(nfa)`. With
    `any_order`, it only has to be a co-lex order. The method is the first that fits, unless one is named. `smt2` is a
    folder, or a `.smt2` file, for Z3's queries.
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
        return Certificate("inconclusive", unfinished, run.classes, reason=str(error), maximum=not any_order)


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
        contents, job, flaw = contents_of(encoding), None, None
        check_same_automaton(nfa, contents)
        self.classes = encoding.class_count
        try:
            self.report("checking the partition", 1, 5)
            classes = stable_classes(nfa, contents)
            answering = claim if isinstance(claim, ListedClaim) else EncodedClaim.of(encoding)
            job = Job(nfa, encoding, Quotient(classes, contents.class_of.data), answering, self.report)
            self.report("checking the ranks and parents", 2, 5)
            check_ranks(classes, contents)
            check_letters(nfa, contents, classes)
        except Flaw as found:
            if isinstance(claim, ListedClaim):
                where = found.what.format(nfa.names[found.state])
                raise NoVerdict(f"the reference's own tables are wrong: {where}") from found
            if (wrong := wrong_partition(nfa, contents)) or job is None:
                wrong = wrong or table_refutation(nfa, found)
                return Certificate("refuted", "refinement", self.classes, 1, refutation=wrong)
            flaw = found
        if isinstance(claim, ListedClaim) and (wrong := claim.group_of_several_classes(nfa, contents.class_of)):
            return Certificate("refuted", "refinement", self.classes, 1, refutation=wrong)
        try:
            return self._by_first_fitting(job, flaw)
        except Unanswered as error:
            wrong = job.refutation_of_unanswered(error.pair)
            return Certificate("refuted", self.current or "refinement", self.classes, 1, refutation=wrong)

    def _by_first_fitting(self, job: Job, flaw: Flaw | None) -> Certificate:
        self.current, reason = _first_fitting(job, self.asked), None
        if self.current == "sparse":
            if flaw:
                with suppress(NoVerdict):
                    return wrong_answer(job, flaw)
            else:
                try:
                    return by_meetings(job)
                except OverBudget as error:
                    if self.asked:
                        raise InputError(f"too large for sparse: {error}") from error
                    reason = f"sparse does not fit: {error}"
            self.current = _first_fitting(job, None, among=METHODS[2:])
            if reason and self.current == "sampled":
                reason += f"; nor does quadratic, which takes up to {_limits_of('quadratic', None)}"
        return replace(self._by_pairs(job, self.current, flaw), reason=reason)

    def _by_pairs(self, job: Job, method: str, flaw: Flaw | None) -> Certificate:
        try:
            if method == "sampled":
                result = by_sample(job, self.samples, self.seed)
            else:
                result = by_matrix(job, method, self.smt2, self.deadline)
        except NoVerdict:
            if flaw is None:
                raise
            result = Certificate("inconclusive", method, self.classes)
        wrong = result.refutation or (flaw and table_refutation(job.nfa, flaw))
        if not wrong and isinstance(job.claim, EncodedClaim):
            wrong = disagreeing_call(job, probe_pairs(job))
        return replace(result, verdict="refuted", strict_pairs=None, refutation=wrong) if wrong else result


def _limits(method: str, asked: str | None) -> tuple[int, ...]:
    if method == "z3":
        return _Z3_AT_MOST if asked else _Z3_BY_DEFAULT
    return (quadratic.MOST_CLASSES, quadratic.MOST_EDGE_PAIRS) if method == "quadratic" else ()


def _limits_of(method: str, asked: str | None) -> str:
    units = zip(_limits(method, asked), ("classes", "pairs of equally labelled edges", "transitions"), strict=False)
    return ", ".join(f"{most:,} {unit}" for most, unit in units)


def _first_fitting(job: Job, asked: str | None, among: Iterable[str] = METHODS) -> str:
    sizes = job.quotient.size, job.quotient.edge_pairs(), len(job.nfa.sources)
    fitting = [
        name for name in among if all(size <= most for size, most in zip(sizes, _limits(name, asked), strict=False))
    ]
    if asked and asked not in fitting:
        raise InputError(f"too large for {asked}, which takes up to {_limits_of(asked, asked)}")
    return asked or fitting[0]
