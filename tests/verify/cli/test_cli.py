import gzip
import os
import pty
import resource
import signal
import subprocess
import sys

import pytest

import colex_order
from colex_verify import generate
from helpers import COLEX, PAPER, order_by_name, reply


def test_encode_then_query(colex, tmp_path):
    stored, pairs = tmp_path / "paper.colex", tmp_path / "pairs.tsv"
    result = reply(colex("encode", PAPER, "-o", stored, "--json"))
    assert result == {"states": 13, "transitions": 17, "classes": 13, "bytes": stored.stat().st_size}
    pairs.write_bytes("4\t7 \r\n\r\n10\t11\r\n5 5".encode("utf-16"))
    for source in (PAPER, stored):
        assert colex("leq", source, "--pairs", pairs).stdout == "true\nfalse\ntrue\n"
        explained = reply(colex("leq", source, 10, 11, "--explain", "--json"))
        assert (explained["answers"], explained["explanations"][0]["case"]) == ([False], "e")
        assert (explained["explanations"][0]["witness"] is None) == (source == stored)
        order = reply(colex("order", source, "--json"))
        names = [name for (name,) in order["classes"]]
        assert len(order["less"]) == 64 and all(low < high for low, high in order["less"])
        pairs_by_name = {(names[low], names[high]) for low, high in order["less"]} | {(name, name) for name in names}
        assert pairs_by_name == order_by_name(colex_order.load(PAPER))


def test_standard_input_and_output(colex, tmp_path):
    written = colex("convert", "-", "--to", "dot", "-o", "-", "--quotient", input="s p a\ns q a\n").stdout
    assert '"q"' not in written and colex("leq", "-", "s", "p", input=written).stdout == "true\n"
    (tmp_path / "in").write_bytes(gzip.compress(PAPER.read_bytes()))
    with (tmp_path / "in").open("rb") as stream:
        assert colex("leq", "-", 4, 7, stdin=stream).stdout == "true\n"


def test_reading_options_and_notices(colex):
    text = "s p a\ns q b\nx s a\n"
    result = colex("leq", "-", "q", "p", "--alphabet", "ba", "--initial", "s", "--json", input=text)
    assert reply(result) == {"answers": [True]} and "notice: dropped as unreachable" in result.stderr
    assert colex("leq", "-", "q", "p", input=text).stdout == "false\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["leq", PAPER, "1", "99"], "paper.json: no state is named '99'"),
        (["leq", PAPER, "--pairs", PAPER], "paper.json, line 1: expected two states"),
        (["order", "absent.dot"], "absent.dot: cannot read"),
        (["order", "."], "cannot read"),
        (["order", "absent.colex", "--initial", "s"], "cannot change a stored encoding"),
        (["encode", PAPER, "-o", "no/such/folder"], "cannot write"),
        (["encode", PAPER, "-o", PAPER], "would replace the input"),
        (["convert", PAPER, "-o", "out.unknown"], "--to takes"),
        (["generate", "path", "--states", 10**9, "-o", "out.txt"], "exceed the limit"),
        (["generate", "dense", "--states", 10**6, "-o", "out.txt"], "exceed the limit"),
        (["audit", "--states", 20], "from 2 to 8"),
        (["audit", "--states", 3, "--shard", "0/2"], "count from 1"),
        (["prove", "--states", 1], "from 2 to 8"),
    ],
)
def test_bad_input_gets_one_line(colex, tmp_path, arguments, cause):
    result = colex(*arguments, status=2, cwd=tmp_path)
    assert cause in result.stderr and result.stderr.count("\n") == 1
    assert not result.stdout and not os.listdir(tmp_path)


def test_names_cannot_act_on_the_terminal(colex):
    text = '{"transitions": [["s", "a", "\\u001b[2Jx\\ny"], ["s", "b", "\\u001b[2Jx\\ny"]]}'
    result = colex("order", "-", input=text)
    assert "\x1b" not in result.stdout + result.stderr and r"1b[2Jx\ny/a" in result.stdout


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_disk_is_reported(tmp_path, unbuffered):
    (tmp_path / "pairs").write_text("4 7\n" * 100)
    for arguments in (["convert", PAPER, "--to", "json", "-o", "-"], ["leq", PAPER, "--pairs", tmp_path / "pairs"]):
        with (tmp_path / "out").open("wb") as output:
            result = subprocess.run(
                [*COLEX, *arguments],
                stdout=output,
                stderr=subprocess.PIPE,
                env=os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"},
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
            )
        assert (result.returncode, result.stderr) == (
            2,
            b"colex: error: standard output: cannot write: File too large\n",
        )


def test_pairs_as_spreadsheets_save_them(colex, tmp_path):
    text = """{"transitions": [["s", "a", "p,q"], ["s", "b", "r \\"1\\""], ["s", "c", "s,p"], ["s", "d", "q"]]}"""
    pairs = tmp_path / "pairs.csv"
    pairs.write_text('sep=,\nu,v\ns,"p,q"\n,\n"r ""1""";s;\n"p,q"\t"r ""1"""\nq\tr "1"\n"p,q" q\n')
    assert colex("leq", "-", "--pairs", pairs, input=text).stdout.split() == ["true", "false", "true", "false", "true"]
    pairs.write_text("s,q\ns,absent\n")
    assert "line 2: no state is named 'absent'" in colex("leq", "-", "--pairs", pairs, input=text, status=2).stderr


def test_a_regular_expression_stands_for_the_input(colex):
    assert colex("leq", "--regex", "ba", 1, 2).stdout == "false\n"
    assert colex("leq", 1, 2, "--regex=ba", "--alphabet", "ba").stdout == "true\n"
    assert "--regex: --format is for files" in colex("order", "--regex", "a", "--format", "dot", status=2).stderr
    assert colex_order.load(regex="ab").transitions() == [("0", "a", "1"), ("1", "b", "2")]


def test_a_small_query_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", *COLEX[1:], "leq", PAPER, "4", "7"]
    imported = {
        line.split("|")[-1].strip()
        for line in subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    }
    assert "numpy" in imported and not imported & {"numba", "z3", "scipy", "rich", "hypothesis"}


def test_progress_shows_on_a_terminal_and_an_interrupt_leaves_no_file(tmp_path):
    colex_order.dump(generate("combs", states=20_000), tmp_path / "in.txt")
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLEX_COMPILE": "never"}
    command = [*COLEX, "encode", "in.txt", "-o", "out.colex"]
    process = subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=terminal,
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    shown = b""
    while b"measuring conflicts" not in shown:
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130 and os.listdir(tmp_path) == ["in.txt"]
    os.close(screen)


def test_compiling_says_so_once_and_needs_no_writable_folder(colex, tmp_path):
    def notices(cache):
        environment = os.environ | {"COLEX_COMPILE": "always", "COLEX_CACHE": str(cache)}
        code = "import colex_order as c; print(list(c.NFA.from_transitions([(0, 1, 2), (3, 1, 3)], 0).names))"
        result = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
        assert result.stdout == "['0', '2']\n"
        return result.stderr

    assert "compiling with Numba" in notices(tmp_path) and notices(tmp_path) == ""
    assert "every run will compile" in notices(PAPER / "below-a-file")
