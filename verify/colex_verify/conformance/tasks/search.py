"""The task `search`: the states in which each pattern ends."""

import re

from colex_order import definitions as plain
from colex_order.formats.native import integers
from colex_order.search import PatternIndex
from colex_verify.conformance.tasks.task import Malformed, Task, elided, entries, loaded
from colex_verify.support.questions import Question


def _reference(question: Question) -> object:
    return [list(map(int, names)) for names in PatternIndex(loaded(question)).find_many(question.patterns)]


def _judge(question: Question, answer: object) -> str | None:
    lists = [integers(states) for states in entries(answer, len(question.patterns), "the answer, one for a pattern,")]
    matches = [set(states) for states in lists if states is not None]
    if len(matches) < len(lists) or not set().union(*matches) <= set(question.states):
        raise Malformed(f"each pattern must get a list of states, from 0 to {question.states[-1]}")
    for pattern, given in zip(question.patterns, matches, strict=True):
        true, spelled = plain.pattern_ends(question, pattern), f"the pattern [{elided(list(map(str, pattern)))}]"
        if missed := true - given:
            walk = elided(list(map(str, _walk(question, pattern, min(missed)))), " → ")
            return f"{spelled} ends in {min(missed)}, by the walk {walk}, but that state is not listed"
        if extra := given - true:
            return f"state {min(extra)} is listed, but no walk that spells {spelled} ends in it"
    return None


def _walk(question: Question, pattern: tuple[int, ...], end: int) -> list[int]:
    ends, walk = [set(question.states)], [end]
    for letter in pattern[:-1]:
        ends.append({to for state in ends[-1] for to in question.successors[state] if question.labels[to] == letter})
    for states in reversed(ends[: len(pattern)]):
        walk.append(min(states.intersection(question.predecessors[walk[-1]])))
    return walk[::-1]


def _from_text(text: str) -> object:
    """A line for each pattern, which is blank if it ends nowhere. The states are numerals, so CSV reads alike."""
    rows = (re.findall(r'[^\s,;"]+', line) for line in text.split("\n")[:-1])
    return [[int(cell) if cell.isdecimal() and len(cell) < 10 else cell for cell in row] for row in rows]


TASK = Task(
    summary="for each of the request's patterns, the states in which it ends",
    reference=_reference,
    judge=_judge,
    comparison="equal-as-sets",
    from_text=_from_text,
)
