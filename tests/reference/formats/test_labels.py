"""Labels that hold more than a letter: the outputs of Mealy machines, and weights."""

import pytest

from colex_order import InputError

TABLE = "<<table><tr><td>a</td><td>/</td><td>x</td></tr></table>>"


def letters(read, label, **options):
    return set(read(f"digraph {{ s -> p [label={label}] }}", **options).letters[1:])


@pytest.mark.parametrize(
    ("label", "inputs", "outputs"),
    [
        ('"SYN / ACK,SYN"', {"SYN"}, {"ACK,SYN"}),
        ('"coin/beep"', {"coin"}, {"beep"}),
        ('"0/1"', {"0"}, {"1"}),
        ('"a/1,0"', {"a"}, {"1,0"}),
        ('"a/x, b/y"', {"a", "b"}, {"x", "y"}),
        (r'"a / x\nb / y,z"', {"a", "b"}, {"x", "y,z"}),
        ('"a,b / x"', {"a", "b"}, {"x"}),
        (r'"a\n/ x"', {"a"}, {"x"}),
        ('"coin / "', {"coin"}, set()),
        ('"GET /a/b / 200 / close"', {"GET /a/b"}, {"200 / close"}),
        ('"f(a/b,c)/g:h"', {"f(a/b,c)"}, {"g:h"}),
        ('"a / ' + "x" * 300 + '"', {"a"}, {"x" * 300}),
        (TABLE, {"a"}, {"x"}),
        ('"a/0.5,b"', {"a", "b"}, {"a", "b"}),
        ('"+, /, *"', {"+", "/", "*"}, {"+", "/", "*"}),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_the_tapes_of_a_mealy_machine(read, label, inputs, outputs):
    assert (letters(read, label, labels="input"), letters(read, label, labels="output")) == (inputs, outputs)


def test_with_no_tape_named_a_label_is_whole_or_refused(read):
    nfa = read('digraph { s -> p [label="coin/beep, push / tea"] }')
    assert nfa.letters[1:] == ("coin/beep", "push / tea") and "--labels input" in nfa.notices[0]
    assert letters(read, TABLE) == {"a / x"}
    assert letters(read, '"km/h,mph"', alphabet=["km/h", "mph"]) == {"km/h", "mph"}
    for label in ('"SYN / ACK,SYN"', '"a,b/x"'):
        with pytest.raises(InputError, match=r"--labels literal.*--labels input"):
            letters(read, label)


@pytest.mark.parametrize("label", ['"a/x,y,b/z"', r'"a\nb / x"', '"a / x, b/y"'])
def test_a_label_with_two_readings_is_refused(read, label):
    with pytest.raises(InputError, match="does not tell its inputs from its outputs"):
        letters(read, label, labels="input")


@pytest.mark.parametrize("weight", ["0,000000", "-1,5e-3", "5.000,25", "5,000.25"])
def test_weights_in_any_locale(read, weight):
    for text in (
        f"0\t1\ta\ta\t{weight}\n1\t2\tb\tb\t{weight}\n2\t{weight}\n",
        f"0 1 a {weight}\n1 2 b {weight}\n2 {weight}\n",
        f'digraph FST {{ 0 -> 1 [label="a:a/{weight}"]; 1 -> 2 [label="b/{weight}"] }}',
    ):
        assert read(text).transitions() == [("0", "a", "1"), ("1", "b", "2")]


def test_an_output_with_a_comma_is_no_weight_if_outputs_are_asked_for(read):
    assert read("0 1 a 1,2\n1\n", labels="output").letters[1:] == ("1,2",)


def test_a_bad_weight_is_named(read):
    with pytest.raises(InputError, match="line 2: the weight 'BadNumber' is not a number"):
        read("0 1 a a 1\n1 2 b b BadNumber\n2\n")
