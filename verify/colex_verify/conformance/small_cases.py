"""Every small automaton of a class, up to renaming of states and letters."""

from collections.abc import Iterator
from itertools import count

from colex_order.definitions import NFA
from colex_verify.audit.slices import Slice
from colex_verify.conformance.protocol import Scope
from colex_verify.conformance.word_cases import trie

_REQUIRED_UP_TO = 3
_LISTED_UP_TO = 4
# Paths and tries are few, so they are listed until there are this many, or they have this many states.
_REQUIRED_TRIES, _ENOUGH_TRIES, _LONGEST = 700, 2_000, 40

Named = tuple[str, NFA]
Words = tuple[tuple[int, ...], ...]


def small_automata(scope: Scope, required: bool) -> Iterator[list[Named]]:
    """A list for each size: of those that every run must finish, or else of the others."""
    if required and not scope.of_graphs:
        yield [("small/1/0", NFA([0], [[0]]))]
    if scope.inputs in ("path", "tree") and not scope.of_graphs:
        yield from _tries(scope, required)
    else:
        yield from _audited(
            scope, range(1, _REQUIRED_UP_TO + 1) if required else range(_LISTED_UP_TO, _LISTED_UP_TO + 1)
        )


def _audited(scope: Scope, sizes: range) -> Iterator[list[Named]]:
    """Stable automata of all the sizes come before unstable ones, which have three states or more."""
    slices = {"": Slice(states=sizes[-1], dfa=scope.inputs == "dfa" and not scope.of_graphs, digraphs=scope.of_graphs)}
    if not (scope.stable_only or scope.of_graphs):
        slices["unstable-"] = Slice(states=sizes[-1], unstable=True)
    by_size: dict[int, list[Named]] = {size: [] for size in sizes}
    for prefix, automata in slices.items():
        for index, nfa in enumerate(automata.listed(compiled=False)):
            if (size := len(nfa.states)) in sizes and scope.admits(nfa):
                by_size[size].append((f"small/{size}/{prefix}{index}", nfa))
    return filter(None, by_size.values())


def _tries(scope: Scope, required: bool) -> Iterator[list[Named]]:
    level: list[Words] = [((),)]
    total = 0
    for size in count(2):
        if total >= (_REQUIRED_TRIES if required else _ENOUGH_TRIES) or size > _LONGEST:
            return
        level = sorted({larger for words in level for larger in _with_a_leaf(words, scope)})
        total += len(level)
        if required == (total <= _REQUIRED_TRIES):
            yield [(f"small/{size}/{index}", trie(words)) for index, words in enumerate(level)]


def _with_a_leaf(words: Words, scope: Scope) -> Iterator[Words]:
    """A trie is its sorted words, over the letters 1, 2, 3 and so on. The leaf has an old letter, or a new one."""
    letters = max(max(word, default=0) for word in words)
    alphabets = [(words, range(1, letters + 1))]
    for new in range(1, letters + 2) if scope.has_room_for(range(letters + 1)) else ():
        spaced = tuple(tuple(letter + (letter >= new) for letter in word) for word in words)
        alphabets.append((spaced, range(new, new + 1)))
    for known, choices in alphabets:
        for parent in known[-1:] if scope.inputs == "path" else known:
            leaves = ((*parent, letter) for letter in choices)
            yield from (tuple(sorted((*known, leaf))) for leaf in leaves if leaf not in known)
