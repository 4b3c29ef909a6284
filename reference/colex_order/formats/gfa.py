"""GFA 1: a state for every base."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from colex_order.automata.limits import check_size
from colex_order.automata.names import SegmentNames, TextNames
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import RawAutomaton
from colex_order.automata.strands import COMPLEMENT, NUCLEOTIDES
from colex_order.errors import InputError
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.gfa_overlaps import bridges, mismatch_notices, repeat_notices
from colex_order.formats.gfa_paths import path_notices
from colex_order.formats.gfa_records import FROM, FROM_REVERSED, LINE, OVERLAP, TO, TO_REVERSED, Records, read_records
from colex_order.runtime.execution import IntArray

_NAME = r"(?:\t[^\t\n]++\t[ ]*+|[ \t]++[^ \t\n]++[ \t]++)"  # with what separates it from its neighbours
_HEADER_OR_LINK = re.compile(rf"(?m)^(?:H[ \t]++\w\w:[AifZ]:|H[ \t]*+$|L{_NAME}[+-]{_NAME}[+-][ \t\n])")
_NOT_A_RECORD = re.compile(rf"(?m)^(?![ \t]*+$|#|S{_NAME}[A-Za-z=.*]++[ \t\n]|[A-Z]{_NAME}[^ \t\n]{{2}})")
_SEGMENT = re.compile(r"(?m)^S[ \t]")
_LIKE_A_SEGMENT = re.compile(rf"(?m)^S{_NAME}(?:[ACGTNacgtn]{{2}}|\*|[A-Za-z]++[ \t]++\w\w:)")
_LIKE_AN_EDGE = re.compile(rf"(?m)^(?:S{_NAME}(?![ACGTNacgtn*]++[ \t\n])|[A-RT-Z]{_NAME})[^ \t\n]++[ \t]*+$")


def recognises(sample: Sample) -> bool:
    text = sample.text
    if sample.is_said_to_be_a_table or not re.match(r"[A-Za-z][ \t\n]", sample.opening):
        return False
    if sample.suffix == "gfa" or _HEADER_OR_LINK.search(text):
        return True
    # Segments without links look like the edges of a state named S.
    if _NOT_A_RECORD.search(text) or not _SEGMENT.search(text) or sample.suffix in ("tsv", "edges"):
        return False
    if _LIKE_AN_EDGE.search(text) or not (_LIKE_A_SEGMENT.search(text) or re.search(r"(?m)^[PW]\t", text)):
        raise InputError("this could be GFA or an edge list; say --format gfa or --format edges", line=sample.line)
    return True


def read(text: str, options: Options) -> RawAutomaton:
    records = read_records(text)
    records.notices.extend(repeat_notices(records.links) + path_notices(text, records))
    return automaton_of(records, options)


def automaton_of(records: Records, options: Options) -> RawAutomaton:
    links, lengths, notices = records.links, records.lengths, records.notices
    switching = links[:, FROM_REVERSED] != links[:, TO_REVERSED]
    both = options.strands == "both" or (options.strands is None and bool(switching.any()))
    check_size(1 + (1 + both) * len(records.bases), (1 + both) * (len(records.bases) - len(lengths) + len(links)))
    names, bases = _oriented(records.names, b"+"), b"#" + records.bases
    if both:
        notices.append("both strands were read (--strands forward reads one)")
        names, bases = names + _oriented(records.names, b"-"), bases + _reverse_strand(records)
        links, lengths = np.concatenate([links, _flipped(links)]), np.tile(lengths, 2)
    else:
        if switching.any():
            notices.append(f"links that switch strand were left out: {np.count_nonzero(switching):,}")
        if (reversed_ends := links[:, FROM_REVERSED] + links[:, TO_REVERSED]).any():
            links = np.concatenate([links[reversed_ends == 0], _flipped(links[reversed_ends == 2])])
    starts = np.cumsum(np.append(1, lengths)).astype(np.int32)
    exits, entries, entered = _ends(starts, links, len(records.lengths))
    notices += mismatch_notices(bases, exits, entries, links)
    passing = bridges(starts, exits, entries, entered)
    if (is_whole := entries == starts[entered + 1]).any():
        exits, entries = np.append(exits[~is_whole], passing[:, 0]), np.append(entries[~is_whole], passing[:, 1])
    sources, targets = _edges(starts, exits, entries)
    labels = np.frombuffer(bases, np.uint8)[targets].astype(np.int32)
    table = SegmentNames(TextNames(TextNames.SEPARATOR + names), starts, passing.ravel())
    return RawAutomaton(table, list(map(chr, range(128))), sources, labels, targets, notices=notices)


def _oriented(names: TextNames, sign: bytes) -> bytes:
    return names.block[1:].replace(TextNames.SEPARATOR, sign + TextNames.SEPARATOR)


def _reverse_strand(records: Records) -> bytes:
    """Each segment's reverse complement, in the segments' order."""
    ends = np.cumsum(records.lengths, dtype=np.int32)
    if stray := re.search(b"[^%s]" % NUCLEOTIDES, records.bases):
        line = int(records.lines[ends.searchsorted(stray.start(), side="right")])
        raise InputError(f"{stray[0].decode()!r} has no complement; --strands forward reads one strand", line=line)
    mirrored = np.repeat(2 * ends - records.lengths - 1, records.lengths) - np.arange(ends[-1], dtype=np.int32)
    return bytes(np.frombuffer(records.bases.translate(COMPLEMENT), np.uint8)[mirrored].data)


def _flipped(links: IntArray) -> IntArray:
    """The same links, read on the other strand."""
    flipped = links[:, [TO, TO_REVERSED, FROM, FROM_REVERSED, OVERLAP, LINE]]
    flipped[:, [FROM_REVERSED, TO_REVERSED]] ^= 1
    return flipped


def _ends(starts: IntArray, links: IntArray, segments: int) -> tuple[IntArray, IntArray, IntArray]:
    """The base that each link leaves, the one after its overlap, and the oriented segment that it enters."""
    left = links[:, FROM] + segments * links[:, FROM_REVERSED]
    entered = links[:, TO] + segments * links[:, TO_REVERSED]
    return starts[left + 1] - 1, starts[entered] + links[:, OVERLAP], entered


def _edges(starts: IntArray, exits: IntArray, entries: IntArray) -> tuple[IntArray, IntArray]:
    mask = np.ones(starts[-1], np.bool_)
    mask[0] = mask[starts[:-1]] = False
    continued = np.flatnonzero(mask).astype(np.int32)
    mask[entries] = True
    unentered = starts[:-1][~mask[starts[:-1]]]
    sources = np.concatenate([np.zeros_like(unentered), continued - 1, exits])
    return sources, np.concatenate([unentered, continued, entries])


def write(nfa: NFA, notices: list[str]) -> Iterator[str]:
    """Each run of consecutive states with no branch between them becomes a segment."""
    sources, targets = nfa.edges()
    from_initial = nfa.labels[sources] == 0
    bases = "".join(nfa.letters).upper()
    if not re.fullmatch("#[A-Z]+", bases) or list(bases) != sorted(set(bases)) or len(bases) != len(nfa.letters):
        raise InputError("GFA needs letters that are single bases, in alphabetical order")
    if np.isin(targets[from_initial], targets[~from_initial]).any():
        raise InputError("GFA cannot say that a base follows both the initial state and another base")
    notices.append("GFA names states by segment and offset, in upper case, and has no final states")
    sources, targets = sources[~from_initial], targets[~from_initial]
    degrees = np.bincount(sources, minlength=nfa.state_count), np.bincount(targets, minlength=nfa.state_count)
    inner = (targets == sources + 1) & (degrees[0][sources] == 1) & (degrees[1][targets] == 1)
    opens = nfa.labels > 0
    opens[targets[inner]] = False
    text, segment = np.frombuffer(bases.encode(), np.uint8)[nfa.labels].tobytes().decode(), np.cumsum(opens)
    yield "H\tVN:Z:1.0\n"
    for name, (start, end) in enumerate(pairwise([*np.flatnonzero(opens).tolist(), len(text)]), 1):
        yield f"S\t{name}\t{text[start:end].rstrip('#')}\n"
    links = segment[sources[~inner]].tolist(), segment[targets[~inner]].tolist()
    yield from map("L\t{}\t+\t{}\t+\t0M\n".format, *links)
