"""The cases of `max_states`: realistic families and extremes, each at sizes that grow fourfold."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import NamedTuple

from colex_order.definitions import NFA
from colex_verify.conformance import pattern_cases, word_cases
from colex_verify.conformance.extreme_cases import EXTREMES, numbered_as
from colex_verify.conformance.protocol import MOST_STATES, PLAIN_UP_TO, SMALL_TASKS, Scope, quick_blocks
from colex_verify.families import generate
from colex_verify.support.questions import Question

_GROWTH = 4
_SMALLEST = 16
_LARGEST_ENCODING = 500
_GENERATED = ("pangenome", "bubbles", "de-bruijn", "trie", "random", "wheeler", "cycles")
# Too many of their pairs meet for the whole order to be certified, and their conflicts are slow to judge.
_TANGLED = ("conflicts", "tangles")
_PATTERN_LENGTHS = (1, 2, 3, 5, 8, 13, 21)
_STEPS_OF_SIMULATION = 3_000_000


class Growing(NamedTuple):
    name: str
    size: int
    make: Callable[[int], Question | None]
    """The family's member of at most that size, if it is in the class."""


def size_limit(task: str) -> int | None:
    """Of the cases that can be judged, if there is one."""
    return _LARGEST_ENCODING if task == "encoding" else MOST_STATES if task in SMALL_TASKS else None


def growing_cases(scope: Scope, seed: int, max_states: int) -> list[Growing]:
    sizes = [min(max_states, size_limit(scope.task) or max_states)]
    while sizes[0] // _GROWTH > PLAIN_UP_TO:
        sizes.insert(0, sizes[0] // _GROWTH)
    return [
        Growing(f"growing/{name}/{size}", size, partial(_member, scope, f"{seed}/{name}", family, numbering))
        for size in sizes
        if size >= _SMALLEST
        for name, family, numbering in _families(scope, seed)
    ]


def _families(scope: Scope, seed: int) -> Iterator[tuple[str, Callable[[int], NFA], str]]:
    """A search that recurses goes deep from one end of a path, so both numberings of one are among them."""
    for name, extreme in EXTREMES.items():
        if extreme.grows and extreme.is_asked(scope, _SMALLEST):
            yield name, extreme.make, "along"
    yield "run-against", EXTREMES["run"].make, "against"
    for name, words in word_cases.PATHS.items():
        yield name, partial(_seeded, words, f"{seed}/{name}"), "shuffled"
    if scope.inputs == "path" or scope.letters == 1:
        return
    for name in _GENERATED if scope.task in ("extension", "chains", "encoding") else _GENERATED + _TANGLED:
        yield name, partial(_generated, name, abs(seed)), "shuffled"


def _seeded(family: word_cases.Family, seed: str, size: int) -> NFA:
    return family(Random(seed), size)


def _generated(family: str, seed: int, size: int) -> NFA:
    nfa = generate(family, states=size, seed=seed)
    return NFA(nfa.labels.tolist(), nfa.predecessor_lists())


def _member(scope: Scope, seed: str, family: Callable[[int], NFA], numbering: str, size: int) -> Question | None:
    if (fitted := scope.refitted(scope.folded(Question.of(family(size))), quick_blocks)) is None:
        return None
    chance = Random(seed)
    question = fitted if numbering == "along" else Question.of(numbered_as(numbering, fitted, chance))
    if scope.task != "search":
        return question
    return Question(
        question.labels, question.lists, pattern_cases.fitting(scope, question, _patterns(question, chance))
    )


def _patterns(question: Question, chance: Random) -> list[list[int]]:
    """Long ones too, where so few states match that simulating them is quick."""
    states, longest = question.states[1:], len(question.states)
    patterns = [pattern_cases.spelled(question, chance.choice(states), length, chance) for length in _PATTERN_LENGTHS]
    long = pattern_cases.long_patterns(question, chance, longest)
    return patterns + [pattern for pattern in long if _is_quick_to_simulate(question, pattern)]


def _is_quick_to_simulate(question: Question, pattern: list[int]) -> bool:
    states, steps = set(question.states), 0
    for read, letter in enumerate(pattern):
        states = {to for state in states for to in question.successors[state] if question.labels[to] == letter}
        steps += len(states)
        if read >= _PATTERN_LENGTHS[-1] and steps + len(states) * (len(pattern) - read) > _STEPS_OF_SIMULATION:
            return False
    return True
