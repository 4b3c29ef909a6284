"""FASTA and FASTQ, wrapped or not, a record at a time."""

import re
from collections.abc import Collection, Iterator

from colex_order.automata.limits import check_memory
from colex_order.errors import InputError
from colex_order.formats.common.text import BLANKS

Lines = Iterator[tuple[int, str]]  # with their numbers, and none blank
Read = tuple[str, str]  # a name and a sequence

_NAME = re.compile(r".[ \t]*+([^ \t]*+)")
_SAM_HEADER = re.compile(r"@(?:HD|SQ|RG|PG)\t\w\w:")
_LINES_BETWEEN_MEMORY_CHECKS = 1 << 14
_BYTES_A_LINE = 70
_BYTES_A_BASE = 16


class _Sequences:
    """A sequence holds the signs of IUPAC's codes and the automaton's letters. Other blanks are dropped."""

    def __init__(self, letters: Collection[str]) -> None:
        characters = "".join(letter for letter in letters if len(letter) == 1)
        self._stray = re.compile(f"[^A-Za-z*.={re.escape(characters)}-]")
        self._blanks = str.maketrans("", "", "".join(set(BLANKS) - set(characters)))

    def add(self, parts: list[str], number: int, line: str) -> None:
        if self._stray.search(line) and (stray := self._stray.search(line := line.translate(self._blanks))):
            raise InputError(f"a sequence cannot hold {stray[0]!r}, as in {line[:40]!r}", line=number)
        parts.append(line)
        if len(parts) % _LINES_BETWEEN_MEMORY_CHECKS == 0:
            needed = len(parts) * (_BYTES_A_LINE + _BYTES_A_BASE * len(line))
            check_memory(needed, f"the {len(parts):,} lines of one sequence", line=number)


def _name(header: str) -> str:
    found = _NAME.match(header)
    return found[1] if found else ""


def fasta(lines: Lines, letters: Collection[str]) -> Iterator[Read]:
    sequences, name, parts = _Sequences(letters), None, list[str]()
    comment = () if ";" in letters else ";"
    for number, line in lines:
        if (header := line.lstrip(BLANKS)).startswith(">"):
            if name is not None:
                yield name, "".join(parts)
            name, parts = _name(header), []
        elif name is None:
            raise InputError(f"a FASTA record starts with >, not {line[:40]!r}", line=number)
        elif not header.startswith(comment):
            sequences.add(parts, number, line)
    if name is not None:
        yield name, "".join(parts)


def fastq(lines: Lines, letters: Collection[str]) -> Iterator[Read]:
    sequences = _Sequences(letters)
    for first, line in lines:
        header, parts = line.lstrip(BLANKS), list[str]()
        if not header.startswith("@"):
            cause = f"a FASTQ record starts with @, not {line[:40]!r}; or the quality above is too long"
            raise InputError(cause, line=first)
        if "\t" in header and _SAM_HEADER.match(header):
            raise InputError("this is SAM, which is not read; `samtools fastq` converts it", line=first)
        name = _name(header)
        for number, line in lines:
            if (mark := line.strip(BLANKS)).startswith("+"):
                break
            sequences.add(parts, number, line)
        else:
            raise InputError(f"read {name[:40]!r} is cut short: it has no + line", line=first)
        if mark != "+" and _name(mark) != name:
            raise InputError(f"the + line of read {name[:40]!r} names another read", line=number)
        sequence = "".join(parts)
        if not _skip_quality(lines, len(sequence)):
            cause = f"the quality of read {name[:40]!r} is not as long as its {len(sequence):,} bases"
            raise InputError(cause, line=number + 1)
        yield name, sequence


def _skip_quality(lines: Lines, bases: int) -> bool:
    """Whether it has the right length. A quality may start with @ or +, so only its length tells where it ends."""
    widths, marks = list[int](), ""
    while bases > 0 and (line := next(lines, (0, ""))[1].strip(BLANKS)):
        bases -= len(line)
        widths.append(len(line))
        marks += line[0]
    # A short quality may be made up, to the letter, by the records below it. Those are not evenly wrapped.
    is_uneven = len(widths) > 3 and (len(set(widths[:-1])) > 1 or widths[-1] > widths[0])
    return bases == 0 and not (is_uneven and "+" in marks[1:].partition("@")[2])
