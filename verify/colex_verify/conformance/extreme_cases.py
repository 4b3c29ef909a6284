"""The families that take each measure of docs/testing.md to its worst known value, and the sizes they are asked at."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random

from colex_order.definitions import NFA, renumbered
from colex_verify.conformance import alike_cases as alike
from colex_verify.conformance import thread_cases as threads
from colex_verify.conformance.protocol import Scope
from colex_verify.conformance.random_cases import Draft
from colex_verify.conformance.thread_cases import Thread
from colex_verify.conformance.word_cases import fibonacci, path, repeated, thue_morse, trie

# A sweep that updates in place gets far in one round if the numbering suits it, so the sizes take turns.
SIZES = {
    8: "shuffled",
    9: "along",
    15: "against",
    16: "shuffled",
    33: "along",
    70: "against",
    140: "along",
    270: "shuffled",
}


@dataclass(frozen=True)
class Extreme:
    make: Callable[[int], NFA]
    """Takes about how many states to make."""
    largest: int = 270
    tasks: Collection[str] = ()
    """If any are named, the others get it only at the sizes up to `otherwise`, since large cases are slow to judge."""
    otherwise: int = 33
    numberings: Sequence[str] = ()
    """Given where the numbering is part of what makes it hard."""
    grows: bool = False
    """Whether `max_states` takes it further."""

    def is_asked(self, scope: Scope, size: int) -> bool:
        """Few families are paths or tries, so there is time for all their sizes."""
        favoured = not self.tasks or scope.task in self.tasks or (self.otherwise and scope.inputs in ("path", "tree"))
        return size <= (self.largest if favoured else self.otherwise) and self._suits(scope)

    def _suits(self, scope: Scope) -> bool:
        """Folding two letters into one leaves nothing of a family's point, and its cycles slow to judge."""
        return scope.letters != 1 or scope.of_graphs or len(set(self.make(16).labels)) <= 2


def numbered_as(numbering: str, nfa: NFA, chance: Random, first: int = 1) -> NFA:
    """The states from `first` on, `along` their numbers, `against` them or `shuffled`."""
    movable = nfa.states[first:]
    moved = (
        chance.sample(movable, len(movable))
        if numbering == "shuffled"
        else movable[:: 1 if numbering == "along" else -1]
    )
    return renumbered(nfa, [*range(first), *moved])


def _two_cycles(size: int) -> NFA:
    """Their lengths are coprime, and their suprema agree for as long as Fine and Wilf allow."""
    draft, short = Draft(Random(0)), (size - 2) // 2
    for length in (short, short + 1):
        cycle = draft.path(0, [1] + [2] * (length - 1))
        draft.predecessors[cycle[0]].append(cycle[-1])
    return draft.finished()


