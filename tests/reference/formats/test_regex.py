import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colex_order import InputError
from colex_order.automata.nfa import normalise
from colex_order.formats import regex
from colex_order.formats.common.options import Options

ALPHABET = "ab1|"
WORDS = ["".join(letters) for length in range(5) for letters in product(ALPHABET, repeat=length)]
ATOMS = ["a", "b", "1", r"\|", "", ".", "[ab]", "[^a]", "[^a|]", "[]|a]", "[0-a]", r"\d", r"\W", r"[^\d]", "[c-d]"]
REPEATS = ["*", "+", "?", "*?", "{0}", "{2}", "{,2}", "{2,}", "{1,3}", "{2,3}?"]
expressions = st.recursive(
    st.sampled_from(ATOMS),
    lambda parts: (
        st.builds("{}{}".format, parts, parts)
        | st.builds("{}|{}".format, parts, parts)
        | st.builds("({}|{})".format, parts, parts)
        | st.builds("(?:{}){}".format, parts, st.sampled_from(REPEATS))
    ),
    max_leaves=6,
)


def read(expression, alphabet=None):
    return regex.read(expression, Options(alphabet=alphabet and list(alphabet)))


def triples(automaton):
    letters = (automaton.letters[label] for label in automaton.labels)
    return list(zip(automaton.sources.tolist(), letters, automaton.targets.tolist(), strict=True))


def language(automaton):
    transitions, reached = triples(automaton), {"": {0}}
    for word in WORDS[1:]:
        reached[word] = {v for u, letter, v in transitions if u in reached[word[:-1]] and letter == word[-1]}
    return {word for word, states in reached.items() if states & set(automaton.final.tolist())}


@settings(max_examples=200)
@given(expressions)
def test_the_language_is_that_of_re(expression):
    automaton = read(expression, ALPHABET)
    assert language(automaton) == set(filter(re.compile(expression).fullmatch, WORDS))
    entered = {(target, letter) for _, letter, target in triples(automaton)}
    assert len(entered) == len(dict(entered)) and 0 not in dict(entered)


@pytest.mark.parametrize("repeat", REPEATS)
@pytest.mark.parametrize("body", ["ab|1", "a?b?", "a+b", "(a|b1){1,2}", "[c-d]", ""])
def test_each_repeat(body, repeat):
    expression = f"1?({body}){repeat}a?"
    assert language(read(expression, ALPHABET)) == set(filter(re.compile(expression).fullmatch, WORDS))


def test_the_example():
    automaton = read("a(b|c)*d")
    assert triples(automaton) == [
        (0, "a", 1),
        *((u, letter, v) for u in (1, 2, 3) for v, letter in enumerate("bcd", 2)),
    ]
    assert automaton.final.tolist() == [4]
    assert normalise(automaton).notices == ()


@pytest.mark.parametrize(
    ("expression", "letters"),
    [
        ("ab|ac", "abac"),
        ("a|a", "aa"),
        ("b|a", "ba"),
        ("[ba]c", "abc"),
        ("(ab){2,3}", "ababab"),
        ("a{2,}", "aa"),
        ("^a$|^(b$)", "ab"),
        ("(?#[|)a|a[]|]", "aa]|"),
        ("ε#", "ε#"),
        (r"\d", "0123456789"),
        ("(){4000000000}", ""),
    ],
)
def test_each_letter_written_is_a_state(expression, letters):
    nfa = normalise(read(expression))
    assert "".join(map(nfa.letter_of, range(1, nfa.state_count))) == letters


def test_the_alphabet_orders_letters_and_a_dot_is_no_line_feed():
    assert normalise(read(".", "b\na")).letters == ("#", "b", "a")
    assert normalise(read("(?s).", "b\na")).letters == ("#", "b", "\n", "a")
    assert read(r"\w", "aé").letters == ["a", "é"]
    assert read(r"(?a)\w", "aé").letters == ["a"]
    assert "ASCII" in read(r"\w").notices[0]


@pytest.mark.parametrize(
    ("expression", "alphabet", "message"),
    [
        (r"(a)\1", None, "a back-reference is not"),
        ("(?P<x>a)(?P=x)", None, "a back-reference is not"),
        ("(a)?(?(1)b|c)", None, "a back-reference in a condition"),
        ("a(?=b)", None, "look-around"),
        ("(?<!a)b", None, "look-around"),
        ("a(?!)", None, "look-around"),
        ("(?>a)", None, "atomic group"),
        ("a*+", None, "possessive"),
        ("a^b", None, "anchor"),
        ("(^a)*", None, "anchor"),
        (r"a\b", None, "word boundary"),
        ("(?i)a", None, "ignore case"),
        ("(?i:a)", None, "ignore case"),
        ("(?i:)a|(?x:a)", None, "is not supported"),
        *(
            (text, None, "POSIX")
            for text in ("[[:alpha:]]", "[_[:alpha:]]+", r"\\[^a[:^Digit:]b]", "[a[=e=]]", "[][.-.]]")
        ),
        ("[\0-\U0010ffff]{0}" * 1_000, None, "drops again, as under {0}, exceed the limit"),
        ("((a?){3000}){0}" * 1_000, None, "drops again"),
        ("[" + "".join(f"{chr(256 + first)}-\U0010ffff" for first in range(1_000)) + "]", None, "drops again"),
        ("a|b(c", None, "unterminated subpattern, at character 4"),
        ("a{99999999999}", None, "too large"),
        ("a.", None, "--alphabet"),
        ("[^a]", None, "--alphabet"),
        (r"\D", None, "--alphabet"),
        ("ac", "ab", "'c' is in the regular expression but not in the alphabet"),
        ("a", ["a", "bc"], "single characters"),
        ("(" * 2_000 + ")" * 2_000, None, "nested too deeply"),
        ("((a{1000}){1000}){1000}", None, "exceed the limit"),
        ("(a?){100000}", None, "exceed the limit"),
        ("[\0-\U0010ffff]*", None, "exceed the limit"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_refusals(expression, alphabet, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(expression, alphabet)


@pytest.mark.parametrize("expression", ["[a-z&&[^e]]", "[a-z-[e]]", "[+--b]", "[:alpha:]", "a{2, 3}"])
def test_what_other_dialects_read_otherwise_gets_a_notice(expression):
    assert any("as in Python" in notice for notice in read(expression).notices)


@pytest.mark.parametrize(
    "expression", [r"\[:alpha:]", r"[a\[:alpha:]", "[[]", "[a-]", "a{2,3}", "(?#[[:alpha:]])a", "{ }"]
)
def test_what_only_looks_like_another_dialect(expression):
    assert read(expression).notices == []


def test_a_long_repeat_has_linear_size():
    assert len(read("a{1,200000}").sources) == 200_000
