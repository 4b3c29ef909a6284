import gzip
from itertools import pairwise
from random import Random

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import colex_order
from colex_order import NFA, InputError
from colex_order.formats.common.numbering import state_numbers
from colex_order.formats.registry import FORMATS
from colex_verify import generate
from colex_verify.strategies import nfas
from helpers import as_loaded, as_plain, order_by_name, summary
from samples import GFA, SAMPLES, TRANSITIONS

EVERY = {**SAMPLES, "gfa": GFA}
VARIANTS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be with mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16-le without mark": lambda text: text.encode("utf-16-le"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "trailing tabs": lambda text: text.replace("\n", "\t\n"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n\n"),
    "no final newline": str.rstrip,
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two members": lambda text: gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode()),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_is_detected_by_content(read, name):
    assert summary(read(SAMPLES[name]))[:2] == (TRANSITIONS, {"0"})


@pytest.mark.parametrize("name", EVERY)
def test_how_it_was_saved_changes_nothing(read, name):
    expected = read(EVERY[name])
    for variant, change in VARIANTS.items():
        found = read(change(EVERY[name]))
        assert (summary(found), found.fingerprint()) == (summary(expected), expected.fingerprint()), variant


@pytest.mark.parametrize("name", EVERY)
def test_damage_gives_an_automaton_or_one_clear_error(read, name):
    chance, refused = Random(name), 0
    pieces = [bytes([byte]) for byte in b'"\\<>{}[]#%@*,;:=-+&! \t\n09az\0\xff'] + [
        b"9" * 30,
        b"\xc2\xb2",
        b"\xe2\x80\xa8",
        b"/*",
    ]
    for _ in range(300):
        data = bytearray(EVERY[name].encode())
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(data) + 1)
            data[start : start + chance.choice((0, 1, 1, 5, 500))] = chance.choice([b"", *pieces])
        try:
            assert read(bytes(data), format=chance.choice([None, None, None, *FORMATS])).state_count
        except InputError as error:
            assert error.file.endswith("input") and "\n" not in error.cause
            refused += 1
    assert refused > 50


@pytest.mark.parametrize(
    "filler",
    [
        " ",
        "\n",
        "\t",
        "(",
        "{",
        "[",
        '"',
        "\\",
        "/*",
        "<",
        "a ",
        "1 ",
        ",",
        "a:",
        "S\t",
        "#",
        "'",
        "[a]",
        "->",
        '""',
        '"\t',
        "@_",
        "a\n",
        "&",
    ],
)
def test_long_runs_of_one_thing_end_in_an_error(read, filler):
    """A pattern that backtracks would take hours on these."""
    for start in (
        "",
        "graph ",
        "digraph { a -> b [label=",
        "x,y,z\n1,",
        "@NFA-explicit\n",
        "0 1 a\n",
        "0\t1\t",
        "H\tVN:Z:1\n",
    ):
        with pytest.raises(InputError):
            read(start + filler * 100_000 + "\nS = * = = = = ,,,,")


def test_limits(read, monkeypatch):
    for content, cause in (
        ("digraph {" + "{" * 200, "nested more than 100"),
        ("<graphml>" + "<a>" * 200, "nested more than 100"),
        ('{"transitions": ' + "[" * 100_000, "nested too deeply"),
        (gzip.compress(bytes(70 << 20), 6), "expands to more than"),
        (gzip.compress(b"0 1 a\n" * 9)[:-6], "gzip data is damaged"),
        ("999999999 1 0 0\n0 a 1\n", "exceed the limit"),
        (
            "digraph { {" + " ".join(map(str, range(2500))) + "} -> {" + " ".join(map(str, range(2500))) + "} }",
            "5,000,000",
        ),
    ):
        with pytest.raises(InputError, match=cause):
            read(content)
    monkeypatch.setenv("COLEX_MAX_MEMORY", "80000")
    for content, cause in (("0 1 a\n" * 2000, "larger than 10,000 bytes"), ("S\tx\t" + "A" * 5000, "need about")):
        with pytest.raises(InputError, match=cause):
            read(content)


def test_a_legacy_encoding_is_not_guessed(read):
    data = "s p a\np café b\n".encode("cp1252")
    with pytest.raises(InputError, match=r"line 2: the text is not utf-8; --encoding"):
        read(data)
    assert "café" in list(read(data, encoding="cp1252").names)


