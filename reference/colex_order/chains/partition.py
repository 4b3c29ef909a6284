"""Chooses between quick bounds and the exact width."""

from dataclasses import dataclass

from colex_order.chains.bounds import greedy_antichain, greedy_chains
from colex_order.chains.dilworth import smallest_chain_partition
from colex_order.encoding.all_pairs import order_matrix
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import Encoding, contents_of

EXACT_UP_TO = 25_000


@dataclass(frozen=True)
class ChainPartition:
    """Every state is in one chain, at most the next; the antichain's states are pairwise incomparable."""

    chains: list[list[str]]
    antichain: list[str]

    @property
    def lower(self) -> int:
        return len(self.antichain)

    @property
    def upper(self) -> int:
        return len(self.chains)

    @property
    def exact(self) -> bool:
        """Whether the bounds meet, which proves both best."""
        return self.lower == self.upper


def chain_partition(encoding: Encoding, *, exact_up_to: int = EXACT_UP_TO) -> ChainPartition:
    """A smallest chain partition up to `exact_up_to` classes; beyond that, bounds in near-linear time."""
    chains, antichain = class_chains(contents_of(encoding), exact_up_to)
    classes = encoding.classes()
    return ChainPartition(
        [[name for index in chain for name in classes[index]] for chain in chains],
        [classes[index][0] for index in antichain],
    )


def class_chains(contents: Contents, exact_up_to: int = EXACT_UP_TO) -> tuple[list[list[int]], list[int]]:
    """Chains and an antichain of classes. The chain of class 0 comes first."""
    chains, antichain = greedy_chains(contents), greedy_antichain(contents)
    if len(antichain) < len(chains) and len(contents.tables.phi) <= exact_up_to:
        chains, antichain = smallest_chain_partition(order_matrix(contents), chains)
    return sorted(chains), sorted(antichain)
