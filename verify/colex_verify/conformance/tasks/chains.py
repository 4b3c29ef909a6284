"""The task `chains`: a smallest chain partition."""

from functools import lru_cache
from itertools import chain, combinations

import numpy as np

import colex_order
from colex_order import NFA
from colex_order import definitions as plain
from colex_order.automata.names import StateNames
from colex_order.chains.partition import class_chains
from colex_order.encoding.encoding import contents_of
from colex_order.formats.lists.fields import Longs
from colex_order.formats.native import integers
from colex_order.runtime.execution import IntArray
from colex_verify.certification.truth import CertifiedOrder, certified_order
from colex_verify.conformance.answers.evidence import Finding, Ranks, unconfirmed, why_below, why_not_below
from colex_verify.conformance.answers.layouts import Groups, Ordered
from colex_verify.conformance.answers.listings import Listing
from colex_verify.conformance.tasks.task import AtScale, Malformed, Source, Task, loaded, normal_form, true_order
from colex_verify.support.deadline import Deadline, NoVerdict

_INCOMPARABLE = "states {} and {} share a chain, but are incomparable"
_INVERTED = "{0} comes before {1} in its chain, but {1} is below {0}"
_TOO_MANY = "there are {:,} chains, but the width is {:,}"


@lru_cache(4)
def _shipped(nfa: plain.NFA) -> tuple[list[list[int]], list[int]]:
    best = colex_order.chain_partition(colex_order.encode(loaded(nfa)))
    return [list(map(int, states)) for states in best.chains], list(map(int, best.antichain))


def _judge(nfa: plain.NFA, answer: object) -> str | None:
    chains = [states for states in map(integers, answer) if states] if isinstance(answer, list) else []
    if chains != answer or sorted(chain(*chains)) != list(nfa.states):
        raise Malformed("the chains must be non-empty lists that hold each state once")
    order = true_order(nfa)
    for u, v in (pair for states in chains for pair in combinations(states, 2) if pair not in order):
        if (v, u) not in order:
            return _INCOMPARABLE.format(u, v)
        if isinstance(answer, Ordered):
            return _INVERTED.format(u, v)
    # The reference's chains and antichain are evidence only once the definitions have accepted them.
    fewest, antichain = _shipped(nfa)
    covers = sorted(chain(*fewest)) == list(nfa.states) and all(plain.is_chain(order, states) for states in fewest)
    if not (covers and len(fewest) == len(antichain) and plain.is_antichain(order, antichain)):
        raise NoVerdict("the reference's own chain partition fails the definitions")
    return None if len(chains) == len(antichain) else _TOO_MANY.format(len(chains), len(antichain))


def _solve(source: Source, _: Deadline) -> tuple[StateNames, list[Longs]]:
    contents = contents_of(source.encoding())
    chains, antichain = class_chains(contents)
    if len(antichain) < len(chains):
        raise NoVerdict(f"the width is between {len(antichain):,} and {len(chains):,}; `colex width` says why")
    return contents.names, states_along(chains, contents.class_of)


def states_along(chains: list[list[int]], class_of: IntArray) -> list[Longs]:
    """The states of each chain of classes."""
    places = np.fromiter(chain(*chains), np.int64).argsort()[class_of]
    states = places.argsort(kind="stable")
    return np.split(states, places[states].searchsorted(np.cumsum(list(map(len, chains)))[:-1]))


def _refute(nfa: NFA, listing: Listing, deadline: Deadline) -> Finding | None:
    order = certified_order(nfa, deadline)
    ranks, states, lines = Ranks(nfa, order.encoding), listing.states, listing.lines
    if not listing.from_text:
        states = states[np.lexsort((ranks.class_of[states], lines))]
    if (place := _broken_link(order, ranks.class_of[states], lines)) is not None:
        return _misplaced(order, ranks, int(states[place]), int(states[place + 1]), listing.from_text)
    firsts = states[np.diff(lines, prepend=0) > 0]
    chains, antichain = class_chains(contents_of(order.encoding))
    if not _is_antichain(order, ranks, antichain):
        raise NoVerdict("the reference's own antichain fails its check")
    if len(antichain) == len(firsts):
        return None
    if len(chains) >= len(firsts):
        raise NoVerdict(f"these are chains, but it is known only that {len(antichain):,} or more are needed")
    if not _is_chain_partition(ranks, chains):
        raise unconfirmed()
    if len(chains) > len(antichain):
        return Finding(f"there are {len(firsts):,} chains, but {len(chains):,} are enough", [int(firsts[len(chains)])])
    return Finding(_TOO_MANY.format(len(firsts), len(chains)), [int(firsts[len(chains)])])


def _broken_link(order: CertifiedOrder, classes: IntArray, groups: Longs) -> int | None:
    broken = (groups[:-1] == groups[1:]) & ~order.holds(classes[:-1], classes[1:])
    return int(broken.argmax()) if broken.any() else None


def _misplaced(order: CertifiedOrder, ranks: Ranks, u: int, v: int, in_order: bool) -> Finding:
    """Unless the chain is given in order, only incomparable states are a fault of it."""
    names = ranks.nfa.names[u], ranks.nfa.names[v]
    if in_order and order.holds(ranks.class_of[[v]], ranks.class_of[[u]])[0]:
        why, witness = why_below(ranks, v, u)
        return Finding(f"{_INVERTED.format(*names)}: {why}", [v, u], witness)
    (one, forth), (other, back) = why_not_below(ranks, u, v), why_not_below(ranks, v, u)
    both = f"{names[0]} is not below {names[1]} ({one}), nor {names[1]} below {names[0]} ({other})"
    return Finding(f"{_INCOMPARABLE.format(*names)}: {both}", [v, u], list(dict.fromkeys(forth + back)))


def _is_antichain(order: CertifiedOrder, ranks: Ranks, classes: list[int]) -> bool:
    chosen, member = np.zeros(order.encoding.class_count, np.bool_), np.empty(order.encoding.class_count, np.int64)
    chosen[classes], member[ranks.class_of] = True, np.arange(len(ranks.class_of))
    lows, highs = ranks.bounds(member[chosen])
    meet = chosen[order.lows] & chosen[order.highs]
    return len(lows) == len(classes) > 0 and bool(lows.max() < highs.min()) and not meet.any()


def _is_chain_partition(ranks: Ranks, chains: list[list[int]]) -> bool:
    """The witness that fewer chains are enough, so it is replayed."""
    classes, groups = np.fromiter(chain(*chains), np.int32), np.repeat(np.arange(len(chains)), list(map(len, chains)))
    covers, linked = np.array_equal(np.sort(classes), np.arange(ranks.encoding.class_count)), np.diff(groups) == 0
    return covers and ranks.replayed().all_hold(classes[:-1][linked], classes[1:][linked])


TASK = Task(
    summary="a smallest chain partition, as lists of states",
    reference=lambda nfa: _shipped(nfa)[0],
    judge=_judge,
    at_scale=AtScale(
        Groups(), _solve, normal_form, _refute, certifies="these are chains, and an antichain has as many states"
    ),
)
