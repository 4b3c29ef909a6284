"""Compiles a kernel, and all that it calls, with Numba. Importing this module imports Numba."""

import hashlib
import inspect
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import cast

import numba
import numpy as np
from numba.core import config
from numba.extending import overload, register_jitable

from colex_order.runtime import arrays
from colex_order.runtime.execution import IntArray

Kernel = Callable[..., object]
_ALLOCATORS = {arrays.zeros, arrays.scratch}
_SCALARS = (None, bool, int, tuple[int, bool], tuple[int, int, bool])


_HUGE_PAGE = 2 << 20
_MADV_HUGEPAGE = 14
_ON_LINUX = sys.platform == "linux"
_madvise = cast(Kernel, numba.types.ExternalFunction("madvise", numba.int32(numba.intp, numba.intp, numba.int32)))


def _zeros(size: int) -> arrays.Ints:
    result = arrays.scratch(size)
    for index in range(size):
        result[index] = 0
    return result


def _scratch(size: int) -> IntArray:
    return np.empty(size, np.int32)


def _scratch_on_huge_pages(size: int) -> IntArray:
    """Refinement reads at random, and with small pages it waits mostly for address translation."""
    result = np.empty(size, np.int32)
    if result.nbytes >= _HUGE_PAGE:
        address = np.intp(result.ctypes.data)
        _madvise(address & -4096, result.nbytes, _MADV_HUGEPAGE)
    return result


overload(arrays.zeros, strict=False)(lambda size: _zeros)
overload(arrays.scratch, strict=False)(lambda size: _scratch_on_huge_pages if _ON_LINUX else _scratch)


@cache
def compiled(kernel: Kernel) -> Kernel:
    """The compiled kernel, from the cache if its source is unchanged. It releases the interpreter lock."""
    functions = _called_by(kernel)
    for function in functions - _ALLOCATORS:
        _register(function)
    folder = _cache_folder(kernel, functions)
    if folder is None or not any(folder.rglob("*.nbi")):
        fate = "on every run, as no cache folder is writable" if folder is None else "once; later runs reuse it"
        print(f"colex: compiling {kernel.__name__} with Numba, {fate}", file=sys.stderr, flush=True)
    settings = vars(config)
    usual_folder, settings["CACHE_DIR"] = settings["CACHE_DIR"], str(folder)
    try:
        return numba.njit(cache=folder is not None, nogil=True, error_model="numpy")(kernel)
    finally:
        settings["CACHE_DIR"] = usual_folder


@cache
def _called_by(function: Kernel) -> frozenset[Kernel]:
    """The function itself, and every Python function that it can reach."""
    scope = cast(FunctionType, function).__globals__
    named = (scope.get(name) for name in function.__code__.co_names)
    return frozenset({function}.union(*(_called_by(callee) for callee in named if isinstance(callee, FunctionType))))


@cache
def _register(function: Kernel) -> None:
    # Counting references to a dozen arrays would cost more than most calls do, so only their owners count them.
    owns = any(callee.__annotations__["return"] not in _SCALARS for callee in _called_by(function))
    register_jitable(_nrt=owns, forceinline=not owns, error_model="numpy")(function)


def _cache_folder(kernel: Kernel, functions: frozenset[Kernel]) -> Path | None:
    """A folder named by all the source involved, because Numba notices changes to the kernel's own file alone."""
    own = {Path(inspect.getfile(function)) for function in functions} | {Path(__file__), Path(arrays.__file__)}
    annotations = {annotation for function in functions for annotation in function.__annotations__.values()}
    own |= {Path(inspect.getfile(record)) for record in annotations if hasattr(record, "_fields")}
    packages = {file.parent for file in own} - {Path(__file__).parent}  # for constants and record layouts
    files = sorted(own.union(*(package.glob("*.py") for package in packages)))
    source = b"".join(bytes(file) + file.read_bytes() for file in files)
    digest = hashlib.sha256(f"{sys.version} {numba.__version__}".encode() + source).hexdigest()
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "colex-oracle")
    folder = Path(os.environ.get("COLEX_CACHE") or home, f"{kernel.__name__}-{digest[:20]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
