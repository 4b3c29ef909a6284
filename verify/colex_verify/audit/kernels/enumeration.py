"""Lists every automaton once, up to isomorphism.

Labels never decrease along the states, and state 0 is initial. Among the states of one label, a *signature* that no
renaming changes never decreases either. Of the numberings that remain, the one with the smallest rows is listed.
"""

from typing import NamedTuple

from colex_order.runtime.arrays import Ints, zeros
from colex_verify.audit.kernels.masks import bit_count, has, image, next_permutation
from colex_verify.audit.kernels.truth import find_classes


class Rules(NamedTuple):
    most_edges: int
    deterministic: bool
    stable: bool  # list the forward-stable automata, or else the others
    digraphs: bool  # list all graphs in which every node has a predecessor, under every numbering


def signature(mask: int, state: int) -> int:
    return 4 * bit_count(mask) + 2 * (mask & 1) + ((mask >> state) & 1)


def row_fits(labels: Ints, rows: Ints, state: int, rules: Rules) -> bool:
    """Whether the rows up to `state` can still be completed."""
    edges = len(labels) - 1 - state
    for earlier in range(0 if rules.digraphs else 1, state + 1):
        edges += bit_count(rows[earlier])
        if rules.deterministic and earlier < state and labels[earlier] == labels[state] and rows[earlier] & rows[state]:
            return False
    if edges > rules.most_edges:
        return False
    if rules.digraphs or labels[state - 1] != labels[state]:
        return True
    return signature(rows[state - 1], state - 1) <= signature(rows[state], state)


def list_rows(labels: Ints, rows: Ints, fixed: int, rules: Rules, found: Ints) -> int:
    """Fill `found` with the next automata, and give their number. Fewer than fit means that there are no more.

    `rows` is the cursor: its first `fixed` rows stay, and the others are 0 before the first call.
    """
    size, count = len(labels), 0
    spare, renaming = zeros(size), zeros(size)
    state = fixed if rows[fixed] == 0 else size - 1
    while state >= fixed and (count + 1) * size <= len(found):
        rows[state] += 1
        if rows[state] == 1 << size:
            rows[state] = 0
            state -= 1
        elif not row_fits(labels, rows, state, rules):
            continue
        elif state < size - 1:
            state += 1
        elif rules.digraphs or _is_listed(labels, rows, rules, spare, renaming):
            for index in range(size):
                found[count * size + index] = rows[index]
            count += 1
    return count


def _is_listed(labels: Ints, rows: Ints, rules: Rules, spare: Ints, renaming: Ints) -> bool:
    if not _all_reachable(rows) or not _is_smallest(labels, rows, spare, renaming):
        return False
    return find_classes(labels, rows, spare) == rules.stable


def _all_reachable(rows: Ints) -> bool:
    reached, before = 1, 0
    while reached != before:
        before = reached
        for state in range(len(rows)):
            if rows[state] & reached:
                reached |= 1 << state
    return reached == (1 << len(rows)) - 1


def _is_smallest(labels: Ints, rows: Ints, renamed: Ints, renaming: Ints) -> bool:
    size, run_ends = len(rows), 0
    for state in range(size):
        renaming[state] = state
        following = state + 1
        alike = following < size and labels[state] == labels[following]
        if not alike or signature(rows[state], state) != signature(rows[following], following):
            run_ends |= 1 << state
    while _next_renaming(renaming, run_ends):
        for state in range(size):
            renamed[renaming[state]] = image(rows[state], renaming)
        state = 0
        while state < size - 1 and renamed[state] == rows[state]:
            state += 1
        if renamed[state] < rows[state]:
            return False
    return True


def _next_renaming(renaming: Ints, run_ends: int) -> bool:
    """Count through the permutations of every run, like an odometer."""
    first = 0
    for state in range(len(renaming)):
        if has(run_ends, state):
            if next_permutation(renaming, first, state + 1):
                return True
            first = state + 1
    return False
