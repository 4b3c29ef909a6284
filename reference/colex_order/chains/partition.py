"""Chooses how to find the chains: from the meeting pairs, from all pairs, or as quick bounds."""

from dataclasses import dataclass

from colex_order.chains.bounds import greedy_antichain, greedy_chains
from colex_order.chains.dilworth import smallest_chain_partition
from colex_order.chains.meetings import ordered_meetings
from colex_order.encoding.all_pairs import order_matrix
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import Encoding, contents_of
from colex_order.errors import InputError
from colex_order.runtime.execution import as_array

EXACT_UP_TO = 25_000
_LARGEST_MATRIX = 100_000


@dataclass(frozen=True)
class ChainPartition:
    """Every state is in one chain, at most the next; the antichain's states are pairwise incomparable."""

    chains: list[list[str]]
    antichain: list[str]

    @property
    def lower(self) -> int:
        """A lower bound on the width: the size of the antichain."""
        return len(self.antichain)

    @property
    def upper(self) -> int:
        """An upper bound on the width: the number of chains."""
        return len(self.chains)

    @property
    def exact(self) -> bool:
        """Whether the bounds meet, which proves both best."""
        return self.lower == self.upper


def chain_partition(encoding: Encoding, *, exact_up_to: int | None = None) -> ChainPartition:
    """A smallest chain partition, or else bounds in near-linear time.

    It is exact if the meeting pairs fit their budget, or there are at most 25,000 classes. Given `exact_up_to`, it is
    exact up to that many classes instead.

    Raises `InputError` if `exact_up_to` asks for the matrix of more than 100,000 classes.
    """
    return named_chains(encoding, *class_chains(contents_of(encoding), exact_up_to))


def named_chains(encoding: Encoding, chains: list[list[int]], antichain: list[int]) -> ChainPartition:
    classes = encoding.classes()
    return ChainPartition(
        [[name for index in chain for name in classes[index]] for chain in chains],
        [classes[index][0] for index in antichain],
    )


def class_chains(contents: Contents, exact_up_to: int | None = None) -> tuple[list[list[int]], list[int]]:
    """Chains and an antichain of classes. The chain of class 0 comes first."""
    if (exact_up_to is None or len(contents.tables.phi) <= exact_up_to) and (pairs := ordered_meetings(contents)):
        # Imported late, as SciPy takes longer to load than a small query takes in all.
        from colex_order.chains.spans import chains_of_spans

        return chains_of_spans(as_array(contents.tables.inf_rank), as_array(contents.tables.sup_rank), *pairs)
    return dense_chains(contents, EXACT_UP_TO if exact_up_to is None else exact_up_to)


def dense_chains(contents: Contents, exact_up_to: int = EXACT_UP_TO) -> tuple[list[list[int]], list[int]]:
    """The same for an order with any number of meeting pairs: bounds, made exact on the matrix of a small order."""
    chains, antichain = greedy_chains(contents), greedy_antichain(contents)
    if len(antichain) < len(chains) and len(contents.tables.phi) <= exact_up_to:
        if len(contents.tables.phi) > _LARGEST_MATRIX:
            raise InputError(f"with so many meeting pairs, the exact width is found up to {_LARGEST_MATRIX:,} classes")
        chains, antichain = smallest_chain_partition(order_matrix(contents), chains)
    return sorted(chains), sorted(antichain)
