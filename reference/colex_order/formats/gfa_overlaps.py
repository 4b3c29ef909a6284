"""Links whose segments overlap: what is odd about them, and the way past a segment that is overlapped whole."""

from array import array
from collections.abc import Iterator

import numpy as np

from colex_order.errors import InputError
from colex_order.formats.gfa_records import LINE, OVERLAP, link_keys
from colex_order.runtime.execution import IntArray

_MOST_COMPARISONS_PER_BASE = 1000
_MOST_BRIDGING_STEPS = 10_000_000


def repeat_notices(links: IntArray) -> list[str]:
    """A notice if one link is given, on either strand, with two overlaps."""
    if not links[:, OVERLAP].any():
        return []
    keys = link_keys(links)
    order = np.lexsort((links[:, OVERLAP], keys))
    clashes = np.flatnonzero((np.diff(keys[order]) == 0) & (np.diff(links[order, OVERLAP]) != 0))
    if not len(clashes):
        return []
    lines = np.sort([links[order[clashes], LINE], links[order[clashes + 1], LINE]], axis=0)
    first, second = lines[:, lines[0].argmin()]
    count = len(np.unique(keys[order[clashes]]))
    return [f"links given with several overlaps, which were all kept: {count:,}, first on lines {first} and {second}"]


def mismatch_notices(bases: bytes, exits: IntArray, entries: IntArray, links: IntArray) -> list[str]:
    """A notice if the two segments of a link spell its overlap differently."""
    view, budget = memoryview(bases), _MOST_COMPARISONS_PER_BASE * (len(bases) + len(links))
    overlapping, differing = np.flatnonzero(links[:, OVERLAP]), np.zeros(len(links), np.bool_)
    compared = overlapping[np.cumsum(links[overlapping, OVERLAP]) <= budget]
    columns = (column.data for column in (compared, exits[compared], entries[compared], links[compared, OVERLAP]))
    for link, last, entry, overlap in zip(*columns, strict=True):
        if not bases.startswith(view[entry - overlap : entry], last + 1 - overlap):
            differing[link] = True
    notices = ["the overlaps are so long that not all were compared"] * (len(compared) < len(overlapping))
    if len(lines := np.unique(links[differing, LINE])):
        notices.append(
            f"links whose overlapping bases differ between their segments: {len(lines):,}, from line {lines[0]}"
        )
    return notices


def bridges(starts: IntArray, exits: IntArray, entries: IntArray, entered: IntArray) -> IntArray:
    """A link that overlaps all of the segment that it enters leads wherever that segment's links do.

    Each row is such a transition's source and target, and the first segment on a shortest way between them.
    """
    is_whole = entries == starts[entered + 1]
    lasts = entries[is_whole] - 1
    whole = _grouped(exits[is_whole], lasts)
    is_near = ~is_whole & np.isin(exits, np.append(exits[is_whole], lasts))
    direct, rows, steps = _grouped(exits[is_near], entries[is_near]), array("i"), 0
    for source in whole:
        known = set(direct.get(source, ()))
        for last, first in _passed(source, whole):
            steps += 1 + len(direct.get(last, ())) + len(whole.get(last, ()))
            if steps > _MOST_BRIDGING_STEPS:
                raise InputError(
                    f"passing segments that are overlapped whole takes over {_MOST_BRIDGING_STEPS:,} steps"
                )
            for target in direct.get(last, ()):
                if target not in known:
                    known.add(target)
                    rows.extend((source, target, first))
    table = np.array(rows, np.int32).reshape(-1, 3)
    table[:, 2] = starts.searchsorted(table[:, 2], side="right") - 1
    return table


def _grouped(keys: IntArray, values: IntArray) -> dict[int, list[int]]:
    groups: dict[int, list[int]] = {}
    for key, value in zip(keys.tolist(), values.tolist(), strict=True):
        groups.setdefault(key, []).append(value)
    return groups


def _passed(source: int, whole: dict[int, list[int]]) -> Iterator[tuple[int, int]]:
    """The last bases that overlaps alone lead to, nearest first, each with the first such base on the way."""
    queue, seen = [(last, last) for last in dict.fromkeys(whole[source])], {source, *whole[source]}
    for last, first in queue:
        yield last, first
        fresh = [further for further in whole.get(last, ()) if further not in seen]
        seen.update(fresh)
        queue.extend((further, first) for further in fresh)
