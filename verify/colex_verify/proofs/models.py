"""Gives the proof's symbols their meaning on a real automaton, by `colex_order.definitions`, and evaluates terms."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import product

from colex_order import definitions as plain
from colex_order.construction.tables import Tables
from colex_order.definitions import Lasso
from colex_order.definitions.conflicts import rivals_up_to
from colex_verify.lemmas import Setting
from colex_verify.smt.every_size.kernel import Statement
from colex_verify.smt.every_size.terms import STATE, Term
from colex_verify.support.shipped import listed

Meanings = Mapping[str, Callable[..., int]]
Evaluator = Callable[[Sequence[int]], int]

_OPERATORS: Meanings = {
    "true": lambda: True,
    "false": lambda: False,
    "not": operator.not_,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "distinct": operator.ne,
}


class Model:
    """One automaton, its shipped tables, and the stored walks to one pair. Positions below 1 are given any meaning."""

    def __init__(self, at: Setting, tables: Tables, u: int, v: int) -> None:
        self.at, self.tables, self.size = at, tables, len(at.nfa.states)
        self.high, self.low = (
            plain.parent_walk(listed(tables.sup_parent), u),
            plain.parent_walk(listed(tables.inf_parent), v),
        )
        meanings = {**self._of_automaton(), **self._of_walk("sup", self.high), **self._of_walk("inf", self.low)}
        self.meanings = {
            name: cache(meaning) for name, meaning in {**meanings, **self._of_pair(), **self._of_run()}.items()
        }

    def _of_automaton(self) -> Meanings:
        nfa, preceding = self.at.nfa, self.at.preceding

        def refuted_within(steps: int, x: int, y: int) -> bool:
            if steps < 0 or x == y or nfa.labels[x] != nfa.labels[y]:
                return steps >= 0 and nfa.labels[x] > nfa.labels[y]
            return any(
                self.meanings["refuted_within"](steps - 1, *pair)
                for pair in product(nfa.predecessors[x], nfa.predecessors[y])
            )

        return {
            "n": lambda: self.size,
            "edge": lambda x, y: x in nfa.predecessors[y],
            "label": nfa.labels.__getitem__,
            "place": int,
            "le": lambda x, y: (x, y) in self.at.order,
            "refuted_within": refuted_within,
            "refuted": lambda x, y: any(nfa.labels[a] > nfa.labels[b] for a, b in preceding.get((x, y), ())),
            **{f"table_{name}": values.__getitem__ for name, values in self.tables._asdict().items()},
        }

    def _of_walk(self, side: str, walk: Lasso) -> Meanings:
        nfa, order = self.at.nfa, self.at.order
        conflicts, depth = (plain.sup_conflicts, plain.gamma) if side == "sup" else (plain.inf_conflicts, plain.phi)

        @cache
        def along(position: int) -> set[int]:
            if position <= 1:
                return {walk.at(1)} if position == 1 else set()
            sources = {source for end in along(position - 1) for source in nfa.predecessors[end]}
            return {source for source in sources if nfa.labels[source] == nfa.labels[walk.at(position)]}

        @cache
        def rivals(start: int, position: int) -> set[int]:
            if not 1 <= start < position:
                return {walk.at(start)} if 1 <= start == position else set()
            last = position - start + 1
            return {rival for j, rival in rivals_up_to(nfa, walk.from_position(start), last) if j == last}

        return {
            f"{side}_walk": lambda i: walk.at(max(i, 1)),
            f"{side}_along": lambda i, x: x in along(i),
            f"{side}_rival": lambda k, i, x: x in rivals(k, i),
            f"{side}_departed": lambda i, x: any(x in rivals(k, i) for k in range(1, i + 1)),
            f"{side}_conflict": lambda k, i: (
                k >= 1 and i - k + 1 in conflicts(nfa, order, walk.from_position(k), i - k + 1)
            ),
            f"{side}_depth": lambda k: depth(nfa, order, walk.from_position(max(k, 1))),
        }

    def _of_pair(self) -> Meanings:
        nfa, order, high, low = self.at.nfa, self.at.order, self.high, self.low

        def contested(j: int) -> bool:
            return any(self.meanings[f"{side}_conflict"](k, j) for side in ("sup", "inf") for k in range(1, j))

        def deepest(i: int) -> int:
            return max(plain.gamma_j(nfa, order, high, i + 1), plain.phi_j(nfa, order, low, i + 1)) if i > 0 else 0

        return {
            "agree": lambda i: all(nfa.labels[high.at(k)] == nfa.labels[low.at(k)] for k in range(1, i + 1)),
            "apart": lambda i: all(high.at(k) < low.at(k) for k in range(1, i + 1)),
            "overlap": lambda: self.at.infima[low.at(1)] < self.at.suprema[high.at(1)],
            "contested": contested,
            "deepest": deepest,
        }

    def _of_run(self) -> Meanings:
        """What the loop should do, said without the code."""
        return {
            "run_u": lambda i: self.high.at(max(i, 0) + 1),
            "run_v": lambda i: self.low.at(max(i, 0) + 1),
            "run_step": lambda i: i + 1,
            "run_deepest": lambda i: self.meanings["deepest"](i),
            "running": lambda i: self.meanings["overlap"]() and self.meanings["apart"](max(i, 1)),
        }

    def evaluator(self, term: Term, names: Sequence[Term]) -> Evaluator:
        """The term's value, as a function of the values of `names`."""
        if term.kind == "variable":
            return operator.itemgetter(names.index(term))
        if term.head.isdecimal():
            return partial(lambda number, _: number, int(term.head))
        match term.head, [self.evaluator(argument, names) for argument in term.arguments]:
            case "and", [left, right]:
                return lambda values: left(values) and right(values)
            case "or", [left, right]:
                return lambda values: left(values) or right(values)
            case "=>", [left, right]:
                return lambda values: not left(values) or right(values)
            case "ite", [condition, then, otherwise]:
                return lambda values: then(values) if condition(values) else otherwise(values)
            case head, arguments:
                meaning = (self.meanings if term.kind == "symbol" else _OPERATORS)[head]
                return lambda values: meaning(*[argument(values) for argument in arguments])

    def _assignments(self, names: Sequence[Term], last: int) -> Iterator[tuple[int, ...]]:
        return product(*(range(self.size) if name.sort == STATE else range(-1, last + 1) for name in names))

    def instances(self, statement: Statement) -> Iterator[tuple[int, ...]]:
        """The values, with integers from −1 to 2n, that meet the statement's premise."""
        return filter(
            self.evaluator(statement.premise, statement.variables),
            self._assignments(statement.variables, 2 * self.size),
        )

    def satisfies(self, statement: Statement) -> bool:
        conclusion = self.evaluator(statement.conclusion, statement.variables + statement.witnesses)
        return all(
            any(conclusion(values + chosen) for chosen in self._assignments(statement.witnesses, self.size**2))
            for values in self.instances(statement)
        )
