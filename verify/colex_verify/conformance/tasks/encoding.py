"""The task `encoding`: the paper's tables, judged by their definitions, given the choices made."""

from colex_order import definitions as plain
from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_verify.conformance.tasks.extension import judge_extension, shipped_extension
from colex_verify.conformance.tasks.leftmost import not_outermost
from colex_verify.conformance.tasks.task import Malformed, Task, encoded, naturals, true_order


def _reference(nfa: NFA) -> object:
    class_of, tables, extension = encoded(nfa).class_of, encoded(nfa).tables, shipped_extension(nfa)
    if len(tables.phi) < len(class_of):
        raise InputError("the task `encoding` is defined only for forward-stable automata")
    return {
        "extension": extension,
        "inf_parent": [extension[tables.inf_parent[index]] for index in class_of],
        "sup_parent": [extension[tables.sup_parent[index]] for index in class_of],
        "phi": [tables.phi[index] for index in class_of],
        "gamma": [tables.gamma[index] for index in class_of],
    }


def _judge(nfa: NFA, answer: object) -> str | None:
    size, keys = len(nfa.states), ("extension", "inf_parent", "sup_parent", "phi", "gamma")
    if not isinstance(answer, dict):
        raise Malformed(f"the answer must be an object with the keys {', '.join(keys)}")
    extension, inf_parent, sup_parent = (naturals(answer.get(key), size, key, size) for key in keys[:3])
    phi, gamma = (naturals(answer.get(key), size, key) for key in keys[3:])
    if problem := (
        judge_extension(nfa, extension)
        or not_outermost(plain.infimum_graph(nfa), extension, inf_parent, "the infimum graph", "leftmost")
        or not_outermost(plain.supremum_graph(nfa), extension[::-1], sup_parent, "the supremum graph", "rightmost")
    ):
        return problem
    for name, depth, parent, given in (("φ", plain.phi, inf_parent, phi), ("γ", plain.gamma, sup_parent, gamma)):
        for state in nfa.states:
            if given[state] != (true := depth(nfa, true_order(nfa), plain.parent_walk(parent, state))):
                return f"{name}({state}) is {given[state]}, but on the walk given the deepest conflict makes it {true}"
    return None


TASK = Task(
    summary="extension, inf_parent, sup_parent, phi and gamma, as one object",
    reference=_reference,
    judge=_judge,
)
