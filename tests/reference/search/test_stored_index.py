import json
import os
import random
import struct
import subprocess
import sys
from itertools import product

import numpy as np
import pytest

import colex_order
import forging
from colex_order import Encoding, InputError, PatternIndex
from colex_order.search import storage
from colex_verify import generate
from helpers import FIXTURES, PAPER, ROOT
from searching import check_against_simulation

STORED = (FIXTURES / "v1-paper.json.colexi").read_bytes()
SOURCES = [PAPER, *(FIXTURES / name for name in ("names.json", "both.gfa", "numbered.txt", "letters.tsv"))]


def parsed(data):
    return storage.parse(memoryview(data), "file")


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.name)
def test_version_1_files_and_fresh_ones_open_whole(source, tmp_path):
    built = PatternIndex(nfa := colex_order.load(source))
    for name in ("new", "new.gz"):
        assert built.save(tmp_path / name) == (tmp_path / name).stat().st_size
    for path in (FIXTURES / f"v1-{source.name}.colexi", tmp_path / "new", tmp_path / "new.gz"):
        index = PatternIndex.load(path)
        check_against_simulation(nfa, 20, 5, index)
        assert (index.find(""), index.letters, index.width) == (list(nfa.names), nfa.letters, built.width)
        assert (index.state_count, index.transition_count) == (nfa.state_count, nfa.transition_count)
    index.save(tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == (tmp_path / "new").read_bytes()


def test_the_file_is_mapped_and_outlives_its_replacement(tmp_path):
    PatternIndex(nfa := generate("random", states=50)).save(tmp_path / "file")
    index = PatternIndex.load(tmp_path / "file")
    assert not index._stored.tables.labels.flags.owndata
    PatternIndex(generate("path", states=5)).save(tmp_path / "file")
    check_against_simulation(nfa, 20, 5, index)


def test_a_pangenome_takes_under_64_bytes_a_state(tmp_path):
    assert PatternIndex(generate("pangenome", states=1_000)).save(tmp_path / "file") < 64_000


def test_every_cut_and_every_altered_byte_is_noticed():
    for length in range(1, len(STORED)):
        with pytest.raises(InputError, match="cut short"):
            parsed(STORED[:length])
    for place in range(len(STORED)):
        with pytest.raises(InputError, match=r"altered|magic|newer|cut short"):
            parsed(STORED[:place] + bytes([STORED[place] ^ 1]) + STORED[place + 1 :])
    with pytest.raises(InputError, match="version 2 is newer"):
        parsed(STORED[:8] + struct.pack("<I", 2) + STORED[12:])


def test_neither_kind_of_file_is_taken_for_the_other():
    with pytest.raises(InputError, match=r"not a \.colexi file"):
        PatternIndex.load(FIXTURES / "v1-paper.json.colex")
    with pytest.raises(InputError, match=r"not a \.colex file"):
        Encoding.load(FIXTURES / "v1-paper.json.colexi")


def test_forgeries_keep_interpreted_code_within_its_arrays(tmp_path, monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "never")
    assert set(forging.outcomes(200, tmp_path)) == {"refused", "inconsistent", "answered"}


def test_forgeries_neither_crash_nor_hang_compiled_code():
    count = 30_000 if os.environ.get("COLEX_EXHAUSTIVE") else 400
    command = [sys.executable, ROOT / "tests/forging.py", str(count)]
    seen = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True, timeout=900).stdout)
    assert min(seen[kind] for kind in ("refused", "inconsistent", "answered")) > count / 20


def test_the_width_of_a_forged_automaton_is_refused_or_found(tmp_path, monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "never")
    chance, refused = random.Random(0), 0
    for number, name in product(range(40), ("labels", "successors", "successor_starts")):
        header, sections = forging.parts(STORED)
        sections[name] = forging.changed(np.frombuffer(sections[name], "<i4"), chance).tobytes()
        (path := tmp_path / f"{name}{number}").write_bytes(forging.joined(STORED, header, sections))
        try:
            assert PatternIndex.load(path).width >= 1
        except InputError as error:
            refused += "normal form" in str(error)
    assert refused > 10


@pytest.mark.parametrize(("suffix", "load"), [("colex", Encoding.load), ("colexi", PatternIndex.load)])
def test_names_that_are_no_text_or_too_many_are_refused(suffix, load, tmp_path):
    data = (FIXTURES / f"v1-names.json.{suffix}").read_bytes()
    header, sections = forging.parts(data)
    for forgery in (
        forging.joined(data, header, {**sections, "text": b"\xff\xc3" + sections["text"][1:]}),
        forging.joined(data, {**header, "names": 2**31 - 1}, {k: v for k, v in sections.items() if k != "text"}),
    ):
        (tmp_path / "file").write_bytes(forgery)
        with pytest.raises(InputError, match="malformed"):
            load(tmp_path / "file")
