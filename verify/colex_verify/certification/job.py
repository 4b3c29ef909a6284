"""One claim about one automaton, as every method sees it, and the wording of what they find."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from colex_order import NFA, Encoding
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import contents_of
from colex_order.support.progress import Progress
from colex_verify.certification.claims import EncodedClaim, ListedClaim, Pair
from colex_verify.certification.one_pair import worded
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.replay.pairs import Replay
from colex_verify.certification.results import Refutation
from colex_verify.certification.sparse.checker import Answers, Numbers
from colex_verify.certification.truth import CheckedRanks, packed
from colex_verify.support.deadline import NoVerdict

_MOST_MIDDLES = 10_000


@dataclass(frozen=True)
class Job:
    """`encoding` is the claim, or the reference's own if the claim is listed. Its partition is the right one."""

    nfa: NFA
    encoding: Encoding
    quotient: Quotient
    claim: EncodedClaim | ListedClaim
    report: Progress
    checked: CheckedRanks  # of `encoding`; or of a fresh one, if those failed

    @cached_property
    def replay(self) -> Replay:
        return Replay(self.nfa, contents_of(self.checked.encoding))

    @property
    def contents(self) -> Contents:
        return contents_of(self.encoding)

    def claimed(self, lows: Numbers, highs: Numbers) -> Answers:
        """The claim's answers for pairs of classes. Listed, they count as ordered if any two of their states are."""
        members, class_of = self.quotient.classes.members, self.contents.class_of
        if isinstance(self.claim, ListedClaim):
            return np.isin(packed(lows, highs), packed(*(class_of[states] for states in self.claim.written())))
        return self.claim.answers(members[lows], members[highs])

    def refutation_of_classes(self, low: int, high: int) -> Refutation:
        written = isinstance(self.claim, ListedClaim) and self.claim.written_for(self.contents.class_of, low, high)
        return self.refutation(written or (self.quotient.members[low], self.quotient.members[high]))

    def refutation(self, pair: Pair) -> Refutation:
        """Why the claim is wrong on this pair of states. `NoVerdict` unless a replay bears that out."""
        evidence = self.replay.evidence(pair)
        # A stored order's answers are transitive in all but a few pairs, so a short search for those is enough.
        middles = self.quotient.members[: _MOST_MIDDLES if isinstance(self.claim, ListedClaim) else 100]
        wrong = worded(evidence, pair, self.claim.holds, self.nfa.names.__getitem__, middles)
        if isinstance(self.claim, EncodedClaim):
            answer = str(not evidence.holds).lower()
            return replace(wrong, reason=f"{self.claim.call} answers {answer}: {wrong.reason}")
        return wrong

    def refutation_of_unanswered(self, pair: Pair) -> Refutation:
        evidence, (u, v) = self.replay.evidence(pair), (self.nfa.names[state] for state in pair)
        reason = f"the query has no answer for {u} ≤ {v}, which is {str(evidence.holds).lower()}"
        return Refutation(
            (u, v), "table", reason, tuple((self.nfa.names[x], self.nfa.names[y]) for x, y in evidence.pairs)
        )

    def uneven_class(self) -> Refutation | None:
        listed = isinstance(self.claim, ListedClaim) and self.claim
        wrong = listed and listed.uneven_class(self.nfa, self.contents.class_of)
        return self._replayed(wrong, alike=True) if wrong else None

    def group_of_several_classes(self) -> Refutation | None:
        listed = isinstance(self.claim, ListedClaim) and self.claim
        wrong = listed and listed.group_of_several_classes(self.nfa, self.contents.class_of)
        return self._replayed(wrong, alike=False) if wrong else None

    def _replayed(self, wrong: Refutation, alike: bool) -> Refutation:
        """Its pair must hold, or else must fail in one direction."""
        u, v = map(self.nfa.names.index, wrong.pair)
        if (self.replay.evidence((u, v)).holds and (alike or self.replay.evidence((v, u)).holds)) != alike:
            raise NoVerdict(f"a check failed on ({wrong.pair[0]}, {wrong.pair[1]}), but no witness confirms it")
        return wrong
