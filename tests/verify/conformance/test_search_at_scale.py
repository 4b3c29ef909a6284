"""`answer` and `judge` for the task `search`."""

import gzip
import json
from random import Random

import numpy as np
import pytest

import colex_order
from colex_order import NFA, InputError, PatternIndex
from colex_order import definitions as plain
from colex_order.formats.common import text as text_layer
from colex_order.search import batches
from colex_verify import generate
from colex_verify.cli.answer import command as answer_command
from colex_verify.cli.judge import command as judge_command
from colex_verify.conformance import answer, judge
from colex_verify.conformance.search import judging, simulation
from helpers import as_plain

BUBBLE = "S 1 GATT\nS 2 A\nS 3 C\nS 4 CAGATTACA\nL 1 + 2 + 0M\nL 1 + 3 + 0M\nL 2 + 4 + 0M\nL 3 + 4 + 0M\n"
NAMES = [
    list("012345"),
    list("pqrstu"),
    ["a b", "a", "b", "a,b", "=x", '"q"'],
    ["STATES", "[", "x;", "null", "'y", "r0"],
]


def random_nfa(chance, names):
    """Each state is entered by one letter, so that its name stays."""
    letter_of = {name: chance.choice("ab") for name in names}
    edges = [(chance.choice(names), letter_of[name], name) for name in names[1:] for _ in range(chance.randint(1, 3))]
    return NFA.from_transitions(edges, states=names)


def ends(nfa, pattern):
    labels = [nfa.letters.index(letter) if letter in nfa.letters else -1 for letter in pattern]
    return [nfa.names[state] for state in sorted(plain.pattern_ends(as_plain(nfa), labels))]


@pytest.mark.parametrize("compiles", ["never", "always"])
def test_simulation_agrees_with_the_definition(monkeypatch, compiles):
    monkeypatch.setenv("COLEX_COMPILE", compiles)
    monkeypatch.setattr(simulation, "_MATCHES_AT_ONCE", 100)
    chance, long_matches = Random(0), 0
    for _ in range(20):
        nfa = random_nfa(chance, list("012345"))
        stems = [chance.choices([1, 1, 1, len(nfa.letters) - 1], k=14) for _ in range(3)]
        patterns = [
            chance.choice(stems)[: chance.randint(0, 14)] + chance.choices([-1, 0, 1, 2], k=chance.randint(0, 1))
            for _ in range(60)
        ]
        starts, labels = (
            np.cumsum([0, *map(len, patterns)], dtype=np.int32),
            np.array([label for each in patterns for label in each], np.int32),
        )
        for pattern, found in zip(patterns, simulation.Simulation(nfa).ends(starts, labels), strict=True):
            assert sorted(found) == ([] if 0 in pattern else sorted(plain.pattern_ends(as_plain(nfa), pattern)))
            long_matches += len(pattern) > 11 and len(found) > 0
    assert long_matches > 20


def spelt(chance, rows, names):
    """A file's name and text."""
    if (kind := chance.choice(["tabs", "blanks", ",", ";", "json"])) == "json":
        value = dict(zip(names, rows, strict=True)) if names and chance.random() < 0.5 else rows
        return "answer", json.dumps(
            chance.choice([value, {"answer": value}, {"matches": rows, "names": names or None}])
        )
    is_named = bool(names) and chance.random() < 0.8
    rows = [[name, *row] for name, row in zip(names, rows, strict=True)] if is_named else rows
    if kind in ",;":
        cell = lambda text: '"' + text.replace('"', '""') + '"' if set(text) & {kind, '"'} else text  # noqa: E731
    else:
        cell = lambda text: json.dumps(text) if '"' in text or (" " in text) else text  # noqa: E731
    rows = [["My report"], ["name"] * is_named + ["states"]][chance.choice([0, 1, 2, 2, 2]) :] + rows
    separator = {"tabs": "\t", "blanks": " "}.get(kind, kind)
    padding = chance.choice(["", separator])
    text = "".join(separator.join(map(cell, row)) + padding + "\n" for row in rows)
    return chance.choice(["answer", "answer.csv" if kind in ",;" else "answer.txt"]), text


