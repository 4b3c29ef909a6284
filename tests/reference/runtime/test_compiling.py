import os
import subprocess
import sys
from typing import NamedTuple

import numpy as np
import psutil
import pytest

from colex_order import InputError
from colex_order.runtime import callees, execution
from colex_order.runtime.arrays import Ints, filled, peek, prefetch, scratch, zeros
from colex_order.runtime.execution import Pace, runnable, worth_compiling

OFFSET = 1


class Mixed(NamedTuple):
    values: Ints
    count: int
    flag: bool


def shifted(value: int, by: int = 2) -> int:
    return value + by + OFFSET


def arithmetic(values: Ints, out: Ints) -> None:
    for index in range(len(values) - 1, -1, -1):
        x, y = values[index], values[-1 - index]
        whole, rest = divmod(x, 7)
        out[index] = x * y + whole - rest + (x >> 3) + x % -5 + abs(y) + min(x, y, 3) + max(x, y) + int(x in (0, 1, 5))
        out[index] += shifted(x) + shifted(y, by=-1) + bool(x) + (not y)


def passed_around(given: Mixed, spare: Ints | None) -> tuple[Mixed, Ints, Ints, bool]:
    made = filled(given.count, 7)
    if spare is not None:
        made[0] = spare[0]
    return Mixed(made, -given.count, not given.flag), made, given.values, spare is None


def churn(size: int, times: int) -> Ints:
    kept = zeros(size)
    for _ in range(times):
        made = Mixed(filled(size, kept[0] + 1), 0, True)
        if made.flag:
            kept = made.values
    return kept


def allocate(size: int) -> int:
    if size == 0:
        raise ValueError("nothing to do")
    return len(scratch(size))


def looked_at(values: Ints, index: int) -> int:
    prefetch(values, index)
    prefetch(values, -index)
    return peek(values, index)


@pytest.mark.parametrize("compile_it", [False, True])
def test_looking_past_the_end_is_harmless(compile_it):
    values = np.array([4, 5, 6], np.int32)
    assert [runnable(looked_at, compile_it)(values, index) for index in (1, 3, 2**40)] == [5, 6, 6]


@pytest.mark.parametrize("dtype", [np.int32, np.uint8])
def test_compiled_arithmetic_is_pythons(dtype):
    limits = np.iinfo(dtype)
    values = np.append([0, 1, 5, limits.min, limits.max], np.random.default_rng(0).integers(limits.min, limits.max, 99))
    results = np.zeros((2, len(values)), np.int64)
    for compile_it in (False, True):
        runnable(arithmetic, compile_it)(values.astype(dtype), results[int(compile_it)])
    assert results[0].tolist() == results[1].tolist() and results.any()


def test_strided_and_read_only_arrays_are_read_and_written():
    values, strided, plain = np.arange(20, dtype=np.int32), np.zeros((10, 2), np.int64), np.zeros(10, np.int64)
    values.flags.writeable = False
    runnable(arithmetic, True)(values[::2], strided[:, 1])
    runnable(arithmetic, False)(values[::2].copy(), plain)
    assert strided[:, 1].tolist() == plain.tolist() and not strided[:, 0].any()


@pytest.mark.parametrize("spare", [None, np.array([4], np.int32)])
def test_records_and_shared_arrays_come_back(spare):
    values = np.arange(3, dtype=np.int32)
    record, made, same, absent = runnable(passed_around, True)(Mixed(values, 2, True), spare)
    assert (record.count, record.flag, absent) == (-2, False, spare is None) and isinstance(record, Mixed)
    assert made is record.values and same is values and made.tolist() == [7 if absent else 4, 7]


def test_arrays_are_freed_inside_a_kernel_and_after_it():
    run = runnable(churn, True)
    view = run(1_000_000, 1)[5:]
    before = psutil.Process().memory_info().rss
    assert run(1_000_000, 50)[-1] == 50 and all(run(1_000_000, 2)[0] == 2 for _ in range(50))
    assert psutil.Process().memory_info().rss - before < 100_000_000 and view.min() == view.max() == 1


def test_errors_reach_the_caller():
    run = runnable(allocate, True)
    assert run(5) == 5
    with pytest.raises(ValueError, match="nothing to do"):
        run(0)
    for size in (-1, 2**58):
        with pytest.raises(MemoryError):
            run(size)
    with pytest.raises(TypeError, match="flat integer arrays"):
        run(np.zeros((2, 2), np.int32))


def test_the_cache_key_covers_the_constants_of_callees(monkeypatch):
    before = callees.digest(arithmetic)
    monkeypatch.setitem(globals(), "OFFSET", 2)
    callees.digest.cache_clear()
    assert callees.digest(arithmetic) != before
    callees.digest.cache_clear()


def test_a_job_turns_to_compiled_code_by_the_time_spent(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "auto")
    monkeypatch.setattr(execution.time, "thread_time", iter(np.arange(0, 9, 0.06)).__next__)
    run = Pace().runnable(churn)
    assert [type(run(1, 1)) for _ in range(3)] == [list, list, np.ndarray]
    monkeypatch.setenv("COLEX_COMPILE", "never")
    assert type(run(1, 1)) is list and not worth_compiling(10**9)
    monkeypatch.setenv("COLEX_COMPILE", "sometimes")
    with pytest.raises(InputError, match="auto, always or never"):
        run(1, 1)


def fresh_run(cache, prelude=""):
    """What a new process says on standard error, and whether it imported Numba."""
    code = f"""{prelude}
import sys
from colex_order.runtime.arrays import filled
from colex_order.runtime.execution import runnable
print(runnable(filled, True)(2, 7).tolist(), "numba" in sys.modules)"""
    environment = os.environ | {"COLEX_CACHE": str(cache)}
    result = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True, timeout=120)
    assert result.stdout in ("[7, 7] True\n", "[7, 7] False\n"), result.stderr
    return result.stderr, "True" in result.stdout


# No file can grow, as on a full disk. Unlike permissions, this holds for root too.
NO_ROOM = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"


def test_a_damaged_cache_file_is_replaced_and_a_warm_cache_is_only_read(tmp_path):
    assert fresh_run(tmp_path) == ("colex: compiling filled with Numba, once; later runs reuse it\n", True)
    (file,) = tmp_path.iterdir()
    whole = file.read_bytes()
    for damaged in (b"", whole[:-9], whole[:-1] + bytes([whole[-1] ^ 1])):
        file.write_bytes(damaged)
        assert fresh_run(tmp_path)[1]
    tmp_path.chmod(0o555)
    assert fresh_run(tmp_path, NO_ROOM) == ("", False)
    tmp_path.chmod(0o755)


def test_a_helper_compiles_later_kernels_and_may_fail(tmp_path):
    ahead = """from colex_order.runtime import arrays, execution
execution.compile_meanwhile(arrays.largest, arrays.filled)"""
    two_cores = "import os; os.sched_getaffinity = lambda _: {0, 1}\n"
    assert fresh_run(tmp_path / "one", two_cores + ahead) == ("", False)
    assert fresh_run(tmp_path / "two", two_cores + "import sys; sys.executable = 'false'\n" + ahead)[1]


def test_a_full_cache_disk_costs_only_time(tmp_path):
    assert "no cache folder is writable" in fresh_run(tmp_path, NO_ROOM)[0]
    assert list(tmp_path.iterdir()) == []
