"""The cases of a run, in order: first those that every run must finish, then as many more as time allows."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import chain, islice
from random import Random

import colex_order
from colex_order import definitions as plain
from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_order.formats.common.numbering import state_numbers
from colex_verify.audit.slices import Slice
from colex_verify.conformance.protocol import MOST_STATES, Scope, as_graph
from colex_verify.conformance.random_cases import FAMILIES, LARGE_FAMILIES, made_deterministic

_NUMBERINGS = 2
_REQUIRED_ROUNDS = 20
_ROUNDS = 250
_LARGE = 300


@dataclass(frozen=True)
class Case:
    name: str
    nfa: NFA
    required: bool = True


@cache
def curated() -> dict[str, NFA]:
    """The paper's examples, and witnesses of the planted faults. A name never changes its automaton."""
    entries = json.loads(files(__package__).joinpath("curated.json").read_text())
    return {name: NFA(*entry) if len(entry) == 2 else as_graph(*entry) for name, entry in entries.items()}


def suite(scope: Scope, seed: int, own: Sequence[Case] = ()) -> Iterator[Case]:
    required = chain(
        _small(scope, range(1, 4)),
        own,
        _curated(scope, seed),
        _random(scope, seed, range(_REQUIRED_ROUNDS)),
        _large(scope, seed),
    )
    yield from (_shuffled(scope, case, seed) for case in required)
    small, more = _small(scope, range(4, 5)), _random(scope, seed, range(_REQUIRED_ROUNDS, _ROUNDS))
    while batch := [*islice(small, 30), *islice(more, 10)]:
        yield from (_shuffled(scope, Case(case.name, case.nfa, required=False), seed) for case in batch)


def _shuffled(scope: Scope, case: Case, seed: int) -> Case:
    """A graph's numbering is its order, and the curated cases come in their own numberings."""
    if scope.of_graphs or case.name.startswith(("curated/", "file/")):
        return case
    return Case(case.name, _renumbered(case.nfa, Random(f"{seed}/{case.name}")), case.required)


def _renumbered(nfa: NFA, chance: Random) -> NFA:
    return plain.renumbered(nfa, [0, *chance.sample(nfa.states[1:], len(nfa.states) - 1)])


def _small(scope: Scope, sizes: range) -> Iterator[Case]:
    if 1 in sizes and not scope.of_graphs:
        yield Case("small/1/0", NFA([0], [[0]]))
    slices = {"": Slice(states=sizes[-1], dfa=scope.inputs == "dfa" and not scope.of_graphs, digraphs=scope.of_graphs)}
    if not (scope.stable_only or scope.of_graphs):
        slices["unstable-"] = Slice(states=sizes[-1], unstable=True)
    for prefix, automata in slices.items():
        for index, nfa in enumerate(automata.listed(compiled=False)):
            if len(nfa.states) in sizes:
                yield Case(f"small/{len(nfa.states)}/{prefix}{index}", nfa)


def _curated(scope: Scope, seed: int) -> Iterator[Case]:
    """Each in its own numbering, on which it is known to catch its fault, and in others, for other tie-breaks."""
    for name, nfa in curated().items():
        if (
            (nfa.labels[0] != 0) == scope.of_graphs
            and (fitted := scope.fitted(nfa))
            and len(fitted.states) == len(nfa.states)
        ):
            yield Case(f"curated/{name}", fitted)
            for turn in range(0 if scope.of_graphs else _NUMBERINGS):
                yield Case(f"curated/{name}/{turn}", _renumbered(fitted, Random(f"{seed}/{name}/{turn}")))


def _drawn(scope: Scope, family: str, chance: Random, size: int) -> NFA:
    nfa = FAMILIES[family](chance, size)
    if scope.of_graphs:
        nfa = plain.renumbered(nfa, chance.sample(nfa.states, len(nfa.states)))
    fitted = scope.fitted(nfa) or scope.fitted(made_deterministic(nfa))
    return fitted or _drawn(scope, family, chance, size)


def _random(scope: Scope, seed: int, rounds: Iterable[int]) -> Iterator[Case]:
    for turn in rounds:
        for family in FAMILIES:
            chance = Random(f"{seed}/{family}/{turn}")
            size = chance.randint(5, 12) if turn % 10 else chance.randint(13, 40)
            yield Case(f"random/{family}/{turn}", _drawn(scope, family, chance, size))


def _large(scope: Scope, seed: int) -> Iterator[Case]:
    for family in LARGE_FAMILIES:
        yield Case(f"large/{family}", _drawn(scope, family, Random(f"{seed}/{family}"), _LARGE))


def own_case(scope: Scope, name: str, nfa: colex_order.NFA, seed: int) -> Case:
    """A user's automaton, with one initial state, and brought into the class."""
    if nfa.state_count > MOST_STATES or nfa.labels.all():
        raise InputError(f"a test case needs an initial state, and at most {MOST_STATES:,} states", name)
    merged = plain.quotient(NFA(nfa.labels.tolist(), nfa.predecessor_lists()), state_numbers(nfa).tolist())
    if (fitted := scope.fitted(merged)) is None:
        raise InputError("this automaton is not deterministic, but --inputs is dfa", name)
    return Case(f"file/{name}", _renumbered(fitted, Random(seed)))