texts = st.text(st.sampled_from(list('ab1 ,:/"\\<>&#;{ε\n\té')), min_size=1, max_size=4)


@pytest.mark.parametrize("format", ["json", "dot", "csv", "tsv"])
@given(
    nfa=nfas(),
    names=st.lists(texts, min_size=8, max_size=8, unique=True),
    letters=st.lists(texts, min_size=4, max_size=4, unique=True),
)
def test_named_round_trips(tmp_path_factory, format, nfa, names, letters):
    transitions = [(names[u], letters[nfa.labels[v]], names[v]) for v in nfa.states[1:] for u in nfa.predecessors[v]]
    final = names[1 : len(nfa.states) : 2] if format in ("json", "dot") else []
    loaded = NFA.from_transitions(transitions, names[0], final=final, alphabet=letters)
    path = tmp_path_factory.getbasetemp() / f"named-{format}"
    try:
        colex_order.dump(loaded, path, format=format)
    except InputError as error:
        assert format != "json" and ("write JSON" in error.cause or not transitions)
    else:
        assert summary(colex_order.load(path, alphabet=None if format in ("json", "dot") else letters)) == summary(
            loaded
        )


@pytest.mark.parametrize("suffix", ["inter", "txt", "txt.gz"])
@given(nfa=nfas(max_letters=12))
def test_numbered_round_trips(tmp_path_factory, suffix, nfa):
    if len(nfa.states) > 1:
        colex_order.dump(as_loaded(nfa), path := tmp_path_factory.getbasetemp() / f"numbered.{suffix}")
        assert as_plain(colex_order.load(path)) == as_plain(as_loaded(nfa))


@pytest.mark.parametrize("suffix", ["inter", "txt"])
def test_renumbering_keeps_the_order_and_says_so(tmp_path, suffix):
    nfa = NFA.from_transitions(
        [("s", "y z", "p"), ("t", "y z", "p"), ("t", "x", "q"), ("q", "y z", "r")], alphabet=["y z", "x"]
    )
    notices, number = (
        colex_order.dump(nfa, tmp_path / f"out.{suffix}"),
        dict(zip(nfa.names, map(str, state_numbers(nfa)), strict=True)),
    )
    assert order_by_name(colex_order.load(tmp_path / f"out.{suffix}")) == {
        (number[u], number[v]) for u, v in order_by_name(nfa)
    }
    assert len(notices) == 2


@pytest.mark.parametrize("format", ["json", "dot"])
def test_unreachable_states_survive_a_round_trip(tmp_path, format):
    nfa = NFA.from_transitions([("s", "a", "p"), ("x", "a", "x")])
    colex_order.dump(nfa, tmp_path / "out", format=format)
    assert summary(colex_order.load(tmp_path / "out")) == summary(nfa)


@pytest.mark.parametrize("family", ["bubbles", "pangenome", "trie", "path"])
def test_gfa_round_trip(tmp_path, family):
    colex_order.dump(nfa := generate(family, states=500), tmp_path / "out.gfa")
    assert colex_order.load(tmp_path / "out.gfa").fingerprint() == nfa.fingerprint()


@given(nfas())
def test_sorted_graphml_is_the_quotient_in_chains(tmp_path_factory, nfa):
    loaded = NFA.from_transitions(
        [(u, "#<&a"[nfa.labels[v]], v) for v in nfa.states[1:] for u in nfa.predecessors[v]],
        0,
        final=[len(nfa.states) - 1],
    )
    colex_order.dump(loaded, path := tmp_path_factory.getbasetemp() / "sorted.graphml")
    nodes, order = list(networkx.read_graphml(path).nodes(data=True)), order_by_name(loaded)
    places = [(int(data["chains"]), int(data["positions"])) for _, data in nodes]
    assert nodes[0][0] == "0" and places == sorted(places) and places[0] == (1, 1)
    assert all((u, v) in order for (u, a), (v, b) in pairwise(nodes) if a["chains"] == b["chains"])
    (final,) = (name for name, data in nodes if data["final"])
    assert {(final, last := str(len(nfa.states) - 1)), (last, final)} <= order
    again = colex_order.load(path)
    assert order_by_name(again) == {pair for pair in order if set(pair) <= set(again.names)}
