"""Automata that are Python objects. Others' are recognised by their attributes, so that nothing is imported."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from numbers import Integral
from typing import Protocol, runtime_checkable

import numpy as np

from colex_order.automata.names import TextNames
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError

Data = Mapping[str, object]


@runtime_checkable
class AutomataLibAutomaton(Protocol):
    states: Set[Hashable]
    input_symbols: Set[str]
    transitions: Mapping[Hashable, Mapping[str, Hashable | Set[Hashable]]]
    initial_state: Hashable
    final_states: Set[Hashable]


@runtime_checkable
class NetworkXGraph(Protocol):
    graph: Data

    def is_directed(self) -> bool: ...
    def nodes(self, *, data: bool) -> Iterable[tuple[Hashable, Data]]: ...
    def edges(self, *, data: bool) -> Iterable[tuple[Hashable, Hashable, Data]]: ...


@runtime_checkable
class PlainAutomaton(Protocol):
    """The `NFA` of the definitions, which the efficient code may not import."""

    labels: Sequence[int]
    predecessors: Sequence[Sequence[int]]


def as_normal_form(source: object) -> NFA | None:
    """The automaton, if it needs no normalising."""
    if isinstance(source, NFA):
        return source
    if not isinstance(source, PlainAutomaton) or not _are_integers(source.labels):
        return None
    if not isinstance(source.predecessors, Sequence) or not all(map(_are_integers, source.predecessors)):
        return None
    return NFA.from_predecessors(source.labels, source.predecessors)


def _are_integers(values: object) -> bool:
    return isinstance(values, Sequence) and all(isinstance(value, Integral) for value in values)


def from_object(source: object) -> RawAutomaton:
    if (nfa := as_normal_form(source)) is not None:
        return _from_normal_form(nfa)
    if isinstance(source, type):
        raise InputError(f"expected an automaton, not the class {source.__name__} itself")
    if isinstance(source, AutomataLibAutomaton):
        return _from_automata_lib(source)
    if isinstance(source, NetworkXGraph):
        return _from_networkx(source)
    kinds = "an NFA of colex_order or of its definitions, an automata-lib DFA or NFA, or a NetworkX graph"
    hint = "; NFA.from_transitions takes triples" if isinstance(source, list | tuple | Set) else ""
    raise InputError(f"expected a path, {kinds}, not {type(source).__name__}{hint}")


def _from_normal_form(nfa: NFA) -> RawAutomaton:
    names = nfa.names.table if nfa.names.origins is None else TextNames.of(list(nfa.names))
    (sources, targets), letters = nfa.edges(), list(nfa.letters[1:])
    initial = np.flatnonzero(nfa.labels == 0).astype(np.int32)
    return RawAutomaton(names, letters, sources, nfa.labels[targets] - 1, targets, initial, nfa.final, letters)


def _name(state: object) -> str:
    """Sets are spelt in sorted order, so that a name is the same in every run."""
    return "{" + ", ".join(sorted(map(_name, state))) + "}" if isinstance(state, Set) else str(state)


def _with_states(states: Iterable[Hashable]) -> Builder:
    builder = Builder()
    for count, state in enumerate(states):
        if builder.add_state(_name(state)) != count:
            raise InputError(f"two states are both named {_name(state)!r}")
    return builder


def _from_automata_lib(source: AutomataLibAutomaton) -> RawAutomaton:
    kinds = {kind.__name__ for kind in type(source).__mro__}
    if not kinds & {"DFA", "NFA"}:
        raise InputError(f"a {type(source).__name__} is not a DFA or an NFA")
    builder = _with_states(sorted(source.states, key=_name))
    builder.initial, builder.final = [_name(source.initial_state)], list(map(_name, source.final_states))
    for state, moves in source.transitions.items():
        for letter, reached in moves.items():
            for target in reached if "NFA" in kinds and isinstance(reached, Set) else [reached]:
                builder.add(_name(state), str(letter), _name(target))
    return builder.finish()


def _is_set(data: Data, *keys: str) -> bool:
    """A graph that was read from DOT holds its flags as text."""
    return any(data.get(key) and str(data[key]).strip('"').lower() not in ("false", "no", "0") for key in keys)


def _from_networkx(source: NetworkXGraph) -> RawAutomaton:
    if not source.is_directed():
        raise InputError("the graph is undirected; an automaton is a DiGraph or a MultiDiGraph")
    builder = _with_states(node for node, _ in source.nodes(data=True))
    for node, data in source.nodes(data=True):
        builder.initial += [_name(node)] * _is_set(data, "initial", "is_start")
        builder.final += [_name(node)] * _is_set(data, "final", "is_final")
    if "initial" in source.graph:
        builder.initial.append(_name(source.graph["initial"]))
        if builder.initial[-1] not in builder.states:
            raise InputError(f"the graph's initial state {builder.initial[-1]!r} is no node")
    for tail, head, data in source.edges(data=True):
        if "label" not in data:
            raise InputError(f"the edge {tail} -> {head} has no 'label' attribute")
        builder.add(_name(tail), "" if data["label"] is None else str(data["label"]), _name(head))
    return builder.finish()
