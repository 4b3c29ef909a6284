from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import colex_order
from colex_order import NFA, InputError


def notices(nfa):
    return " | ".join(nfa.notices)


@pytest.mark.parametrize(
    ("letters", "alphabet", "expected"),
    [
        (["10", "9", "-1"], None, ("-1", "9", "10")),
        (["10", "9", "x"], None, ("10", "9", "x")),
        (["a", "B", "!"], None, ("!", "B", "a")),
        (["1" * 5000, "2"], None, ("2", "1" * 5000)),
        (["a", "b"], "cba", ("b", "a")),
        (["ε", "a"], ["ε", "a"], ("ε", "a")),
    ],
)
def test_order_of_letters(letters, alphabet, expected):
    nfa = NFA.from_transitions([("s", letter, f"t{at}") for at, letter in enumerate(letters)], "s", alphabet=alphabet)
    assert nfa.letters == ("#", *expected)


def test_sentinel_loop_is_not_a_letter_but_any_other_hash_is():
    for initial in ("s", None):
        assert NFA.from_transitions([("s", "#", "s"), ("s", 10, "p"), ("s", 9, "q")], initial).letters == (
            "#",
            "9",
            "10",
        )
    nfa = NFA.from_transitions([("s", "#", "p"), ("s", "!", "q"), ("p", "#", "s")], "s")
    assert nfa.letters == ("#", "!", "#") and list(nfa.names) == ["s/#", r"s/\#", "p", "q"]
    assert colex_order.encode(nfa).leq("q", "p")


def test_a_split_name_lists_its_copies():
    nfa = NFA.from_transitions([("s", "a", "p/q"), ("s", "b", "p/q"), ("p/q", "a", "s")], "s")
    encoding = colex_order.encode(nfa)
    assert encoding.leq("s/#", "p/q/a") and encoding.leq("p/q/a", "p/q/b") and "split" in notices(nfa)
    with pytest.raises(InputError, match="'p/q/a', 'p/q/b'"):
        encoding.leq("p/q", "s/#")


def test_all_initial_states_are_one_class():
    encoding = colex_order.encode(NFA.from_transitions([("s", "a", "p"), ("t", "b", "q")], ["s", "t"]))
    assert encoding.classes() == [["s", "t"], ["p"], ["q"]] and encoding.leq("s", "t") and encoding.leq("t", "s")


def test_unreachable_states():
    transitions = [("s", "a", "p"), ("x", "a", "x"), ("y", "b", "z")]
    dropped = NFA.from_transitions(transitions, "s")
    assert list(dropped.names) == ["s", "p"] and "dropped as unreachable" in notices(dropped)
    with pytest.raises(InputError, match="dropped as unreachable"):
        colex_order.encode(dropped).leq("s", "x")
    for kept in (NFA.from_transitions(transitions, "s", unreachable="keep"), NFA.from_transitions(transitions)):
        assert kept.labels.tolist() == [0, 1, 1, 0, 2] and "initial" in notices(kept)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (([],), {}, "no states"),
        (([("s", "a")],), {}, "source, letter, target"),
        (([("s", 1.5, "p")],), {}, "string or an integer"),
        (([("s", "a", "p")], "S"), {}, "'S' is in no transition"),
        (([("s", "a", "p")],), {"alphabet": "b"}, "not in the alphabet"),
        (([("s", "a", "p")],), {"alphabet": "aa"}, "twice"),
        (([("s", "a", "p"), ("s", "b", "p"), ("s", "a", "p/a")],), {}, "'p/a', which is taken"),
        (([("s", "a", "s")],), {"unreachable": "drop"}, "no state is initial"),
    ],
)
def test_bad_automata(arguments, options, cause):
    with pytest.raises(InputError, match=cause):
        NFA.from_transitions(*arguments, **options)


def test_too_large_an_automaton_is_refused(monkeypatch):
    monkeypatch.setenv("COLEX_MAX_MEMORY", "100000")
    star = [(0, letter, 0) for letter in range(100)]
    with pytest.raises(InputError, match="10,100 transitions need about"):
        NFA.from_transitions(star, 0)


def reached(transitions, states, word):
    for letter in ["", *word]:
        states = {t for s, a, t in transitions if s in states and a == letter} if letter else set(states)
        for _ in range(5):
            states |= {t for s, a, t in transitions if s in states and a == ""}
    return states


names = st.sampled_from("pqrst")


@given(st.lists(st.tuples(names, st.sampled_from(["a", "b", ""]), names), max_size=9), st.sets(names, min_size=1))
def test_the_same_strings_reach_each_state(transitions, initial):
    nfa = NFA.from_transitions(transitions, sorted(initial), states="pqrst", final="p")
    starts = [name for name, label in zip(nfa.names, nfa.labels, strict=True) if label == 0]
    assert [nfa.names[state] for state in nfa.final] == [name for name in nfa.names if name[0] == "p"]
    for word in (word for length in range(4) for word in product("ab", repeat=length)):
        assert {name[0] for name in reached(nfa.transitions(), starts, word)} == reached(transitions, initial, word)
