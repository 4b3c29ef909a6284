"""One plain function for each definition of the paper: slow, evidently right, and on the standard library alone."""

from colex_order.definitions.automata import (
    NFA,
    Graph,
    is_deterministic,
    is_walk,
    renumbered,
    satisfies_assumptions,
    walks_to,
)
from colex_order.definitions.conflicts import gamma, gamma_j, inf_conflicts, phi, phi_j, sup_conflicts
from colex_order.definitions.decision_tree import decision_tree
from colex_order.definitions.extremes import (
    infimum_graph,
    infimum_string,
    is_infimum_walk,
    is_supremum_walk,
    parent_walk,
    string_ranks,
    supremum_graph,
    supremum_string,
)
from colex_order.definitions.forward_visit import forward_visit
from colex_order.definitions.lassos import Lasso
from colex_order.definitions.lcp import common_prefixes, extreme_strings
from colex_order.definitions.leftmost import (
    gives_leftmost_walks,
    is_left_minimal_walk,
    is_leftmost_walk,
    is_right_maximal_walk,
    is_rightmost_walk,
)
from colex_order.definitions.orders import (
    cfs_order,
    colex_extensions,
    is_colex_extension,
    is_colex_order,
    maximum_colex_order,
    preceding_pairs,
    propagates_backward,
    respects_labels,
    union_of_colex_orders,
)
from colex_order.definitions.partitions import (
    coarsest_forward_stable_partition,
    is_forward_stable,
    is_forward_stable_partition,
    quotient,
)
from colex_order.definitions.patterns import pattern_ends
from colex_order.definitions.ranges import (
    RankedStrings,
    RankRange,
    range_count,
    range_matches,
    range_step,
    ranked_strings,
    whole_range,
)
from colex_order.definitions.relations import Relation, is_antichain, is_chain, is_partial_order, width
from colex_order.definitions.wheeler import LabelledGraph, is_wheeler_order, labelled_graph, wheeler_order

__all__ = [
    "NFA",
    "Graph",
    "LabelledGraph",
    "Lasso",
    "RankRange",
    "RankedStrings",
    "Relation",
    "cfs_order",
    "coarsest_forward_stable_partition",
    "colex_extensions",
    "common_prefixes",
    "decision_tree",
    "extreme_strings",
    "forward_visit",
    "gamma",
    "gamma_j",
    "gives_leftmost_walks",
    "inf_conflicts",
    "infimum_graph",
    "infimum_string",
    "is_antichain",
    "is_chain",
    "is_colex_extension",
    "is_colex_order",
    "is_deterministic",
    "is_forward_stable",
    "is_forward_stable_partition",
    "is_infimum_walk",
    "is_left_minimal_walk",
    "is_leftmost_walk",
    "is_partial_order",
    "is_right_maximal_walk",
    "is_rightmost_walk",
    "is_supremum_walk",
    "is_walk",
    "is_wheeler_order",
    "labelled_graph",
    "maximum_colex_order",
    "parent_walk",
    "pattern_ends",
    "phi",
    "phi_j",
    "preceding_pairs",
    "propagates_backward",
    "quotient",
    "range_count",
    "range_matches",
    "range_step",
    "ranked_strings",
    "renumbered",
    "respects_labels",
    "satisfies_assumptions",
    "string_ranks",
    "sup_conflicts",
    "supremum_graph",
    "supremum_string",
    "union_of_colex_orders",
    "walks_to",
    "wheeler_order",
    "whole_range",
    "width",
]
