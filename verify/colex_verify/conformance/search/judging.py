"""The verdict on an answer to `search`. It rests on simulation, and streams the patterns beside the answer."""

from collections.abc import Callable
from itertools import chain, pairwise
from typing import NamedTuple

from colex_order.automata.nfa import NFA
from colex_order.automata.spelling import Spelling
from colex_order.errors import InputError
from colex_order.formats.patterns.files import Patterns, PatternSource
from colex_order.runtime.execution import IntArray
from colex_verify.conformance.answers.evidence import Finding
from colex_verify.conformance.search.rows import Row, Rows
from colex_verify.conformance.search.simulation import Simulation, walk_to
from colex_verify.support.deadline import Deadline

_PATTERNS_AT_ONCE = 1 << 14  # the more, the more first letters they share
_LONGEST_WITNESS = 20_000


class Outcome(NamedTuple):
    rows: int
    matches: int
    finding: Finding | None
    line: int  # of the finding


def first_fault(
    nfa: NFA, patterns: PatternSource, rows_for: Callable[[str | None], Rows], deadline: Deadline
) -> Outcome:
    """`rows_for` takes the first pattern's name. No fault is told unless every pattern has its row."""
    batches = patterns.batches(Spelling(nfa.letters, nfa.names), _PATTERNS_AT_ONCE)
    first, simulation = next(batches), Simulation(nfa)
    rows, count, matches = rows_for(_name(first, 0) if first.names else None), 0, 0
    filled = last_filled = 0  # how many rows are not blank, and the number of the last
    finding, line = None, 0
    for batch in chain([first], batches):
        ends = simulation.ends(batch.starts, batch.labels)
        for place in range(len(batch.written)):
            deadline.check()
            row = _row_of(batch, place, rows)
            count, matches = count + 1, matches + len(row.states)
            if len(row.states) or row.name is not None:
                filled, last_filled = filled + 1, count
            if finding is None and (finding := _fault(nfa, batch, place, next(ends), row)):
                line = row.line
    while (extra := rows.next_row(None)) is not None:
        # A blank line too many may be one above, which has moved the rows below it.
        if filled < last_filled or len(extra.states) or extra.name is not None:
            raise InputError(f"the answer goes on, but there are only {count:,} patterns", line=extra.line)
    return Outcome(count, matches, finding, line)


def _name(batch: Patterns, place: int) -> str:
    return (batch.names and batch.names[place]) or str(batch.first + place + 1)


def _row_of(batch: Patterns, place: int, rows: Rows) -> Row:
    if (row := rows.next_row(_name(batch, place))) is None:
        cause = f"the answer has {batch.first + place:,} rows, but there are more patterns"
        raise InputError(f"{cause}; one that ends nowhere needs its row too, if only a blank line")
    return row


def _fault(nfa: NFA, batch: Patterns, place: int, ends: IntArray, row: Row) -> Finding | None:
    true, given = set(ends.tolist()), set(row.states.tolist())
    if true == given:
        return None
    pattern = f"read {_name(batch, place)}" if batch.names else f"pattern {batch.first + place + 1:,}"
    if extra := given - true:
        state = min(extra)
        return Finding(f"{nfa.names[state]} is listed, but no walk that spells {pattern} ends in it", [state])
    state, labels = min(true - given), batch.labels[batch.starts[place] : batch.starts[place + 1]].tolist()
    if not 0 < len(labels) <= _LONGEST_WITNESS:
        return Finding(f"{pattern} ends in {nfa.names[state]}, but that state is not listed", [state])
    walk = walk_to(nfa, labels, state)
    steps = [(nfa.names[source], nfa.letter_of(target), nfa.names[target]) for source, target in pairwise(walk)]
    names = [target for _, _, target in steps]
    shown = " → ".join(names if len(names) <= 8 else [*names[:4], "…", *names[-4:]])
    reason = f"{pattern} ends in {names[-1]}, by the walk {shown}, but that state is not listed"
    return Finding(reason, [state], list(dict.fromkeys(steps)))
