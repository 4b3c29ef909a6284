"""Patterns from a file or a list, as batches of labels, in bounded memory."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from colex_order.automata.limits import check_memory
from colex_order.automata.spelling import NO_LABEL, Spelling
from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice
from colex_order.formats.common.text import TextFile, located
from colex_order.formats.patterns import reads, rows
from colex_order.formats.patterns.reads import Lines
from colex_order.formats.patterns.rows import Entry, Written
from colex_order.runtime.execution import IntArray
from colex_order.support.compression import suffix_of

PATTERN_FORMATS = ("lines", "csv", "fasta", "fastq")

_MARKS = {">": "fasta", "@": "fastq"}
_READ_SUFFIXES = ("fa", "fasta", "fna", "faa", "fas", "ffn", "fq", "fastq")
_MOST_OPENING_LINES = 1000
_PATTERNS_AT_ONCE = 1 << 11
_CHARACTERS_A_PATTERN = 128  # a batch of longer ones has fewer
_BYTES_A_CHARACTER = 16
_BYTES_A_LISTED_LETTER = 80
_MOST_UNKNOWN_LETTERS = 12


class Patterns(NamedTuple):
    """Consecutive patterns, of which `first` come before. Pattern `i` is `labels[starts[i]:starts[i + 1]]`."""

    first: int
    names: list[str] | None
    written: list[Written]
    starts: IntArray
    labels: IntArray


class PatternSource:
    """A file of patterns, or a list of them, to be read once. `notices` is complete when `batches` has ended."""

    def __init__(self, given: TextFile | Iterable[Written], format: str | None = None) -> None:
        check_choice("patterns_format", format, PATTERN_FORMATS)
        self._given, self._format = given, format
        self._notices, self._unknown, self._empty_reads = list[str](), set[str](), 0
        lines = given.lines() if isinstance(given, TextFile) else ()
        self._lines: Lines = (entry for entry in lines if entry[1].strip(" \t\f\v"))
        # Read at once, so that a wrong path is told before a large automaton is loaded.
        self._opening = list(islice(self._lines, _MOST_OPENING_LINES))

    @property
    def notices(self) -> list[str]:
        notices = (self._given.notices if isinstance(self._given, TextFile) else []) + self._notices
        if unknown := [repr(letter[:40]) for letter in sorted(self._unknown)]:
            listed = ", ".join(unknown[:_MOST_UNKNOWN_LETTERS]) + ", …" * (len(unknown) > _MOST_UNKNOWN_LETTERS)
            notices.append(f"a pattern ends nowhere if it has a letter of no transition: {listed}")
        return notices + [f"reads with no bases, which match nothing: {self._empty_reads:,}"] * bool(self._empty_reads)

    @property
    def share_read(self) -> float | None:
        """How much of the file has been read, from 0 to 1, if its size is known."""
        if isinstance(self._given, TextFile) and os.path.isfile(self._given.file):
            return self._given.bytes_read / max(1, os.path.getsize(self._given.file))
        return None

    def batches(self, spelling: Spelling, at_once: int = _PATTERNS_AT_ONCE) -> Iterator[Patterns]:
        first = 0
        with located(self._given.file if isinstance(self._given, TextFile) else None):
            for entries in _batched(self._entries(spelling), spelling, at_once):
                yield self._labelled(first, entries, spelling)
                first += len(entries)
            if first == 0:
                raise InputError(
                    "there is no pattern in it" if isinstance(self._given, TextFile) else "no pattern is given"
                )

    def _entries(self, spelling: Spelling) -> Iterable[Entry]:
        if not isinstance(self._given, TextFile):
            return ((None, pattern) for pattern in self._given)
        opening, lines, suffix = self._opening, self._lines, suffix_of(self._given.file)
        comments = _comments_above_reads(opening, spelling)
        format = self._format or _format_of_reads(opening[comments:], suffix, spelling)
        if format in _MARKS.values():
            read = reads.fasta if format == "fasta" else reads.fastq
            records = read(chain(opening[comments:], lines), spelling.labels)
            return ((name, list(bases)) for name, bases in records) if spelling.divides else records
        if format == "lines":
            return rows.literal(chain(opening, lines), spelling)
        return rows.Table(spelling, suffix == "csv", format == "csv", self._notices).entries(chain(opening, lines))

    def _labelled(self, first: int, entries: list[Entry], spelling: Spelling) -> Patterns:
        names = None if entries[0][0] is None else [name or "" for name, _ in entries]
        written = [pattern for _, pattern in entries]
        starts, labels = spelling.labelled(written)
        if len(self._unknown) <= _MOST_UNKNOWN_LETTERS and (labels == NO_LABEL).any():
            self._unknown |= spelling.unknown_letters(written)
        # The empty pattern ends everywhere, but a read with no bases has only lost them.
        if names is not None and (is_empty := starts[1:] == starts[:-1]).any():
            self._empty_reads += int(is_empty.sum())
            labels = np.insert(labels, starts[:-1][is_empty], NO_LABEL)
            starts[1:] += np.cumsum(is_empty, dtype=np.int32)
        return Patterns(first, names, written, starts, labels)


def _batched(entries: Iterable[Entry], spelling: Spelling, at_once: int) -> Iterator[list[Entry]]:
    batch, size = [], 0
    for entry in entries:
        batch.append(entry)
        size += len(entry[1]) + len(entry[0] or "")
        if size >= _CHARACTERS_A_PATTERN * at_once or len(batch) == at_once:
            each = _BYTES_A_LISTED_LETTER if spelling.divides else _BYTES_A_CHARACTER
            check_memory(each * size, f"the {len(entry[1]):,} letters of one pattern")
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _comments_above_reads(opening: list[tuple[int, str]], spelling: Spelling) -> int:
    marks = tuple(set("#;") - {letter[0] for letter in spelling.labels})
    return next((index for index, (_, line) in enumerate(opening) if not line.startswith(marks)), 0)


def _format_of_reads(opening: list[tuple[int, str]], suffix: str, spelling: Spelling) -> str | None:
    """The first character tells, unless it is a letter too."""
    if not opening or (mark := opening[0][1].lstrip(" \t")[0]) not in _MARKS:
        return None
    format = _MARKS[mark]
    if suffix in _READ_SUFFIXES or not any(letter.startswith(mark) for letter in spelling.labels):
        return format
    if format == "fastq" and not any(re.match(r"[ \t]*+\+", line) for _, line in opening):
        return None
    readings = f"{format.upper()} (--patterns-format {format}) or a pattern on each line (--patterns-format lines)"
    raise InputError(f"as {mark} is a letter, this may be {readings}", line=opening[0][0])
