"""Seeded families of automata of any size: realistic ones, and ones built to be slow."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from colex_order import NFA, InputError
from colex_order.automata.limits import check_size
from colex_order.automata.names import NumberNames
from colex_order.automata.nfa import normalise
from colex_order.automata.raw import RawAutomaton
from colex_order.formats.common.options import check_choice

Numbers = NDArray[np.int64]
_A, _C, _G, _T = range(4)


class _Shape(NamedTuple):
    """Each state's letter, and the edges. State 0 is initial, so its letter is unused."""

    letters: Numbers
    sources: Numbers
    targets: Numbers


def _chain(letters: Numbers) -> _Shape:
    return _Shape(letters, np.arange(len(letters) - 1), np.arange(1, len(letters)))


def _with_edges(shape: _Shape, sources: Numbers, targets: Numbers) -> _Shape:
    return _Shape(shape.letters, np.append(shape.sources, sources), np.append(shape.targets, targets))


def _sites(size: int, chance: Generator, share: float, room: int) -> Numbers:
    """Random places in a chain, at least `room` apart."""
    slots = np.arange(2, size - room, room)
    return slots[chance.random(len(slots)) < share * room]


def _with_bubbles(chain: _Shape, sites: Numbers) -> _Shape:
    """Make each site and the state after it two alternatives."""
    chain.sources[sites] = sites - 1
    return _with_edges(chain, sites, sites + 2)


def _bubbles(size: int, chance: Generator) -> _Shape:
    letters, sites = chance.integers(0, 4, size), _sites(size, chance, 0.03, 3)
    letters[sites + 1] = (letters[sites] + chance.integers(1, 4, len(sites))) % 4
    return _with_bubbles(_chain(letters), sites)


