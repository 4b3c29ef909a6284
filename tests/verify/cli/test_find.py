"""`colex find` and `colex index`: what they print for patterns, reads and walks, and GAF."""

import gzip
import json
import os
import pty
import runpy
import subprocess
from dataclasses import replace
from itertools import pairwise
from random import Random
from types import SimpleNamespace

import click
import numpy as np
import pytest

import colex_order
from colex_order import InputError
from colex_order.formats.gaf import Paths
from colex_order.formats.patterns import files
from colex_order.search import batches
from colex_verify.cli import find, find_results, index
from helpers import COLEX, ROOT

replay = SimpleNamespace(**runpy.run_path(str(ROOT / "benchmarks/gaf_replay.py")))
BUBBLE = "S 1 GATT\nS 2 A\nS 3 C\nS 4 CAGATTACA\nL 1 + 2 + 0M\nL 1 + 3 + 0M\nL 2 + 4 + 0M\nL 3 + 4 + 0M\n"
WORDS = [("s", "a", "p"), ("s", "b", "q"), ("p", "c", "u"), ("q", "c", "v"), ("p", "c", "w"), ("v", "a", "p")]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command in this process, in a folder that holds bubble.gfa and the given files."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bubble.gfa").write_text(BUBBLE.replace(" ", "\t"))

    def run(line, *more, **contents):
        for name, text in contents.items():
            (tmp_path / name.replace("_", ".")).write_text(text)
        name, *arguments = line.split()
        capsys.readouterr()
        {"find": find, "index": index}[name].command.main([*arguments, *map(str, more)], standalone_mode=False)
        return capsys.readouterr()

    return run


def test_states_counts_and_json(run):
    automaton = json.dumps({"initial": "s", "transitions": [*WORDS, ("s", "d", "a\tb")]})
    result = run("find in.json ac z d", '["b", "c"]', in_json=automaton)
    assert result.out == "u\tw\n\na\\tb\nv\n" and "'z'" in result.err
    assert run("find in.json ac cc --count").out == "2\n0\n"
    expected = {"matches": [["u", "w"], []], "counts": [2, 0], "names": None}
    assert json.loads(run("find in.json ac cc --json").out) == expected
    assert json.loads(run("find in.json ac cc --json --count").out) == expected | {"matches": None}
    assert run("find --regex ab --patterns p --encoding cp1252", p="b\n").out == "2\n"


@pytest.mark.parametrize(
    "line", ["", "A --patterns p", "A --count --walks", "A --gaf --json", "A --patterns-format csv", "A --jobs 0"]
)
def test_bad_usage(run, line):
    with pytest.raises(click.UsageError):
        run(f"find bubble.gfa {line}")


def test_reads_keep_their_names(run):
    reads = ">r1\nGATT\nACA\n>empty\n>r\x1b2 second read\nttt\n"
    assert run("find bubble.gfa --patterns r", r=reads).out == "r1\t4+:1\t4+:8\nempty\t\nr\\x1b2\t\n"
    assert run("find bubble.gfa --patterns r --count").out == "r1\t2\nempty\t0\nr\\x1b2\t0\n"
    assert json.loads(run("find bubble.gfa --patterns r --json").out)["names"] == ["r1", "empty", "r\x1b2"]


def test_case_is_folded_for_a_gfa_alone(run):
    assert run("find m.gfa GATtacaGG --count", m_gfa="S\t1\tGATtac\nS\t2\taGGC\nL\t1\t+\t2\t+\t0M\n").out == "1\n"
    assert run("find --regex AC ac AC --count").out == "0\n1\n"


def test_a_pattern_of_the_other_strand_gets_a_notice(run):
    result = run("find bubble.gfa GGG TGTAATC --count")
    assert result.out == "0\n0\n" and "pattern 2 is on the reverse strand alone; --strands both" in result.err
    assert run("find bubble.gfa GGG ACA").err == ""
    assert run("find bubble.gfa TGTAATC --count --strands both").out == "2\n"


def test_walks(run):
    assert run("find bubble.gfa GG TCC --walks").out == "2\t1+:3\t3+:0\t4+:0\n"
    result = json.loads(run("find --regex a(b|b) ab c", "", "--walks", "--json").out)
    assert result["walks"] == [[["1", "2"], ["1", "3"]], [], [[]] * 4] and result["counts"] == [2, 0, 4]


