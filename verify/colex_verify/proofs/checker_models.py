"""Gives the symbols of the checker's proof their meaning, from what its checks are given in a real run of `certify`."""

from collections.abc import Callable, Mapping
from contextvars import copy_context
from dataclasses import replace
from functools import cache, partial
from itertools import chain
from typing import Any, cast

import colex_order
from colex_order import definitions as plain
from colex_order.construction.tables import Tables
from colex_order.encoding.encoding import contents_of
from colex_order.runtime.arrays import Ints
from colex_verify.certification import certify
from colex_verify.certification.sparse.checker import GIVEN
from colex_verify.lemmas import Setting
from colex_verify.proofs.evaluation import Meanings, Model
from colex_verify.proofs.models import Padded, array_meanings, automaton_model
from colex_verify.smt.every_size.query_run import TABLES
from colex_verify.smt.every_size.sparse.vocabulary import ARCS, CHECKS, PARTITION, class_of
from colex_verify.smt.every_size.translation import Array, Record, Search
from colex_verify.support.deadline import NoVerdict
from colex_verify.support.shipped import listed


def given_to_checks(nfa: plain.NFA) -> dict[str, Any]:
    """Each array and record by its name in the proof. `certified` must come after every check, on these very arrays."""
    loaded = colex_order.NFA.from_predecessors(nfa.labels, nfa.predecessors)
    encoding, given, context = colex_order.encode(loaded), dict[str, tuple[object, ...]](), copy_context()
    context.run(GIVEN.set, given)
    if not context.run(certify, loaded, encoding, method="sparse") or given.keys() != CHECKS.keys():
        raise NoVerdict("`sparse` does not certify an example, or does so without one of its checks")
    contents = contents_of(encoding)
    given_by_user: list[tuple[Array | Record, object]] = [
        (PARTITION["labels"], loaded.labels),
        (ARCS["starts"], loaded.starts),
        (ARCS["items"], loaded.sources),
        (class_of, contents.class_of),
        (TABLES, contents.tables),
    ]
    values: dict[str, Any] = {}
    for shape, value in chain(given_by_user, *(zip(CHECKS[name], given[name], strict=True) for name in CHECKS)):
        _copy(shape, value, values)
    return values


def _copy(shape: Array | Record, value: Any, values: dict[str, Any]) -> Any:
    """One copy for each name, which every record that holds it shares."""
    if isinstance(shape, Record):
        copy = type(value)(**{name: _copy(part, getattr(value, name), values) for name, part in shape.fields.items()})
    else:
        copy = Padded(map(int, listed(value)))
    if values.setdefault(shape.name, copy) != copy:
        raise NoVerdict(f"a check of `sparse` is given another `{shape.name}` than the theorem speaks of")
    return values[shape.name]


def code_meanings(values: Mapping[str, Any], searches: Mapping[str, Search]) -> Meanings:
    arrays = array_meanings({name: value for name, value in values.items() if isinstance(value, Padded)})
    return {**arrays, **{name: _searched(search, values) for name, search in searches.items()}}


def certified_model(nfa: plain.NFA, searches: Mapping[str, Search]) -> Model:
    values = given_to_checks(nfa)
    classes, tables = values[class_of.name], Tables(*values[TABLES.name])
    quotient = plain.quotient(plain.NFA(values[PARTITION["labels"].name], nfa.predecessors), classes)
    base = automaton_model(Setting(quotient), tables)
    meanings = {**base.meanings, **code_meanings(values, searches)}
    meanings |= {**_of_mates(nfa, classes), **_of_order(meanings)}
    numbers = range(-1, max(2 * len(nfa.states), len(values[ARCS["items"].name])) + 1)
    return replace(base, meanings=meanings, numbers=numbers, witnesses=numbers)


def _searched(search: Search, values: Mapping[str, Ints]) -> Callable[..., int]:
    return cache(partial(cast(Callable[..., int], search.function), *(values[each.name] for each in search.arrays)))


def _of_mates(nfa: plain.NFA, classes: list[int]) -> Meanings:
    block = plain.coarsest_forward_stable_partition(nfa)
    mates = {(s, t) for s in nfa.states for t in nfa.states if block[s] == block[t]}
    related = {(classes[s], classes[t]) for s, t in mates}
    return {"mates": lambda *pair: pair in mates, "related": lambda *pair: pair in related}


def _of_order(meanings: Meanings) -> Meanings:
    starts, sources, block_in = meanings["edges.starts"], meanings["edges.items"], meanings["block_in.splits"]
    block, parted, witness = (meanings[f"splits.{name}"] for name in ("block", "parted", "witness"))

    @cache
    def least_witness(time: int, a: int, b: int) -> int:
        return min((witness(at) for at in range(a + 1, b + 1) if parted(at) == time), default=0)

    @cache
    def leading(time: int, v: int) -> set[int]:
        return {block_in(time, block(sources(edge))) for edge in range(starts(v), starts(v + 1))}

    return {
        "cut": cache(lambda time, a, b: any(parted(at) <= time for at in range(a + 1, b + 1))),
        "least_witness": least_witness,
        "leads": lambda time, source, v: source in leading(time, v),
    }
