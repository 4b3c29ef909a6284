"""Compiles kernels with Numba. It is applied from outside, to copies, so their source stays plain Python."""

# mypy: disable-error-code="attr-defined, no-untyped-call"

import os
import platform
import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from types import FunctionType, ModuleType
from typing import Any, get_args, get_type_hints

import numba
from numba.extending import register_jitable

from colex_order.runtime.cache import source_digest, workspace
from colex_order.runtime.primitives import PRIMITIVES

_ready: dict[object, Any] = {}


def compiled(kernel: Any, arguments: tuple[object, ...], check_bounds: bool) -> Any:
    """Machine code for such arguments, which runs without the interpreter lock. None if Numba is switched off."""
    if (key := (kernel, _shape(arguments), check_bounds)) not in _ready and not numba.config.DISABLE_JIT:
        _ready[key] = _compiled(kernel, tuple(map(numba.typeof, arguments)), check_bounds)
    return _ready.get(key)


def _shape(value: Any) -> object:
    """Tells apart all that `numba.typeof` does, far more quickly."""
    if isinstance(value, tuple):
        return type(value), *map(_shape, value)
    return (value.dtype, value.ndim, value.flags.num) if hasattr(value, "flags") else type(value)


@cache
def _compiled(kernel: FunctionType, types: tuple[Any, ...], check_bounds: bool) -> Any:
    function, options = _copy(kernel, check_bounds), _options(kernel, check_bounds, nogil=True)
    settings = sorted(item for item in os.environ.items() if item[0].startswith("NUMBA_"))
    source = source_digest(kernel.__module__.partition(".")[0]), kernel.__code__.co_filename, _digest(kernel)
    key = source, types, check_bounds, numba.__version__, settings, sys.version, platform.machine()
    with workspace(kernel.__name__, key) as folder, suppress(Exception):
        # Numba has one setting for the folder, which it reads as it decorates. The user's is put back.
        users, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
        try:
            dispatcher = folder and numba.njit(cache=True, **options)(function)
        finally:
            numba.config.CACHE_DIR = users
        if dispatcher and str(folder) in str(dispatcher.stats.cache_path):  # elsewhere, the code may be stale
            dispatcher.compile(types)
            return dispatcher
    return numba.njit([types], **options)(function)  # an error that was not the cache's comes again


def _options(function: FunctionType, check_bounds: bool, **more: bool) -> dict[str, Any]:
    # Counting references to a dozen arrays costs more than most calls do. `register_jitable` documents the switch.
    return {"boundscheck": check_bounds, "_nrt": not _only_borrows(function), **more}


def _copy(function: FunctionType, check_bounds: bool) -> FunctionType:
    """The same code, in a scope whose functions Numba can call."""
    scope = _compilable(function.__globals__, function.__code__.co_names, check_bounds)
    return FunctionType(function.__code__, scope, None, function.__defaults__, function.__closure__)


def _compilable(scope: dict[str, object], names: tuple[str, ...], check_bounds: bool) -> dict[str, object]:
    result = dict(scope)
    for name, value in ((name, scope.get(name)) for name in names):
        if isinstance(value, FunctionType):
            result[name] = PRIMITIVES.get(value) or _callee(value, check_bounds)
        elif isinstance(value, ModuleType):
            result[name] = module = ModuleType(value.__name__)
            vars(module).update(_compilable(vars(value), tuple(set(names) - {name}), check_bounds))
    return result


@cache
def _callee(function: FunctionType, check_bounds: bool) -> object:
    # A call passes seven words an array, so what may be called in a loop is inlined.
    options = _options(function, check_bounds, forceinline=_only_borrows(function), no_cfunc_wrapper=True)
    return register_jitable(**options)(_copy(function, check_bounds))


@cache
def _only_borrows(function: FunctionType) -> bool:
    """Whether no array comes out of the function or of any that it calls. Its caller then owns all that it sees."""
    callees = (value for value in _used_by(function) if isinstance(value, FunctionType))
    return _is_scalar(get_type_hints(function).get("return")) and all(map(_only_borrows, callees))


def _is_scalar(kind: object) -> bool:
    fields = get_type_hints(kind).values() if hasattr(kind, "_fields") else get_args(kind)
    return all(map(_is_scalar, fields)) if fields else kind in (int, bool, type(None))


@cache
def _digest(function: FunctionType) -> str:
    """Covers kernels outside any package, and code that was loaded before its file changed."""
    used = [_digest(value) if isinstance(value, FunctionType) else value for value in _used_by(function)]
    code = function.__code__
    return sha256(repr((code.co_code, code.co_consts, code.co_names, function.__defaults__, used)).encode()).hexdigest()


def _used_by(function: FunctionType) -> list[object]:
    names, scope = function.__code__.co_names, function.__globals__
    scopes = [scope, *(vars(module) for name in names if isinstance(module := scope.get(name), ModuleType))]
    return [each[name] for each in scopes for name in names if name in each]
