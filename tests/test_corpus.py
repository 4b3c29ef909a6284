"""Real files, from the folder in COLEX_CORPUS."""

import csv

import pytest

import colex_order
from colex_order import InputError
from colex_verify import certify
from effort import some
from helpers import reply

pytestmark = pytest.mark.xdist_group("encoding-kernels")
REFUSED = {"fst.txt": "--labels input", "b-regex-easiest_aut21.mata": "@NFA-bits"}


def test_wheeler_graph_toolkit_counts(corpus):
    rows = list(csv.DictReader((corpus / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert len(rows) >= 28
    for row in some(rows, 4):
        nfa = colex_order.load(corpus / row["file"])
        certificate, chains = certify(nfa), colex_order.chain_partition(colex_order.encode(nfa))
        found = certificate.verdict, certificate.classes, certificate.strict_pairs, chains.lower, chains.upper
        assert found == ("certified", *(int(row[key]) for key in ("classes", "strict_pairs", "width", "width"))), row[
            "file"
        ]


@pytest.mark.parametrize(
    ("name", "states", "classes", "meeting_pairs", "width"),
    [
        ("odgi/DRB1-3123", 21_998, 21_991, 326, 476),
        ("odgi/chr6.C4", 51_673, 51_673, 323, 272),
        ("odgi/LPA", 206_264, 206_261, 1_978, 444),
        ("hla-zoo/A-3105.seqwish", 42_847, 42_297, 16_940, 620),
    ],
)
def test_pangenomes(colex, corpus, tmp_path, name, states, classes, meeting_pairs, width):
    graph, stored = corpus / f"{name}.gfa", tmp_path / "graph.colex"
    result = reply(colex("encode", graph, "-o", stored, "--json"))
    assert (result["states"], result["classes"]) == (states, classes) and result["bytes"] < 32 * states
    assert colex("leq", stored, "#", "12+:0").stdout == "true\n"
    result = reply(colex("certify", graph, "--claim", stored, "--json"))
    assert (result["verdict"], result["method"], result["pairs"]) == ("certified", "sparse", classes**2)
    # Other valid parents may give a few meeting pairs more or less.
    assert result["meeting_pairs"] == pytest.approx(meeting_pairs, rel=0.1)
    summary = colex("width", stored).stdout
    assert summary.startswith(f"width {width} (exact)") and len(summary) < 1_000


def test_every_file_is_certified_or_says_why_it_does_not_open(corpus):
    files = [path for path in corpus.glob("*/**/*") if path.is_file() and path.name != "LICENSE"]
    assert len(files) > 70
    for path in files:
        if cause := "symbol table" if path.suffix in (".map", ".syms") else REFUSED.get(path.name):
            with pytest.raises(InputError, match=cause):
                colex_order.load(path)
        else:
            nfa = colex_order.load(path)
            assert nfa.transition_count > 0 and certify(nfa, method="sparse"), path


def test_every_tool_wrote_the_same_automaton(corpus):
    """Strings over a and b that end in a or in ab."""
    files = [
        path
        for path in corpus.glob("generated-[aop]*/*")
        if path.suffix in (".dot", ".txt") and "subset" not in path.name
    ]
    assert len(files) == 6
    for nfa in map(colex_order.load, files):
        assert (nfa.letters, nfa.state_count, nfa.transition_count, len(nfa.final)) == (("#", "a", "b"), 6, 13, 2)
