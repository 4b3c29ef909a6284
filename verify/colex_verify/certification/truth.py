"""The order of an automaton as the method `sparse` establishes it, for all that must rest on a checked answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order import NFA, Encoding
from colex_order.encoding import encode
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import contents_of
from colex_order.runtime.execution import as_array
from colex_verify.certification.sparse import checker
from colex_verify.certification.sparse.checker import Answers, CheckFailed, Classes, Numbers
from colex_verify.certification.sparse.evidence.budget import OverBudget
from colex_verify.certification.sparse.records import Claim, Pairs
from colex_verify.support.deadline import NEVER, Deadline, NoVerdict


class CheckedRanks(NamedTuple):
    """An encoding whose partition, ranks and parents have passed their checks."""

    encoding: Encoding
    classes: Classes
    tables: Claim


@dataclass(frozen=True, eq=False)
class CertifiedOrder:
    """For distinct classes, u < v just if sup u ≤ inf v, or (u, v) is some (`lows[i]`, `highs[i]`)."""

    encoding: Encoding
    classes: Classes
    tables: Claim
    pairs: Pairs

    @property
    def meetings(self) -> tuple[Numbers, Numbers]:
        """All the meeting pairs, whether they hold or not."""
        return as_array(self.pairs.lows), as_array(self.pairs.highs.items)

    @cached_property
    def lows(self) -> Numbers:
        return self.meetings[0].compress(as_array(self.pairs.dropped) == 0)

    @cached_property
    def highs(self) -> Numbers:
        return self.meetings[1].compress(as_array(self.pairs.dropped) == 0)

    @cached_property
    def _kept(self) -> NDArray[np.int64]:
        return np.sort(packed(self.lows, self.highs), kind="stable")

    def holds(self, lows: Numbers, highs: Numbers) -> Answers:
        """Whether each class of `lows` is at most its class of `highs`. The query is not asked."""
        apart = as_array(self.tables.sup_rank)[lows] <= as_array(self.tables.inf_rank)[highs]
        answers: Answers = (lows == highs) | apart | among(self._kept, packed(lows, highs))
        return answers

    def counts_above(self) -> NDArray[np.intp]:
        """For each class, how many others are above it."""
        inf_rank, sup_rank = as_array(self.tables.inf_rank), as_array(self.tables.sup_rank)
        from_rank = np.bincount(inf_rank, minlength=sup_rank.max() + 1)[::-1].cumsum()[::-1]
        counts: NDArray[np.intp] = from_rank[sup_rank] - (inf_rank == sup_rank)
        return counts + np.bincount(self.lows, minlength=len(counts))


def packed(lefts: Numbers, rights: Numbers) -> NDArray[np.int64]:
    return lefts.astype(np.int64) << 32 | rights


def among(ordered: NDArray[np.int64], keys: NDArray[np.int64]) -> Answers:
    found: Answers = np.append(ordered, -1)[ordered.searchsorted(keys)] == keys
    return found


def stable_classes(nfa: NFA, contents: Contents) -> Classes:
    """The quotient by the encoding's partition, which is stable. These three raise `CheckFailed`."""
    return checker.checked_quotient(nfa.labels, nfa.starts, nfa.sources, contents.class_of, len(contents.tables.phi))


def check_ranks(encoding: Encoding, classes: Classes) -> CheckedRanks:
    """The ranks and parents are right, and the partition is the coarsest."""
    tables = checker.checked_tables(classes, contents_of(encoding).tables)
    checker.check_coarsest(classes, tables)
    return CheckedRanks(encoding, classes, tables)


def check_order(ranks: CheckedRanks, pairs: Pairs) -> CertifiedOrder:
    """For pairs from `checked_pairs`. The query answers all pairs as the order does."""
    checker.check_query(ranks.tables, pairs)
    return CertifiedOrder(*ranks, pairs)


@contextmanager
def of_the_reference() -> Iterator[None]:
    """A check that fails here says nothing about anyone's claim."""
    try:
        yield
    except CheckFailed as failure:
        raise NoVerdict(f"the reference's own encoding is not certified: {failure}") from failure


@of_the_reference()
def reference_ranks(nfa: NFA) -> CheckedRanks:
    encoding = encode(nfa)
    return check_ranks(encoding, stable_classes(nfa, contents_of(encoding)))


@of_the_reference()
def reference_order(ranks: CheckedRanks) -> CertifiedOrder:
    try:
        return check_order(ranks, checker.checked_pairs(ranks.classes, ranks.tables))
    except OverBudget as error:
        raise NoVerdict(f"the order cannot be certified: {error}") from error


def certified_ranks(nfa: NFA, deadline: Deadline = NEVER) -> Encoding:
    """An encoding whose partition and ranks have been checked, which needs no budget."""
    return deadline.run(lambda: reference_ranks(nfa).encoding)


def certified_order(nfa: NFA, deadline: Deadline = NEVER) -> CertifiedOrder:
    """The order, with an encoding that answers it. `NoVerdict` if the meeting pairs pass their budget."""
    return deadline.run(lambda: reference_order(reference_ranks(nfa)))
