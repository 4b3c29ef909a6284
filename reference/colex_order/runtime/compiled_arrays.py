"""Teaches Numba the arrays of kernels: one pointer, to a `native.Header`, and no more operations than `Ints` has.

NumPy's array type has seven fields and hundreds of operations, which made up most of the time spent compiling.
"""

# mypy: disable-error-code="import-untyped, no-untyped-call"

import operator
import sys
from collections.abc import Sequence
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from colex_order.runtime import arrays

PRIMITIVES = {arrays.zeros, arrays.scratch, arrays.prefetch}
WORD = ir.IntType(64)

_ITEMS, _SIZE = 1, 2  # words of the header

# Refinement reads at random, and with small pages it waits mostly for address translation. 14 is MADV_HUGEPAGE.
_ASK_FOR_HUGE_PAGES = "call i32 @madvise(ptr %page, i64 %bytes, i32 14)" if sys.platform == "linux" else ""

# Numba calls NRT_incref and NRT_decref as it copies and drops an array. Threads never share a header.
MEMORY_MANAGEMENT = """
declare ptr @malloc(i64)
declare ptr @calloc(i64, i64)
declare void @free(ptr)
declare i32 @madvise(ptr, i64, i32)

define ptr @colex_allocate(i64 %size, i1 %zeroed) noinline {
  %item_bytes = mul i64 %size, 4
  %bytes = add i64 %item_bytes, 32
  %absurd = icmp ugt i64 %size, 1152921504606846976
  br i1 %absurd, label %fail, label %choose
choose:
  br i1 %zeroed, label %clean, label %dirty
clean:
  %cleaned = call ptr @calloc(i64 %bytes, i64 1)
  br label %check
dirty:
  %untouched = call ptr @malloc(i64 %bytes)
  br label %check
check:
  %header = phi ptr [%cleaned, %clean], [%untouched, %dirty]
  %refused = icmp eq ptr %header, null
  br i1 %refused, label %fail, label %measure
measure:
  %address = ptrtoint ptr %header to i64
  %large = icmp uge i64 %bytes, 2097152
  br i1 %large, label %advise, label %fill
advise:
  %page_address = and i64 %address, -4096
  %page = inttoptr i64 %page_address to ptr
  ASK_FOR_HUGE_PAGES
  br label %fill
fill:
  %items = add i64 %address, 32
  %items_field = getelementptr i64, ptr %header, i64 1
  %size_field = getelementptr i64, ptr %header, i64 2
  store i64 1, ptr %header
  store i64 %items, ptr %items_field
  store i64 %size, ptr %size_field
  ret ptr %header
fail:
  ret ptr null
}

define void @NRT_incref(ptr %header) noinline {
  %unset = icmp eq ptr %header, null
  br i1 %unset, label %done, label %count
count:
  %before = load i64, ptr %header
  %after = add i64 %before, 1
  store i64 %after, ptr %header
  br label %done
done:
  ret void
}

define void @NRT_decref(ptr %header) noinline {
  %unset = icmp eq ptr %header, null
  br i1 %unset, label %done, label %count
count:
  %before = load i64, ptr %header
  %after = sub i64 %before, 1
  store i64 %after, ptr %header
  %unused = icmp eq i64 %after, 0
  br i1 %unused, label %release, label %done
release:
  call void @free(ptr %header)
  br label %done
done:
  ret void
}
""".replace("ASK_FOR_HUGE_PAGES", _ASK_FOR_HUGE_PAGES)


class ArrayType(types.Type):
    def __init__(self, item: str) -> None:
        self.item = getattr(types, item)
        super().__init__(f"Ints({item})")


@register_model(ArrayType)
class _Pointer(models.OpaqueModel):
    def contains_nrt_meminfo(self) -> bool:
        return True

    def has_nrt_meminfo(self) -> bool:
        return True

    def get_nrt_meminfo(self, _builder: Any, value: Any) -> Any:
        return value