def _twin_cycles(size: int) -> NFA:
    """One cycle spells a word, and another spells it twice, so that each class has three states."""
    draft, word = Draft(Random(0)), [2] + [1] * ((size - 1) // 3 - 1)
    for turns in (1, 2):
        cycle = draft.path(0, word * turns)
        draft.predecessors[cycle[0]].append(cycle[-1])
        draft.predecessors[cycle[-len(word)]].append(0)
    return draft.finished()


def _rails(size: int) -> NFA:
    """Two paths that no string tells apart. Only their far ends decide which must come first in a Wheeler order."""
    draft = Draft(Random(0))
    lower = draft.add(1, 0)
    one, other = (draft.path(0, [2] * ((size - 4) // 2)) for _ in range(2))
    draft.add(3, one[-1])
    draft.add(3, lower, other[-1])
    return draft.finished()


def _bubble(size: int) -> NFA:
    """Two equally long ways round one cycle, of which the first by number is the last at its other end."""
    draft, length = Draft(Random(0)), (size - 2) // 2
    left, right = draft.path(0, [1] * length), draft.path(0, [1] * length)
    draft.add(1, left[-1], right[-1])
    return renumbered(draft.finished(), [0, *left[:-1], *right, left[-1], len(draft) - 1])


def _skips(size: int) -> NFA:
    """Each state is entered from the two before it, so the longest way to it is twice the shortest."""
    return NFA([0] + [1] * (size - 1), ([max(0, state - 2), max(0, state - 1)] for state in range(size)))


def _tied(size: int, closed: bool) -> NFA:
    """Equal states that their successors put in a row, which is Wheeler, or in a ring, which is not."""
    draft = Draft(Random(0))
    row = [draft.add(1, 0) for _ in range(size // 2)]
    for pair in zip(row, row[1:] + row[:closed], strict=False):
        draft.add(2, *pair)
    return draft.finished()


def _one_skip(size: int, share: float) -> NFA:
    """A path that is Wheeler but for one edge."""
    source = 1 + int(share * (size - 5))
    return Thread({source + 3: (source, source + 2)})(size)


def _interleaved(size: int) -> NFA:
    """A total order, numbered so that first fit makes two chains, which only a path through all states joins."""
    return renumbered(Thread()(size), [*range(0, size, 2), *range(1, size, 2)])


def _staircase(size: int) -> NFA:
    """Lower state i is below upper state j just if i ≤ j. One matching is perfect, and first fit misses it by one."""
    draft, steps = Draft(Random(0)), max(1, (size - 1) // 6)
    line = draft.path(0, [1] * (4 * steps))
    for step in range(steps):
        draft.add(2, line[step], line[steps + 2 * step])
    for step in (*range(1, steps), 0):
        draft.add(2, line[steps + 2 * step + 1], line[3 * steps + step])
    return draft.finished()


def _antichain(size: int) -> NFA:
    """Nearly all states are incomparable: each is entered from both halves of a short path."""
    draft, half = Draft(Random(0)), int(size**0.5) + 1
    line = draft.path(0, [1] * (2 * half))
    for index in range(size):
        draft.add(1, line[index % half], line[half + index // half])
    return draft.finished()


def _nested_intervals(size: int) -> NFA:
    """The widest DFA that a path gives."""
    draft = Draft(Random(0))
    line = draft.path(0, [1] * (2 * (size // 3)))
    for index in range(size // 3):
        draft.add(2, line[index], line[-1 - index])
    return draft.finished()


def _square(size: int) -> NFA:
    word = Draft(Random(size)).word((size - 3) // 2, 2)
    return path([2, *word, 1, *word])


def _spaced_alphabet(size: int) -> NFA:
    """Every other state has the label 1, and these part into as many blocks in one round."""
    return path([letter for other in range(2, (size + 3) // 2) for letter in (other, 1)])


def _full_trie(size: int) -> NFA:
    return trie([1 + int(bit) for bit in f"{state:b}"[1:]] for state in range(2, size + 1))


_STRINGS = ("intervals", "lcp", "extension", "search")
_ORDERED = ("order", "extension", "chains")
_RANKED = (*_ORDERED, "intervals", "lcp", "wheeler")
_REFINED = ("partition", "order")
_ALONG, _BOTH_WAYS = ("along",), ("along", "against")

EXTREMES: dict[str, Extreme] = {
    "run": Extreme(Thread(), grows=True),
    "falling-run": Extreme(Thread(others=(1,)), grows=True),
    "period": Extreme(
        lambda size: path([2, *repeated([2, 1, 1], size - 2)]), tasks=("search",), otherwise=70, grows=True
    ),
    "square": Extreme(_square, tasks=("search",), otherwise=70, grows=True),
    "fibonacci": Extreme(lambda size: path(fibonacci(size - 1)), tasks=("search",), otherwise=70, grows=True),
    "thue-morse": Extreme(lambda size: path(thue_morse(size - 1)), grows=True),
    "alphabet": Extreme(lambda size: path(Random(size).sample(range(1, size), size - 1)), tasks=_STRINGS),
    "spaced-alphabet": Extreme(_spaced_alphabet, tasks=(*_STRINGS, "partition")),
    "full-trie": Extreme(_full_trie, tasks=("search",), otherwise=70, grows=True),
    "ranking": Extreme(threads.RANKING, 270, _RANKED, 140, grows=True),
    "ranking-dfa": Extreme(threads.RANKING_DFA, 270, _RANKED, 140, grows=True),
    "ranking-one-letter": Extreme(threads.RANKING_ONE_LETTER, tasks=_STRINGS),
    "propagation": Extreme(threads.propagation, tasks=_ORDERED),
    "crossing-dfa": Extreme(threads.CROSSING_DFA, tasks=_ORDERED),
    "crossing-by-number": Extreme(threads.CROSSING_BY_NUMBER, 140, ("order",), 0, _ALONG),
    "crossing-one-letter": Extreme(threads.CROSSING_ONE_LETTER, 70),
    "crossing-acyclic": Extreme(threads.CROSSING_ACYCLIC, tasks=_ORDERED),
    "meeting": Extreme(threads.MEETING, tasks=(*_ORDERED, "wheeler")),
    "meeting-acyclic": Extreme(threads.MEETING_ACYCLIC, tasks=_ORDERED),
    "contested": Extreme(threads.CONTESTED, 70),
    "contested-acyclic": Extreme(threads.CONTESTED_ACYCLIC, tasks=("order",)),
    "deciding-phi": Extreme(threads.DECIDING_PHI, tasks=("order",)),
    "deciding-gamma": Extreme(threads.DECIDING_GAMMA, 70),
    "deciding-gamma-one-letter": Extreme(threads.DECIDING_GAMMA_ONE_LETTER, tasks=("order",)),
    "phi": Extreme(threads.PHI, 140, ("encoding",), 0),
    "phi-dfa": Extreme(threads.PHI_DFA, tasks=("encoding",), otherwise=0),
    "phi-acyclic": Extreme(threads.PHI_ACYCLIC, tasks=("encoding",), otherwise=0),
    "gamma": Extreme(threads.GAMMA, 140, ("encoding",), 0),
    "gamma-dfa": Extreme(threads.GAMMA_DFA, 140, ("encoding",), 0),
    "gamma-acyclic": Extreme(threads.GAMMA_ACYCLIC, tasks=("encoding",), otherwise=0),
    "cycle": Extreme(Thread({1: (0, -1)}, others=(1,)), tasks=(*_STRINGS, "leftmost", "partition"), grows=True),
    "cycle-one-letter": Extreme(Thread({1: (0, -1)}), tasks=("search", "leftmost", "encoding")),
    "two-cycles": Extreme(_two_cycles, tasks=(*_STRINGS, "leftmost")),
    "twin-cycles": Extreme(_twin_cycles, tasks=("partition", "wheeler"), grows=True),
    "rails": Extreme(_rails, tasks=("partition", "wheeler", "search")),
    "bubble": Extreme(_bubble, tasks=("leftmost", "partition"), otherwise=16),
    "skips": Extreme(_skips, tasks=("leftmost", "search")),
    "tied-row": Extreme(lambda size: _tied(size, closed=False), 33, ("wheeler",), 0),
    "tied-ring": Extreme(lambda size: _tied(size, closed=True), 33, ("wheeler",), 0),
    "middle-skip": Extreme(lambda size: _one_skip(size, 0.5), tasks=("wheeler",), otherwise=0),
    "late-skip": Extreme(lambda size: _one_skip(size, 1), tasks=("wheeler",), otherwise=0, grows=True),
    "interleaved": Extreme(_interleaved, 270, ("chains",), 0, _BOTH_WAYS, grows=True),
    "staircase": Extreme(_staircase, 270, ("chains",), 0, _BOTH_WAYS),
    "antichain": Extreme(_antichain, tasks=("chains", "search"), otherwise=16),
    "nested-intervals": Extreme(_nested_intervals, tasks=("chains", "search"), otherwise=16),
    "alike-padded": Extreme(partial(alike.padded, alike.by_labels), 270, ("partition",), 70, _ALONG),
    "alike-subsets": Extreme(partial(alike.subsets, alike.by_labels), 270, ("partition",), 140, _ALONG),
    "alike-pairs": Extreme(partial(alike.pairs, alike.by_labels), 270, _REFINED, 140, _ALONG),
    "alike-swaps": Extreme(partial(alike.swaps, alike.by_labels), 270, ("partition",), 140, _ALONG),
    **{
        f"alike-{twins.__name__.replace('_', '-')}-one-letter": Extreme(
            partial(twins, alike.by_one_letter), 270, ("partition",), 0, _ALONG
        )
        for twins in (alike.padded, alike.subsets, alike.pairs, alike.crowded_pairs, alike.swaps)
    },
    "alike-one-letter": Extreme(alike.one_letter, 140, _REFINED, 70, _ALONG),
    "alike-choices": Extreme(alike.one_letter_choices, 270, ("partition",), 70, _ALONG),
    "alike-but-one": Extreme(alike.all_but_one, 270, ("partition",), 70, _BOTH_WAYS),
    "alike-trie": Extreme(alike.dfa_of_a_trie, 270, ("partition",), 140, _ALONG),
    "alike-fan": Extreme(alike.dfa_of_a_fan, 70, numberings=_ALONG),
    "alike-wheeler": Extreme(alike.wheeler, 70, numberings=_ALONG),
}
