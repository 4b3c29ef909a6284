"""The two strands of DNA."""

from collections.abc import Collection, Iterable, Sequence

from colex_order.automata.names import SegmentNames, StateNames

NUCLEOTIDES = b"ACGTURYKMSWBDHVN"
COMPLEMENT = bytes.maketrans(NUCLEOTIDES, b"TGCAAYRMKSWVHDBN")
_NO_BASE = "?"


def lacks_a_strand(names: StateNames, letters: Sequence[str]) -> bool:
    """Whether these are the names and letters of a GFA of nucleotides, of which only the forward strand was read."""
    if not isinstance(table := names.table, SegmentNames) or not set(letters[1:]) <= set(NUCLEOTIDES.decode()):
        return False
    return table.segments.block[:-1].endswith(b"+")


def other_strands(patterns: Iterable[Sequence[str]], letters: Collection[str]) -> list[str]:
    """For each pattern, what a forward walk over these letters must spell for its reverse strand to spell that."""
    # U comes before T, so that A stands for T where the graph has both.
    bases = sorted((letter for letter in letters if letter in NUCLEOTIDES.decode()), reverse=True)
    table = bytearray(_NO_BASE.encode() * 256)
    for base in "".join(bases).encode():
        table[COMPLEMENT[base]] = table[ord(chr(COMPLEMENT[base]).lower())] = base
    texts = (pattern if isinstance(pattern, str) else "".join(map(_as_base, pattern)) for pattern in patterns)
    return [text.encode("ascii", "replace").translate(table)[::-1].decode() for text in texts]


def _as_base(letter: str) -> str:
    return letter if len(letter) == 1 else _NO_BASE
