"""What the checks read: the claim, and the evidence for it."""

from typing import NamedTuple

from colex_order.runtime.arrays import Ints

NONE = -1


class Lists(NamedTuple):
    """List `i` is `items[starts[i]:starts[i + 1]]`."""

    starts: Ints
    items: Ints


class Partition(NamedTuple):
    """The automaton, each state's class, and a state of each class."""

    labels: Ints
    predecessors: Lists
    class_of: Ints
    members: Ints


class Claim(NamedTuple):
    """The labels of the classes, and the tables that are claimed for them."""

    labels: Ints
    inf_rank: Ints
    sup_rank: Ints
    inf_parent: Ints
    sup_parent: Ints
    phi: Ints
    gamma: Ints


class Strings(NamedTuple):
    """Evidence for the ranks."""

    letter: Ints  # by rank: its string's first letter
    rest: Ints  # by rank: the rank of the string without that letter
    height: Ints  # by rank: for how many letters it stays next to the rank before
    least_sup: Ints  # by class: the least supremum rank from this class on


class Splits(NamedTuple):
    """Evidence that no two classes are one: a refinement that starts from equal ranks, and ends with single classes."""

    parent: Ints  # by block: the block that it left
    born: Ints  # by block: the round in which it did
    block: Ints  # by class: its last block
    position: Ints  # by class: its place in `order`
    order: Ints  # the classes, those of each block together
    parted: Ints  # by place: the round that parted this class from the one before
    witness: Ints  # by place: the least block, in the round before that, which leads to just one of the two


class Sides(NamedTuple):
    """Two lists for each class: its children by either parent, or its predecessors in the order of either rank."""

    by_sup: Lists
    by_inf: Lists


class Pairs(NamedTuple):
    """Evidence for the meeting pairs. Pair `i` is (lows[i], highs.items[i]), and list `u` holds those of u."""

    lows: Ints
    highs: Lists
    steps: Ints  # after how many its walks meet
    dropped: Ints  # 0 if it holds; otherwise when it was found not to
    low_cause: Ints  # if dropped: with `high_cause`, the edges from the predecessors that showed it
    high_cause: Ints
