"""The task `intervals`: the ranks of the infimum and supremum strings."""

from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

import numpy as np

from colex_order import NFA
from colex_order import definitions as plain
from colex_order.automata.names import StateNames
from colex_order.encoding.encoding import contents_of
from colex_order.formats.lists.fields import Longs
from colex_order.formats.lists.numbers import number_in, numeral
from colex_order.runtime.execution import IntArray, as_array
from colex_verify.certification.truth import certified_ranks
from colex_verify.conformance.answers.evidence import INFIMUM, SUPREMUM, Finding, Ranks
from colex_verify.conformance.answers.layouts import PerState
from colex_verify.conformance.answers.listings import Listing
from colex_verify.conformance.tasks.task import AtScale, Malformed, Source, Task, elided, encoded, entries, normal_form
from colex_verify.support.deadline import Deadline

_true_ranks = lru_cache(4)(plain.string_ranks)


def _reference(nfa: plain.NFA) -> object:
    shipped = encoded(nfa)
    return [[shipped.tables.inf_rank[index], shipped.tables.sup_rank[index]] for index in shipped.class_of]


def _judge(nfa: plain.NFA, answer: object) -> str | None:
    given = [rank for pair in entries(answer, len(nfa.states), "the intervals") for rank in entries(pair, 2, "each")]
    ranks = [number for number in map(_exact, given) if number is not None]
    if len(ranks) < len(given):
        raise Malformed("ranks must be numbers")
    true = [rank for pair in _true_ranks(nfa) for rank in pair]
    for low, high in pairwise(sorted(range(len(true)), key=true.__getitem__)):
        equal = true[low] == true[high]
        if ranks[low] != ranks[high] if equal else ranks[low] >= ranks[high]:
            strings = f"{_string(nfa, low)} {'equals' if equal else 'is below'} {_string(nfa, high)}"
            return f"{strings}, but their ranks are {given[low]!r} and {given[high]!r}"
    return None


def _exact(rank: object) -> int | Decimal | None:
    if type(rank) is int:
        return rank
    return number_in(numeral(rank)) if isinstance(rank, float) else None


def _string(nfa: plain.NFA, item: int) -> str:
    state, side = divmod(item, 2)
    string = (plain.infimum_string, plain.supremum_string)[side](nfa, state)
    prefix, period = (elided([str(letter or "#") for letter in part], " ") for part in (string.prefix, string.period))
    length = f" [{len(string.prefix)} letters before the period]" * (len(string.prefix) > 12)
    return f"{('inf', 'sup')[side]} I_{state} = {prefix} ({period})^ω{length}".replace("=  ", "= ")


def _solve(source: Source, _: Deadline) -> tuple[StateNames, IntArray]:
    contents = contents_of(source.encoding())
    ranks = np.column_stack((as_array(contents.tables.inf_rank), as_array(contents.tables.sup_rank)))
    return contents.names, ranks[contents.class_of]


def _refute(nfa: NFA, listing: Listing, deadline: Deadline) -> Finding | None:
    """In the order of the true ranks, the given ones must rise exactly where those do."""
    assert listing.cells is not None and listing.codes is not None
    ranks = Ranks(nfa, certified_ranks(nfa, deadline))
    true = np.column_stack([ranks.of(side, listing.states) for side in (INFIMUM, SUPREMUM)]).ravel()
    cells = np.sort(true.astype(np.int64) << 32 | np.arange(len(true))) & 0xFFFFFFFF
    true, given = true[cells], listing.codes[cells]
    for step in np.flatnonzero(_disagreements(true, given))[:1].tolist():
        low, high = cells[step : step + 2].tolist()
        u, v = listing.states[[low // 2, high // 2]].tolist()
        strings, witness = ranks.compared((u, v), (low % 2, high % 2))
        reason = f"{strings}, but their ranks are {listing.cells.text(low)} and {listing.cells.text(high)}"
        # The one to blame is the one without which its neighbours agree.
        around = [place for place in range(step - 2, step + 4) if 0 <= place < len(true) and place != step]
        return Finding(reason, [v, u] if _disagreements(true[around], given[around]).any() else [u, v], witness)
    return None


def _disagreements(true: IntArray, given: Longs) -> np.ndarray:
    return np.not_equal(np.sign(np.diff(true)), np.sign(np.diff(given)))


TASK = Task(
    summary="each state's infimum rank and supremum rank, on one scale",
    reference=_reference,
    judge=_judge,
    comparison="equal-up-to-increasing-map",
    at_scale=AtScale(
        PerState(("INF", "SUP"), numeric=True),
        _solve,
        normal_form,
        _refute,
        certifies="these ranks compare as the infimum and supremum strings do",
    ),
)
