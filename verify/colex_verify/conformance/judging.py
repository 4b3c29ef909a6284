"""One automaton of any size: its answer to a task, and the verdict on another tool's."""

import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any, Literal, Unpack

import numpy as np

import colex_order
from colex_order import NFA, Encoding
from colex_order.automata.names import StateNames
from colex_order.automata.raw import RawAutomaton
from colex_order.errors import InputError, shortened
from colex_order.formats.common.options import check_choice
from colex_order.formats.common.text import TextFile, located
from colex_order.formats.lists.naming import Finder, all_names
from colex_order.formats.lists.read_as import ReadAs
from colex_order.formats.lists.spelling import Spelling
from colex_order.formats.reading import ReadingOptions, load_raw
from colex_order.formats.registry import format_of
from colex_order.support.compression import suffix_of
from colex_order.support.files import FilePath, atomic_output, write_text
from colex_verify.conformance.answers.evidence import Finding, Triple
from colex_verify.conformance.answers.layouts import Layout, Writer
from colex_verify.conformance.answers.listings import Listing, repeated_or_missing
from colex_verify.conformance.answers.reading import listing_of_file, listing_of_value
from colex_verify.conformance.subjects import as_json
from colex_verify.conformance.tasks import TASKS_AT_SCALE
from colex_verify.conformance.tasks.task import AtScale, Source
from colex_verify.support.deadline import Deadline, NoVerdict


class Answer:
    """The answer to a task. Get one from `answer`; `str` gives its plain text."""

    def __init__(self, task: str, names: StateNames, solution: object, writer: Writer | None = None) -> None:
        self.task, self.state_count = task, len(names)
        self._layout, self._names, self._solution = writer or TASKS_AT_SCALE[task].layout, names, solution

    @property
    def by_name(self) -> Any:
        """A dictionary from each state to its ranks or block; else the names in order, or a list of them a chain."""
        return self._layout.by_name(self._solution, all_names(self._names))

    def pieces(self) -> Iterator[bytes]:
        """Gives the plain text as UTF-8, a part at a time."""
        return self._pieces("")

    def _pieces(self, suffix: str) -> Iterator[bytes]:
        if suffix == "json":
            yield json.dumps({"task": self.task, "answer": self.by_name}).encode() + b"\n"
            return
        spelling = Spelling(all_names(self._names), self._layout.titles, suffix)
        yield from map(str.encode, chain([spelling.header], self._layout.write(self._solution, spelling)))

    def save(self, path: FilePath) -> None:
        """Write the answer atomically, as the name says: CSV, JSON or else plain text, and perhaps compressed.

        It raises `InputError` if the file cannot be written, or CSV cannot keep a state's name.
        """
        with located(file := os.fspath(path)), atomic_output(file) as stream:
            stream.writelines(self._pieces(suffix_of(file)))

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
    """Whether `line` counts lines, not entries."""
    reading: str = field(default="", compare=False)
    """How the answer was read, such as "4 rows of NAME, BLOCK: 1 block"."""

    def __bool__(self) -> bool:
        return self.verdict == "certified"

    def save_witness(self, path: FilePath) -> list[str]:
        """Write the witness in the format of the file's name, and give notices of what that format changed."""
        if not self.witness:
            raise InputError("no small part of the automaton shows this verdict")
        if format_of(os.fspath(path)) == "json":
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
    source: object,
    answer: object,
    task: str,
    *,
    timeout: float | None = None,
    read_as: str | Iterable[str] | None = None,
    **options: Unpack[ReadingOptions],
) -> Judgement:
    """Check an answer against a truth that is certified first.

    `answer` is the path of a file, an `Answer`, its `by_name`, or the protocol's answer as lists or arrays. One that
    cannot be read is an `InputError`, and so is a file with two readings, until `read_as` gives the word that the error
    names. The other arguments are those of `answer`. Gives a `Judgement`.
    """
    given = Submission(answer, ReadAs.of(read_as), options.get("encoding"))
    return judgement_of(_Given(source, options), given, task, Deadline.after(timeout))


@dataclass(frozen=True)
class Submission:
    """An answer as `judge` takes it, and how to read it if it is a file."""

    answer: object
    read_as: ReadAs = field(default_factory=ReadAs)
    encoding: str | None = None


def judgement_of(source: Source, given: Submission, task: str, deadline: Deadline) -> Judgement:
    try:
        return deadline.run(lambda: _judgement(source, given, _at_scale(task), deadline))
    except NoVerdict as error:
        return Judgement("inconclusive", str(error))


def _judgement(source: Source, given: Submission, at_scale: AtScale[Any], deadline: Deadline) -> Judgement:
    read = _reader(at_scale.layout, given)
    graph = at_scale.load(source)
    listing = read(Finder(graph.names))
    finding = repeated_or_missing(listing, graph.names) or at_scale.refute(graph, listing, deadline)
    if finding is None:
        reason = "the graph is not Wheeler" if listing.denied else at_scale.certifies
        return Judgement("certified", reason, reading=listing.reading)
    return _refuted(finding, listing, graph.names, graph.letters[1:])


def _reader(layout: Layout, given: Submission) -> Callable[[Finder], Listing]:
    """A file is opened at once, so that a wrong path is told before a large automaton is loaded."""
    if isinstance(answer := given.answer, Answer):
        file, read_as = TextFile("", data=b"".join(answer.pieces())), ReadAs("blanks", "no-header")
    elif isinstance(answer, str | os.PathLike):
        file, read_as = TextFile(os.fsdecode(answer), given.encoding), given.read_as
    else:
        try:
            value = as_json({str(key): item for key, item in answer.items()} if isinstance(answer, Mapping) else answer)
        except ValueError as error:
            raise InputError(str(error)) from error
        return lambda finder: listing_of_value(layout, value, finder)
    blocks = file.blocks()
    first = list(islice(blocks, 1))

    def read(finder: Finder) -> Listing:
        with located(file.file):
            listing = listing_of_file(layout, chain(first, blocks), finder, read_as, suffix_of(file.file))
        return replace(listing, reading="; ".join([listing.reading, *file.notices]))

    return read


def _refuted(finding: Finding, listing: Listing, names: StateNames, letters: tuple[str, ...]) -> Judgement:
    states = list(dict.fromkeys(finding.states))
    places = [int(place) for state in states for place in np.flatnonzero(listing.states == state)[:2][::-1]]
    places = [*finding.entries, *places]
    lines = listing.lines.tolist() if listing.denied else listing.lines[places].tolist()
    used = {letter for _, letter, _ in finding.witness}
    return Judgement(
        "refuted",
        shortened(finding.reason),
        line=lines[0] if lines else None,
        lines=tuple(sorted(set(lines))),
        states=tuple(names[state] for state in states),
        witness=tuple(finding.witness),
        alphabet=tuple(letter for letter in letters if letter in used),
        from_text=listing.from_text,
        reading=listing.reading,
    )
