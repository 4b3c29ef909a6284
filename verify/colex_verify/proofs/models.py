"""Gives the proof's symbols their meaning on a real automaton, by `colex_order.definitions`."""

from collections.abc import Mapping
from functools import cache
from itertools import product

from colex_order import definitions as plain
from colex_order.construction.tables import Tables
from colex_order.definitions import Lasso
from colex_order.definitions.conflicts import rivals_up_to
from colex_order.encoding import query
from colex_order.runtime.arrays import Ints
from colex_verify.lemmas import Setting
from colex_verify.proofs.evaluation import Meanings, Model
from colex_verify.smt.every_size.query_run import TABLES
from colex_verify.support.shipped import listed


def automaton_model(at: Setting, tables: Tables) -> Model:
    """One automaton and its tables. Integers run from −1 to 2n."""
    size = len(at.nfa.states)
    arrays = array_meanings({TABLES[name].name: table for name, table in tables._asdict().items()})
    meanings = {**_of_automaton(at), **arrays, **_of_nodes(at, tables), **_of_run(tables)}
    return Model(_cached(meanings), range(size), range(-1, 2 * size + 1), range(-1, size * size + 1))


def pair_model(base: Model, at: Setting, tables: Tables, u: int, v: int) -> Model:
    """With the stored walks to one pair. Positions below 1 are given any meaning."""
    high, low = plain.parent_walk(listed(tables.sup_parent), u), plain.parent_walk(listed(tables.inf_parent), v)
    walks = _cached({**_of_walk(at, "sup", high), **_of_walk(at, "inf", low)})
    meanings = {**base.meanings, **walks, **_cached(_of_pair(at, high, low, walks))}
    return Model(meanings, base.states, base.numbers, base.witnesses)


class Padded(list[int]):
    """An array in which a read outside the bounds gives 0."""

    def __getitem__(self, index: int) -> int:  # type: ignore[override]
        return super().__getitem__(index) if 0 <= index < len(self) else 0


def array_meanings(arrays: Mapping[str, Ints]) -> Meanings:
    padded = {name: Padded(listed(array)) for name, array in arrays.items()}
    lengths = {f"{name}.length": array.__len__ for name, array in padded.items()}
    return {**lengths, **{name: array.__getitem__ for name, array in padded.items()}}


def _cached(meanings: Meanings) -> Meanings:
    return {name: cache(meaning) for name, meaning in meanings.items()}


def _of_automaton(at: Setting) -> Meanings:
    nfa, preceding = at.nfa, at.preceding

    @cache
    def refuted_within(steps: int, x: int, y: int) -> bool:
        if steps < 0 or x == y or nfa.labels[x] != nfa.labels[y]:
            return steps >= 0 and nfa.labels[x] > nfa.labels[y]
        return any(refuted_within(steps - 1, *pair) for pair in product(nfa.predecessors[x], nfa.predecessors[y]))

    return {
        "n": lambda: len(nfa.states),
        "edge": lambda x, y: x in nfa.predecessors[y],
        "label": nfa.labels.__getitem__,
        "place": int,
        "numbered": lambda number: number if number in nfa.states else 0,
        "le": lambda x, y: (x, y) in at.order,
        "refuted_within": refuted_within,
        "refuted": lambda x, y: any(nfa.labels[a] > nfa.labels[b] for a, b in preceding.get((x, y), ())),
    }


def _of_nodes(at: Setting, tables: Tables) -> Meanings:
    """Node x spells x's supremum string, and node n + x its infimum string. Any other stands for state 0."""
    size = len(at.nfa.states)

    def letters(depth: int, node: int) -> tuple[int, ...]:
        strings, state = (at.suprema, node) if node < size else (at.infima, node - size)
        return strings[state if 0 <= state < size else 0].first(max(depth, 0))

    return {
        "sup_parent": tables.sup_parent.__getitem__,
        "inf_parent": tables.inf_parent.__getitem__,
        "same": lambda d, a, b: letters(d, a) == letters(d, b),
        "smaller": lambda d, a, b: letters(d, a) < letters(d, b),
        "sup_beats": lambda d, x, y: letters(d, x) > letters(d, y),
        "inf_beats": lambda d, x, y: letters(d, size + x) < letters(d, size + y),
        "repeats": lambda d, r: letters(d, r) in {letters(d, a) for a in range(r)},
        "kinds": lambda d, r: len({letters(d, a) for a in range(r)}),
    }


def _of_run(tables: Tables) -> Meanings:
    """What the loop should do, said without the code; but what it returns is asked of the code."""
    size = len(tables.phi)

    @cache
    def after(turns: int, a: int, b: int) -> tuple[int, int, int]:
        if turns <= 0:
            return a, b, 0
        u, v, deepest = after(turns - 1, a, b)
        reach = max(tables.gamma[u], tables.phi[v]) + turns - 1
        return tables.sup_parent[u], tables.inf_parent[v], max(deepest, reach)

    def running(turns: int, a: int, b: int) -> bool:
        apart = all(after(turn, a, b)[0] < after(turn, a, b)[1] for turn in range(turns))
        return a < b and tables.sup_rank[a] > tables.inf_rank[b] and apart and turns < 2 * size - 1

    return {
        "run_u": lambda i, a, b: after(i, a, b)[0],
        "run_v": lambda i, a, b: after(i, a, b)[1],
        "run_step": lambda i, a, b: i + 1,
        "run_deepest": lambda i, a, b: after(i, a, b)[2],
        "running": running,
        "stopped": lambda i, a, b: not running(0, a, b) or (running(i, a, b) and not running(i + 1, a, b)),
        "decided": lambda a, b: query.decide(tables, a, b) if 0 <= a < size and 0 <= b < size else 0,
    }


def _of_walk(at: Setting, side: str, walk: Lasso) -> Meanings:
    nfa, order = at.nfa, at.order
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


def _of_pair(at: Setting, high: Lasso, low: Lasso, walks: Meanings) -> Meanings:
    nfa, order = at.nfa, at.order

    def contested(j: int) -> bool:
        return any(walks[f"{side}_conflict"](k, j) for side in ("sup", "inf") for k in range(1, j))

    def deepest(i: int) -> int:
        return max(plain.gamma_j(nfa, order, high, i + 1), plain.phi_j(nfa, order, low, i + 1)) if i > 0 else 0

    return {
        "agree": lambda i: all(nfa.labels[high.at(k)] == nfa.labels[low.at(k)] for k in range(1, i + 1)),
        "apart": lambda i: all(high.at(k) < low.at(k) for k in range(1, i + 1)),
        "overlap": lambda: at.infima[low.at(1)] < at.suprema[high.at(1)],
        "contested": contested,
        "deepest": deepest,
    }