def _declare(function: object, result: Any, *parameters: Any) -> None:
    """Give `function` this signature. `ArrayType` as the first parameter stands for any array."""

    class Template(AbstractTemplate):
        def generic(self, given: Sequence[Any], _: object) -> Any:
            if parameters[0] is not ArrayType:
                return result(*parameters)
            return result(given[0], *parameters[1:]) if isinstance(given[0], ArrayType) else None

    infer_global(function)(Template)


def _tagged(builder: Any, access: Any, region: str) -> Any:
    """Tell LLVM that writing an item changes no header, so that it may read the header once for a whole loop."""
    node = builder.module.add_metadata
    kind = node([region, node(["arrays"]), WORD(0)])
    access.set_metadata("tbaa", node([kind, kind, WORD(0)]))
    return access


def _read(builder: Any, array: Any, field: int) -> Any:
    place = builder.gep(builder.bitcast(array, WORD.as_pointer()), [WORD(field)], inbounds=True)
    return _tagged(builder, builder.load(place), "header")


def _address(context: Any, builder: Any, kind: ArrayType, array: Any, index: Any) -> Any:
    from_end = builder.add(index, _read(builder, array, _SIZE))
    place = builder.select(builder.icmp_signed("<", index, WORD(0)), from_end, index)
    items = builder.inttoptr(_read(builder, array, _ITEMS), context.get_value_type(kind.item).as_pointer())
    return builder.gep(items, [place], inbounds=True)


def _length(_context: Any, builder: Any, _signature: Any, values: Sequence[Any]) -> Any:
    return _read(builder, values[0], _SIZE)


def _get(context: Any, builder: Any, signature: Any, values: Sequence[Any]) -> Any:
    kind = signature.args[0]
    item = _tagged(builder, builder.load(_address(context, builder, kind, *values)), "item")
    return context.cast(builder, item, kind.item, types.int64)


def _set(context: Any, builder: Any, signature: Any, values: Sequence[Any]) -> Any:
    kind = signature.args[0]
    item = context.cast(builder, values[2], types.int64, kind.item)
    _tagged(builder, builder.store(item, _address(context, builder, kind, *values[:2])), "item")
    return context.get_dummy_value()


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _prefetch(context: Any, builder: Any, signature: Any, values: Sequence[Any]) -> Any:
    item = context.get_value_type(signature.args[0].item)
    address = builder.gep(builder.inttoptr(_read(builder, values[0], _ITEMS), item.as_pointer()), [values[1]])
    to_read, keep_longest, as_data = map(cgutils.int32_t, (0, 3, 1))
    pointer = builder.bitcast(address, cgutils.voidptr_t)
    _call(builder, "llvm.prefetch.p0", ir.VoidType(), pointer, to_read, keep_longest, as_data)
    return context.get_dummy_value()


def _allocator(zeroed: bool) -> Any:
    """Calls one shared function, since a copy at each use would be slow to compile."""

    def call(context: Any, builder: Any, _signature: Any, values: Sequence[Any]) -> Any:
        header = _call(builder, "colex_allocate", cgutils.voidptr_t, values[0], cgutils.bool_t(zeroed))
        with builder.if_then(cgutils.is_null(builder, header), likely=False):
            context.call_conv.return_user_exc(builder, MemoryError, ())
        return header

    return call


for _function, _implementation, _result, *_parameters in (
    (len, _length, types.int64, ArrayType),
    (operator.getitem, _get, types.int64, ArrayType, types.int64),
    (operator.setitem, _set, types.none, ArrayType, types.int64, types.int64),
    (arrays.prefetch, _prefetch, types.none, ArrayType, types.int64),
    (arrays.zeros, _allocator(zeroed=True), ArrayType("int32"), types.int64),
    (arrays.scratch, _allocator(zeroed=False), ArrayType("int32"), types.int64),
):
    _declare(_function, _result, *_parameters)
    lower_builtin(_function, *_parameters)(_implementation)
