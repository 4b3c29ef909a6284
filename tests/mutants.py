"""Encodings with one thing changed, and what they answer."""

from dataclasses import replace
from itertools import product

import numpy as np

from colex_order import Encoding
from colex_order.construction.tables import Tables
from colex_order.encoding.encoding import contents_of
from colex_order.encoding.query import NO_CASE, decide, holds


def altered(encoding, **changes):
    """With these tables, or other contents, replaced."""
    contents = contents_of(encoding)
    changes = {name: value if name == "letters" else np.array(value, np.int32) for name, value in changes.items()}
    tables = contents.tables._replace(**{name: changes.pop(name) for name in Tables._fields if name in changes})
    return Encoding(replace(contents, tables=tables, **changes))


def rearranged(encoding, kept, number):
    """Class `kept[i]` becomes class `i`, and whatever pointed to class `c` points to `number[c]`."""
    contents, number = contents_of(encoding), np.array(number)
    tables = {name: np.array(table)[kept] for name, table in contents.tables._asdict().items()}
    tables |= {name: number[tables[name]] for name in ("inf_parent", "sup_parent")}
    tables |= {name: np.minimum(tables[name], 2 * len(kept) - 1) for name in ("phi", "gamma")}
    ends = [sum(index < end for index in kept) for end in contents.label_ends]
    return altered(encoding, class_of=number[contents.class_of], label_ends=ends, **tables)


def cell(encoding, chance):
    contents, size = contents_of(encoding), encoding.class_count
    name = chance.choice(["class_of", *Tables._fields])
    values = np.array(contents.class_of if name == "class_of" else getattr(contents.tables, name))
    at, bound = chance.randrange(len(values)), size if name == "class_of" or "parent" in name else 2 * size
    values[at] = chance.choice([chance.randrange(bound), values[at] + 1, values[at] - 1, 1]) % bound
    return altered(encoding, **{name: values})


def swapped_neighbours(encoding, chance):
    order, at = list(range(encoding.class_count)), chance.randrange(encoding.class_count - 1)
    order[at : at + 2] = at + 1, at
    return rearranged(encoding, order, order)


def merged_neighbours(encoding, chance):
    size, at = encoding.class_count, chance.randrange(encoding.class_count - 1)
    lost = at + chance.randrange(2)
    return rearranged(encoding, [c for c in range(size) if c != lost], [c - (c > at) for c in range(size)])


def split_class(encoding, chance):
    class_of, size = contents_of(encoding).class_of, encoding.class_count
    state = chance.choice(np.flatnonzero(np.bincount(class_of)[class_of] > 1).tolist() or [0])
    at = class_of[state]
    wider = rearranged(encoding, sorted([*range(size), at]), [c + (c > at) for c in range(size)])
    contents_of(wider).class_of[state] += 1
    return wider


def swapped_ranks(encoding, chance):
    tables = contents_of(encoding).tables
    ranks = np.arange(max(tables.sup_rank) + 1)
    at = chance.randrange(len(ranks) - 1)
    ranks[at : at + 2] = at + 1, at
    return altered(encoding, inf_rank=ranks[tables.inf_rank], sup_rank=ranks[tables.sup_rank])


CHANGES = (*[cell] * 6, swapped_neighbours, merged_neighbours, split_class, swapped_ranks)


def answers(encoding):
    """By pair of states; None where the query has no answer."""
    contents = contents_of(encoding)
    pairs = product(enumerate(contents.class_of.tolist()), repeat=2)
    cases = {(u, v): decide(contents.views, low, high) for (u, low), (v, high) in pairs}
    return {pair: None if case == NO_CASE else holds(case) for pair, case in cases.items()}
