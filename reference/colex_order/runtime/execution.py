"""Runs a kernel on NumPy arrays: interpreted while the work is little, compiled when it is much."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import ParamSpec, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from colex_order.errors import InputError
from colex_order.runtime.arrays import Ints

IntArray = NDArray[np.int32]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# About where interpreting takes as long as loading compiled code from the cache.
COMPILE_ABOVE = 10_000
COMPILE_AFTER_SECONDS = 0.1


def worth_compiling(work: int) -> bool:
    """Whether to compile for `work` states and transitions. `COLEX_COMPILE` set to always or never overrides it."""
    setting = _setting()
    return setting == "always" or (setting == "auto" and work > COMPILE_ABOVE)


def _setting() -> str:
    setting = os.environ.get("COLEX_COMPILE", "auto")
    if setting not in ("auto", "always", "never"):
        raise InputError(f"COLEX_COMPILE must be auto, always or never, not {setting!r}")
    return setting


class Pace:
    """For a job whose work its size does not tell. Do it in short calls: they are interpreted until they add up."""

    def __init__(self) -> None:
        self._seconds = 0.0

    def compiles(self, work: int = 0) -> bool:
        """Whether the time has come, if at least `work` is still ahead."""
        return worth_compiling(work) or (self._seconds > COMPILE_AFTER_SECONDS and _setting() == "auto")

    def runnable(
        self, kernel: Callable[Arguments, Result], work: int = 0, *, check_bounds: bool = False
    ) -> Callable[Arguments, Result]:
        def run(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
            start = time.thread_time()
            result = runnable(kernel, self.compiles(work))(*arguments, **named)
            self._seconds += time.thread_time() - start
            return result

        return run


def as_ints(values: IntArray | memoryview) -> Ints:
    return cast(Ints, values)


def as_array(values: Ints) -> IntArray:
    return np.asarray(values, np.int32)


def compile_meanwhile(first: Callable[..., object], *later: Callable[..., object]) -> None:
    """Say that all these kernels will run compiled. With an empty cache, two cores then share the compiling."""
    from colex_order.runtime import native

    native.compile_meanwhile(first, later)


def with_arrays(result: Result) -> Result:
    """A kernel's result with NumPy arrays for its lists, so that compiled code can go on with it."""
    return cast(Result, _converted(result, lambda values: np.asarray(values, np.int32), list))


def runnable(
    kernel: Callable[Arguments, Result], compile_it: bool, *, check_bounds: bool = False
) -> Callable[Arguments, Result]:
    """The kernel, able to take NumPy arrays. Pass the arrays that it returns through `as_array`."""

    def interpret(*arguments: Arguments.args, **_: Arguments.kwargs) -> Result:
        return cast(Callable[..., Result], kernel)(*(_converted(argument, _view) for argument in arguments))

    def run_compiled(*arguments: Arguments.args, **_: Arguments.kwargs) -> Result:
        from colex_order.runtime import native

        arrays = [_converted(argument, np.asarray) for argument in arguments]
        return cast(Result, _interruptibly(lambda: native.run(kernel, arrays)))

    return run_compiled if compile_it else interpret


def _view(values: object) -> object:
    # A memoryview yields Python integers, which are quicker than NumPy's and cannot overflow.
    return values.data if isinstance(values, np.ndarray) else values


def _converted(argument: object, convert: Callable[[object], object], also: type = memoryview) -> object:
    if isinstance(argument, tuple):
        fields = [_converted(field, convert, also) for field in argument]
        return tuple(fields) if type(argument) is tuple else cast(Callable[..., object], type(argument))(*fields)
    return convert(argument) if isinstance(argument, (np.ndarray, memoryview, also)) else argument


def _interruptibly(work: Callable[[], Result]) -> Result:
    """Compiled code never looks at signals, so it runs in a thread while this one waits for Ctrl-C."""
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome.result()
