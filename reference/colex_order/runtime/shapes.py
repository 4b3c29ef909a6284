"""The shapes of a kernel's arguments and result, which decide how they are laid out in words."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple, get_args, get_origin, get_type_hints

import numpy as np

from colex_order.runtime.arrays import Ints

_ITEMS: dict[object, str] = {np.dtype(name): name for name in "int8 int16 int32 int64 uint8 uint16 uint32".split()}
_ITEMS[np.dtype(np.bool_)] = "uint8"
_ANNOTATIONS: dict[object, str] = {type(None): "none", bool: "bool", int: "int", Ints: "int32"}


class Record(NamedTuple):
    """A tuple, plain or named."""

    kind: type
    names: tuple[str, ...]
    fields: tuple["Shape", ...]


Shape = str | Record
"""A string is `none`, `bool`, `int`, or the item type of an array. Each of those takes one word."""


def shape_of(value: object) -> Shape:
    if isinstance(value, tuple):
        return Record(type(value), getattr(value, "_fields", ()), tuple(map(shape_of, value)))
    if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype in _ITEMS:
        return _ITEMS[value.dtype]
    if value is None:
        return "none"
    if isinstance(value, bool | np.bool_):
        return "bool"
    if isinstance(value, int | np.integer):
        return "int"
    raise TypeError(f"a kernel takes integers, flat integer arrays and tuples of those, not this {type(value)}")


@cache
def result_shape(function: Callable[..., object]) -> Shape:
    """The shape that the function's annotation promises."""
    return _annotated(get_type_hints(function)["return"])


def parameter_shapes(function: Callable[..., object]) -> tuple[Shape, ...]:
    """The shapes of the arguments, if every array among them is of 32-bit integers."""
    return tuple(_annotated(annotation) for name, annotation in get_type_hints(function).items() if name != "return")


def _annotated(annotation: object) -> Shape:
    if get_origin(annotation) is tuple:
        return Record(tuple, (), tuple(map(_annotated, get_args(annotation))))
    if isinstance(annotation, type) and issubclass(annotation, tuple):
        fields = get_type_hints(annotation)
        return Record(annotation, tuple(fields), tuple(map(_annotated, fields.values())))
    if annotation not in _ANNOTATIONS:
        raise TypeError(f"a kernel gives integers, Ints and tuples of those, not {annotation}")
    return _ANNOTATIONS[annotation]


def word_count(shape: Shape) -> int:
    return sum(map(word_count, shape.fields)) if isinstance(shape, Record) else 1


def is_array(shape: Shape) -> bool:
    return isinstance(shape, str) and shape not in ("none", "bool", "int")
