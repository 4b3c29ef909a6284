import json
import os
import struct
import zlib
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import colex_order
from colex_order import Encoding, InputError
from colex_order.encoding import storage
from colex_order.encoding.encoding import contents_of
from colex_order.support.files import atomic_output
from colex_verify import generate
from helpers import FIXTURES, PAPER, order_by_name

STORED = (FIXTURES / "v1-paper.json.colex").read_bytes()


def parsed(data):
    return Encoding(storage.parse(memoryview(data), "file"))


@pytest.mark.parametrize(
    "source",
    [PAPER, *(FIXTURES / name for name in ("names.json", "both.gfa", "numbered.txt"))],
    ids=lambda path: path.name,
)
def test_version_1_files_and_fresh_ones_open_whole(source, tmp_path):
    nfa = colex_order.load(source)
    assert colex_order.encode(nfa).save(tmp_path / "new") == (tmp_path / "new").stat().st_size
    for path in (FIXTURES / f"v1-{source.name}.colex", tmp_path / "new"):
        encoding = Encoding.load(path)
        assert {pair for pair in product(nfa.names, repeat=2) if encoding.leq(*pair)} == order_by_name(nfa)
        assert sorted(name for names in encoding.classes() for name in names) == sorted(nfa.names)
        assert encoding.explain(nfa.names[1], nfa.names[0], nfa).answer == encoding.leq(nfa.names[1], nfa.names[0])


def test_every_cut_and_every_altered_byte_is_noticed():
    for length in range(1, len(STORED)):
        with pytest.raises(InputError, match="cut short"):
            parsed(STORED[:length])
    for index in range(len(STORED)):
        with pytest.raises(InputError, match=r"altered|magic|newer|cut short"):
            parsed(STORED[:index] + bytes([STORED[index] ^ 1]) + STORED[index + 1 :])
    with pytest.raises(InputError, match="altered"):
        parsed(STORED + b"\0")


def test_a_newer_file_says_so():
    with pytest.raises(InputError, match="version 2 is newer"):
        parsed(STORED[:8] + struct.pack("<I", 2) + STORED[12:])


def test_an_empty_or_missing_file_is_an_error(tmp_path):
    (tmp_path / "empty").touch()
    for name, cause in (("empty", "magic"), ("absent", "cannot read")):
        with pytest.raises(InputError, match=cause):
            Encoding.load(tmp_path / name)


def test_a_valid_checksum_does_not_excuse_bad_content():
    refused = 0
    for index in range(24, len(STORED)):
        data = bytearray(STORED)
        data[index] ^= 0x41
        data[12:16] = struct.pack("<I", zlib.crc32(data[16:]))
        try:
            encoding = parsed(data)
            encoding.leq_many(list(product(range(13), repeat=2)), by_index=True)
        except InputError:
            refused += 1
    assert refused > 400


def test_walks_that_never_part_are_an_error():
    contents = contents_of(colex_order.encode(colex_order.load(PAPER)))
    stuck = np.arange(13, dtype=np.int32)
    encoding = Encoding(replace(contents, tables=contents.tables._replace(inf_parent=stuck, sup_parent=stuck)))
    for ask in (lambda: encoding.leq(10, 11), lambda: encoding.leq_many([(10, 11)]), lambda: encoding.explain(10, 11)):
        with pytest.raises(InputError, match="inconsistent"):
            ask()


@pytest.mark.xdist_group("encoding-kernels")
def test_size_depends_neither_on_transitions_nor_on_bases(read, tmp_path):
    gfa = read("S\tone\t" + "ACGT" * 500)
    for nfa in (generate("dense", states=150), gfa):
        assert colex_order.encode(nfa).save(tmp_path / "file") <= 32 * nfa.state_count
    size = struct.unpack_from("<Q", data := (tmp_path / "file").read_bytes(), 24)[0]
    assert json.loads(data[32 : 32 + size])["sections"]["text"] == len("|one+|")


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (tmp_path / "file").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_output(tmp_path / "file") as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert os.listdir(tmp_path) == ["file"] and (tmp_path / "file").read_text() == "old"
