"""What a kernel is made of: the functions that it can reach, and a digest of all that its machine code depends on."""

import hashlib
from collections.abc import Callable, Iterator
from functools import cache
from types import FunctionType, ModuleType
from typing import cast

from colex_order.runtime.shapes import result_shape

Kernel = Callable[..., object]


@cache
def called_by(function: Kernel) -> frozenset[Kernel]:
    """The function itself, and every Python function that it can reach."""
    callees = (value for value in _used_by(function) if isinstance(value, FunctionType))
    return frozenset({function}.union(*map(called_by, callees)))


@cache
def digest(function: Kernel) -> str:
    """Covers the bytecode, the constants, the fields of the records that are built, and the same of each callee."""
    code = function.__code__
    own = code.co_code, code.co_consts, code.co_names, code.co_varnames, function.__defaults__, result_shape(function)
    return hashlib.sha256(repr((own, list(map(_described, _used_by(function))))).encode()).hexdigest()


def _used_by(function: Kernel) -> Iterator[object]:
    """The values of the function's free names."""
    names, scope = function.__code__.co_names, cast(FunctionType, function).__globals__
    yield from (cell.cell_contents for cell in cast(FunctionType, function).__closure__ or ())
    for value in (scope[name] for name in names if name in scope):
        if isinstance(value, ModuleType):
            yield from (vars(value)[name] for name in names if name in vars(value))
        else:
            yield value


def _described(value: object) -> object:
    if isinstance(value, FunctionType):
        return digest(value)
    return value, getattr(value, "_fields", None), getattr(value, "_field_defaults", None)
