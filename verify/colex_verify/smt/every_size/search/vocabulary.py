"""The symbols that the proof of the search speaks of. `axioms` gives them their meaning."""

from colex_verify.smt.every_size.terms import BOOL, INT, Symbol, Term, Value, equal, variables

s, t, e = variables("s t e", INT)

ranks = Symbol("search_ranks", INT)()  # the number of strings
letter = Symbol("search_letter", INT)  # t: the string of rank t is this letter, and then the string of rank rest(t)
rest = Symbol("search_rest", INT)
inf = Symbol("search_inf", INT)  # x: the rank of its infimum string
sup = Symbol("search_sup", INT)
share = Symbol("search_share", BOOL)  # d, s, t: two strings have the same first d letters
smaller = Symbol("search_smaller", BOOL)  # d, s, t: the first d letters of s are below those of t
lcp = Symbol("search_lcp", INT)  # s, t, where s < t
below = Symbol("search_below", INT)  # j, a, r: how many of the first j ranks have a letter and rest below (a, r)
charge = Symbol("search_charge", INT)  # x: the boundary to which it is charged, by the rank above it

pattern = Symbol("search_pattern", INT)  # k: the pattern's letter k, from 1. It is any sequence.
matches = Symbol("search_matches", BOOL)  # k, x: a walk that spells the first k letters ends in x
low = Symbol("search_low", INT)  # k: the range after k letters is from low(k) to before high(k)
high = Symbol("search_high", INT)
carried = Symbol("search_carried", BOOL)  # k, x

ENDS = {"inf": inf, "sup": sup}


def is_rank(rank: Term) -> Term:
    return (rank >= 0) & (rank < ranks)


def pair_below(rank: Term, first: Value, second: Value) -> Term:
    return (letter(rank) < first) | (equal(letter(rank), first) & (rest(rank) < second))


def in_range(length: Term, rank: Term) -> Term:
    return (low(length) <= rank) & (rank < high(length))


def has_end_in_range(length: Term, state: Term) -> Term:
    return in_range(length, inf(state)) | in_range(length, sup(state))


def spans(length: Term, state: Term) -> Term:
    return (inf(state) < low(length)) & (sup(state) >= high(length))
