"""Runs a kernel on NumPy arrays: interpreted while the work is little, compiled when it is much."""

import os
import time
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from colex_order.errors import InputError
from colex_order.runtime.arrays import Ints
from colex_order.support.background import in_background, no_fork

IntArray = NDArray[np.int32]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Importing Numba and loading cached code takes about as long as interpreting this much work, or for this long.
COMPILE_ABOVE = 30_000
COMPILE_AFTER_SECONDS = 1.0
_CHEAPER_ONCE_STARTED = 3


class Pace:
    """For a job whose work its size does not tell. Do it in short calls: they are interpreted until they add up."""

    def __init__(self) -> None:
        self.seconds = 0.0

    def compiles(self, work: int = 0) -> bool:
        """Whether the time has come, if at least `work` is still ahead."""
        return worth_compiling(work) or (self.seconds * _discount() > COMPILE_AFTER_SECONDS and _setting() == "auto")

    def runnable(
        self, kernel: Callable[Arguments, Result], work: int = 0, *, check_bounds: bool = False
    ) -> Callable[Arguments, Result]:
        def run(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
            start = time.thread_time()
            result = runnable(kernel, self.compiles(work), check_bounds=check_bounds)(*arguments, **named)
            self.seconds += time.thread_time() - start
            return result

        return run


_process = Pace()


def worth_compiling(work: int) -> bool:
    """Whether to compile for `work` states and transitions. `COLEX_COMPILE` set to always or never overrides it."""
    return _setting() == "always" or (_setting() == "auto" and work * _discount() > COMPILE_ABOVE)


def _discount() -> int:
    """A process pays for Numba's start once: when it first compiles, or has lost as much time by interpreting."""
    return _CHEAPER_ONCE_STARTED if _process.seconds > COMPILE_AFTER_SECONDS else 1


def _setting() -> str:
    if (setting := os.environ.get("COLEX_COMPILE", "auto")) not in ("auto", "always", "never"):
        raise InputError(f"COLEX_COMPILE must be auto, always or never, not {setting!r}")
    return setting


def as_ints(values: IntArray | memoryview) -> Ints:
    return cast(Ints, values)


def as_array(values: Ints) -> IntArray:
    return np.asarray(values, np.int32)


def runnable(
    kernel: Callable[Arguments, Result], compile_it: bool, *, check_bounds: bool = False
) -> Callable[Arguments, Result]:
    """The kernel, taking and giving NumPy arrays. Interpreted, or with `check_bounds`, it may raise `IndexError`."""

    def interpret(*arguments: Any) -> Result:
        start = time.thread_time()
        # A memoryview yields Python integers, which are quicker than NumPy's and cannot overflow.
        result = cast(Callable[..., object], kernel)(*_converted(arguments, lambda values: _array(values).data))
        _process.seconds += time.thread_time() - start
        return cast(Result, _converted(result, _array))

    def run_compiled(*arrays: Any) -> Result:
        with no_fork:
            from colex_order.runtime.compiling import compiled

            code = compiled(kernel, arrays, check_bounds)
        _process.seconds = float("inf")
        return cast(Result, code(*arrays)) if code else interpret(*arrays)

    def run_interruptibly(*arguments: Any) -> Result:
        # Compiled code never looks at signals, so it runs in a thread while this one waits for Ctrl-C.
        return in_background(lambda: run_compiled(*_converted(arguments, _array))).result()

    return cast("Callable[Arguments, Result]", run_interruptibly if compile_it else interpret)


def _array(values: object) -> NDArray[Any]:
    return np.asarray(values, np.int32 if isinstance(values, list) else None)


def _converted(value: object, convert: Callable[[object], object]) -> Any:
    if isinstance(value, tuple):
        fields = [_converted(field, convert) for field in value]
        return tuple(fields) if type(value) is tuple else cast(Callable[..., object], type(value))(*fields)
    if isinstance(value, np.ndarray | memoryview | list):
        return convert(value)
    return value.item() if isinstance(value, np.generic) else value
