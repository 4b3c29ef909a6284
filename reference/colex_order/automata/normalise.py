"""From a user's automaton to the paper's. docs/input.md states the rules."""

from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colex_order.automata.closures import Closures
from colex_order.automata.letters import in_order, is_empty_string
from colex_order.automata.limits import check_memory, check_size
from colex_order.automata.names import SENTINEL, SegmentNames, StateNames, TextNames
from colex_order.automata.raw import RawAutomaton
from colex_order.errors import InputError
from colex_order.graphs import Graph, reachable
from colex_order.runtime.execution import IntArray, as_array, as_ints, runnable, worth_compiling

Mask = NDArray[np.bool_]
_EMPTY = -1
_NAMES_IN_A_NOTICE = 3


class NormalForm(NamedTuple):
    """The fields of an `NFA`."""

    labels: IntArray
    starts: IntArray
    sources: IntArray
    letters: tuple[str, ...]
    names: StateNames
    final: IntArray
    notices: tuple[str, ...]


@dataclass
class _Draft:
    automaton: RawAutomaton
    sources: IntArray
    labels: IntArray
    targets: IntArray
    initial: Mask
    kept: Mask
    notices: list[str]

    def keep_edges(self, mask: Mask) -> None:
        if not mask.all():
            self.sources, self.labels, self.targets = self.sources[mask], self.labels[mask], self.targets[mask]

    def unentered(self) -> Mask:
        mask = self.kept.copy()
        mask[self.targets] = False
        return mask

    def notice(self, change: str, states: Mask) -> None:
        if len(indexes := np.flatnonzero(states)):
            shown = ", ".join(self.automaton.names[index] for index in indexes[:_NAMES_IN_A_NOTICE].tolist())
            more = f" and {len(indexes) - _NAMES_IN_A_NOTICE:,} more" if len(indexes) > _NAMES_IN_A_NOTICE else ""
            self.notices.append(f"{change}: {shown}{more}")


def normal_form(automaton: RawAutomaton, unreachable: str | None = None) -> NormalForm:
    if unreachable not in (None, "keep", "drop"):
        raise InputError(f"unreachable must be 'keep' or 'drop', not {unreachable!r}")
    size = len(automaton.names)
    check_size(size, len(automaton.sources), letters=min(len(automaton.letters), len(automaton.sources)))
    edges = automaton.sources, automaton.labels, automaton.targets
    draft = _Draft(automaton, *edges, np.zeros(size, np.bool_), np.ones(size, np.bool_), list(automaton.notices))
    _find_initial_states(draft)
    letters = _rank_letters(draft)
    _remove_empty_edges(draft)
    if unreachable == "drop" or (unreachable is None and automaton.initial is not None):
        _drop_unreachable(draft)
    draft.notice("made initial, as no transition enters them", draft.unentered() & ~draft.initial)
    draft.initial |= draft.unentered()
    if not draft.initial.any():
        draft.notices.append("no state is initial, as every state has an incoming edge (--initial names one)")
    return _split_by_letter(draft, letters)


def _find_initial_states(draft: _Draft) -> None:
    automaton = draft.automaton
    if automaton.initial is not None:
        draft.initial[automaton.initial] = True
    if SENTINEL in automaton.letters:
        loops = (draft.labels == automaton.letters.index(SENTINEL)) & (draft.sources == draft.targets)
        sentinel = draft.kept.copy() if automaton.initial is None else draft.initial.copy()
        sentinel[draft.targets[~loops]] = False
        draft.keep_edges(~sentinel[draft.targets])
    if automaton.initial is None:
        draft.initial = draft.unentered()
        if np.count_nonzero(draft.initial) > 1:
            draft.notice("no initial state is named, so those with no incoming edge are initial", draft.initial)


def _rank_letters(draft: _Draft) -> list[str]:
    """Relabel the edges from 1 in the order of the letters."""
    spellings, alphabet = draft.automaton.letters, draft.automaton.alphabet
    used = [spellings[label] for label in np.flatnonzero(np.bincount(draft.labels)).tolist()]
    letters = in_order({letter for letter in used if not is_empty_string(letter, alphabet)}, alphabet)
    rank = {letter: index for index, letter in enumerate(letters, 1)}
    draft.labels = np.array([rank.get(letter, _EMPTY) for letter in spellings], np.int32)[draft.labels]
    return [SENTINEL, *letters]


def _remove_empty_edges(draft: _Draft) -> None:
    """Let each edge enter its target's closure too, so that the same strings reach each state."""
    empty = draft.labels == _EMPTY
    if not empty.any():
        return
    draft.notices.append(f"empty-string edges removed by closure: {np.count_nonzero(empty):,}")
    sources, targets = draft.sources[empty], draft.targets[empty]
    draft.keep_edges(~empty)
    draft.initial = reachable_from(draft.initial, sources, targets)
    entered, chosen = np.unique(draft.targets, return_inverse=True)
    closures = Closures(Graph(*map(as_ints, _adjacency(sources, targets, len(draft.kept)))), entered)
    edges, places = _expand(closures.sizes, chosen, len(draft.kept))
    draft.sources, draft.labels, draft.targets = draft.sources[edges], draft.labels[edges], closures.members()[places]


