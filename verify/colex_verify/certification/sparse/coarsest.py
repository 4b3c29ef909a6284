"""The coarsest forward-stable partition.

An antisymmetric order does not show that a partition is the coarsest: two states that are both entered from p and from
q, where p < q, refute each other, and yet are one class.
"""

from array import array
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int32]


def refined(keys: NDArray[np.integer], starts: Numbers, sources: Numbers) -> Numbers:
    """Each state's block, once the blocks of equal keys are split by their predecessors' blocks until none splits.

    Only states that share a block cost any Python. They are looked at again when a predecessor has changed block, and
    a block's largest part keeps its number.
    """
    _, numbers, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    result, tied, unused = numbers.astype(np.int32), sizes[numbers] > 1, len(sizes)
    block_of, stale, first_source, source_at = (
        result.data,
        set(np.flatnonzero(tied).tolist()),
        starts.data,
        sources.data,
    )
    first_target, target_at = (values.data for values in _successors_among(tied, starts, sources))
    blocks: dict[int, set[int]] = defaultdict(set)
    for state in stale:
        blocks[block_of[state]].add(state)
    while stale:
        parts: dict[int, dict[bytes, set[int]]] = defaultdict(lambda: defaultdict(set))
        for state in stale:
            if len(blocks[block_of[state]]) > 1:
                entered_from = {block_of[source] for source in source_at[first_source[state] : first_source[state + 1]]}
                parts[block_of[state]][array("i", sorted(entered_from)).tobytes()].add(state)
        stale = set()
        for block, changed in parts.items():
            blocks[block].difference_update(*changed.values())
            *smaller, blocks[block] = sorted(filter(None, [blocks[block], *changed.values()]), key=len)
            for part in smaller:
                for state in part:
                    block_of[state] = unused
                    stale.update(target_at[first_target[state] : first_target[state + 1]])
                blocks[unused], unused = part, unused + 1
    return result


def _successors_among(chosen: NDArray[np.bool_], starts: Numbers, sources: Numbers) -> tuple[Numbers, Numbers]:
    targets = np.repeat(np.arange(len(chosen), dtype=np.int32), np.diff(starts))
    inner = chosen[targets] & chosen[sources]
    first = np.append(0, np.bincount(sources[inner], minlength=len(chosen)).cumsum()).astype(np.int32)
    return first, targets[inner][sources[inner].argsort()]
