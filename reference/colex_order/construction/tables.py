"""What construction fills, and the query reads."""

from typing import NamedTuple

from colex_order.runtime.arrays import Ints


class Tables(NamedTuple):
    """All that a query reads. States are numbered along a co-lex extension; both ranks share one scale."""

    inf_rank: Ints
    sup_rank: Ints
    inf_parent: Ints
    sup_parent: Ints
    phi: Ints
    gamma: Ints