def test_the_limit_on_matches_is_told_when_it_cuts_a_list(run):
    result = run("find bubble.gfa GATTACA A --max-matches 2 --json")
    assert list(map(len, json.loads(result.out)["matches"])) == [2, 2] and json.loads(result.out)["counts"] == [2, 6]
    assert "limit of 2 listed matches (--max-matches): 1, first pattern 2, with 6" in result.err
    result = run("find bubble.gfa A --max-matches 7 --gaf")
    assert result.out.count("nh:i:10\n") == 7 and "limit of 7" in result.err
    result = run("find a.gfa A --gaf", a_gfa=f"S\t1\t{'A' * 1001}\n")
    assert result.out.count("\n") == 1000 and "limit of 1,000" in result.err


@pytest.mark.parametrize("name", ["bubble.colexi", "bubble.colexi.gz", "unnamed"])
def test_a_stored_index_answers_alike(run, name):
    stored = json.loads(run("index bubble.gfa --json -o", name).out)
    assert (stored["states"], stored["transitions"]) == (16, 16) and stored["bytes"] > 0
    for flag in ("--gaf", "--walks", "--json"):
        assert run(f"find {name} attaca TGTAAT {flag}").out == run(f"find bubble.gfa attaca TGTAAT {flag}").out != ""
    with pytest.raises(InputError, match="--strands cannot change a stored index"):
        run(f"find {name} A --strands both")


@pytest.mark.parametrize("flag", ["", "--count", "--walks", "--gaf", "--walks --json"])
def test_batches_pieces_and_cores_change_nothing(run, monkeypatch, flag):
    chance = Random(0)
    reads = "".join(f">r{number}\n{''.join(chance.choices('ACGT', k=number % 4))}\n" for number in range(60))
    whole = run(f"find bubble.gfa --patterns r --jobs 1 --max-matches 7 {flag}", r=reads)
    monkeypatch.setattr(files.PatternSource.batches, "__defaults__", (7,))
    monkeypatch.setattr(batches, "_NUMBERS_AT_ONCE", 9)
    monkeypatch.setattr(find_results, "_CHARACTERS_AT_ONCE", 50)
    monkeypatch.setattr(find_results, "_CHARACTERS_IN_MEMORY", 50)
    assert run(f"find bubble.gfa --patterns r --jobs 3 --max-matches 7 {flag}") == whole


def test_progress_shows_on_a_terminal_under_json(run, tmp_path):
    run("index bubble.gfa -o b.colexi", r="G\n" * 5000)
    terminal, end = pty.openpty()
    command = [*COLEX, "find", "b.colexi", "--patterns", "r", "--count", "--json"]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=end, env=os.environ | {"TERM": "xterm"}, timeout=120)
    os.close(end)
    assert json.loads(done.stdout)["counts"] == [2] * 5000 and b"searching" in os.read(terminal, 1 << 16)
    os.close(terminal)


def random_gfa(chance):
    """Windows of one text, each stored on either strand or not, with links wherever two overlap or touch."""
    text, signs = "".join(chance.choices("ACGT", k=14)), chance.choice(["+", "+-"])
    spans = {(start, chance.randint(start + 1, min(14, start + 6))) for start in chance.choices(range(14), k=9)}
    signed, lines = [(f"s{start}.{end}", chance.choice(signs), start, end) for start, end in sorted(spans)], []
    for name, sign, start, end in signed:
        lines.append(f"S\t{name}\t{text[start:end] if sign == '+' else replay.reverse_complement(text[start:end])}")
        for other, other_sign, first, last in signed:
            if other != name and start <= first <= end <= last and chance.random() < 0.8:
                lines.append(f"L\t{name}\t{sign}\t{other}\t{other_sign}\t{end - first}M")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("seed", range(24))
def test_gaf_spells_each_read_over_overlaps_and_reversed_segments(run, seed):
    chance = Random(seed)
    graph, reads = replay.Gfa(text := random_gfa(chance)), {}
    for number in range(30):
        steps = [chance.choice(sorted(graph.bases))]
        while len(steps) < 5 and (onward := [right for left, right in graph.overlaps if left == steps[-1]]):
            steps.append(chance.choice(onward))
        start = chance.randrange(len(bases := graph.spelt(steps)))
        reads[f"r{number}"] = bases[start : start + chance.randint(1, 12)]
    fasta = "".join(f">{name}\n{bases}\n" for name, bases in reads.items())
    run("index g.gfa -o g.colexi", *["--strands", "both"] * (seed % 3 == 0), g_gfa=text)
    lines = run("find g.colexi --patterns r --gaf", r=fasta).out.splitlines()
    assert {graph.replay(line, reads) for line in lines} == reads.keys() and len(set(lines)) == len(lines)


