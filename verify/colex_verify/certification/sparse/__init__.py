"""The method `sparse`: all n² answers, checked in near-linear time. It shares no code with the construction.

Call u and v *overlapping* if u ≠ v and sup u > inf v, and a *meeting pair* if, besides, u's supremum walk and v's
infimum walk come to one state before their labels differ. Given right ranks and any extreme parents, for u ≠ v:

- if they do not overlap, u is below v;
- if they overlap and are no meeting pair, u is not below v, as the two walks reach inverted labels without touching;
- a meeting pair holds unless overlapping predecessors are no meeting pair, or are one that does not hold.

So the query is right on the first two kinds if the numbering follows the intervals. On the third, its answer follows
from its answer for the two parents, which are a meeting pair again, or one state.

A sceptic reads `records`, `checks` and `conditions`, which `colex prove` translates whole, and `checker` and `ranges`,
which run them. `evidence` finds what the checks go on, and a mistake there can only make them fail.
"""
