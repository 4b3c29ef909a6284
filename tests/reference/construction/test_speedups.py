"""Shortcuts that must change no table."""

from itertools import combinations
from random import Random

import pytest

from colex_order.construction import (
    conflicts,
    extremes,
    forward_visit,
    partition,
    prefixes,
    refinement,
    sorting,
    stages,
)
from colex_order.construction.range_minima import least, range_minima
from colex_verify import generate
from colex_verify.families import FAMILIES
from colex_verify.support.shipped import flat
from helpers import as_plain


def built(nfa):
    class_of, classes = stages.sorted_quotient(
        stages.ranked_from_predecessors(list(nfa.labels), flat(nfa.predecessors))
    )
    return class_of, stages.build_tables(classes)


def samples(family):
    return [as_plain(generate(family, states=states, seed=states)) for states in (13, 25, 60)]


@pytest.mark.parametrize("family", FAMILIES)
def test_looking_ahead_stays_within_the_arrays(monkeypatch, family):
    """Compiled code checks no index. At a distance of 1, small interpreted runs take every branch, and do check."""
    expected = list(map(built, samples(family)))
    for module in (extremes, forward_visit, partition, prefixes, refinement, sorting):
        monkeypatch.setattr(module, "AHEAD", 1)
    assert list(map(built, samples(family))) == expected


def test_skipping_dead_ends_changes_no_parent(monkeypatch):
    chance, graphs = Random(0), []
    for size in [chance.randint(1, 25) for _ in range(500)]:
        rows = [{chance.randrange(size) for _ in range(chance.choice([1, 1, 2]))} for _ in range(size)]
        graphs.append(flat([[v for v in range(size) if u in rows[v]] for u in range(size)]))
    skipping = list(map(forward_visit.leftmost_parents, graphs))
    monkeypatch.setattr(forward_visit, "_skip_dead_ends", lambda *_: None)
    assert skipping == list(map(forward_visit.leftmost_parents, graphs))


def test_a_predecessor_beyond_the_parents_interval_gives_no_conflict(monkeypatch):
    def has_the_label(walks, node, predecessor):
        own = walks.parent[node] >> 1
        return predecessor != own and walks.labels[predecessor] == walks.labels[own]

    automata = [nfa for family in FAMILIES for nfa in samples(family)]
    expected = list(map(built, automata))
    monkeypatch.setattr(conflicts, "is_rival", has_the_label)
    assert list(map(built, automata)) == expected


@pytest.mark.parametrize("size", [1, 15, 16, 17, 32, 100, 147])
def test_the_least_of_every_range(size):
    values = Random(size).sample(range(size), size)
    minima = range_minima(values)
    for first, end in combinations(range(size + 1), 2):
        assert least(minima, first, end) == min(values[first:end])