@pytest.mark.parametrize("names", NAMES, ids=str)
def test_any_spelling_gets_the_verdict_of_its_value_or_an_error(tmp_path, monkeypatch, names):
    chance, verdicts = Random(str(names)), []
    for case in range(80):
        monkeypatch.setattr(text_layer, "_CHUNK", chance.choice([40, 1 << 20]))
        monkeypatch.setattr(text_layer, "_CHARACTERS_AT_ONCE", 1)
        nfa = random_nfa(chance, names)
        patterns = ["".join(chance.choices("ab", k=chance.randint(1, 4))) for _ in range(chance.randint(1, 5))]
        read_names = [f"r{number}" for number in range(len(patterns))] * (case % 2)
        (tmp_path / "patterns").write_text(
            "".join(f">r{number}\n" * (case % 2) + text + "\n" for number, text in enumerate(patterns))
        )
        rows = [chance.sample(found := ends(nfa, pattern), len(found)) for pattern in patterns]
        if is_wrong := chance.random() < 0.5:
            row, state = chance.choice(rows), chance.choice(list(nfa.names))
            row.remove(state) if state in row else row.append(state)
        name, text = spelt(chance, rows, read_names)
        data = text.replace("\n", chance.choice(["\n", "\r\n"])).encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"]))
        (tmp_path / name).write_bytes(chance.choice([bytes, gzip.compress])(data))
        try:
            verdicts.append(judge(nfa, tmp_path / name, "search", patterns=tmp_path / "patterns").verdict)
        except InputError:
            assert names not in NAMES[:2], text
        else:
            assert verdicts[-1] == ("refuted" if is_wrong else "certified"), text
    assert min(verdicts.count("refuted"), verdicts.count("certified")) > 20


@pytest.mark.parametrize("names", NAMES, ids=str)
@pytest.mark.parametrize("file", ["out", "out.csv", "out.tsv.gz", "out.json"])
def test_whatever_is_written_is_read_back(tmp_path, names, file):
    chance = Random(0)
    for header in ("", "", "", ">r0\n", ">=1+1\n", ">\n", ">[a,b\n", '>"\n', ">name\n", ">'x\n"):
        nfa, patterns = random_nfa(chance, names), chance.sample(["a", "b", "ab", "bb", "c", "c", "aab"], 3)
        (tmp_path / "patterns").write_text("".join(f"{header}{pattern}\n" for pattern in patterns))
        given = answer(nfa, "search", patterns=tmp_path / "patterns")
        assert given.by_name == [ends(nfa, pattern) for pattern in patterns]
        given.save(tmp_path / file)
        for form in (tmp_path / file, given, given.by_name):
            assert judge(nfa, form, "search", patterns=tmp_path / "patterns"), str(given)


@pytest.mark.parametrize("file", ["out", "out.csv"])
def test_a_name_that_could_be_two(tmp_path, file):
    nfa = NFA.from_transitions([("a", "x", "a b"), ("a", "y", "b")])
    answer(nfa, "search", patterns=["x"]).save(tmp_path / file)
    assert judge(nfa, tmp_path / file, "search", patterns=["x"])
    (tmp_path / "plain").write_text("a b\n")
    with pytest.raises(InputError, match=r"a list of 2 .--read-as blanks., or a list of 1 .--read-as commas"):
        judge(nfa, tmp_path / "plain", "search", patterns=["x"])
    assert judge(nfa, tmp_path / "plain", "search", patterns=["x"], read_as="commas")


def test_a_missed_state_has_a_walk_and_a_witness(read):
    nfa = read(BUBBLE, "in.gfa")
    verdict = judge(nfa, [[], ["4+:8"]], "search", patterns=["GG", "taca"])
    assert (verdict.verdict, verdict.line, verdict.states) == ("refuted", 2, ("4+:1",))
    assert "pattern 2 ends in 4+:1, by the walk 1+:3 → 2+:0 → 4+:0 → 4+:1" in verdict.reason
    assert set(verdict.witness) <= set(nfa.transitions())
    assert PatternIndex(NFA.from_transitions(verdict.witness)).find("TACA") == ["4+:1"]
    assert "2+:0 is listed, but no walk" in judge(nfa, [["2+:0"]], "search", patterns=["GG"]).reason
    assert not judge(nfa, [["#"]], "search", patterns=[""]) and judge(nfa, [list(nfa.names)], "search", patterns=[""])


