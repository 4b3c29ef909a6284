"""One propositional formula over all automata of N states, all their extensions and all valid walks.

The states' numbers are the extension. Free are the edges, the label boundaries, both parent functions and the pair.
Everything else is defined from them.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from colex_verify.smt.solving import Query, all_of, any_of, asserted, declared

FAULTS = ("no-leftmost", "no-phi", "no-gamma", "off-by-one")
_SPLIT_FROM = 5
_SIDES = ("inf", "sup")

Facts = dict[tuple[int, int], str]


class Formula:
    """`premises` holds of each valid choice; `case_a` to `case_f` name the tree's leaf; `wrong` denies the theorem."""

    def __init__(self, size: int, fault: str | None = None) -> None:
        self.size, self.fault, self.states = size, fault, range(size)
        self.pairs = [(u, v) for u in self.states for v in self.states]
        self.last = 2 * size - 1
        self._lines: list[str] = []
        self._premises: list[str] = []
        self.lemmas: list[str] = []  # that one more letter changes no comparison of strings
        self._automaton()
        self._maximum_order()
        for side in _SIDES:
            self._walks(side)
            self._conflicts(side)
        self._decision_tree()

    def query(self, name: str, statement: str, facts: Sequence[str]) -> Query:
        return Query(name, statement, "QF_BV", "\n".join(self._lines + asserted([*self._premises, *facts])))

    def obligations(self) -> list[list[str]]:
        """Lists of facts, each to be shown impossible: the denial of each lemma, then a wrong answer in each case."""
        cases = self._cases() if self.size >= _SPLIT_FROM else iter([[]])
        return [[f"(not {lemma})"] for lemma in self.lemmas] + [[*self.lemmas, *case, "wrong"] for case in cases]

    def _cases(self) -> Iterator[list[str]]:
        """Facts that fix the labels and the pair. A last case holds whatever the others leave out."""
        covered = []
        for steps in product((False, True), repeat=self.size - 2):
            labels = [f"step_{u}" if step else f"(not step_{u})" for u, step in enumerate(steps, 2)]
            for u, v in combinations(self.states[1:], 2):
                if not any(steps[u - 1 : v - 1]):
                    covered.append([*labels, f"sup_at_1_{u}", f"inf_at_1_{v}"])
        yield from covered
        yield [f"(not {all_of(facts)})" for facts in covered]

    def _define(self, name: str, formula: str) -> str:
        self._lines += [f"(declare-const {name} Bool)", f"(assert (= {name} {formula}))"]
        return name

    def _choose_one(self, names: list[str]) -> None:
        self._lines += declared(names)
        self._premises += [any_of(names), *(f"(not (and {a} {b}))" for a, b in combinations(names, 2))]

    def _automaton(self) -> None:
        """`step_u`: u's label is above that of u − 1. State 0 is initial, and every state has a predecessor."""
        self._lines += declared([*(f"edge_{u}_{v}" for u, v in self.pairs), *(f"step_{u}" for u in self.states[1:])])
        self._premises += ["step_1", *(f"(not edge_{u}_0)" for u in self.states[1:])]
        self._premises += [any_of(f"edge_{u}_{v}" for u in self.states) for v in self.states]
        for u, v in self.pairs:
            self._define(f"same_{u}_{v}", all_of(f"(not step_{w})" for w in range(min(u, v) + 1, max(u, v) + 1)))

    def _maximum_order(self) -> None:
        """The numbering is an extension if every inverted pair is refuted. Then those may as well seed the order."""
        inner = [(u, v) for u, v in self.pairs if u != v and u and v]
        by_labels = {(u, v): f"(not same_{u}_{v})" if u > v else "false" for u, v in self.pairs}
        refuted = self._propagated("refuted", by_labels, inner)
        self._premises += [refuted[u, v] for u, v in inner if u > v]
        inverted = {(u, v): str(u > v).lower() for u, v in self.pairs}
        for (u, v), out in self._propagated("out", inverted, [(u, v) for u, v in inner if u < v]).items():
            self._define(f"le_{u}_{v}", f"(not {out})")

    def _propagated(self, name: str, seeds: Facts, growing: Sequence[tuple[int, int]]) -> Facts:
        """Add the pairs that a seed precedes. A shortest path repeats no pair, which bounds the rounds."""
        facts = dict(seeds)
        for turn in range(len(growing)):
            half = self._composed(f"{name}_half_{turn}", "edge_{1}_{0}", facts)
            for u, v in growing:
                earlier = any_of(f"(and edge_{y}_{v} {half[u, y]})" for y in self.states)
                facts[u, v] = self._define(f"{name}_{turn}_{u}_{v}", f"(or {facts[u, v]} (and same_{u}_{v} {earlier}))")
        return facts

    def _composed(self, name: str, link: str, facts: Facts) -> Facts:
        """(u, y): the fact holds of (x, y) for some x with `link` from u."""
        terms = {(u, y): [f"(and {link.format(u, x)} {facts[x, y]})" for x in self.states] for u, y in self.pairs}
        return {(u, y): self._define(f"{name}_{u}_{y}", any_of(ways)) for (u, y), ways in terms.items()}

    def _compare_strings(self, side: str) -> None:
        """`side_le_u_v`: u's walk spells at most what v's does, by N letters. A lemma shows that N are enough."""
        at_most = dict.fromkeys(self.pairs, "true")
        for turn in range(self.size + 1):
            before, half = at_most, self._composed(f"{side}_half_{turn}", side + "_parent_{0}_{1}", at_most)
            at_most = {}
            for u, v in self.pairs:
                rest = any_of(f"(and {side}_parent_{v}_{y} {half[u, y]})" for y in self.states)
                value = f"(ite same_{u}_{v} {rest} {str(u < v).lower()})"
                at_most[u, v] = self._define(f"{side}_letters_{turn}_{u}_{v}", value)
        same = (f"(= {self._define(f'{side}_le_{u}_{v}', before[u, v])} {at_most[u, v]})" for u, v in self.pairs)
        self.lemmas.append(all_of(same))

    def _walks(self, side: str) -> None:
        """A parent function spells the extreme strings just if no predecessor has a better string than the parent."""
        for u in self.states:
            self._choose_one([f"{side}_parent_{u}_{x}" for x in self.states])
        self._compare_strings(side)
        for u, x in self.pairs:
            better = (f"{side}_le_{x}_{y}" if side == "inf" else f"{side}_le_{y}_{x}" for y in self.states)
            best = all_of(f"(=> edge_{y}_{u} {comparison})" for y, comparison in enumerate(better))
            self._define(f"{side}_edge_{x}_{u}", f"(and edge_{x}_{u} {best})")
            self._premises.append(f"(=> {side}_parent_{u}_{x} {side}_edge_{x}_{u})")
        if self.fault != "no-leftmost":
            self._premises += self._outermost(side)

    def _outermost(self, side: str) -> Iterator[str]:
        """`beside_x_y` holds at least where another walk can be at y while the parents' walk is at x."""
        self._lines += declared(f"{side}_beside_{x}_{y}" for x, y in self.pairs)
        yield from (f"{side}_beside_{x}_{x}" for x in self.states)
        for (x, y), (parent, source) in product(self.pairs, repeat=2):
            step = f"(and {side}_beside_{x}_{y} {side}_parent_{x}_{parent} {side}_edge_{source}_{y})"
            loses = parent == source and (y < x if side == "inf" else y > x)
            yield f"(not {step})" if loses else f"(=> {step} {side}_beside_{parent}_{source})"

    def _advance(self, name: str, side: str, before: Sequence[str]) -> list[str]:
        steps = (any_of(f"(and {before[y]} {side}_parent_{y}_{x})" for y in self.states) for x in self.states)
        return [self._define(f"{name}_{x}", step) for x, step in enumerate(steps)]

    def _conflicts(self, side: str) -> None:
        """`side_depth_u_i`: φ or γ of u is at least i."""
        for u in self.states:
            own = rivals = [str(x == u).lower() for x in self.states]
            conflicts = []
            for i in range(2, self.last + 1):
                own = self._advance(f"{side}_own_{u}_{i}", side, own)
                rivals = [
                    self._define(f"{side}_rival_{u}_{i}_{y}", self._is_rival(y, own, rivals)) for y in self.states
                ]
                orders = {(x, y): f"le_{x}_{y}" if side == "inf" else f"le_{y}_{x}" for x, y in self.pairs}
                conflict = any_of(f"(and {own[x]} {rivals[y]} (not {order}))" for (x, y), order in orders.items())
                conflicts.append(self._define(f"{side}_conflict_{u}_{i}", conflict))
            lost = self.fault == ("no-phi" if side == "inf" else "no-gamma")
            for i in range(2, self.last + 2):
                self._define(f"{side}_depth_{u}_{i}", "false" if lost else any_of(conflicts[i - 2 :]))

    def _is_rival(self, y: int, own: Sequence[str], rivals: Sequence[str]) -> str:
        beside = any_of(f"(and {own[x]} same_{x}_{y})" for x in self.states if x != y)
        return f"(and {beside} {any_of(f'(and {rivals[z]} edge_{y}_{z})' for z in self.states)})"

    def _decision_tree(self) -> None:
        for side in _SIDES:
            self._choose_one(walk := [f"{side}_at_1_{x}" for x in self.states])
            for i in range(2, self.last + 1):
                walk = self._advance(f"{side}_at_{i}", side, walk)
        self._define("case_a", self._at(1, {(x, y): str(x == y).lower() for x, y in self.pairs}))
        self._define("case_b", self._at(1, {(x, y): str(x > y).lower() for x, y in self.pairs}))
        at_most = "true"  # by the first 2N − 1 letters, as the paper compares them
        for i in range(self.last, 0, -1):
            rest = {(x, y): f"(ite same_{x}_{y} {at_most} {str(x < y).lower()})" for x, y in self.pairs}
            at_most = self._define(f"separated_{i}", self._at(i, rest))
        self._define("case_c", f"(and (not case_a) (not case_b) {at_most})")
        apart, leaves = "(not (or case_a case_b case_c))", {case: list[str]() for case in "def"}
        for j in range(2, self.last + 1):
            meet = f"(and {apart} {self._at(j, {(x, x): 'true' for x in self.states})})"
            leaves["d"].append(f"(and {apart} {self._at(j, {(x, y): 'true' for x, y in self.pairs if x > y})})")
            leaves["e"].append(f"(and {meet} {self._conflict_reaches(j)})")
            leaves["f"].append(f"(and {meet} (not {self._conflict_reaches(j)}))")
            apart = self._define(
                f"apart_{j}", f"(and {apart} {self._at(j, {(x, y): 'true' for x, y in self.pairs if x < y})})"
            )
        for case, ways in leaves.items():
            self._define(f"case_{case}", any_of(ways))
        truth = self._at(1, {(x, y): f"le_{x}_{y}" for x, y in self.pairs})
        right = f"(ite {truth} (or case_a case_c case_f) (or case_b case_d case_e))"
        self._define("wrong", f"(not {right})")

    def _at(self, position: int, facts: Facts) -> str:
        """The fact about the pair of states that the two walks have at that position."""
        return any_of(f"(and sup_at_{position}_{x} inf_at_{position}_{y} {fact})" for (x, y), fact in facts.items())

    def _conflict_reaches(self, j: int) -> str:
        needed = j + (self.fault == "off-by-one")
        steps = product(_SIDES, range(1, j), self.states)
        return any_of(f"(and {side}_at_{i}_{x} {side}_depth_{x}_{needed - i + 1})" for side, i, x in steps)
