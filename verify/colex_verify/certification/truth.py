"""The order of an automaton as the method `sparse` establishes it, for all that must rest on a checked answer."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from colex_order import NFA, Encoding
from colex_order.encoding import encode
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import contents_of
from colex_order.runtime.execution import as_array, as_ints
from colex_verify.certification.sparse import checker
from colex_verify.certification.sparse.checker import Answers, Classes, Flaw, Meetings, Numbers, OverBudget
from colex_verify.certification.sparse.records import Claim
from colex_verify.support.deadline import NEVER, Deadline, NoVerdict


@dataclass(frozen=True, eq=False)
class CertifiedOrder:
    """For distinct classes, u < v just if sup u ≤ inf v, or (u, v) is some (`lows[i]`, `highs[i]`)."""

    encoding: Encoding
    classes: Classes
    meetings: Meetings

    @cached_property
    def lows(self) -> Numbers:
        return self.meetings.lows[self.meetings.holds]

    @cached_property
    def highs(self) -> Numbers:
        return self.meetings.highs[self.meetings.holds]

    @cached_property
    def _ranks(self) -> tuple[Numbers, Numbers]:
        tables = contents_of(self.encoding).tables
        return as_array(tables.inf_rank), as_array(tables.sup_rank)

    def holds(self, lows: Numbers, highs: Numbers) -> Answers:
        """Whether each class of `lows` is at most its class of `highs`. The query is not asked."""
        inf_rank, sup_rank = self._ranks
        meets = among(packed(self.lows, self.highs), packed(lows, highs))
        answers: Answers = (lows == highs) | (sup_rank[lows] <= inf_rank[highs]) | meets
        return answers

    def counts_above(self) -> NDArray[np.intp]:
        """For each class, how many others are above it."""
        inf_rank, sup_rank = self._ranks
        from_rank = np.bincount(inf_rank, minlength=sup_rank.max() + 1)[::-1].cumsum()[::-1]
        counts: NDArray[np.intp] = from_rank[sup_rank] - (inf_rank == sup_rank)
        return counts + np.bincount(self.lows, minlength=len(counts))


def packed(lefts: Numbers, rights: Numbers) -> NDArray[np.int64]:
    return lefts.astype(np.int64) << 32 | rights


def among(ordered: NDArray[np.int64], keys: NDArray[np.int64]) -> Answers:
    found: Answers = np.append(ordered, -1)[ordered.searchsorted(keys)] == keys
    return found


def claim_of(classes: Classes, contents: Contents) -> Claim:
    tables = contents.tables
    return Claim(as_ints(classes.labels), tables.inf_rank, tables.sup_rank, tables.inf_parent, tables.sup_parent)


def stable_classes(nfa: NFA, contents: Contents) -> Classes:
    """The quotient by the encoding's partition. Unless a `Flaw` is raised, it is stable, and queries are safe."""
    classes = checker.checked_quotient(nfa.labels, nfa.starts, nfa.sources, contents.class_of, len(contents.tables.phi))
    for name in ("phi", "gamma"):
        depths = as_array(getattr(contents.tables, name))
        checker.check_range(name, depths, len(classes.labels), 2 * len(classes.labels), classes.members)
    checker.check_ranges(classes, claim_of(classes, contents))
    return classes


def check_ranks(classes: Classes, contents: Contents) -> None:
    """Raises a `Flaw` unless the ranks and parents are right, and the partition is the coarsest."""
    checker.check_tables(classes, claim_of(classes, contents))
    checker.check_coarsest(classes, claim_of(classes, contents))


def sparse_order(encoding: Encoding, classes: Classes) -> CertifiedOrder:
    """For tables that have passed `check_ranks`. It raises `OverBudget`."""
    return CertifiedOrder(encoding, classes, checker.meeting_pairs(classes, claim_of(classes, contents_of(encoding))))


def _checked_encoding(nfa: NFA) -> tuple[Encoding, Classes]:
    encoding = encode(nfa)
    try:
        classes = stable_classes(nfa, contents_of(encoding))
        check_ranks(classes, contents_of(encoding))
    except Flaw as flaw:
        raise NoVerdict(f"the reference's own tables are wrong: {flaw.what.format(nfa.names[flaw.state])}") from flaw
    return encoding, classes


def certified_ranks(nfa: NFA, deadline: Deadline = NEVER) -> Encoding:
    """An encoding whose partition and ranks have been checked, which needs no budget."""
    return deadline.run(lambda: _checked_encoding(nfa)[0])


def certified_order(nfa: NFA, deadline: Deadline = NEVER) -> CertifiedOrder:
    """The order, with an encoding that answers it. `NoVerdict` if the meeting pairs pass their budget."""

    def work() -> CertifiedOrder:
        encoding, classes = _checked_encoding(nfa)
        try:
            order = sparse_order(encoding, classes)
        except OverBudget as error:
            raise NoVerdict(f"the order cannot be certified: {error}") from error

        def query(lows: Numbers, highs: Numbers) -> Answers:
            return encoding.leq_many(classes.members[np.column_stack((lows, highs))], by_index=True)

        if checker.wrong_meeting(order.meetings, query):
            raise NoVerdict("the reference's own query gives a wrong answer; `colex certify` names it")
        return order

    return deadline.run(work)
