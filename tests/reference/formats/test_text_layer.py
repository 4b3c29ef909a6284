"""The one way in and the one way out."""

import gzip
import lzma
import os
import struct
import subprocess
import zlib

import pytest
import zstandard
from hypothesis import given, settings
from hypothesis import strategies as st

import colex_order
from colex_order import InputError
from colex_order.formats.common import text as text_layer
from colex_order.formats.common.text import TextFile
from colex_order.formats.lists.pairs import read_pairs
from colex_order.formats.lists.read_as import ReadAs
from colex_order.support.files import write_text
from helpers import COLEX, PAPER
from spellings import PACKINGS

EDGES = b"0 1 a\n1 2 b\n"


def lines_of(data, encoding=None):
    return [line for _, line in TextFile("f", encoding, data=data).lines()]


@settings(max_examples=60)
@given(
    st.lists(st.text("a é€𝄞,\t", max_size=6).map("1{}".format), min_size=1, max_size=6),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    st.sampled_from([bytes, *PACKINGS.values()]),
    st.integers(1, 9),
)
def test_where_the_pieces_end_does_not_matter(lines, end, encoding, pack, size):
    data = pack(end.join(["0" * 600, *lines]).encode(encoding))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(text_layer, "_CHUNK", size)
        patch.setattr(text_layer, "_CHARACTERS_AT_ONCE", size)
        assert list(TextFile("f", data=data).lines())[1:] == list(enumerate(lines, 2))
    assert TextFile("f", data=data).text().split("\n")[1:] == [*lines, ""]


def test_the_encoding_that_is_given_counts_where_utf8_fails():
    far = b"a\n" * 600_000
    assert lines_of(far + "é".encode("cp1252"), "cp1252")[-1] == "é"
    file = TextFile("f", "cp1252", data="é".encode())
    assert file.text() == "é\n" and "was read so" in file.notices[0]
    file = TextFile("f", "cp1252", data="é".encode(), insist=True)
    assert file.text() == "Ã©\n" and "valid UTF-8" in file.notices[0]
    assert TextFile("f", "cp1252", data="é".encode("utf-8-sig"), insist=True).text() == "é\n"
    for data, cause in (
        (far + b"\xe9", "line 600001: the text is not utf-8"),
        (far + b"\0", "line 600001: this is bin"),
    ):
        with pytest.raises(InputError, match=cause):
            lines_of(data)
    with pytest.raises(InputError, match="cannot decode as 'base64'"):
        lines_of(b"a", "base64")


def bgzip_block(data):
    deflated = zlib.compress(data, wbits=-15)
    head = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(deflated) + 25)
    return head + deflated + struct.pack("<II", zlib.crc32(data), len(data))


def long_zstd(data):
    settings = zstandard.ZstdCompressionParameters(window_log=31, compression_level=1)
    packer = zstandard.ZstdCompressor(compression_params=settings).compressobj()
    return packer.compress(data) + packer.flush()


def test_each_packing_is_read_or_its_true_fault_is_named(read, monkeypatch):
    blocks = bgzip_block(EDGES[:6]) + bgzip_block(EDGES[6:])
    long = long_zstd(EDGES)
    assert zstandard.get_frame_parameters(long).window_size == 1 << 31
    for data in (long, lzma.compress(EDGES, lzma.FORMAT_ALONE), blocks + bgzip_block(b"")):
        assert read(data).state_count == 3
    monkeypatch.setenv("COLEX_MAX_MEMORY", "400000000")
    greedy = bytearray(lzma.compress(EDGES, lzma.FORMAT_ALONE, preset=0))
    greedy[1:5] = struct.pack("<I", 1 << 30)
    for data, cause in (
        (blocks, "end-of-file block is missing"),
        (bgzip_block(b"") + blocks, "end-of-file block is missing"),
        (bytes(greedy), "window too large"),
        (lzma.compress(EDGES, lzma.FORMAT_ALONE)[:-3], "lzma data is damaged: it is cut short"),
        (gzip.compress(long), "zstd data inside gzip data"),
        (b"\x04\x22\x4d\x18" + EDGES, "lz4 data"),
    ):
        with pytest.raises(InputError, match=cause):
            lines_of(data)


@pytest.mark.parametrize("suffix", PACKINGS)
def test_every_output_is_packed_as_its_name_says(tmp_path, suffix):
    write_text(text := tmp_path / f"a.txt{suffix.upper()}", "é\n")
    assert text.read_bytes()[:2] == PACKINGS[suffix](b"")[:2] and TextFile(text).text() == "é\n"
    colex_order.encode(colex_order.load(PAPER)).save(stored := tmp_path / f"a.colex{suffix}")
    assert stored.read_bytes()[:2] == text.read_bytes()[:2] and colex_order.Encoding.load(stored).leq(4, 7)


@pytest.mark.parametrize("name", ["a.zip", "a.xlsx", "a.gz.xz", "a.tar.gz"])
def test_a_name_that_cannot_be_followed_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="not written"):
        write_text(tmp_path / name, "")
    assert not os.listdir(tmp_path)


def test_the_commands_follow_the_names(colex, tmp_path):
    colex("convert", PAPER, "-o", "a.txt", "--names", "names.csv.gz", cwd=tmp_path)
    assert gzip.decompress((tmp_path / "names.csv.gz").read_bytes()).startswith(b"name,number\n1,0\n")
    colex("draw", PAPER, "-o", "a.dot.gz", cwd=tmp_path)
    assert gzip.decompress((tmp_path / "a.dot.gz").read_bytes()).startswith(b"digraph")
    assert "no table" in colex("encode", PAPER, "-o", "a.csv", cwd=tmp_path, status=2).stderr


@pytest.mark.parametrize("redirection", ["2>&-", "2</dev/null"])
def test_notices_that_cannot_be_told_change_nothing(redirection):
    def run(*arguments):
        command = ["sh", "-c", f'"$@" {redirection}', "sh", *COLEX, *arguments]
        result = subprocess.run(command, input=b"s p a\nx s a\n", capture_output=True)
        return result.returncode, result.stdout

    assert run("leq", "-", "s", "p", "--initial", "s") == (0, b"true\n")
    assert run("leq", "-", "--absent") == (2, b"")


def test_pairs_with_two_readings():
    names = colex_order.NFA.from_transitions([("u", "a", each) for each in ("v", "u,v", "v,u", "u,", ",v")], "u").names

    def pairs(text, *read_as):
        file = TextFile("f", data=text.encode())
        return [[names[state] for state in pair] for pair in read_pairs(file, names, ReadAs.of(read_as)).tolist()]

    assert pairs("u v\nv\tu\n") == [["u", "v"], ["v", "u"]] and pairs("right;left\nu;v\n") == [["v", "u"]]
    for text, one, other in (("u,v\nv,v\n", "header", "no-header"), ("v v\nv;v\nu, v\n", "blanks", "commas")):
        with pytest.raises(InputError, match=f"--read-as {one}.*--read-as {other}"):
            pairs(text)
    assert pairs("u, v\n", "blanks") == [["u,", "v"]] and pairs("u,v\nv,v\n", "header") == [["v", "v"]]
    with pytest.raises(InputError, match="line 300001: no state is named 'w'"):
        pairs("v\tu\n" * 300_000 + "v\tw\n")