def _expand(lengths: IntArray, chosen: NDArray[np.integer], states: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Each edge has chosen a run of a flat list. Pair every edge with every place of its run."""
    counts = lengths[chosen]
    check_size(states, int(counts.sum()))
    edges = np.repeat(np.arange(len(chosen)), counts)
    offsets = (np.cumsum(lengths) - lengths)[chosen] - (np.cumsum(counts) - counts)
    return edges, np.arange(len(edges)) + offsets[edges]


def _drop_unreachable(draft: _Draft) -> None:
    if not draft.initial.any():
        raise InputError("no state is initial, so none is reachable (--initial names one)")
    draft.kept = reachable_from(draft.initial, draft.sources, draft.targets)
    draft.notice("dropped as unreachable (--unreachable keep keeps them)", ~draft.kept)
    draft.keep_edges(draft.kept[draft.sources])


def reachable_from(roots: Mask, sources: IntArray, targets: IntArray) -> Mask:
    successors = Graph(*map(as_ints, _adjacency(sources, targets, len(roots))))
    search = runnable(reachable, worth_compiling((len(roots) + len(sources)) // 10))
    return as_array(search(successors, as_ints(np.flatnonzero(roots).astype(np.int32)))).astype(np.bool_)


def _adjacency(owners: IntArray, items: IntArray, size: int) -> tuple[IntArray, IntArray]:
    """Each owner's items, increasing and distinct, as starts and one flat list."""
    keys = _distinct(_packed(owners, items))
    starts = np.zeros(size + 1, np.int32)
    np.cumsum(np.bincount(keys >> 32, minlength=size), out=starts[1:])
    return starts, keys.astype(np.int32)


def _packed(high: IntArray, low: IntArray) -> NDArray[np.int64]:
    keys = high.astype(np.int64)
    keys <<= 32
    keys |= low
    return keys


def _distinct(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    keys.sort()
    return keys[np.append(True, keys[1:] != keys[:-1])] if len(keys) else keys


def _split_by_letter(draft: _Draft, letters: list[str]) -> NormalForm:
    """Make a state of each (state, entering letter)."""
    size, initial = len(draft.kept), np.flatnonzero(draft.initial).astype(np.int32)
    copies = _distinct(np.append(_packed(draft.targets, draft.labels), _packed(initial, np.zeros_like(initial))))
    origins, labels = (copies >> 32).astype(np.int32), copies.astype(np.int32)
    counts = np.bincount(origins, minlength=size).astype(np.int32)
    is_split, sources, targets = counts > 1, draft.sources, draft.targets
    changed = len(copies) != size or is_split.any()
    if changed:
        targets = copies.searchsorted(_packed(targets, draft.labels)).astype(np.int32)
    del copies
    loops = np.flatnonzero(labels == 0).astype(np.int32)
    starts, predecessors = _adjacency(np.append(targets, loops), np.append(sources, origins[loops]), len(labels))
    if len(predecessors) < len(sources) + len(loops):
        draft.notices.append("repeated transitions were merged")
    if changed:
        starts, predecessors = _from_every_copy(starts, predecessors, counts, loops)
    del counts
    draft.notice("split into NAME/LETTER copies, as several letters enter them", is_split)
    names = StateNames(draft.automaton.names, origins if changed else None)
    if is_split.any():
        # The sentinel has the first claim to "#".
        suffixes = [SENTINEL, *(r"\#" if letter == SENTINEL else letter for letter in letters[1:])]
        names = StateNames(draft.automaton.names, origins, labels, suffixes)
        _check_copy_names(names, origins, is_split)
    final = np.flatnonzero(np.isin(origins, draft.automaton.final)).astype(np.int32)
    return NormalForm(labels, starts, predecessors, tuple(letters), names, final, tuple(draft.notices))


def _from_every_copy(
    starts: IntArray, origins: IntArray, counts: IntArray, loops: IntArray
) -> tuple[IntArray, IntArray]:
    """Replace each predecessor by its copies. Those are numbered in a row, so the lists need no sorting again."""
    lengths = counts[origins]
    lengths[starts[loops]] = 1  # an initial copy, which comes first, follows only itself
    places = np.append(0, np.cumsum(lengths, dtype=np.int64))
    check_size(len(starts) - 1, int(places[-1]) - len(loops))
    sources = np.repeat(((np.cumsum(counts) - counts)[origins] - places[:-1]).astype(np.int32), lengths)
    sources += np.arange(len(sources), dtype=np.int32)
    return places[starts].astype(np.int32), sources


def _check_copy_names(names: StateNames, origins: IntArray, is_split: Mask) -> None:
    """A copy's name can be taken only if a name holds a slash, or two letters are spelt alike."""
    table = names.table.segments if isinstance(names.table, SegmentNames) else names.table
    if len(set(names.suffixes)) == len(names.suffixes) and not (isinstance(table, TextNames) and b"/" in table.block):
        return
    longest, counts = max(map(len, names.suffixes)), np.bincount(origins)
    sizes = (
        (len(names.table[origin]) + longest + 100) * int(counts[origin]) for origin in np.flatnonzero(is_split).tolist()
    )
    check_memory(sum(sizes), "the names of the split states")
    seen = set()
    for name in compress(names, is_split[origins].tolist()):
        if name in seen or names.table.find(name) is not None:
            raise InputError(f"splitting by letter needs the name {name!r}, which is taken; rename that state")
        seen.add(name)
