"""The two kinds of claim: the encoding's own answers, and a list of pairs."""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from colex_order import NFA, InputError
from colex_order.automata.raw import name_of
from colex_order.encoding.all_pairs import BitMatrix, order_matrix
from colex_order.encoding.contents import Contents
from colex_order.encoding.query import decide, holds
from colex_order.formats.common.text import decode, located, read_bytes
from colex_order.formats.native import JsonObject
from colex_verify.certification.quotients import Quotient
from colex_verify.certification.results import Refutation
from colex_verify.support.deadline import Deadline

Pair = tuple[int, int]


class EncodedClaim:
    """The quotient must be numbered as the encoding's classes are."""

    def __init__(self, contents: Contents) -> None:
        self.contents = contents

    def holds(self, u: int, v: int) -> bool:
        return holds(decide(self.contents.views, u, v))

    def matrix(self, deadline: Deadline) -> BitMatrix:
        return order_matrix(self.contents, lambda _: deadline.check())


class ListedClaim:
    """Pairs of states. Two classes count as ordered if any two of their states are listed."""

    def __init__(self, pairs: set[Pair], quotient: Quotient) -> None:
        self.pairs, self.quotient = pairs, quotient
        self.of_classes = {(quotient.class_of[u], quotient.class_of[v]) for u, v in pairs}
        self.of_classes.update((index, index) for index in range(quotient.size))

    def holds(self, u: int, v: int) -> bool:
        return (u, v) in self.of_classes

    def matrix(self, _deadline: Deadline) -> BitMatrix:
        matrix = np.zeros((self.quotient.size, (self.quotient.size + 7) // 8), np.uint8)
        rows, columns = np.array(list(self.of_classes)).T
        np.bitwise_or.at(matrix, (rows, columns >> 3), (1 << (columns & 7)).astype(np.uint8))
        return matrix

    def uneven_class(self, nfa: NFA) -> Refutation | None:
        """States of one class must be at most each other, and compare alike with all others."""
        members: list[list[int]] = [[] for _ in range(self.quotient.size)]
        for state, index in enumerate(self.quotient.class_of):
            members[index].append(state)
        for low, high in sorted(self.of_classes):
            for u, v in product(members[low], members[high]):
                if u != v and (u, v) not in self.pairs:
                    x, y = next((pair for pair in product(members[low], members[high]) if pair in self.pairs), (u, v))
                    first, second, witness = nfa.names[u], nfa.names[v], (nfa.names[x], nfa.names[y])
                    why = "they are in one class" if low == high else "{} ≤ {} is claimed".format(*witness)
                    reason = f"{first} ≤ {second} is missing: {why}, and states of a forward-stable class compare alike"
                    return Refutation((first, second), "quotient", reason, (witness,))
        return None


def state_pairs(nfa: NFA, pairs: Iterable[object]) -> Iterator[Pair]:
    for pair in pairs:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError("a claimed pair must be [u, v]")
        yield nfa.names.index(name_of(pair[0])), nfa.names.index(name_of(pair[1]))


def read_claim(file: str, nfa: NFA) -> list[tuple[str, str]]:
    """The pairs of a file `{"leq": [[u, v], …]}`."""
    with located(file):
        document, pairs = JsonObject(decode(read_bytes(file))), []
        if "leq" not in document.members:
            raise InputError('a claim needs "leq", a list of pairs [u, v]', line=1)
        items = document.items("leq")
        try:
            for u, v in state_pairs(nfa, items):
                pairs.append((nfa.names[u], nfa.names[v]))
        except InputError as error:
            raise document.error(error.cause, "leq", len(pairs)) from None
        return pairs
