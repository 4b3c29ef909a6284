"""Cuts reads from a GFA's paths, and replays GAF on the GFA's own text. It uses nothing of the product."""

import gzip
import re
from itertools import pairwise
from pathlib import Path
from random import Random

_COMPLEMENT = str.maketrans("ACGT", "TGCA")
_TURNED = {"+": "-", "-": "+"}
_SIGN = {">": "+", "<": "-"}


def reverse_complement(bases: str) -> str:
    return bases.translate(_COMPLEMENT)[::-1]


class Gfa:
    """Segments, links and paths, with oriented segments written as `NAME+` and `NAME-`."""

    def __init__(self, text: str) -> None:
        self.bases, self.overlaps, self.paths = dict[str, str](), dict[tuple[str, str], int](), list[list[str]]()
        for kind, *fields in (line.split("\t") for line in text.splitlines()):
            if kind == "S":
                self.bases[fields[0] + "+"] = fields[1].upper()
                self.bases[fields[0] + "-"] = reverse_complement(fields[1].upper())
            elif kind == "L":
                left, left_sign, right, right_sign, cigar = fields[:5]
                self.overlaps[left + left_sign, right + right_sign] = int(cigar[:-1] or 0)
                self.overlaps[right + _TURNED[right_sign], left + _TURNED[left_sign]] = int(cigar[:-1] or 0)
            elif kind == "P":
                self.paths.append(fields[1].split(","))

    def spelt(self, steps: list[str]) -> str:
        """Raises `KeyError` for a step that no link allows."""
        later = (self.bases[right][self.overlaps[left, right] :] for left, right in pairwise(steps))
        return self.bases[steps[0]] + "".join(later)

    def reads(self, count: int, length: int) -> dict[str, str]:
        """Reads by name, every other one from the reverse strand."""
        chance, reads = Random(0), {}
        texts = [text for text in map(self.spelt, self.paths) if len(text) >= length]
        for number in range(count):
            start = chance.randrange(len(text := chance.choice(texts)) - length + 1)
            bases = text[start : start + length]
            reads[f"read{number}"] = reverse_complement(bases) if number % 2 else bases
        return reads

    def replay(self, line: str, reads: dict[str, str]) -> str:
        """The name of the read that this line of GAF aligns. Raises an error unless it does so exactly."""
        name, *query, path, length, start, end, matches, block, _quality = (fields := line.rstrip("\n").split("\t"))[
            :12
        ]
        text, size = (
            self.spelt([step[1:] + _SIGN[step[0]] for step in re.findall("[<>][^<>]+", path)]),
            len(reads[name]),
        )
        stated = [*query, length, matches, block, text[int(start) : int(end)], int(end) - int(start)]
        if stated != [str(size), "0", str(size), "+", str(len(text)), str(size), str(size), reads[name], size]:
            raise ValueError(f"the line does not spell its read: {line}")
        if f"cs:Z::{size}" not in fields[12:]:
            raise ValueError(f"the line has no right cs tag: {line}")
        return name


def write_fastq(reads: dict[str, str], path: Path) -> None:
    with gzip.open(path, "wt", compresslevel=1) as stream:
        stream.writelines(f"@{name} cut from a path\n{bases}\n+\n{'I' * len(bases)}\n" for name, bases in reads.items())
