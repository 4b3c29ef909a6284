"""One automaton of any size: its answer to a task, and the verdict on another tool's."""

import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any, Literal, Unpack

import numpy as np

import colex_order
from colex_order import NFA, Encoding
from colex_order.automata.names import StateNames
from colex_order.automata.raw import RawAutomaton, names_of
from colex_order.automata.spelling import Pattern
from colex_order.errors import InputError, shortened
from colex_order.formats.common.options import check_choice
from colex_order.formats.common.text import Block, TextFile, located
from colex_order.formats.lists.naming import Finder, all_names
from colex_order.formats.lists.read_as import ReadAs
from colex_order.formats.lists.spelling import Spelling
from colex_order.formats.patterns.files import PatternSource
from colex_order.formats.reading import ReadingOptions, load_raw
from colex_order.formats.registry import format_of
from colex_order.search import PatternIndex
from colex_order.support.compression import suffix_of
from colex_order.support.files import FilePath, atomic_output, write_text
from colex_verify.conformance.answers.evidence import Finding, Triple
from colex_verify.conformance.answers.layouts import Layout, Writer
from colex_verify.conformance.answers.listings import Listing, repeated_or_missing
from colex_verify.conformance.answers.reading import listing_of_file, listing_of_value
from colex_verify.conformance.search.answering import ends_of
from colex_verify.conformance.search.judging import first_fault
from colex_verify.conformance.search.rows import Rows
from colex_verify.conformance.subjects import as_json
from colex_verify.conformance.tasks import TASKS_AT_SCALE
from colex_verify.conformance.tasks.task import AtScale, Source
from colex_verify.support.deadline import Deadline, NoVerdict

SEARCH = "search"
TASK_NAMES = (*TASKS_AT_SCALE, SEARCH)


class Answer:
    """The answer to a task. Get one from `answer`; `str` gives its plain text."""

    def __init__(
        self,
        task: str,
        names: StateNames,
        solution: object,
        writer: Writer | None = None,
        more_names: Sequence[str] = (),
    ) -> None:
        self.task, self.state_count, self._more_names = task, len(names), more_names
        self._layout, self._names, self._solution = writer or TASKS_AT_SCALE[task].layout, names, solution

    @property
    def by_name(self) -> Any:
        """A dictionary from each state to its ranks or block; else the names in order, or a list a chain or pattern."""
        return self._layout.by_name(self._solution, all_names(self._names))

    def pieces(self) -> Iterator[bytes]:
        """Gives the plain text as UTF-8, a part at a time."""
        return self._pieces("")

    def _pieces(self, suffix: str) -> Iterator[bytes]:
        if suffix == "json":
            yield json.dumps({"task": self.task, "answer": self.by_name}).encode() + b"\n"
            return
        spelling = Spelling([*all_names(self._names), *self._more_names], self._layout.titles, suffix)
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
    """What `judge` found, and why. It is true only if the verdict is `certified`."""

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
        """Write the witness in the format of the file's name, and give notices of what that format changed.

        Raises `InputError` if there is no witness, or the file cannot be written.
        """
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
    check_choice("task", str(task), TASK_NAMES)
    return TASKS_AT_SCALE[task]


def check_patterns(task: str, has_patterns: bool) -> None:
    if (task == SEARCH) != has_patterns:
        raise InputError("the task search needs --patterns, and no other task takes them")


def _pattern_source(
    task: str, patterns: FilePath | Iterable[Pattern] | None, format: str | None, options: ReadingOptions
) -> PatternSource | None:
    check_patterns(task, patterns is not None)
    if patterns is None:
        return None
    if isinstance(patterns, str | os.PathLike):
        return PatternSource(TextFile(patterns, options.get("encoding")), format)
    return PatternSource((pattern if isinstance(pattern, str) else names_of(pattern) for pattern in patterns), format)


def answer(
    source: object,
    task: str,
    *,
    timeout: float | None = None,
    patterns: FilePath | Iterable[Pattern] | None = None,
    patterns_format: str | None = None,
    **options: Unpack[ReadingOptions],
) -> Answer:
    """Gives the `Answer` to `intervals`, `partition`, `extension`, `chains`, `wheeler`, `lcp` or `search`.

    `source` and the other keywords are what `colex_order.load` takes. An `Encoding` will do too, but not for `wheeler`
    and `search`; for `search`, a `PatternIndex` will. That task needs `patterns`: a list of them, or the path of a file
    as `colex find` reads it, whose format `patterns_format` may name. Raises `InputError` for bad input, and
    `NoVerdict` after `timeout` seconds.
    """
    given, deadline = _Given(source, options), Deadline.after(timeout)
    if (searched := _pattern_source(task, patterns, patterns_format, options)) is None:
        return answer_of(given, task, deadline)
    return search_answer(
        lambda: source if isinstance(source, PatternIndex) else PatternIndex(given.automaton()), searched, deadline
    )


def search_answer(index_of: Callable[[], PatternIndex], patterns: PatternSource, deadline: Deadline) -> Answer:
    def solve() -> Answer:
        ends = ends_of(index := index_of(), patterns, deadline)
        return Answer(SEARCH, index.names, None, ends, ends.names)

    return deadline.run(solve)


