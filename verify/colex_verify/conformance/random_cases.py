"""Seeded families of test automata. Each takes a source of chance and about how many states to make."""

from collections.abc import Callable
from random import Random

from colex_order.definitions import NFA
from colex_order.definitions.automata import reachable_part
from colex_verify.support.questions import Question

_LONGEST_THROUGH_A_HUB = 10


class Draft:
    """Every state is added with a predecessor that exists, so all are reachable."""

    def __init__(self, chance: Random) -> None:
        self.chance, self.labels, self.predecessors = chance, [0], [[0]]

    def __len__(self) -> int:
        return len(self.labels)

    def add(self, label: int, *sources: int) -> int:
        self.labels.append(label)
        self.predecessors.append(list(sources))
        return len(self) - 1

    def path(self, source: int, word: list[int]) -> list[int]:
        return [source := self.add(label, source) for label in word]

    def word(self, length: int, letters: int) -> list[int]:
        return [self.chance.randint(1, letters) for _ in range(length)]

    def grow(self, size: int, letters: int) -> None:
        while len(self) < size:
            self.add(self.chance.randint(1, letters), self.chance.randrange(len(self)))

    def finished(self, extra_edges: int = 0) -> NFA:
        for _ in range(extra_edges):
            self.predecessors[self.chance.randrange(1, len(self))].append(self.chance.randrange(len(self)))
        return NFA(self.labels, self.predecessors)


