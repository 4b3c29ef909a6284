"""Paths, tries and acyclic automata that are made of words, above all of nearly periodic ones."""

from collections.abc import Callable, Iterable, Sequence
from random import Random

from colex_order.definitions import NFA
from colex_verify.conformance.random_cases import Draft

Word = list[int]


def trie(words: Iterable[Sequence[int]]) -> NFA:
    child: dict[tuple[int, int], int] = {}
    for word in words:
        state = 0
        for letter in word:
            state = child.setdefault((state, letter), len(child) + 1)
    return NFA([0, *(letter for _, letter in child)], [[0], *([parent] for parent, _ in child)])


def path(word: Sequence[int]) -> NFA:
    return trie([word])


def repeated(period: Word, length: int) -> Word:
    return (period * (length // len(period) + 1))[:length]


def morphic(images: Sequence[Word], length: int) -> Word:
    """Letter i is replaced by `images[i − 1]`, again and again. Each image must make the word grow."""
    word = [1]
    while len(word) < length:
        word = [letter for old in word for letter in images[old - 1]]
    return word[:length]


def fibonacci(length: int) -> Word:
    return morphic([[1, 2], [1]], length)


def thue_morse(length: int) -> Word:
    """Its halves have one polynomial hash modulo a power of two, once they are long enough."""
    return morphic([[1, 2], [2, 1]], length)


def _plain(chance: Random, length: int) -> Word:
    letters = chance.choice((2, 2, 3, 4, 26))
    return [chance.randint(1, letters) for _ in range(length)]


def _changed(chance: Random, word: Word) -> Word:
    """In up to three places, which are often at an end."""
    word, letters = list(word), max(word) + chance.randint(0, 1)
    for _ in range(chance.randint(0, 3)):
        word[chance.choice((0, -1, *chance.choices(range(len(word)), k=4)))] = chance.randint(1, letters)
    return word


def _periodic(chance: Random, length: int) -> Word:
    letters, period = chance.randint(2, 4), chance.randint(1, chance.choice((3, 6, max(1, length // 2))))
    return _changed(chance, repeated([chance.randint(1, letters) for _ in range(period)], length))


def _runs(chance: Random, length: int) -> Word:
    """Powers of a few short words, one after the other."""
    roots, word = [_plain(chance, chance.randint(1, 3)) for _ in range(chance.randint(2, 3))], list[int]()
    while len(word) < length:
        word += chance.choice(roots) * chance.randint(1, max(2, length // 4))
    return word[:length]


def _nested(chance: Random, length: int) -> Word:
    """Repeats of repeats, on which a sorter that recurses goes deep."""
    letters = chance.randint(2, 3)
    images = [[chance.randint(1, letters) for _ in range(chance.randint(2, 3))] for _ in range(letters)]
    word = chance.choice((fibonacci(2 * length), thue_morse(2 * length), morphic(images, 2 * length)))
    start = chance.choice((0, chance.randrange(length)))
    return _changed(chance, word[start : start + length][:: chance.choice((1, -1))])


def _random_trie(chance: Random, size: int) -> NFA:
    words, letters = [list[int]()], chance.choice((2, 2, 3, 4, 26))
    for _ in range(size):
        words.append([*chance.choice(words[-chance.choice((2, size)) :]), chance.randint(1, letters)])
    return trie(words)


def _variants(chance: Random, size: int) -> NFA:
    """A trie of nearly equal words, or of the suffixes of one."""
    count = chance.randint(2, 4)
    word = chance.choice((_plain, _periodic, _nested))(chance, size // count + count)
    if chance.random() < 0.3:
        return trie(word[start:] for start in range(count))
    return trie([chance.randint(1, 3), *_changed(chance, word)] for _ in range(count))


def _bubbles(chance: Random, size: int) -> NFA:
    """A nearly periodic word, with substitutions, insertions and deletions beside it."""
    draft = Draft(chance)
    states = [0, *draft.path(0, _periodic(chance, max(2, 3 * size // 4)))]
    for _ in range(chance.randint(1, 1 + size // 5)):
        start = chance.randrange(len(states) - 1)
        detour = [start, *draft.path(start, chance.choices(draft.labels[1:], k=chance.randint(0, 2)))]
        draft.predecessors[min(start + chance.randint(1, 4), states[-1])].append(detour[-1])
    return draft.finished()


Family = Callable[[Random, int], NFA]


def _paths(words: Callable[[Random, int], Word]) -> Family:
    return lambda chance, size: path(words(chance, size - 1))


PATHS: dict[str, Family] = {
    "word": _paths(_plain),
    "periodic": _paths(_periodic),
    "runs": _paths(_runs),
    "nested": _paths(_nested),
}
TRIES: dict[str, Family] = {"trie": _random_trie, "variants": _variants}
ACYCLIC: dict[str, Family] = {"bubbles": _bubbles}
