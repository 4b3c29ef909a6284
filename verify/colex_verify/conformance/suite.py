"""The cases of a run, in order: first those that every run must finish, then as many more as time allows.

Within one scope and seed, a name never changes its automaton. The earlier versions have fewer cases, and version 1
sorts every predecessor list.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from itertools import chain, islice
from random import Random

import colex_order
from colex_order import definitions as plain
from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_order.formats.common.numbering import state_numbers
from colex_verify.conformance import limit_cases, pattern_cases, random_cases, word_cases
from colex_verify.conformance.extreme_cases import EXTREMES, SIZES, numbered_as
from colex_verify.conformance.protocol import MOST_STATES, SHAPES, Scope, as_graph, quick_blocks
from colex_verify.conformance.random_cases import FAMILIES, LARGE_FAMILIES
from colex_verify.conformance.small_cases import small_automata
from colex_verify.conformance.thread_cases import random_thread
from colex_verify.conformance.word_cases import Family
from colex_verify.support.questions import Question

VERSION = 3
_NUMBERINGS = 2
_REQUIRED_ROUNDS = 20
_ROUNDS = 250
_ROUNDS_A_LABEL_SET = 6
_LARGE = 300
# The required and all rounds of the families of words, which are all that paths and tries have.
_LATER_ROUNDS = {"path": (120, 600), "tree": (80, 500), "acyclic": (50, 300)}
_OTHER_LATER_ROUNDS = (10, 30)
_KINDS = {"dfa": "deterministic", "wheeler": "Wheeler", "path": "a path", "tree": "a trie", "acyclic": "acyclic"}


@dataclass(frozen=True)
class Case:
    name: str
    nfa: NFA
    required: bool = True
    completes_size: bool = False
    """With it, every automaton of its size has been asked."""


@cache
def curated(file: str = "curated.json") -> dict[str, NFA]:
    """The paper's examples, and witnesses of the planted faults. Version 1 holds all of the first file."""
    entries = json.loads(files(__package__).joinpath(file).read_text())
    return {name: NFA(*entry) if len(entry) == 2 else as_graph(*entry) for name, entry in entries.items()}


def later_curated() -> dict[str, NFA]:
    fans = {f"labels-{name}": limit_cases.fan(labels) for name, labels in limit_cases.LABEL_SETS.items()}
    return {**curated("curated-2.json"), **fans, "unsorted-lists": limit_cases.UNSORTED}


def suite(scope: Scope, seed: int, own: Sequence[Case] = ()) -> Iterator[Case]:
    yield from required_cases(scope, seed, own)
    sources = [
        (_small(scope, seed, required=False), 30),
        (_random(scope, seed, range(_REQUIRED_ROUNDS, _ROUNDS)), 10),
        (_later_random(scope, seed, required=False), 5),
    ]
    while batch := [case for cases, share in sources for case in islice(cases, share)]:
        yield from (_asked(scope, seed, replace(case, required=False)) for case in batch)


def required_cases(scope: Scope, seed: int, own: Sequence[Case] = (), version: int = VERSION) -> Iterator[Case]:
    small, drawn = _small(scope, seed, required=True), _random(scope, seed, range(_REQUIRED_ROUNDS))
    if version == 1:
        return chain(small, _curated(scope, seed, curated()), drawn, _large(scope, seed))
    cases = chain(
        small,
        own,
        _curated(scope, seed, curated() | later_curated() | (curated("curated-3.json") if version > 2 else {})),
        drawn,
        _large_labels(scope, seed),
        chain(_later_random(scope, seed, required=True), extreme_cases(scope, seed)) if version > 2 else (),
        _large(scope, seed),
        _past_a_byte(scope),
    )
    return (_asked(scope, seed, case) for case in cases)


