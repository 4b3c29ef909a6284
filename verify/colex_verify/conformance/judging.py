"""One automaton of any size: its answer to a task, and the verdict on another tool's."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Unpack

import numpy as np

import colex_order
from colex_order import NFA, Encoding
from colex_order.automata.names import StateNames
from colex_order.automata.raw import RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice
from colex_order.formats.common.text import located, read_bytes
from colex_order.formats.reading import ReadingOptions, load_raw
from colex_order.formats.registry import format_of
from colex_order.support.files import FilePath, atomic_output, write_text
from colex_verify.conformance.answers.evidence import Finding, Triple
from colex_verify.conformance.answers.layouts import Layout, Listing
from colex_verify.conformance.answers.naming import all_names
from colex_verify.conformance.answers.reading import answer_text, listing_of_text, listing_of_value, repeated_or_missing
from colex_verify.conformance.subjects import as_json
from colex_verify.conformance.tasks import TASKS_AT_SCALE
from colex_verify.conformance.tasks.task import AtScale, Source
from colex_verify.support.deadline import Deadline, NoVerdict


class Answer:
    """The answer to a task. Get one from `answer`; `str` gives its plain text."""

    def __init__(self, task: str, names: StateNames, solution: object) -> None:
        self.task, self.state_count = task, len(names)
        self._layout, self._names, self._solution = TASKS_AT_SCALE[task].layout, names, solution

    @property
    def by_name(self) -> Any:
        """A dictionary from each state to its ranks or block; else the names in order, or a list of them a chain."""
        return self._layout.by_name(self._solution, all_names(self._names))

    def pieces(self) -> Iterator[bytes]:
        """The text as UTF-8, a part at a time."""
        return (piece.encode() for piece in self._layout.write(self._solution, all_names(self._names)))

    def save(self, path: FilePath) -> None:
        """Write the text, atomically."""
        with atomic_output(path) as stream:
            stream.writelines(self.pieces())

    def __str__(self) -> str:
        return b"".join(self.pieces()).decode()

    def __repr__(self) -> str:
        return f"<Answer: {self.task}, {self.state_count:,} states>"


@dataclass(frozen=True)
class Judgement:
    """True only if the verdict is `certified`."""

    verdict: Literal["certified", "refuted", "inconclusive"]
    reason: str
    line: int | None = None
    """The line most likely to be at fault. In JSON or a Python value it is the entry, counted from 1."""
    lines: tuple[int, ...] = ()
    """All the lines that the reason is about."""
    states: tuple[str, ...] = ()
    witness: tuple[Triple, ...] = field(default=(), repr=False)
    """The transitions that show the reason, if any do."""
    alphabet: tuple[str, ...] = field(default=(), repr=False)
    """The witness's letters, in order."""
    from_text: bool = field(default=True, repr=False)

    def __bool__(self) -> bool:
        return self.verdict == "certified"

    def save_witness(self, path: FilePath) -> list[str]:
        """Write the witness in the format of the file's name, and give notices of what that format changed."""
        if not self.witness:
            raise InputError("no part of the automaton shows this verdict")
        if format_of(os.fspath(path)) == "json" and not os.fspath(path).endswith(".gz"):
            # Written as it stands, since normalising would split a state that two letters enter.
            parts = {"alphabet": self.alphabet, "states": self.states, "transitions": self.witness}
            write_text(path, json.dumps(parts) + "\n")
            return []
        part = NFA.from_transitions(self.witness, states=self.states, alphabet=self.alphabet)
        return [notice for notice in part.notices if notice.startswith("split")] + colex_order.dump(part, path)


@dataclass(frozen=True)
class _Given:
    source: object
    options: ReadingOptions

    def raw(self) -> RawAutomaton:
        if isinstance(self.source, NFA) and self.source.names.origins is not None:
            raise InputError("normalising split or dropped states of this NFA; give its file")
        return load_raw(self.source, **self.options)

    def automaton(self) -> NFA:
        if isinstance(self.source, NFA) and not self.options:
            return self.source
        return colex_order.load(self.source, **self.options)

    def encoding(self) -> Encoding:
        return self.source if isinstance(self.source, Encoding) else colex_order.encode(self.automaton())


def _at_scale(task: str) -> AtScale[Any]:
    check_choice("task", str(task), list(TASKS_AT_SCALE))
    return TASKS_AT_SCALE[task]


def answer(source: object, task: str, *, timeout: float | None = None, **options: Unpack[ReadingOptions]) -> Answer:
    """The answer to `intervals`, `partition`, `extension`, `chains` or `wheeler`.

    `source` and the other keywords are what `colex_order.load` takes; but for `wheeler`, an `Encoding` will do too.
    """
    return answer_of(_Given(source, options), task, Deadline.after(timeout))


def answer_of(source: Source, task: str, deadline: Deadline) -> Answer:
    return Answer(task, *deadline.run(lambda: _at_scale(task).solve(source, deadline)))


def judge(
    source: object, answer: object, task: str, *, timeout: float | None = None, **options: Unpack[ReadingOptions]
) -> Judgement:
    """Check an answer against a truth that is certified first.

    `answer` is the path of a file, an `Answer`, its `by_name`, or the protocol's answer as lists or arrays. One that
    cannot be read is an `InputError`. The other arguments are those of `answer`.
    """
    return judgement_of(_Given(source, options), answer, task, Deadline.after(timeout))


def judgement_of(source: Source, answer: object, task: str, deadline: Deadline) -> Judgement:
    try:
        return deadline.run(lambda: _judgement(source, answer, _at_scale(task), deadline))
    except NoVerdict as error:
        return Judgement("inconclusive", str(error))


def _judgement(source: Source, answer: object, at_scale: AtScale[Any], deadline: Deadline) -> Judgement:
    read = _reader(at_scale.layout, answer)
    graph = at_scale.load(source)
    listing = read(graph.names)
    finding = repeated_or_missing(listing, graph.names) or at_scale.refute(graph, listing, deadline)
    if finding is None:
        return Judgement("certified", "the graph is not Wheeler" if listing.denied else at_scale.certifies)
    return _refuted(finding, listing, graph.names, graph.letters[1:])


def _reader(layout: Layout, answer: object) -> Callable[[StateNames], Listing]:
    """A file is read at once, so that a wrong path is told before a large automaton is loaded."""
    if isinstance(answer, Answer):
        return lambda names: layout.read(str(answer), names)
    if not isinstance(answer, str | os.PathLike):
        try:
            value = as_json({str(key): item for key, item in answer.items()} if isinstance(answer, Mapping) else answer)
        except ValueError as error:
            raise InputError(str(error)) from error
        return lambda names: listing_of_value(layout, value, names)
    with located(file := os.fsdecode(answer)):
        data = read_bytes(file)

    def read(names: StateNames) -> Listing:
        with located(file):
            return listing_of_text(layout, answer_text(data), names)

    return read


def _refuted(finding: Finding, listing: Listing, names: StateNames, letters: tuple[str, ...]) -> Judgement:
    states = list(dict.fromkeys(finding.states))
    places = [place for state in states for place in np.flatnonzero(listing.states == state)[:2][::-1]]
    lines = listing.lines.tolist() if listing.denied else listing.lines[places].tolist()
    used = {letter for _, letter, _ in finding.witness}
    return Judgement(
        "refuted",
        finding.reason,
        line=lines[0] if lines else None,
        lines=tuple(sorted(set(lines))),
        states=tuple(names[state] for state in states),
        witness=tuple(finding.witness),
        alphabet=tuple(letter for letter in letters if letter in used),
        from_text=listing.from_text,
    )