def _sparse(chance: Random, size: int, letters: int) -> NFA:
    draft = Draft(chance)
    draft.grow(size, letters)
    return draft.finished(chance.randint(size // 4, size))


def _dense(chance: Random, size: int) -> NFA:
    draft = Draft(chance)
    draft.grow(size, 3)
    return draft.finished(size * size // 3)


def _cyclic(chance: Random, size: int) -> NFA:
    draft, letters = Draft(chance), chance.randint(1, 2)
    period = draft.word(chance.randint(1, 3), letters)
    while len(draft) < size:
        word = period * chance.randint(1, 3) if chance.random() < 0.7 else draft.word(chance.randint(1, 5), letters)
        cycle = draft.path(chance.randrange(len(draft)), word)
        draft.predecessors[cycle[0]].append(cycle[-1])
    return draft.finished(chance.randint(0, size // 3))


def _deep_conflicts(chance: Random, size: int) -> NFA:
    """Rails of one word leave a small tangle, and are joined at random heights."""
    draft, letters = Draft(chance), chance.randint(1, 3)
    draft.grow(5, letters)
    draft.finished(chance.randint(1, 5))
    word = draft.word(max(1, size // 5), letters)
    rails = [draft.path(chance.randrange(5), word) for _ in range(3)]
    for rail in rails:
        draft.predecessors[rail[0]].append(chance.randrange(5))
    while len(draft) < size:
        height, label = chance.randrange(len(word)), chance.randint(1, letters)
        for _ in range(2):
            draft.add(label, *(rail[height] for rail in chance.sample(rails, chance.randint(1, 2))))
    return draft.finished()


def _long_prefixes(chance: Random, size: int) -> NFA:
    """Two long copies of one word, from a start that decides how all their pairs compare."""
    draft = Draft(chance)
    starts, word = [draft.add(label, 0) for label in (1, 2, 3, 4)], draft.word(max(1, size // 2 - 2), 2)
    for _ in range(2):
        first, second = chance.sample(starts, 2)
        draft.predecessors[draft.path(first, word)[0]].append(second)
    return draft.finished()


def _wheeler(chance: Random, size: int) -> NFA:
    """Within a letter, sorted sources meet sorted targets. Some states may be unreachable."""
    labels, predecessors = (
        [0, *sorted(chance.randint(1, 3) for _ in range(size - 1))],
        [[0]] + [[] for _ in range(size - 1)],
    )
    for letter in sorted(set(labels[1:])):
        targets = [state for state, label in enumerate(labels) if label == letter for _ in range(chance.randint(1, 2))]
        for source, target in zip(sorted([0, *(chance.randrange(size) for _ in targets[1:])]), targets, strict=True):
            predecessors[target].append(source)
    return NFA(labels, predecessors)


def _pangenome(chance: Random, size: int) -> NFA:
    draft = Draft(chance)
    repeat, ends = draft.word(chance.randint(2, 6), 4), [0]
    while len(draft) < size:
        shared = draft.path(ends[0], repeat if chance.random() < 0.4 else draft.word(chance.randint(1, 4), 4))
        draft.predecessors[shared[0]] += ends
        ends = [[shared[-1], *draft.path(shared[-1], draft.word(chance.randint(0, 2), 4))][-1] for _ in range(2)]
    return draft.finished()


FAMILIES: dict[str, Callable[[Random, int], NFA]] = {
    "one-letter": lambda chance, size: _sparse(chance, size, 1),
    "sparse": lambda chance, size: _sparse(chance, size, chance.randint(2, 4)),
    "many-letters": lambda chance, size: _sparse(chance, size + 20, chance.randint(12, 26)),
    "dense": _dense,
    "cyclic": _cyclic,
    "deep-conflicts": _deep_conflicts,
    "long-prefixes": _long_prefixes,
    "wheeler": _wheeler,
    "pangenome": _pangenome,
}
LARGE_FAMILIES = ("sparse", "deep-conflicts", "long-prefixes", "wheeler", "pangenome", "many-letters")


def made_deterministic(nfa: NFA) -> NFA:
    """Drop each edge that repeats a letter of its source. A state that loses all gets one from the first free state."""
    used: set[tuple[int, int]] = set()
    predecessors = []
    for state in nfa.states:
        predecessors.append([source for source in nfa.predecessors[state] if (source, nfa.labels[state]) not in used])
        if not predecessors[-1]:
            free = (source for source in nfa.states if (source, nfa.labels[state]) not in used)
            predecessors[-1].append(next(free, state))
        used.update((source, nfa.labels[state]) for source in predecessors[-1])
    return NFA(nfa.labels, predecessors)


def made_wheeler(nfa: NFA, chance: Random) -> NFA:
    """Keep a spanning tree, which is always Wheeler, and the edges that cross none in its order; then add some more."""
    nfa = reachable_part(nfa)
    parent, states = {0: 0}, [0]
    for source in states:
        states += (fresh := [target for target in nfa.successors[source] if target not in parent])
        parent.update(dict.fromkeys(fresh, source))

    def key(state: int) -> tuple[list[int], list[int]]:
        walk = [state]
        while walk[-1]:
            walk.append(parent[walk[-1]])
        return [nfa.labels[step] for step in walk], walk[::-1]

    states.sort(key=key)
    place = {state: index for index, state in enumerate(states)}
    lists = [[place[parent[state]]] for state in states]
    for index, state in enumerate(states[1:], 1):
        before, after = (
            lists[at] if at < len(states) and nfa.labels[states[at]] == nfa.labels[state] else []
            for at in (index - 1, index + 1)
        )
        room = range(max(before, default=0), min(after, default=len(states) - 1) + 1)
        lists[index] += [place[source] for source in nfa.predecessors[state] if place[source] in room]
        lists[index] += [chance.choice(room) for _ in range(chance.choice((0, 0, 1, 2)))]
    return NFA((nfa.labels[state] for state in states), lists)


def made_acyclic(nfa: NFA) -> NFA:
    """Keep the edges that lead to a higher number. A state that loses all follows the one before it."""
    lists = (
        [source for source in nfa.predecessors[state] if source < state] or [state - 1] for state in nfa.states[1:]
    )
    return NFA(nfa.labels, [[0], *lists])


def with_one_more_edge(nfa: NFA, chance: Random) -> NFA:
    lists = list(map(list, nfa.predecessors))
    if len(lists) > 1:
        chance.choice(lists[1:]).append(chance.choice(nfa.states))
    return NFA(nfa.labels, lists)


def tied(chance: Random, size: int) -> NFA:
    """A few classes of states that no string tells apart, so that only a search can order them."""
    draft = Draft(chance)
    layers = [[draft.add(1, 0) for _ in range(chance.randint(2, 6))]]
    while len(draft) < size + len(layers[0]):
        layer, label = chance.choice(layers[:2]), chance.randint(1, 2) + len(layers)
        if len(layer) > 2 and chance.random() < 0.6:
            left, middle, right = chance.sample(layer, 3)  # the two new states put one of these between the others
            layers.append([draft.add(label, left, middle), draft.add(label, middle, right)])
        else:
            layers.append([draft.add(label, *chance.sample(layer, chance.randint(1, 2))) for _ in range(3)])
    return draft.finished()


def stretched(chance: Random, size: int) -> NFA:
    """A small tangle with a run in the place of each state, which makes its walks, cycles and conflicts long."""
    small = _sparse(chance, chance.randint(4, 7), chance.randint(1, 2))
    draft, length = Draft(chance), max(2, size // len(small.states))
    for state in small.states[1:]:
        first = draft.add(small.labels[state], *(source * length for source in small.predecessors[state]))
        draft.path(first, [small.labels[state]] * (length - 1))
    return draft.finished()


def tiling(chance: Random, size: int) -> NFA:
    """Each of a few chains covers a path with intervals, so that a smallest chain partition has no room for a slip."""
    draft, chains = Draft(chance), chance.randint(2, 5)
    line = draft.path(0, [1] * max(chains + 2, 2 * size // 3))
    ends = line[:chains]
    for low, high in zip(line[chains::2], line[chains + 1 :: 2], strict=False):
        draft.add(2, ends.pop(chance.randrange(len(ends))), low)
        ends.append(high)
    return draft.finished()


def patterns_for(nfa: Question, chance: Random) -> list[list[int]]:
    """Each of a few letters, words of walks, and such words with a letter changed; at times to one of no state."""
    letters = sorted(set(nfa.labels[1:])) or [1]
    strangers = sorted({1, *(letter + 1 for letter in letters)} - set(letters)) if chance.random() < 0.4 else []
    patterns = [[letter] for letter in chance.sample(letters, min(3, len(letters)))]
    for length in (2, 2, 3, 3, 4, 6, len(nfa.states) + 2, 2 * len(nfa.states)):
        state, word = chance.choice(nfa.states), list[int]()
        while state and len(word) < length:
            word.append(nfa.labels[state])
            state = chance.choice([source for source in nfa.predecessors[state] if source] or [0])
        changed = [*word, chance.choice(letters)][: max(2, len(word))]
        changed[chance.randrange(len(changed))] = chance.choice(letters + strangers[:1] + strangers[-1:])
        patterns += [word[::-1], changed[::-1]]
    hub, word = max(nfa.states, key=lambda state: len(nfa.lists[state])), []
    while hub and len(word) < _LONGEST_THROUGH_A_HUB:
        hub, word = nfa.lists[hub][-1], [nfa.labels[hub], *word]
    return [list(pattern) for pattern in dict.fromkeys(map(tuple, [*patterns, word])) if pattern]