def _asked(scope: Scope, seed: int, case: Case) -> Case:
    """With its lists shuffled, unless their order was chosen, and with its patterns."""
    question, chance = Question.of(case.nfa), Random(f"{seed}/{case.name}/lists")
    chosen = isinstance(case.nfa, Question) or (case.name.startswith("curated/") and not is_renumbered_copy(case))
    lists = question.lists if chosen else [chance.sample(sources, len(sources)) for sources in question.lists]
    patterns = random_cases.patterns_for(question, chance) if scope.task == "search" else []
    if patterns and case.name.startswith("extreme/"):
        patterns += pattern_cases.extreme_patterns(question, chance)
    return replace(case, nfa=Question(question.labels, lists, pattern_cases.fitting(scope, question, patterns)))


def is_renumbered_copy(case: Case) -> bool:
    return case.name.startswith("curated/") and case.name.count("/") > 1


def _shuffled(scope: Scope, seed: int, name: str, nfa: NFA) -> Case:
    """A graph's numbering is its order."""
    return Case(name, nfa if scope.of_graphs else _renumbered(nfa, Random(f"{seed}/{name}")))


def _renumbered(nfa: NFA, chance: Random) -> NFA:
    return plain.renumbered(nfa, [0, *chance.sample(nfa.states[1:], len(nfa.states) - 1)])


def _small(scope: Scope, seed: int, required: bool) -> Iterator[Case]:
    for automata in small_automata(scope, required):
        for count, (name, nfa) in enumerate(automata, 1):
            yield replace(_shuffled(scope, seed, name, nfa), completes_size=count == len(automata))


def _belongs(scope: Scope, nfa: NFA) -> bool:
    fitted = scope.fitted(nfa)
    return fitted is not None and len(fitted.states) == len(nfa.states)


def _curated(scope: Scope, seed: int, automata: dict[str, NFA]) -> Iterator[Case]:
    """Each in its own numbering, on which it is known to catch its fault, and in others, for other tie-breaks."""
    for name, nfa in automata.items():
        if (nfa.labels[0] != 0) == scope.of_graphs and _belongs(scope, nfa):
            yield Case(f"curated/{name}", nfa)
            for turn in range(0 if scope.of_graphs else _NUMBERINGS):
                yield Case(f"curated/{name}/{turn}", _renumbered(nfa, Random(f"{seed}/{name}/{turn}")))


def _drawn(scope: Scope, family: Family, chance: Random, size: int, *, near_wheeler: bool = True) -> NFA:
    nfa = scope.folded(Question.of(family(chance, size))).automaton
    if scope.inputs == "acyclic":
        nfa = random_cases.made_acyclic(nfa)
    if scope.of_graphs:
        nfa = numbered_as("shuffled", nfa, chance, first=scope.first_movable)
    elif near_wheeler and scope.task == "wheeler" and scope.inputs not in SHAPES and (luck := chance.random()) < 0.8:
        # Few random graphs are Wheeler, and the others are seldom near to it.
        nfa = random_cases.made_wheeler(nfa, chance)
        nfa = random_cases.with_one_more_edge(nfa, chance) if luck < 0.3 else nfa
    fitted = scope.fitted(nfa) or scope.fitted(
        random_cases.made_deterministic(nfa) if scope.inputs == "dfa" else random_cases.made_wheeler(nfa, chance)
    )
    return fitted or _drawn(scope, family, chance, size, near_wheeler=near_wheeler)


def _first_families(scope: Scope) -> Mapping[str, Family]:
    if scope.inputs in ("path", "tree"):
        return {}
    with_ties = "wheeler" in (scope.task, scope.inputs) and not (scope.stable_only or scope.of_graphs)
    return FAMILIES | ({"tied": random_cases.tied} if with_ties else {})


def _later_families(scope: Scope) -> Mapping[str, Family]:
    families = word_cases.PATHS | ({} if scope.inputs == "path" else word_cases.TRIES)
    if scope.inputs in ("path", "tree"):
        return families
    families |= word_cases.ACYCLIC | {"thread": random_thread, "stretched": random_cases.stretched}
    return families | ({"tiling": random_cases.tiling} if scope.task == "chains" else {})


