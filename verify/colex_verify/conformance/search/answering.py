"""The index's answer to the task `search`."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from colex_order.automata.limits import check_memory
from colex_order.formats.lists.spelling import Spelling
from colex_order.formats.patterns.files import PatternSource
from colex_order.search import Batch, Matches, PatternIndex
from colex_verify.conformance.search.rows import NAME, STATES
from colex_verify.support.deadline import Deadline

_BYTES_A_MATCH, _BYTES_A_PATTERN, _BYTES_A_NAME = 4, 16, 150
_MATCHES_A_PIECE = 1 << 16


@dataclass(frozen=True)
class Ends:
    """Writes itself, as a `Writer` does. The patterns' names, if any, are numbered after the automaton's states."""

    names: list[str]
    pieces: list[Matches]

    @property
    def titles(self) -> tuple[str, ...]:
        return (NAME, STATES) if self.names else (STATES,)

    def _lists(self) -> Iterator[list[int]]:
        for piece in self.pieces:
            yield from (piece.states[start:end].tolist() for start, end in pairwise(piece.starts.tolist()))

    def by_name(self, _answer: object, names: list[str]) -> list[list[str]]:
        return [[names[state] for state in states] for states in self._lists()]

    def write(self, _answer: object, spelling: Spelling) -> Iterator[str]:
        first_name, lines, size = len(spelling.names) - len(self.names), [], 0
        for number, states in enumerate(self._lists()):
            line = spelling.line([first_name + number, *states] if self.names else states)
            # A spreadsheet would drop a blank row.
            lines.append('""\n' if line == "\n" and spelling.separator == "," else line)
            if (size := size + 1 + len(states)) >= _MATCHES_A_PIECE:
                yield "".join(lines)
                lines, size = [], 0
        yield "".join(lines)


def ends_of(index: PatternIndex, patterns: PatternSource, deadline: Deadline) -> Ends:
    ends, held = Ends([], []), 0
    for batch in patterns.batches(index.spelling):
        ends.names.extend(name or str(batch.first + place) for place, name in enumerate(batch.names or (), 1))
        held += _BYTES_A_NAME * len(batch.names or ())
        for piece in index.match_batch(Batch(batch.starts, batch.labels)):
            deadline.check()
            held += _BYTES_A_MATCH * len(piece.states) + _BYTES_A_PATTERN * len(piece.counts)
            check_memory(held, "the matches, which `colex find` would stream,")
            ends.pieces.append(piece)
    return ends
