"""The shipped encoding's answer to each task."""

import colex_order
from colex_order.construction.forward_visit import leftmost_parents
from colex_order.definitions import NFA
from colex_order.errors import InputError
from colex_verify.support.shipped import encoded, flat, listed


def reference_answer(task: str, nfa: NFA) -> object:
    if task == "leftmost":
        return listed(leftmost_parents(flat(nfa.successors)))
    if task == "chains":
        encoding = colex_order.encode(colex_order.NFA.from_predecessors(nfa.labels, nfa.predecessors))
        return [list(map(int, chain)) for chain in colex_order.chain_partition(encoding).chains]
    shipped = encoded(nfa)
    class_of, tables = shipped.class_of, shipped.tables
    extension = sorted(nfa.states, key=class_of.__getitem__)
    if task == "encoding":
        if len(tables.phi) < len(class_of):
            raise InputError("the task `encoding` is defined only for forward-stable automata")
        return {
            "extension": extension,
            "inf_parent": [extension[tables.inf_parent[index]] for index in class_of],
            "sup_parent": [extension[tables.sup_parent[index]] for index in class_of],
            "phi": [tables.phi[index] for index in class_of],
            "gamma": [tables.gamma[index] for index in class_of],
        }
    if task == "intervals":
        return [[tables.inf_rank[index], tables.sup_rank[index]] for index in class_of]
    return shipped.matrix() if task == "order" else class_of if task == "partition" else extension