def _random(scope: Scope, seed: int, rounds: Iterable[int]) -> Iterator[Case]:
    for turn in rounds:
        for name, family in _first_families(scope).items():
            chance = Random(f"{seed}/{name}/{turn}")
            size = chance.randint(5, 12) if turn % 10 else chance.randint(13, 40)
            nfa = _drawn(scope, family, chance, size, near_wheeler=name != "tied")
            yield _shuffled(scope, seed, f"random/{name}/{turn}", nfa)


def _later_random(scope: Scope, seed: int, required: bool) -> Iterator[Case]:
    """A third keep their numbering, as a string's positions do in real input."""
    first, last = _LATER_ROUNDS.get(scope.inputs, _OTHER_LATER_ROUNDS)
    for turn in range(first) if required else range(first, last):
        for name, family in _later_families(scope).items():
            chance = Random(f"{seed}/{name}/{turn}")
            size = chance.randint(7, 32) if (turn + 1) % 10 else chance.randint(33, 100)
            case = Case(f"random/{name}/{turn}", _drawn(scope, family, chance, size, near_wheeler=False))
            yield _shuffled(scope, seed, case.name, case.nfa) if turn % 3 else case


def _large_labels(scope: Scope, seed: int) -> Iterator[Case]:
    family = FAMILIES["sparse"] if _first_families(scope) else word_cases.PATHS["periodic"]
    for turn in range(0 if scope.of_graphs else _ROUNDS_A_LABEL_SET):
        for name, labels in limit_cases.LABEL_SETS.items():
            chance = Random(f"{seed}/{name}/{turn}")
            nfa = limit_cases.spread(_drawn(scope, family, chance, chance.randint(6, 12)), labels, chance)
            yield _shuffled(scope, seed, f"random/labels-{name}/{turn}", nfa)


def extreme_cases(scope: Scope, seed: int) -> Iterator[Case]:
    """Smallest first. A graph is asked in every numbering, which is its order."""
    for size, numbering in SIZES.items():
        for name, extreme in EXTREMES.items():
            if not extreme.is_asked(scope, size):
                continue
            if question := scope.refitted(scope.folded(Question.of(extreme.make(size))), quick_blocks):
                numberings = ("along", "against", "shuffled") if scope.of_graphs else extreme.numberings or [numbering]
                for each in numberings:
                    case = f"extreme/{name}/{size}" + f"/{each}" * (len(numberings) > 1)
                    yield Case(case, numbered_as(each, question, Random(f"{seed}/{case}"), first=scope.first_movable))


def _large(scope: Scope, seed: int) -> Iterator[Case]:
    families = {name: FAMILIES[name] for name in LARGE_FAMILIES} if _first_families(scope) else _later_families(scope)
    for name, family in families.items():
        yield _shuffled(scope, seed, f"large/{name}", _drawn(scope, family, Random(f"{seed}/{name}"), _LARGE))


def _past_a_byte(scope: Scope) -> Iterator[Case]:
    for name, (make, _) in limit_cases.LARGE.items():
        if question := scope.refitted(scope.folded(make())):
            yield Case(f"large/{name}", question)


def own_case(scope: Scope, name: str, nfa: colex_order.NFA, seed: int) -> Case:
    """A user's automaton, with one initial state, and brought into the class."""
    if nfa.state_count > MOST_STATES or nfa.labels.all():
        cause = f"a test case needs an initial state, and at most {MOST_STATES:,} states"
        raise InputError(f"{cause}; `colex judge` takes any automaton", name)
    merged = plain.quotient(NFA(nfa.labels.tolist(), nfa.predecessor_lists()), state_numbers(nfa).tolist())
    if (fitted := replace(scope, letters=None).fitted(merged)) is None:
        raise InputError(f"this automaton is not {_KINDS[scope.inputs]}, but --inputs is {scope.inputs}", name)
    return Case(f"file/{name}", _renumbered(fitted, Random(seed)))