def test_gaf_by_example_and_that_a_wrong_line_does_not_replay(run):
    line = run("find bubble.gfa TGGAA GGG --gaf").out
    assert line == "1\t5\t0\t5\t+\t<4<3<1\t14\t7\t12\t5\t5\t255\tNM:i:0\tcg:Z:5=\tcs:Z::5\tnh:i:1\n"
    graph = replay.Gfa(BUBBLE.replace(" ", "\t"))
    assert graph.replay(line, {"1": "TGGAA"}) == "1"
    for right, wrong in [("<3", "<2"), ("<3", ""), ("7\t12", "6\t11"), ("14", "13"), ("::5", "::4"), ("+", "-")]:
        with pytest.raises((KeyError, ValueError)):
            graph.replay(line.replace(right, wrong), {"1": "TGGAA"})


@pytest.mark.parametrize(
    ("segment", "read", "paths"),
    [("GGU", "ACC", ["<1"]), ("GGA", "UCC", []), ("TTT", "aaa", ["<1"]), ("MEK", "MEK", [">1"]), ("MEK", "M", [">1"])],
)
def test_the_other_strand_of_rna_and_of_proteins(run, segment, read, paths):
    lines = run(f"find g.gfa {read} --gaf", g_gfa=f"S\t1\t{segment}\n").out.splitlines()
    assert [line.split("\t")[5] for line in lines] == paths


def test_what_gaf_cannot_say(run):
    with pytest.raises(InputError, match="needs a GFA"):
        run("find --regex AC A --gaf")
    with pytest.raises(InputError, match="cannot name segment 'a>b', as it holds '>'"):
        run("find g.gfa A --gaf", g_gfa="S\tx\tA\nS\ta>b\tAC\n")


@pytest.mark.parametrize("segment", [0, -5, 99])
def test_a_forged_way_past_an_overlap_is_refused(read, segment):
    names = read("S u GA\nS v C\nL u + v + 0M\n").names
    forged = replace(names, table=replace(names.table, bridges=np.array([2, 3, segment], np.int32)))
    with pytest.raises(InputError, match="inconsistent"):
        list(Paths(forged).alignments(np.array([2, 3], np.int32), np.array([2])))


def test_gaf_where_states_were_dropped(run):
    assert "\t>3>4\t10\t0\t2\t" in run("find bubble.gfa CC --gaf --initial 1+:2").out


@pytest.fixture
def lpa(run, corpus, tmp_path):
    graph = replay.Gfa((path := corpus / "odgi/LPA.gfa").read_text())
    replay.write_fastq(reads := graph.reads(1000, 150), tmp_path / "reads.fq.gz")
    return path, graph, reads


def test_reads_of_both_strands_of_lpa_are_found_under_their_names(run, lpa):
    path, _, reads = lpa
    result = json.loads(run("find --patterns reads.fq.gz --strands both --walks --json", path).out)
    assert result["names"] == list(reads) and all(result["counts"])
    nfa = colex_order.load(path, strands="both")
    for name, walks in list(zip(reads, result["walks"], strict=True))[:20]:
        states = list(map(nfa.names.index, walks[0]))
        assert "".join(map(nfa.letter_of, states)) == reads[name]
        assert all(source in nfa.predecessors(target) for source, target in pairwise(states))


def test_reads_of_lpa_go_to_gaf(run, lpa):
    path, graph, reads = lpa
    lines = run("find --patterns reads.fq.gz --gaf", path).out.splitlines()
    assert {graph.replay(line, reads) for line in lines} == reads.keys()


def test_gaftools_reads_the_gaf_and_spells_the_reads(run, tmp_path):
    gaf, gfa = pytest.importorskip("gaftools.gaf"), pytest.importorskip("gaftools.gfa")
    reads = {"forward": "ATTCCAG", "reverse": "CTGTAAT", "inner": "CAGA"}
    (tmp_path / "r.gz").write_bytes(
        gzip.compress("".join(f">{name}\n{bases}\n" for name, bases in reads.items()).encode())
    )
    (tmp_path / "out.gaf").write_text(run("find bubble.gfa --patterns r.gz --gaf").out)
    graph, alignments = gfa.GFA("bubble.gfa"), list(gaf.GAF("out.gaf").read_file())
    spelt = {each.query_name: graph.extract_path(each.path)[each.path_start : each.path_end] for each in alignments}
    assert spelt == reads and all(f"cs:Z::{each.query_length}" in str(each) for each in alignments)
