"""One claim about one automaton, as every method sees it, and the wording of what they find."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from colex_order import NFA, Encoding
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import contents_of
from colex_verify.certification.claims import EncodedClaim, ListedClaim, Pair
from colex_verify.certification.one_pair import worded
from colex_verify.certification.preceding import Evidence, confirmed
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.results import Refutation
from colex_verify.certification.sparse.checker import Answers, Numbers
from colex_verify.certification.truth import packed

Progress = Callable[[str, int, int], None]
_MOST_MIDDLES = 10_000


@dataclass(frozen=True)
class Job:
    """`encoding` is the claim, or the reference's own if the claim is listed. Its partition is the right one."""

    nfa: NFA
    encoding: Encoding
    quotient: Quotient
    claim: EncodedClaim | ListedClaim
    report: Progress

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
        """Why the claim is wrong on this pair of states. It is decided once more, from the definition."""
        evidence = self._evidence(pair)
        # A stored order's answers are transitive in all but a few pairs, so a short search for those is enough.
        middles = self.quotient.members[: _MOST_MIDDLES if isinstance(self.claim, ListedClaim) else 100]
        wrong = worded(evidence, pair, self.claim.holds, self.nfa.names.__getitem__, middles)
        if isinstance(self.claim, EncodedClaim):
            answer = str(not evidence.holds).lower()
            return replace(wrong, reason=f"{self.claim.call} answers {answer}: {wrong.reason}")
        return wrong

    def refutation_of_unanswered(self, pair: Pair) -> Refutation:
        evidence, (u, v) = self._evidence(pair), (self.nfa.names[state] for state in pair)
        reason = f"the query has no answer for {u} ≤ {v}, which is {str(evidence.holds).lower()}"
        return Refutation(
            (u, v), "table", reason, tuple((self.nfa.names[x], self.nfa.names[y]) for x, y in evidence.pairs)
        )

    def uneven_class(self) -> Refutation | None:
        return (
            self.claim.uneven_class(self.nfa, self.contents.class_of) if isinstance(self.claim, ListedClaim) else None
        )

    def _evidence(self, pair: Pair) -> Evidence:
        """The evidence for the pair's classes, through the states that lead to this very pair."""
        class_of, members = self.quotient.class_of, self.quotient.members
        evidence = confirmed(self.quotient, (class_of[pair[0]], class_of[pair[1]]))
        pairs = [pair]
        for low, high in evidence.pairs[1:]:
            u, v = pairs[-1]
            pairs.append((members[low], members[high]) if evidence.holds else (self._into(u, low), self._into(v, high)))
        return Evidence(evidence.holds, pairs)

    def _into(self, state: int, source_class: int) -> int:
        sources: Sequence[int] = self.nfa.predecessors(state)
        return sources[int(np.argmax(self.contents.class_of[sources] == source_class))]