def answer_of(source: Source, task: str, deadline: Deadline) -> Answer:
    return Answer(task, *deadline.run(lambda: _at_scale(task).solve(source, deadline)))


def judge(
    source: object,
    answer: object,
    task: str,
    *,
    timeout: float | None = None,
    read_as: str | Iterable[str] | None = None,
    patterns: FilePath | Iterable[Pattern] | None = None,
    patterns_format: str | None = None,
    **options: Unpack[ReadingOptions],
) -> Judgement:
    """Check an answer against a truth that is certified first, or for `search` against simulation.

    `answer` is the path of a file, an `Answer`, its `by_name`, or the protocol's answer as lists or arrays. One that
    cannot be read is an `InputError`, and so is a file with two readings, until `read_as` gives the word that the error
    names. The other arguments are those of `answer`. Gives a `Judgement`.
    """
    searched = _pattern_source(task, patterns, patterns_format, options)
    given = Submission(answer, ReadAs.of(read_as), options.get("encoding"), searched)
    return judgement_of(_Given(source, options), given, task, Deadline.after(timeout))


@dataclass(frozen=True)
class Submission:
    """An answer as `judge` takes it, and how to read it if it is a file."""

    answer: object
    read_as: ReadAs = field(default_factory=ReadAs)
    encoding: str | None = None
    patterns: PatternSource | None = None
    """Those that it answers, if the task is `search`."""


def judgement_of(source: Source, given: Submission, task: str, deadline: Deadline) -> Judgement:
    try:
        if (patterns := given.patterns) is not None:
            return deadline.run(lambda: _search_judgement(source, given, patterns, deadline))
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
    if (opened := _opened(given)) is None:
        value = _as_value(given.answer)
        return lambda finder: listing_of_value(layout, value, finder)
    file, blocks, read_as = opened

    def read(finder: Finder) -> Listing:
        with located(file.file):
            listing = listing_of_file(layout, blocks, finder, read_as, suffix_of(file.file))
        return replace(listing, reading="; ".join([listing.reading, *file.notices]))

    return read


def _opened(given: Submission) -> tuple[TextFile, Iterator[Block], ReadAs] | None:
    """A file is opened at once, so that a wrong path is told before a large automaton is loaded."""
    if isinstance(answer := given.answer, Answer):
        file, read_as = TextFile("", data=b"".join(answer.pieces())), ReadAs("blanks", "no-header")
    elif isinstance(answer, str | os.PathLike):
        file, read_as = TextFile(os.fsdecode(answer), given.encoding), given.read_as
    else:
        return None
    blocks = file.blocks()
    return file, chain(list(islice(blocks, 1)), blocks), read_as


def _as_value(answer: object) -> object:
    try:
        return as_json({str(key): item for key, item in answer.items()} if isinstance(answer, Mapping) else answer)
    except ValueError as error:
        raise InputError(str(error)) from error


def _search_judgement(source: Source, given: Submission, patterns: PatternSource, deadline: Deadline) -> Judgement:
    file, blocks, read_as = _opened(given) or (TextFile(""), None, given.read_as)
    nfa = source.automaton()
    rows = Rows(Finder(nfa.names), read_as, suffix_of(file.file))

    def rows_for(first_name: str | None) -> Rows:
        if blocks is None:
            rows.open_value(_as_value(given.answer), first_name)
        else:
            rows.open_text(blocks, first_name)
        return rows

    with located(file.file or None):
        outcome = first_fault(nfa, patterns, rows_for, deadline)
    judgement = Judgement("certified", "each pattern has just the states in which it ends")
    if outcome.finding is not None:
        judgement = _shown(outcome.finding, [outcome.line], nfa.names, nfa.letters[1:])
    sizes = f"{outcome.rows:,} row{'s' * (outcome.rows != 1)} of {rows.reading}: {outcome.matches:,} in all"
    return replace(judgement, from_text=rows.from_text, reading="; ".join([sizes, *file.notices, *patterns.notices]))


def _refuted(finding: Finding, listing: Listing, names: StateNames, letters: tuple[str, ...]) -> Judgement:
    states = list(dict.fromkeys(finding.states))
    places = [int(place) for state in states for place in np.flatnonzero(listing.states == state)[:2][::-1]]
    places = [*finding.entries, *places]
    lines = listing.lines.tolist() if listing.denied else listing.lines[places].tolist()
    return replace(_shown(finding, lines, names, letters), from_text=listing.from_text, reading=listing.reading)


def _shown(finding: Finding, lines: list[int], names: StateNames, letters: tuple[str, ...]) -> Judgement:
    used = {letter for _, letter, _ in finding.witness}
    return Judgement(
        "refuted",
        shortened(finding.reason),
        line=lines[0] if lines else None,
        lines=tuple(sorted(set(lines))),
        states=tuple(names[state] for state in dict.fromkeys(finding.states)),
        witness=tuple(finding.witness),
        alphabet=tuple(letter for letter in letters if letter in used),
    )
