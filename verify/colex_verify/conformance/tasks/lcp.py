"""The task `lcp`: how far each of the infimum and supremum strings agrees with the one before it."""

from functools import lru_cache

import numpy as np

from colex_order import NFA, Encoding
from colex_order import definitions as plain
from colex_order.automata.names import StateNames
from colex_order.construction.stages import Ranked
from colex_order.encoding.encoding import contents_of
from colex_order.graphs import Graph
from colex_order.runtime.execution import IntArray, as_array, as_ints, runnable, worth_compiling
from colex_order.search.strings import common_prefixes, sorted_strings
from colex_verify.certification.truth import certified_ranks
from colex_verify.conformance.answers.evidence import INFIMUM, SUPREMUM, Finding, Ranks
from colex_verify.conformance.answers.layouts import Lengths
from colex_verify.conformance.answers.listings import Listing
from colex_verify.conformance.lcp_check import is_lcp_array, strings_of
from colex_verify.conformance.tasks.task import AtScale, Malformed, Source, Task, elided, loaded, naturals, normal_form
from colex_verify.support.deadline import Deadline, NoVerdict

_FIRST = "the first length must be 0, not {}"
_MISCOUNTED = "the array has length {:,}, but the number of distinct infimum and supremum strings is {:,}"

_true_lengths = lru_cache(4)(plain.common_prefixes)


def _judge(nfa: plain.NFA, answer: object) -> str | None:
    if not isinstance(answer, list) or not answer:
        raise Malformed("the LCP array must be a list of lengths")
    given, true = naturals(answer, len(answer), "the LCP array"), _true_lengths(nfa)
    if len(given) != len(true):
        return _MISCOUNTED.format(len(given), len(true))
    if (rank := next((rank for rank, length in enumerate(true) if given[rank] != length), None)) is None:
        return None
    if rank == 0:
        return _FIRST.format(given[0])
    spelled = (string.first(true[rank] + 1) for string in plain.extreme_strings(nfa)[rank - 1 : rank + 1])
    low, high = (elided([str(letter or "#") for letter in letters], " ") for letters in spelled)
    strings = f"the strings of the ranks {rank - 1} and {rank} start with {low} and with {high}"
    return f"{strings}, so their common prefix has length {true[rank]}, not {given[rank]}"


def _constructed(encoding: Encoding) -> IntArray:
    """An encoding keeps no transitions, but a class's two parents give it the same two strings."""
    contents, size = contents_of(encoding), encoding.class_count
    labels = contents.label_ends.searchsorted(np.arange(size), side="right").astype(np.int32)
    parents = np.column_stack((as_array(contents.tables.inf_parent), as_array(contents.tables.sup_parent))).ravel()
    graph = Graph(as_ints(np.arange(0, 2 * size + 1, 2, dtype=np.int32)), as_ints(parents))
    classes = Ranked(as_ints(labels), graph, contents.tables.inf_rank, contents.tables.sup_rank)
    return as_array(runnable(sorted_strings, worth_compiling(3 * size))(classes, len(contents.letters)).common)


def _solve(source: Source, _: Deadline) -> tuple[StateNames, IntArray]:
    encoding = source.encoding()
    return contents_of(encoding).names, _constructed(encoding)


def _refute(nfa: NFA, listing: Listing, deadline: Deadline) -> Finding | None:
    """The verdict is the check's. Our own array, once it has passed that too, only shows which entry is wrong."""
    assert listing.codes is not None and listing.cells is not None
    ranks, states, given = Ranks(nfa, certified_ranks(nfa, deadline)), np.arange(nfa.state_count), listing.codes
    strings = strings_of(nfa.labels, nfa.starts, nfa.sources, ranks.of(INFIMUM, states), ranks.of(SUPREMUM, states))
    if is_lcp_array(strings, given):
        return None
    ranks.replayed()
    if len(given) != (count := len(strings.letter)):
        return Finding(_MISCOUNTED.format(len(given), count), [], entries=[min(count, len(given) - 1)])
    if not is_lcp_array(strings, true := _constructed(ranks.encoding)):
        raise NoVerdict("the reference's own LCP array fails its check")
    if (rank := int((given != true).argmax())) == 0:
        return Finding(_FIRST.format(listing.cells.text(0)), [], entries=[0])
    (u, low), (v, high) = (divmod(owner, 2) for owner in strings.owner[rank - 1 : rank + 1].tolist())
    words, witness = ranks.compared((u, v), (low, high))
    reason = f"{words}; they are neighbours, with a common prefix of {true[rank]}, not {listing.cells.text(rank)}"
    return Finding(reason, [v, u], witness, entries=[rank])


TASK = Task(
    summary="the common prefix lengths of the distinct infimum and supremum strings, in order",
    reference=lambda nfa: common_prefixes(loaded(nfa)).tolist(),
    judge=_judge,
    comparison="equal",
    at_scale=AtScale(
        Lengths(),
        _solve,
        normal_form,
        _refute,
        certifies="these are the common prefixes of the distinct infimum and supremum strings",
    ),
)