@pytest.mark.parametrize(
    ("text", "patterns", "error"),
    [
        ("2\n", "a\nc\n", "answer: the answer has 1 rows, but there are more patterns"),
        ("\n\n1\n", "c\na\n", "line 3: the answer goes on"),
        ("\n1\n\n", "a\nc\n", "line 3: the answer goes on"),
        ("r1 1\nr3 2\n", ">r1\na\n>r2\nb\n", "line 2: this row is for 'r3', but the next pattern is 'r2'"),
        ("1\n7\n", "a\nb\n", "line 2: no state is named '7'"),
        ("[[1.0]]", "a\n", "no state is named '1.0'|must be a string or an integer"),
        ('{"matches": [[2], [1]], "names": ["s", "r"]}', ">r\na\n>s\nb\n", "this row is for 's'"),
        ("[1]", "a\n", "must get a list"),
        ("", "a\n", "the answer is empty"),
        ("1\n", "@r\na\n+\n", "patterns, line 4: the quality"),
    ],
)
def test_rows_that_do_not_fit_the_patterns_get_no_verdict(tmp_path, text, patterns, error):
    (tmp_path / "answer").write_text(text)
    (tmp_path / "patterns").write_text(patterns)
    with pytest.raises(InputError, match=error):
        judge(None, tmp_path / "answer", "search", patterns=tmp_path / "patterns", regex="ab")


def test_blank_lines_at_the_end_are_spare_if_none_stands_above_a_state(tmp_path):
    (tmp_path / "answer").write_text("1\n\n\n\n")
    assert judge(None, tmp_path / "answer", "search", patterns=["a", "c"], regex="ab")


def test_patterns_go_with_search_alone():
    for task, patterns in (("search", None), ("partition", ["a"])):
        with pytest.raises(InputError, match="needs --patterns, and no other"):
            answer(None, task, patterns=patterns, regex="a")
    assert judge(None, [[1]], "search", patterns=["a"], regex="a", timeout=0).verdict == "inconclusive"


def test_a_fault_in_the_index_is_refuted(monkeypatch):
    nfa, chance = generate("pangenome", states=300), Random(0)
    patterns = [chance.choices(nfa.letters[1:], k=3) for _ in range(50)]
    monkeypatch.setattr(judging, "_PATTERNS_AT_ONCE", 7)
    assert judge(nfa, answer(PatternIndex(nfa), "search", patterns=patterns), "search", patterns=patterns)
    right = batches.Searcher.matches
    monkeypatch.setattr(batches.Searcher, "matches", lambda self, batch, *_: right(self, batch, 2, False))
    assert judge(nfa, answer(nfa, "search", patterns=patterns), "search", patterns=patterns).verdict == "refuted"


def test_the_commands(capsys, tmp_path):
    graph, reads, stored, out = (tmp_path / name for name in ("in.gfa", "reads.fa", "in.colexi", "out.txt"))
    graph.write_text(BUBBLE)
    reads.write_text(">r1\nGATTACA\n>r2\n>r3\nTCC\n")
    PatternIndex(colex_order.load(graph)).save(stored)
    task = ["--task", "search", "--patterns", str(reads)]
    answer_command.main([str(stored), *task, "-o", str(out)], standalone_mode=False)
    assert out.read_text() == "r1\t4+:1\t4+:8\nr2\nr3\t4+:0\n"
    out.write_text("r1\t4+:1\t4+:8\nr2\t\nr3\t\n")
    capsys.readouterr()
    with pytest.raises(SystemExit, match="1"):
        judge_command.main([str(graph), str(out), *task, "--json"])
    result = json.loads(capsys.readouterr().out)
    assert (result["line"], result["states"]) == (3, ["4+:0"]) and result["reading"].startswith(
        "3 rows of NAME, STATES"
    )
