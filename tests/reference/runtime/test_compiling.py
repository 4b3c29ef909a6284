from typing import NamedTuple

import numpy as np
import psutil
import pytest

from colex_order import InputError
from colex_order.runtime import execution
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
        out[index] = (
            x * y + whole - rest + (x >> 3) + x % -5 + abs(y - 1) + min(x, y, 3) + max(x, y) + int(x in (0, 1, 5))
        )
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


def test_compiled_arithmetic_is_pythons():
    limits = np.iinfo(np.int32)
    values = np.append([0, 1, 5, limits.min, limits.max], np.random.default_rng(0).integers(limits.min, limits.max, 99))
    results = np.zeros((2, len(values)), np.int64)
    for compile_it in (False, True):
        runnable(arithmetic, compile_it)(values.astype(np.int32), results[int(compile_it)])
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
    assert (
        np.shares_memory(made, record.values)
        and np.shares_memory(same, values)
        and made.tolist() == [7 if absent else 4, 7]
    )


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
    with pytest.raises(MemoryError):
        run(2**58)


def read_by_a_callee(values: Ints, index: int) -> int:
    return peek(values, index)


def written(values: Ints, index: int) -> None:
    values[index] = 1


def written_by_a_callee(values: Ints, index: int) -> None:
    written(values, index)


@pytest.mark.parametrize("compile_it", [False, True])
def test_bounds_are_checked_in_callees_too_even_after_an_unchecked_run(compile_it):
    room = np.zeros(9, np.int32)
    values = room[3:6]
    for kernel, outside in (read_by_a_callee, -4), (written_by_a_callee, 3):
        runnable(kernel, compile_it)(values, 1)
        with pytest.raises(IndexError):
            runnable(kernel, compile_it, check_bounds=True)(values, outside)
    assert room.tolist() == [0, 0, 0, 0, 1, 0, 0, 0, 0]


@pytest.fixture
def new_process(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "auto")
    monkeypatch.setattr(execution, "_process", Pace())


def test_a_job_turns_to_compiled_code_by_the_time_spent(new_process, monkeypatch):
    clock, pace, choices = [0.0], Pace(), []
    monkeypatch.setattr(execution.time, "thread_time", lambda: clock[0])

    def slow():
        clock[0] += 0.6 * execution.COMPILE_AFTER_SECONDS

    for _ in range(2):
        choices.append(pace.compiles())
        pace.runnable(slow)()
    assert [*choices, pace.compiles()] == [False, False, True]
    monkeypatch.setenv("COLEX_COMPILE", "never")
    assert not pace.compiles() and not worth_compiling(10**9)
    monkeypatch.setenv("COLEX_COMPILE", "sometimes")
    with pytest.raises(InputError, match="auto, always or never"):
        pace.compiles()


def test_less_work_repays_compiling_once_numba_is_running(new_process):
    assert not worth_compiling(execution.COMPILE_ABOVE) and worth_compiling(execution.COMPILE_ABOVE + 1)
    runnable(allocate, True)(1)
    assert worth_compiling(execution.COMPILE_ABOVE) and not worth_compiling(100)
