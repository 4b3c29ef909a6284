import pytest
from hypothesis import find, given

from colex_order import definitions as plain
from colex_verify.strategies import dfas, forward_stable_nfas, nfas, wheeler_nfas


def is_wheeler(nfa):
    return plain.is_colex_order(nfa, {(u, v) for u in nfa.states for v in nfa.states if u <= v})


@given(nfas(max_states=5, max_letters=2), forward_stable_nfas(), dfas(), wheeler_nfas())
def test_values_are_valid(nfa, stable, dfa, wheeler):
    assert all(map(plain.satisfies_assumptions, (nfa, stable, dfa, wheeler)))
    assert len(nfa.states) <= 5 and max(nfa.labels) <= 2
    assert plain.is_forward_stable(stable) and plain.is_deterministic(dfa) and is_wheeler(wheeler)


@pytest.mark.parametrize(
    ("strategy", "condition", "states"),
    [
        (nfas(), lambda nfa: not plain.is_forward_stable(nfa), 3),
        (forward_stable_nfas(), lambda nfa: plain.width(nfa.states, plain.cfs_order(nfa)) > 1, 3),
        (dfas(), lambda nfa: len(set(nfa.labels)) == 4, 4),
        (wheeler_nfas(), lambda nfa: not plain.is_deterministic(nfa), 3),
    ],
)
def test_values_shrink_to_the_smallest_size(strategy, condition, states):
    assert len(find(strategy, condition).states) == states


@pytest.mark.parametrize("strategy", [nfas, forward_stable_nfas, dfas, wheeler_nfas])
def test_a_falsifying_example_can_be_pasted(strategy):
    @given(strategy())
    def has_one_state(nfa):
        assert len(nfa.states) == 1

    with pytest.raises(AssertionError) as failure:
        has_one_state()
    call = failure.value.__notes__[0].partition("has_one_state")[2]
    assert eval(f"dict{call}", {"NFA": plain.NFA}) == {"nfa": plain.NFA([0, 1], [[0], [0]])}
