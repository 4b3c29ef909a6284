"""Holds what users call to the functions that were translated."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

import colex_order
from colex_order.construction.tables import Tables
from colex_order.encoding import Encoding, query
from colex_order.encoding.encoding import contents_of
from colex_order.runtime.execution import as_array, as_ints, runnable, worth_compiling
from colex_verify.lemmas import Setting
from colex_verify.proofs.examples import EXAMPLES
from colex_verify.proofs.results import Counterexample
from colex_verify.support.deadline import NoVerdict
from colex_verify.support.shipped import listed, tables_of

Pairs = Sequence[tuple[int, int]]


def check_callers() -> None:
    """A module that has its own `decide` or `holds` would run code that the proof has not seen."""
    for name, module in list(sys.modules.items()):
        for function in ("decide", "holds") if name.startswith("colex_order.encoding.") else ():
            if getattr(module, function, vars(query)[function]) is not vars(query)[function]:
                raise NoVerdict(f"{name} calls a `{function}` other than the one that was translated")


def _compiled(encoding: Encoding, pairs: Pairs) -> list[bool]:
    """What `leq_many` runs on large input, unless compiling is switched off."""
    contents, cases = contents_of(encoding), np.zeros(len(pairs), np.int32)
    lefts, rights = (as_ints(np.array(column, np.int32)) for column in zip(*pairs, strict=True))
    run = runnable(query.decide_pairs, worth_compiling(sys.maxsize))
    run(contents.tables, as_ints(contents.class_of), lefts, rights, as_ints(cases))
    return [query.holds(case) for case in cases.tolist()]


_WAYS: dict[str, Callable[[Encoding, Pairs], Sequence[bool]]] = {
    "`leq`": lambda encoding, pairs: [encoding.leq(*pair) for pair in pairs],
    "`leq_many`": lambda encoding, pairs: encoding.leq_many(pairs).tolist(),
    "`leq_many` by index": lambda encoding, pairs: encoding.leq_many(np.array(pairs), by_index=True).tolist(),
    "the compiled query": _compiled,
}


def wrong_answer() -> tuple[str, Counterexample] | None:
    """Ask about every pair of every example, in every way. Gives the way that errs, and where."""
    for nfa in EXAMPLES:
        order, tables, pairs = Setting(nfa).order, tables_of(nfa), list(product(nfa.states, nfa.states))
        contents = contents_of(colex_order.encode(colex_order.NFA.from_predecessors(nfa.labels, nfa.predecessors)))
        # The examples are hard under their own numbering, which `encode` need not choose.
        arrays = Tables(*(as_ints(as_array(table)) for table in tables))
        encoding = Encoding(replace(contents, class_of=np.arange(len(nfa.states), dtype=np.int32), tables=arrays))
        for way, ask in _WAYS.items():
            try:
                answers = ask(encoding, pairs)
            except Exception as error:
                raise NoVerdict(f"{way} fails on an example, with {type(error).__name__}: {error}") from error
            for pair, answer in zip(pairs, answers, strict=True):
                if answer != (pair in order):
                    parents = listed(tables.inf_parent), listed(tables.sup_parent)
                    return way, Counterexample(nfa.labels, nfa.predecessors, *parents, pair)
    return None
