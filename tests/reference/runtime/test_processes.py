"""What needs a process of its own: the cache, starting without Numba, interrupts and forks."""

import os
import pty
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import colex_order
from helpers import PAPER

COMPILING = "colex: compiling with Numba, which can take a minute; later runs reuse the code\n"
KERNELS = """
from callee import twice

def double(value: int) -> int:
    return twice(value)

def triple(value: int) -> int:
    return 3 * value

def spin(value: int) -> int:
    while value != 0:
        value = (5 * value) % 1_000_003
    return value
"""
# No file can grow, as on a full disk. Unlike permissions, this holds for root too.
NO_ROOM = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))\n"
DOUBLE = "print(runnable(double, True)(7))\n"


@pytest.fixture
def start(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS)
    (tmp_path / "callee.py").write_text("def twice(value: int) -> int:\n    return 2 * value\n")

    def started(code, stderr=subprocess.PIPE, **variables):
        code = "from kernels import *\nfrom colex_order.runtime.execution import runnable\n" + code
        own = {"COLEX_CACHE": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1", "COLEX_COMPILE": "auto"}
        options = {"cwd": tmp_path, "env": os.environ | own | variables, "text": True}
        return subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=stderr, **options)

    return started


def said(process):
    try:
        return process.communicate(timeout=120)
    finally:
        process.kill()


def test_small_inputs_and_help_never_import_numba(start):
    code = f"""
import sys
from colex_verify.cli import colex
paper = {str(PAPER)!r}
for arguments in ["--help"], ["certify", "--help"], ["certify", paper], ["width", paper], ["find", paper, "ab"]:
    try:
        colex(arguments)
    except SystemExit as end:
        assert not end.code
print({{"numba", "llvmlite"}} & set(sys.modules))"""
    assert said(start(code))[0].endswith("set()\n")


def test_processes_compile_once_between_them_and_a_damaged_file_is_replaced(start, tmp_path):
    assert sorted(map(said, [start(DOUBLE), start(DOUBLE)])) == [("14\n", ""), ("14\n", COMPILING)]
    (file,) = (tmp_path / "cache").glob("*/*.kernel")
    whole = file.read_bytes()
    middle = len(whole) // 2
    file.write_bytes(whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :])
    assert said(start(DOUBLE)) == ("14\n", COMPILING)
    stored = file.stat().st_mtime_ns
    assert said(start(DOUBLE)) == ("14\n", "") and file.stat().st_mtime_ns == stored


def test_an_edit_to_a_callee_in_another_file_is_noticed(start, tmp_path):
    assert said(start(DOUBLE))[0] == "14\n"
    (tmp_path / "callee.py").write_text("def twice(value: int) -> int:\n    return 5 * value\n")
    assert said(start(DOUBLE)) == ("35\n", COMPILING)


def test_the_folder_follows_the_source_of_the_package(start, tmp_path):
    shutil.copytree(Path(colex_order.__file__).parent, tmp_path / "colex_order")
    code = "from colex_order.runtime.cache import folder; print(folder())"
    before = said(start(code))
    with open(tmp_path / "colex_order/construction/sorting.py", "a") as source:
        source.write("# edited\n")
    assert before != said(start(code)) and before[0].startswith(str(tmp_path / "cache"))


@pytest.mark.parametrize("fault", ["full", "no folder"])
def test_a_cache_that_cannot_be_written_costs_only_time(start, tmp_path, fault):
    if fault == "no folder":
        (tmp_path / "cache").write_text("")
    out, errors = said(start(NO_ROOM * (fault == "full") + DOUBLE + "print(runnable(triple, True)(7))"))
    assert out == "14\n21\n" and errors.count("\n") == 2 and "every run will compile" in errors
    assert not list(tmp_path.rglob("*.nb[ci]")) and not list(tmp_path.rglob("*.kernel"))


def test_the_users_numba_settings_are_left_alone(start, tmp_path):
    code = "import os, numba\nbefore = dict(os.environ)\n" + DOUBLE
    code += "print(numba.config.CACHE_DIR, before == dict(os.environ))"
    assert said(start(code, NUMBA_CACHE_DIR="theirs"))[0] == "14\ntheirs True\n"
    assert not (tmp_path / "theirs").exists()
    assert said(start(DOUBLE, NUMBA_DISABLE_JIT="1")) == ("14\n", "")


def test_a_terminal_shows_what_is_being_compiled(start):
    ours, theirs = pty.openpty()
    assert said(start(DOUBLE, stderr=theirs, TERM="xterm"))[0] == "14\n"
    assert b"compiling double" in os.read(ours, 1 << 16)
    os.close(ours), os.close(theirs)


def test_a_time_limit_and_ctrl_c_interrupt_compiled_code(start):
    process = start("""
import signal
from colex_verify.support.deadline import Deadline, NoVerdict
signal.signal(signal.SIGINT, signal.default_int_handler)
runnable(spin, True)(0)
try:
    Deadline.after(0.1).run(lambda: runnable(spin, True)(1))
except NoVerdict:
    signal.signal(signal.SIGALRM, lambda *_: print("late", flush=True))
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    runnable(spin, True)(1)""")
    assert process.stdout.readline() == "late\n"
    process.send_signal(signal.SIGINT)
    assert said(process)[1].endswith("KeyboardInterrupt\n")


SLOW_IMPORT = "import time, __main__\n__main__.reached.set()\ntime.sleep(0.3)\n"
# So small a kernel could be compiled before the fork, so Numba is held up inside its own lock.
STALLED_COMPILER = """
import time, __main__
from numba.core import event

class Stall(event.Listener):
    def on_start(self, _):
        __main__.reached.set()
        time.sleep(0.3)

    def on_end(self, _):
        pass

event.register("numba:compile", Stall())
"""
LATE_WORK = {
    "starting Numba": "reached.set(), time.sleep(0.01), runnable(double, True)(1)",
    "compiling": "__import__('stalled'), runnable(double, True)(1)",
    "running": "runnable(spin, True)(0), reached.set(), runnable(spin, True)(1)",
    "importing": "__import__('slow')",
}


@pytest.mark.parametrize("stage", LATE_WORK)
def test_a_fork_beside_late_work_leaves_a_child_that_works(start, tmp_path, stage):
    (tmp_path / "slow.py").write_text(SLOW_IMPORT)
    (tmp_path / "stalled.py").write_text(STALLED_COMPILER)
    process = start(f"""
import os, signal, threading, time
from colex_order.support.background import in_background
reached = threading.Event()
in_background(lambda: ({LATE_WORK[stage]}))
reached.wait()
time.sleep(0.05)
if os.fork() == 0:
    signal.alarm(60)
    import slow
    print(runnable(double, True)(7), flush=True)
    os._exit(0)
os.wait()
os._exit(0)""")
    assert said(process)[0] == "14\n"
