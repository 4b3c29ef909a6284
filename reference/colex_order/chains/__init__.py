"""Width: a partition of the order into chains, and an antichain that bounds their number from below."""

from colex_order.chains.partition import ChainPartition, chain_partition

__all__ = ["ChainPartition", "chain_partition"]
