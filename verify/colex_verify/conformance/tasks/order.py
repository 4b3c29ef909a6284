"""The task `order`: the whole matrix of `leq`."""

from itertools import product

from colex_order.definitions import NFA
from colex_order.formats.common.cells import rows_of
from colex_order.formats.lists.gathering import stated_separator
from colex_order.formats.lists.read_as import ReadAs
from colex_verify.certification.one_pair import refutation
from colex_verify.certification.quotients import quotient_by
from colex_verify.conformance.tasks.task import Malformed, Task, elided, encoded, entries, true_blocks, true_order


def _judge(nfa: NFA, answer: object) -> str | None:
    rows = [entries(row, len(nfa.states), "each row") for row in entries(answer, len(nfa.states), "the matrix")]
    if not all(isinstance(cell, int) and cell in (0, 1) for row in rows for cell in row):
        raise Malformed("the matrix must hold 0 and 1")
    order = true_order(nfa)
    wrong = [(u, v) for u, v in product(nfa.states, repeat=2) if rows[u][v] != ((u, v) in order)]
    if not wrong:
        return None
    u, v = min(wrong, key=lambda pair: pair in order)
    quotient = quotient_by(list(map(sorted(set(nfa.labels)).index, nfa.labels)), nfa.predecessors, true_blocks(nfa))
    pair, member = (quotient.class_of[u], quotient.class_of[v]), list(quotient.members)
    verdict = f"leq({u}, {v}) must be {str((u, v) in order).lower()}"
    if pair[0] == pair[1]:
        return f"{verdict}: " + ("the order is reflexive" if u == v else "they are in one forward-stable class")
    member[pair[0]], member[pair[1]] = u, v
    why = refutation(quotient, pair, lambda x, y: bool(rows[member[x]][member[y]]), lambda index: str(member[index]))
    path = "; these pairs lead back to inverted labels: " + elided([f"({x}, {y})" for x, y in why.witness])
    return f"{verdict} ({why.broken}): {why.reason}{'' if (u, v) in order else path}"


def _from_text(text: str) -> object:
    """A line for each row, whose digits may be separated as any fields are."""
    text, stated = stated_separator(text, ReadAs())
    separator = stated or next((mark for mark in ",;" if mark in text), " ")
    rows = ("".join(row.cells) for row in rows_of(text, separator))
    return [[{"0": 0, "1": 1}.get(cell, cell) for cell in row] for row in rows if row]


TASK = Task(
    summary="the n × n matrix of leq, in 0 and 1",
    reference=lambda nfa: encoded(nfa).matrix(),
    judge=_judge,
    comparison="equal",
    from_text=_from_text,
)
