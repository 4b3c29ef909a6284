"""All that the proof of the search takes for granted. Each statement is evaluated on real automata."""

from colex_verify.smt.every_size.axioms import define_by_witness
from colex_verify.smt.every_size.kernel import Kernel
from colex_verify.smt.every_size.search.vocabulary import (
    ENDS,
    below,
    carried,
    charge,
    high,
    in_range,
    inf,
    is_rank,
    lcp,
    letter,
    low,
    matches,
    pair_below,
    pattern,
    ranks,
    rest,
    s,
    share,
    smaller,
    sup,
    t,
)
from colex_verify.smt.every_size.terms import TRUE, Term, choice, equal, implies, maximum
from colex_verify.smt.every_size.vocabulary import a, d, edge, j, k, label, r, w, x


def state_search_axioms(kernel: Kernel) -> None:
    _strings(kernel)
    _ends(kernel)
    _matches(kernel)
    _step(kernel)
    _charges(kernel)


def _strings(kernel: Kernel) -> None:
    both, alike, rests = is_rank(s) & is_rank(t), equal(letter(s), letter(t)), (d - 1, rest(s), rest(t))
    meaning = "each listed string is a letter and then a listed string"
    kernel.assume("search_rest", "hypothesis", meaning, [t], is_rank(t), is_rank(rest(t)))
    meaning, because = "two strings share their first d letters", (d <= 0) | (alike & share(*rests))
    kernel.assume("search_share", "definition", meaning, [d, s, t], both, equal(share(d, s, t), because))
    meaning = "the first d letters of one string are below those of another"
    because = (d > 0) & ((letter(s) < letter(t)) | (alike & smaller(*rests)))
    kernel.assume("search_smaller", "definition", meaning, [d, s, t], both, equal(smaller(d, s, t), because))
    meaning = "the listed strings increase"
    kernel.assume("search_sorted", "hypothesis", meaning, [s, t], both & (s < t), smaller(d, s, t), d)
    meaning = "two strings share their first lcp letters, and no more"
    longest = share(lcp(s, t), s, t) & ~share(lcp(s, t) + 1, s, t)
    kernel.assume("search_lcp", "definition", meaning, [s, t], both & (s < t), longest)


def _ends(kernel: Kernel) -> None:
    """An infimum string is the state's label and then the least infimum string of a predecessor."""
    for name, end in ENDS.items():
        meaning, holds = f"a state's {name} string is listed, and starts with its label", is_rank(end(x))
        kernel.assume(f"search_{name}_label", "hypothesis", meaning, [x], TRUE, holds & equal(letter(end(x)), label(x)))
        meaning, holds = f"its rest is the {name} string of a predecessor", edge(w, x) & equal(rest(end(x)), end(w))
        kernel.assume(f"search_{name}_parent", "hypothesis", meaning, [x], TRUE, holds, w)
        meaning = f"no predecessor's {name} string is beyond that rest"
        holds = rest(inf(x)) <= inf(w) if end is inf else sup(w) <= rest(sup(x))
        kernel.assume(f"search_{name}_extreme", "hypothesis", meaning, [w, x], edge(w, x), holds)


def _matches(kernel: Kernel) -> None:
    meaning = "a walk that spells the pattern's first k letters, from any state, ends in x"
    because = (k <= 0) | (equal(label(x), pattern(k)) & edge(w, x) & matches(k - 1, w))
    define_by_witness(kernel, "search_matches", meaning, [k, x], matches(k, x), because, w)


def _is_entered(length: Term, end: Term, target: Term) -> Term:
    first, last = rest(inf(target)), rest(sup(target))
    is_item = (first < end) & (end < last)
    return is_item & in_range(length, end) & (maximum(lcp(first, end), lcp(end, last)) < length)


def _step(kernel: Kernel) -> None:
    meaning = "how many of the first j strings have a letter and a rest below (a, r)"
    count = choice(j <= 0, 0, below(j - 1, a, r) + choice(pair_below(j - 1, a, r), 1, 0))
    kernel.assume("search_below", "definition", meaning, [j, a, r], j <= ranks, equal(below(j, a, r), count))
    for name, bound, first in (("low", low, 0), ("high", high, ranks)):
        meaning = f"the range starts as all ranks, and a letter maps its {name} bound to the strings below that pair"
        value = choice(k <= 0, first, below(ranks, pattern(k), bound(k - 1)))
        kernel.assume(f"search_{name}", "definition", meaning, [k], TRUE, equal(bound(k), value))
    meaning = "a state is carried if the letter enters it from a carried state, or by an item of the range"
    from_source = carried(k - 1, w) | _is_entered(k - 1, inf(w), x) | _is_entered(k - 1, sup(w), x)
    because = (k > 0) & equal(label(x), pattern(k)) & edge(w, x) & from_source
    define_by_witness(kernel, "search_carried", meaning, [k, x], carried(k, x), because, w)


def _charges(kernel: Kernel) -> None:
    def is_between(boundary: Term) -> Term:
        return (inf(x) < boundary) & (boundary <= sup(x))

    meaning = "a state with two ends is charged to a boundary between them with the least common prefix"
    is_least = implies(is_between(j), lcp(charge(x) - 1, charge(x)) <= lcp(j - 1, j))
    kernel.assume("search_charge", "definition", meaning, [x, j], inf(x) < sup(x), is_between(charge(x)) & is_least)
