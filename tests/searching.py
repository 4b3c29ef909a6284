import random
from itertools import pairwise

import numpy as np

from colex_order import definitions as plain
from colex_order.search import Batch, PatternIndex
from helpers import as_plain


def sampled_patterns(nfa, count, longest):
    """The labels of random walks, every third with one changed."""
    chance, patterns = random.Random(0), []
    for number in range(count):
        state, labels = chance.randrange(nfa.state_count), []
        while nfa.labels[state] > 0 and len(labels) <= number % longest:
            labels.insert(0, int(nfa.labels[state]))
            state = chance.choice(nfa.predecessors(state))
        if labels and number % 3 == 0:
            labels[chance.randrange(len(labels))] = chance.randrange(1, len(nfa.letters))
        patterns.append(labels)
    return patterns


def as_batch(patterns):
    labels = [label for pattern in patterns for label in pattern]
    return Batch(np.cumsum([0, *map(len, patterns)], dtype=np.int32), np.array(labels, np.int32))


def answers(index, patterns, limit=None):
    """Each pattern's count, listed states and walks."""
    found = []
    for piece in index.match_batch(as_batch(patterns), limit=limit, walks=True):
        assert piece.first == len(found)
        for number, (start, end) in enumerate(pairwise(piece.starts)):
            found.append((piece.counts[number], piece.states[start:end].tolist(), piece.walks_of(number).tolist()))
    return found


def check_against_simulation(nfa, count=60, longest=12, index=None):
    patterns, definition = sampled_patterns(nfa, count, longest), as_plain(nfa)
    index, expected = index or PatternIndex(nfa), [sorted(plain.pattern_ends(definition, each)) for each in patterns]
    assert list(index.find_labels(patterns)) == expected and any(expected)
    for limit in (None, 2):
        for pattern, ends, (total, states, walks) in zip(
            patterns, expected, answers(index, patterns, limit), strict=True
        ):
            assert total == len(ends) and len(states) == len(ends[:limit]) and states == sorted(set(states) & set(ends))
            for state, walk in zip(states, walks, strict=True):
                assert [definition.labels[step] for step in walk] == pattern
                assert not pattern or (walk[-1] == state and plain.is_walk(definition.predecessors, walk[::-1]))
