"""The task `lcp`: how far each of the infimum and supremum strings agrees with the one before it."""

from functools import lru_cache

from colex_order import definitions as plain
from colex_order.construction.agreement import boundary_agreements
from colex_order.construction.tables import Tables
from colex_order.definitions.lcp import common_prefixes, extreme_strings
from colex_order.runtime.arrays import Ints, scratch
from colex_verify.conformance.tasks.task import Malformed, Task, elided, encoded, naturals
from colex_verify.support.shipped import listed

_true_lengths = lru_cache(4)(common_prefixes)


def _constructed(labels: Ints, tables: Tables) -> Ints:
    """Entry r is about the ranks r and r + 1, so the last means nothing."""
    parent, rank = scratch(2 * len(labels)), scratch(2 * len(labels))
    for u in range(len(labels)):
        parent[2 * u], parent[2 * u + 1] = 2 * tables.inf_parent[u], 2 * tables.sup_parent[u] + 1
        rank[2 * u], rank[2 * u + 1] = tables.inf_rank[u], tables.sup_rank[u]
    return boundary_agreements(labels, parent, rank).values


def _reference(nfa: plain.NFA) -> object:
    shipped = encoded(nfa)
    labels = [label for _, label in sorted(set(zip(shipped.class_of, nfa.labels, strict=True)))]
    return [0, *listed(_constructed(labels, shipped.tables))[:-1]]


def _judge(nfa: plain.NFA, answer: object) -> str | None:
    if not isinstance(answer, list) or not answer:
        raise Malformed("the LCP array must be a list of lengths")
    given, true = naturals(answer, len(answer), "the LCP array"), _true_lengths(nfa)
    if len(given) != len(true):
        return _miscounted(len(given), len(true))
    if (rank := next((rank for rank, length in enumerate(true) if given[rank] != length), None)) is None:
        return None
    if rank == 0:
        return _FIRST.format(given[0])
    spelled = (string.first(true[rank] + 1) for string in extreme_strings(nfa)[rank - 1 : rank + 1])
    low, high = (elided([str(letter or "#") for letter in letters], " ") for letters in spelled)
    strings = f"the strings of the ranks {rank - 1} and {rank} start with {low} and with {high}"
    return f"{strings}, so their common prefix has length {true[rank]}, not {given[rank]}"


_FIRST = "the first length must be 0, not {}"


def _miscounted(given: int, true: int) -> str:
    return f"the array has length {given:,}, but the number of distinct infimum and supremum strings is {true:,}"


def _from_text(text: str) -> object:
    return [int(cell) if cell.isascii() and cell.isdecimal() and len(cell) < 10 else cell for cell in text.split()]


TASK = Task(
    summary="the common prefix lengths of the distinct infimum and supremum strings, in order",
    reference=_reference,
    judge=_judge,
    comparison="equal",
    from_text=_from_text,
)
