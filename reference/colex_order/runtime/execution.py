"""Runs a kernel on NumPy arrays: interpreted if the input is small, compiled if it is large."""

import os
import threading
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

# About where interpreting takes as long as starting Numba with a warm cache.
COMPILE_ABOVE = 50_000


def worth_compiling(work: int) -> bool:
    """Whether to compile for `work` states and transitions. `COLEX_COMPILE` set to always or never overrides it."""
    setting = os.environ.get("COLEX_COMPILE", "auto")
    if setting not in ("auto", "always", "never"):
        raise InputError(f"COLEX_COMPILE must be auto, always or never, not {setting!r}")
    return setting == "always" or (setting == "auto" and work > COMPILE_ABOVE)


def as_ints(values: IntArray | memoryview) -> Ints:
    return cast(Ints, values)


def as_array(values: Ints) -> IntArray:
    return np.asarray(values, np.int32)


def runnable(kernel: Callable[Arguments, Result], compile_it: bool) -> Callable[Arguments, Result]:
    """The kernel, able to take NumPy arrays. Pass the arrays that it returns through `as_array`."""

    def interpret(*arguments: Arguments.args, **_: Arguments.kwargs) -> Result:
        return cast(Callable[..., Result], kernel)(*(_converted(argument, _view) for argument in arguments))

    def run_compiled(*arguments: Arguments.args, **_: Arguments.kwargs) -> Result:
        from colex_order.runtime.compiler import compiled

        function, arrays = compiled(kernel), [_converted(argument, np.asarray) for argument in arguments]
        return cast(Result, _interruptibly(lambda: function(*arrays)))

    return run_compiled if compile_it else interpret


def _view(values: object) -> object:
    # A memoryview yields Python integers, which are quicker than NumPy's and cannot overflow.
    return values.data if isinstance(values, np.ndarray) else values


def _converted(argument: object, convert: Callable[[object], object]) -> object:
    if isinstance(argument, tuple):
        return cast(Callable[..., object], type(argument))(*(_converted(field, convert) for field in argument))
    return convert(argument) if isinstance(argument, np.ndarray | memoryview) else argument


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
