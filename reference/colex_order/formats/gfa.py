"""GFA 1: a state for every base."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, pairwise

import numpy as np

from colex_order.automata.limits import check_size
from colex_order.automata.names import SegmentNames, TextNames
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import numbered_lines
from colex_order.runtime.execution import IntArray

_NUCLEOTIDES = "ACGTURYKMSWBDHVN"
_COMPLEMENT = str.maketrans(_NUCLEOTIDES, "TGCAAYRMKSWVHDBN")
_NOT_IN_A_SEQUENCE = re.compile(r"[^A-Za-z=.]")
_PLAIN_MATCH = re.compile(r"(?:[0-9]{1,12}[M=])+")
_FROM, _FROM_REVERSED, _TO, _TO_REVERSED, _OVERLAP, _LINE = range(6)
_GFA_MARK = re.compile(r"(?m)^(?:H[ \t]+\w\w:[AifZ]:|H[ \t]*$|L[ \t]+\S+[ \t]+[+-][ \t]+\S+[ \t]+[+-](?:\s|$))")
_NOT_A_RECORD = re.compile(r"(?m)^(?![ \t]*$|#|S[ \t]+\S+[ \t]+[A-Za-z=.*]+(?:\s|$)|[A-Z][ \t]+\S+[ \t]+\S{2})")
_SEGMENT = re.compile(r"(?m)^S[ \t]")


@dataclass
class _Graph:
    index: dict[str, int] = field(default_factory=dict)
    sequences: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    notices: dict[str, None] = field(default_factory=dict)


def recognises(sample: Sample) -> bool:
    text, start, suffix = sample.text, sample.start, sample.suffix
    if not re.match(r"[A-Za-z]\s", text[start : start + 2]):
        return False
    if suffix == "gfa" or _GFA_MARK.search(text):
        return True
    # Segments without links look like the edges of a state named S.
    if _NOT_A_RECORD.search(text) or not _SEGMENT.search(text) or suffix in ("tsv", "edges"):
        return False
    if re.search(r"(?m)^S[ \t]+\S+[ \t]+(?![ACGTNacgtn*]+\s)|^[^S#\n]\S*[ \t]+\S+[ \t]+\S+[ \t]*$", text):
        raise InputError("this could be GFA or an edge list; say --format gfa or --format edges", line=1)
    return True


def read(text: str, options: Options) -> RawAutomaton:
    graph = _read_segments(text)
    links = np.fromiter(chain.from_iterable(_read_links(text, graph)), np.int32).reshape(-1, 6)
    switching = links[:, _FROM_REVERSED] != links[:, _TO_REVERSED]
    both = options.strands == "both" or (options.strands is None and bool(switching.any()))
    names, sequences = [f"{name}+" for name in graph.index], graph.sequences
    if both:
        graph.notices["both strands were read (--strands forward reads one)"] = None
        names += [f"{name}-" for name in graph.index]
        sequences = sequences + list(map(_reverse_complement, sequences, graph.lines))
    elif switching.any():
        graph.notices[f"links that switch strand were left out: {np.count_nonzero(switching):,}"] = None
    links = np.concatenate([links, _flipped(links)])
    if not both:
        links = links[links[:, _FROM_REVERSED] + links[:, _TO_REVERSED] == 0]
    lengths = np.array([len(sequence) for sequence in sequences])
    check_size(1 + int(lengths.sum()), int(lengths.sum()) + len(links))
    starts = np.cumsum(np.append(1, lengths)).astype(np.int32)
    bases = np.frombuffer(("#" + "".join(sequences)).encode(), np.uint8)
    sources, targets = _edges(starts, links, len(graph.index))
    letters = list(map(chr, range(128)))
    table = SegmentNames(TextNames.of(names), starts)
    return RawAutomaton(table, letters, sources, bases[targets].astype(np.int32), targets, notices=list(graph.notices))


def _read_segments(text: str) -> _Graph:
    graph = _Graph()
    for number, line in numbered_lines(text):
        kind = line.split(None, 1)[0] if line[1:2] != "\t" else line[0]
        if kind == "S":
            _add_segment(graph, line.split(None, 3), number)
        elif kind == "H" and "VN:Z:2" in line:
            raise InputError("this is GFA 2; only GFA 1 is read", line=number)
        elif kind not in ("H", "L", "P", "W") and not kind.startswith("#"):
            graph.notices[f"lines of type {kind[:20]!r} were ignored"] = None
    if not graph.index:
        raise InputError("the GFA file has no segments")
    return graph


def _add_segment(graph: _Graph, fields: list[str], line: int) -> None:
    if len(fields) < 3:
        raise InputError("an S line needs a name and a sequence", line=line)
    name, sequence = fields[1:3]
    if sequence == "*":
        raise InputError(f"segment {name!r} has no sequence (*), and its bases are the letters", line=line)
    if stray := _NOT_IN_A_SEQUENCE.search(sequence):
        raise InputError(f"the sequence of segment {name!r} holds {stray[0]!r}, which is not a base", line=line)
    if name in graph.index:
        raise InputError(f"segment {name!r} is already on line {graph.lines[graph.index[name]]}", line=line)
    if (upper := sequence.upper()) != sequence:
        graph.notices["lower-case bases were read as upper case"] = None
    graph.index[name] = len(graph.index)
    graph.sequences.append(upper)
    graph.lines.append(line)


def _read_links(text: str, graph: _Graph) -> Iterator[tuple[int, ...]]:
    for number, line in numbered_lines(text):
        # Path lines can be huge, so only a line that may be a link is split.
        if (line[0] != "L" and not line[0].isspace()) or (fields := line.split())[0] != "L":
            continue
        if len(fields) < 6 or fields[2] not in ("+", "-") or fields[4] not in ("+", "-"):
            raise InputError("an L line needs a segment, + or -, a segment, + or -, and an overlap", line=number)
        overlap = 0 if fields[5] == "0M" else _overlap(fields[5], graph, number)
        source, target = graph.index.get(fields[1]), graph.index.get(fields[3])
        if source is None or target is None:
            name = fields[1 if source is None else 3]
            raise InputError(f"the link names segment {name!r}, which has no S line", line=number)
        for name, segment in ((fields[1], source), (fields[3], target)) if overlap else ():
            if overlap > len(graph.sequences[segment]):
                raise InputError(f"the overlap {fields[5]} is longer than segment {name!r}", line=number)
        yield source, fields[2] == "-", target, fields[4] == "-", overlap, number


def _overlap(cigar: str, graph: _Graph, line: int) -> int:
    if cigar == "*":
        graph.notices["unspecified overlaps (*) were read as 0M"] = None
        return 0
    if not _PLAIN_MATCH.fullmatch(cigar):
        raise InputError(f"the overlap {cigar[:40]!r} is not a plain match such as 5M", line=line)
    return sum(map(int, re.findall("[0-9]+", cigar)))


def _reverse_complement(sequence: str, line: int) -> str:
    if stray := re.search(f"[^{_NUCLEOTIDES}]", sequence):
        raise InputError(f"{stray[0]!r} has no complement; --strands forward reads one strand", line=line)
    return sequence.translate(_COMPLEMENT)[::-1]


def _flipped(links: IntArray) -> IntArray:
    """The same links, read on the other strand."""
    flipped = links[:, [_TO, _TO_REVERSED, _FROM, _FROM_REVERSED, _OVERLAP, _LINE]]
    flipped[:, [_FROM_REVERSED, _TO_REVERSED]] ^= 1
    return flipped


def _edges(starts: IntArray, links: IntArray, segments: int) -> tuple[IntArray, IntArray]:
    left = links[:, _FROM] + segments * links[:, _FROM_REVERSED]
    entered = links[:, _TO] + segments * links[:, _TO_REVERSED]
    entries = starts[entered] + links[:, _OVERLAP]
    if (too_long := entries >= starts[entered + 1]).any():
        cause = "the overlap is too long: it leaves no base of the next segment to enter"
        raise InputError(cause, line=int(links[too_long, _LINE].min()))
    inner = np.ones(starts[-1], np.bool_)
    inner[0] = inner[starts[:-1]] = False
    continued = np.flatnonzero(inner).astype(np.int32)
    unentered = starts[:-1][~np.isin(starts[:-1], entries)]
    sources = np.concatenate([np.zeros_like(unentered), continued - 1, starts[left + 1] - 1])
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
