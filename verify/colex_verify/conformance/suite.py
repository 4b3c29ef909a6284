"""The cases of a run, in order: first those that every run must finish, then as many more as time allows.

A name never changes its automaton. Version 1 of the suite has fewer cases, and sorts every predecessor list.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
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
from colex_verify.audit.slices import Slice
from colex_verify.conformance import limit_cases, random_cases
from colex_verify.conformance.protocol import MOST_STATES, Scope, as_graph
from colex_verify.conformance.random_cases import FAMILIES, LARGE_FAMILIES
from colex_verify.support.questions import Question

VERSION = 2
_NUMBERINGS = 2
_REQUIRED_ROUNDS = 20
_ROUNDS = 250
_ROUNDS_A_LABEL_SET = 6
_LARGE = 300


@dataclass(frozen=True)
class Case:
    name: str
    nfa: NFA
    required: bool = True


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
    small, more = _small(scope, seed, range(4, 5)), _random(scope, seed, range(_REQUIRED_ROUNDS, _ROUNDS))
    while batch := [*islice(small, 30), *islice(more, 10)]:
        yield from (_asked(scope, seed, replace(case, required=False)) for case in batch)


def required_cases(scope: Scope, seed: int, own: Sequence[Case] = ()) -> Iterator[Case]:
    cases = chain(
        _small(scope, seed, range(1, 4)),
        own,
        _curated(scope, seed, curated() | later_curated()),
        _random(scope, seed, range(_REQUIRED_ROUNDS)),
        _large_labels(scope, seed),
        _large(scope, seed),
        _past_a_byte(scope),
    )
    return (_asked(scope, seed, case) for case in cases)


def version_1_cases(scope: Scope, seed: int) -> Iterator[Case]:
    small, curated_cases = _small(scope, seed, range(1, 4)), _curated(scope, seed, curated())
    return chain(small, curated_cases, _random(scope, seed, range(_REQUIRED_ROUNDS)), _large(scope, seed))


def _asked(scope: Scope, seed: int, case: Case) -> Case:
    """With its lists shuffled, unless their order was chosen, and with its patterns."""
    question, chance = Question.of(case.nfa), Random(f"{seed}/{case.name}/lists")
    chosen = isinstance(case.nfa, Question) or (case.name.startswith("curated/") and not is_renumbered_copy(case))
    lists = question.lists if chosen else [chance.sample(sources, len(sources)) for sources in question.lists]
    patterns = random_cases.patterns_for(question, chance) if scope.task == "search" else ()
    return replace(case, nfa=Question(question.labels, lists, patterns))


def is_renumbered_copy(case: Case) -> bool:
    return case.name.startswith("curated/") and case.name.count("/") > 1


def _shuffled(scope: Scope, seed: int, name: str, nfa: NFA) -> Case:
    """A graph's numbering is its order."""
    return Case(name, nfa if scope.of_graphs else _renumbered(nfa, Random(f"{seed}/{name}")))


def _renumbered(nfa: NFA, chance: Random) -> NFA:
    return plain.renumbered(nfa, [0, *chance.sample(nfa.states[1:], len(nfa.states) - 1)])


def _small(scope: Scope, seed: int, sizes: range) -> Iterator[Case]:
    if 1 in sizes and not scope.of_graphs:
        yield Case("small/1/0", NFA([0], [[0]]))
    slices = {"": Slice(states=sizes[-1], dfa=scope.inputs == "dfa" and not scope.of_graphs, digraphs=scope.of_graphs)}
    if not (scope.stable_only or scope.of_graphs):
        slices["unstable-"] = Slice(states=sizes[-1], unstable=True)
    for prefix, automata in slices.items():
        for index, nfa in enumerate(automata.listed(compiled=False)):
            if len(nfa.states) in sizes and scope.admits(nfa):
                yield _shuffled(scope, seed, f"small/{len(nfa.states)}/{prefix}{index}", nfa)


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


def _drawn(scope: Scope, family: str, chance: Random, size: int) -> NFA:
    nfa = random_cases.tied(chance, size) if family == "tied" else FAMILIES[family](chance, size)
    if scope.of_graphs:
        nfa = plain.renumbered(nfa, chance.sample(nfa.states, len(nfa.states)))
    elif scope.task == "wheeler" and family != "tied" and (luck := chance.random()) < 0.8:
        # Few random graphs are Wheeler, and the others are seldom near to it.
        nfa = random_cases.made_wheeler(nfa, chance)
        nfa = random_cases.with_one_more_edge(nfa, chance) if luck < 0.3 else nfa
    fitted = scope.fitted(nfa) or scope.fitted(
        random_cases.made_deterministic(nfa) if scope.inputs == "dfa" else random_cases.made_wheeler(nfa, chance)
    )
    return fitted or _drawn(scope, family, chance, size)


def _random(scope: Scope, seed: int, rounds: Iterable[int]) -> Iterator[Case]:
    with_ties = "wheeler" in (scope.task, scope.inputs) and not (scope.stable_only or scope.of_graphs)
    for turn in rounds:
        for family in [*FAMILIES, *["tied"] * with_ties]:
            chance = Random(f"{seed}/{family}/{turn}")
            size = chance.randint(5, 12) if turn % 10 else chance.randint(13, 40)
            yield _shuffled(scope, seed, f"random/{family}/{turn}", _drawn(scope, family, chance, size))


def _large_labels(scope: Scope, seed: int) -> Iterator[Case]:
    for turn in range(0 if scope.of_graphs else _ROUNDS_A_LABEL_SET):
        for name, labels in limit_cases.LABEL_SETS.items():
            chance = Random(f"{seed}/{name}/{turn}")
            nfa = limit_cases.spread(_drawn(scope, "sparse", chance, chance.randint(6, 12)), labels, chance)
            yield _shuffled(scope, seed, f"random/labels-{name}/{turn}", nfa)


def _large(scope: Scope, seed: int) -> Iterator[Case]:
    for family in LARGE_FAMILIES:
        yield _shuffled(scope, seed, f"large/{family}", _drawn(scope, family, Random(f"{seed}/{family}"), _LARGE))


def _past_a_byte(scope: Scope) -> Iterator[Case]:
    for name, (make, _) in limit_cases.LARGE.items():
        if question := scope.refitted(make()):
            yield Case(f"large/{name}", question)


def own_case(scope: Scope, name: str, nfa: colex_order.NFA, seed: int) -> Case:
    """A user's automaton, with one initial state, and brought into the class."""
    if nfa.state_count > MOST_STATES or nfa.labels.all():
        cause = f"a test case needs an initial state, and at most {MOST_STATES:,} states"
        raise InputError(f"{cause}; `colex judge` takes any automaton", name)
    merged = plain.quotient(NFA(nfa.labels.tolist(), nfa.predecessor_lists()), state_numbers(nfa).tolist())
    if (fitted := scope.fitted(merged)) is None:
        kind = "deterministic" if scope.inputs == "dfa" else "Wheeler"
        raise InputError(f"this automaton is not {kind}, but --inputs is {scope.inputs}", name)
    return Case(f"file/{name}", _renumbered(fitted, Random(seed)))