def _pangenome(size: int, chance: Generator) -> _Shape:
    """A fifth of the sequence is copied from elsewhere. An indel next to an equal base makes it nondeterministic."""
    letters, length = chance.integers(0, 4, size), min(300, size // 5)
    for origin, copy in chance.integers(0, size - length, (size // (5 * length) if length else 0, 2)):
        letters[copy : copy + length] = letters[origin : origin + length]
    sites = _sites(size, chance, 0.03, 10)
    is_snp = chance.random(len(sites)) < 0.7
    snps, indels = sites[is_snp], sites[~is_snp]
    letters[snps + 1] = (letters[snps] + chance.integers(1, 4, len(snps))) % 4
    return _with_edges(_with_bubbles(_chain(letters), snps), indels, indels + chance.integers(2, 9, len(indels)))


def _de_bruijn(size: int, chance: Generator) -> _Shape:
    """The first `size` distinct k-mers of a random sequence, padded at its start."""
    k = (2 * size).bit_length() // 2 + 1
    bases = np.append(np.zeros(k, np.int64), chance.integers(1, 5, 2 * size + 100))
    kmers = sum((bases[offset : len(bases) - k + 1 + offset] * 5**offset for offset in range(1, k)), bases[: 1 - k])
    _, firsts, kinds = np.unique(kmers, return_index=True, return_inverse=True)
    states = firsts.argsort().argsort()[kinds]
    firsts.sort()
    states = states[: firsts[size - 1] + 1]
    return _Shape(bases[firsts[:size] + k - 1] - 1, states[:-1], states[1:])


def _trie(size: int, chance: Generator) -> _Shape:
    """State i fills a free (parent, letter) slot, in breadth-first order."""
    slots = np.minimum(np.cumsum(chance.integers(1, 6, size - 1)) - 1, 4 * np.arange(size - 1) + 3)
    return _Shape(np.append(0, slots % 4), slots // 4, np.arange(1, size))


def _random_tree(letters: Numbers, chance: Generator) -> _Shape:
    children = np.arange(1, len(letters))
    return _Shape(letters, chance.integers(0, children), children)


def _random(size: int, chance: Generator) -> _Shape:
    tree = _random_tree(chance.integers(0, 4, size), chance)
    return _with_edges(tree, chance.integers(0, size, size), chance.integers(1, size, size))


def _dense(size: int, chance: Generator) -> _Shape:
    check_size(size, size * size)
    sources, targets = np.nonzero(chance.random((size, size - 1), np.float32) < 0.9)
    return _with_edges(_random_tree(chance.integers(0, 4, size), chance), sources, targets + 1)


def _wheeler(size: int, chance: Generator) -> _Shape:
    """Within a letter, sorted sources meet sorted targets, so the numbering is a Wheeler order."""
    letters = np.sort(chance.integers(0, 4, size))
    targets = np.repeat(np.arange(1, size), chance.integers(1, 3, size - 1))
    sources = chance.integers(0, size, len(targets))
    sources[np.diff(letters[targets], prepend=-1) > 0] = 0
    return _Shape(letters, np.sort(letters[targets] * size + sources) % size, targets)


def _path(size: int, _: Generator) -> _Shape:
    return _chain(np.full(size, _A))


def _fibonacci(size: int, _: Generator) -> _Shape:
    shorter, word = np.array([_A]), np.array([_A, _C])
    while len(word) < size:
        shorter, word = word, np.append(word, shorter)
    return _chain(np.append(0, word[: size - 1]))


def _cycles(size: int, chance: Generator) -> _Shape:
    """Four cycles in a row, each spelling one c and a long run of a."""
    firsts = np.unique(np.append(1, chance.integers(1, size, 3)))
    letters = np.full(size, _A)
    letters[firsts] = _C
    return _with_edges(_chain(letters), np.append(firsts[1:], size) - 1, firsts)


def _ladders(size: int, rungs_to_the_top: bool) -> _Shape:
    """Two pairs of rails that spell c c c …, and a state for each rung, entered from both rails of a pair.

    The rails of the first pair start incomparable, so a rung's conflict is as deep as the rung is high. Those of
    the second start on loops, so it never ends.
    """
    height = (size - 3) // 6
    if height < 1:
        raise InputError("ladders need at least 9 states")
    letters = np.full(size, _C)
    letters[1], letters[2] = _A, _G
    rails = 3 + np.arange(4 * height).reshape(4, height)
    rungs = np.arange(3 + 4 * height, size)
    letters[rungs] = _T
    pair, level = np.arange(len(rungs)) % 2 * 2, np.minimum(np.arange(len(rungs)) // 2, height - 1)
    w, x, y, z = rails[:, 0].tolist()
    feet = np.array([(0, 1), (0, 2), (0, w), (2, w), (1, x), (2, x), (0, y), (y, y), (1, z), (z, z)])
    shape = _with_edges(_Shape(letters, feet[:, 0], feet[:, 1]), rails[:, :-1].ravel(), rails[:, 1:].ravel())
    shape = _with_edges(shape, rails[pair, level], rungs)
    return _with_edges(shape, rails[pair + 1, -1 if rungs_to_the_top else level], rungs)


def _two_way_street(size: int, width: int) -> tuple[_Shape, Numbers]:
    """A path of c that runs both ways, and `width` − 1 unconnected rows beside it. State 1 spells g, and 2 spells c."""
    length = (size - 3) // width
    if length < 2:
        raise InputError(f"this family needs at least {3 + 2 * width} states")
    letters = np.full(size, _C)
    letters[1] = _G
    rows = np.arange(size - width * length, size).reshape(length, width).T
    spare, street = np.arange(1, size - rows.size), rows[0]
    shape = _with_edges(_Shape(letters, np.zeros_like(spare), spare), street[:-1], street[1:])
    return _with_edges(shape, street[1:], street[:-1]), rows


def _loops(size: int, _: Generator) -> _Shape:
    """A cycle of two hangs on each state of the street. Its φ feeds itself, one step at a time, up to 2n − 1."""
    shape, (street, entered, other) = _two_way_street(size, 3)
    sources, targets = (
        np.concatenate(([1], street, entered, other)),
        np.concatenate((street[:1], entered, other, entered)),
    )
    return _with_edges(shape, sources, targets)


def _relays(size: int, _: Generator) -> _Shape:
    """Both states of each cycle are entered from the street, so their values feed one another in turn."""
    shape, (street, first, second, detour) = _two_way_street(size, 4)
    sources = np.concatenate(([2], street, second, first, detour, street))
    return _with_edges(shape, sources, np.concatenate((street[-1:], first, first, second, second, detour)))


def _zigzags(size: int, _: Generator) -> _Shape:
    """A chain of loops enters the street all along. Its values need one another, and are first found out of order."""
    shape, (street, chain) = _two_way_street(size, 2)
    sources = np.concatenate(([0, 0], chain, chain[1:], chain[1:]))
    return _with_edges(shape, sources, np.concatenate((street[:1], chain[-1:], chain, chain[:-1], street[:-1])))


def _tangles(size: int, chance: Generator) -> _Shape:
    """A chain of c with a few other letters, and short edges both ways: long walks, into cycles of many lengths."""
    letters, sites = np.full(size, _C), _sites(size, chance, 0.2, 1)
    letters[chance.integers(0, size, 8)] = chance.integers(0, 4, 8)
    return _with_edges(_chain(letters), np.clip(sites + chance.integers(-9, 10, len(sites)), 1, size - 1), sites)


def _need(size: int, least: int) -> None:
    if size < least:
        raise InputError(f"this family needs at least {least} states")


def _with_head(letters: Numbers, head: list[int], edges: list[tuple[int, int]]) -> _Shape:
    """Give states 1, 2, … the letters of `head`, and start with these edges."""
    letters[1 : 1 + len(head)] = head
    return _Shape(letters, *np.array(edges).T)


def _copies(size: int, chance: Generator) -> _Shape:
    """The even and the odd states from 6 on spell one sequence. Their intervals overlap, and their walks meet in 4."""
    _need(size, 8)
    letters = chance.integers(0, 4, size)[np.arange(size) // 2]
    edges = [(0, 1), (0, 2), (0, 3), (2, 4), (3, 4), (1, 5), (4, 6), (5, 6), (4, 7)]
    shape = _with_head(letters, [_A, _C, _G, _T, _T, _A, _A], edges)
    return _with_edges(shape, np.arange(6, size - 2), np.arange(8, size))


def _hub(size: int, _: Generator) -> _Shape:
    """States 4 and 5 are the one meeting pair. Both follow state 3, and each follows all of a chain of its own.

    The strings of 4's chain, c…c#, are below those of 3, ga# and gg#, and those of 5's chain, t…t#, are above them.
    """
    _need(size, 8)
    spokes, middle = np.arange(6, size), (size + 6) // 2
    letters = np.where(np.arange(size) < middle, _C, _T)
    shape = _with_head(letters, [_A, _G, _G, _A, _A], [(0, 1), (0, 2), (1, 3), (2, 3), (3, 4), (3, 5)])
    shape = _with_edges(shape, np.where((spokes == 6) | (spokes == middle), 0, spokes - 1), spokes)
    return _with_edges(shape, spokes, np.where(spokes < middle, 4, 5))


def _layers(size: int, steps: list[tuple[int, int, int]]) -> _Shape:
    """Layers of three states that spell c, a and c. A step (source, target, shift) joins each layer to a near one."""
    _need(size, 13)
    rows = np.arange(1 + (size - 1) % 3, size).reshape(-1, 3).T
    letters, count = np.full(size, _T), rows.shape[1]
    letters[rows] = [[_C], [_A], [_C]]
    shape = _chain(letters[: rows[0, 0]])._replace(letters=letters)
    shape = _with_edges(shape, np.zeros(1, np.int64), rows[0, :1])
    for source, target, shift in steps:
        leaving = np.arange(max(-shift, 0), count - max(shift, 0))
        shape = _with_edges(shape, rows[source, leaving], rows[target, leaving + shift])
    return shape


LADDER_STEPS = [(0, 1, 2), (0, 2, -2), (1, 0, -1), (1, 0, 0), (1, 1, -1), (1, 2, 2), (2, 1, -1), (2, 1, 0)]
GATES_STEPS = [*LADDER_STEPS, (0, 1, -1), (0, 1, 0), (0, 1, 1), (1, 1, -2), (1, 2, -2), (1, 2, -1), (2, 1, -2)]

_FAMILIES: dict[str, Callable[[int, Generator], _Shape]] = {
    "pangenome": _pangenome,
    "bubbles": _bubbles,
    "de-bruijn": _de_bruijn,
    "trie": _trie,
    "random": _random,
    "dense": _dense,
    "wheeler": _wheeler,
    "path": _path,
    "fibonacci": _fibonacci,
    "cycles": _cycles,
    "conflicts": lambda size, _: _ladders(size, rungs_to_the_top=False),
    "combs": lambda size, _: _ladders(size, rungs_to_the_top=True),
    "loops": _loops,
    "relays": _relays,
    "zigzags": _zigzags,
    "tangles": _tangles,
    "ladder": lambda size, _: _layers(size, LADDER_STEPS),
    "gates": lambda size, _: _layers(size, GATES_STEPS),
    "copies": _copies,
    "hub": _hub,
}
FAMILIES = tuple(_FAMILIES)


def generate(family: str, *, states: int, seed: int = 0) -> NFA:
    """An automaton of exactly `states` states, named by number, over the letters a, c, g and t.

    One family and seed always give the same one. Raises `InputError` for an unknown family, a negative seed, or a size
    that is below 2 or past the limits.
    """
    check_choice("family", family, FAMILIES)
    if states < 2 or seed < 0:
        raise InputError("at least 2 states are needed, and a seed that is not negative")
    check_size(states, 2 * states)
    letters, sources, targets = (
        part.astype(np.int32) for part in _FAMILIES[family](states, np.random.default_rng(seed))
    )
    names = NumberNames(np.arange(states, dtype=np.int32))
    return normalise(RawAutomaton(names, list("acgt"), sources, letters[targets], targets))
